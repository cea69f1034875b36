// The control flow of a procedure as the executor needs it. A block is cut after each call and each tick, so that a
// state waits only at the start of a segment, and the segments are put in a weak topological order (Bourdoncle,
// "Efficient chaotic iteration strategies with widenings"): each loop is contiguous, and only its latch jumps back.
// A jump into the middle of a loop is then a forward jump like any other.
import type { Location } from '../../base/location.ts';
import type { Exit, Instruction, Procedure } from '../../model/program.ts';
import type { Term } from '../../term/term.ts';

export type Call = Instruction & { op: 'call' };

export interface Segment {
  position: number;
  /** The block that it is part of. */
  block: number;
  instructions: Instruction[];
  end: Exit | Call | { op: 'tick' } | { op: 'repeat'; loop: Loop };
  /** Of a branch: one for each case, and then the other. */
  successors: Segment[];
  predecessors: Segment[];
  /** The registers that take the results of the call before it. */
  results: Term[];
  /** The loops around it, outermost first. */
  loops: Loop[];
}

export interface Loop {
  /** Among the loops of its procedure. */
  index: number;
  name: string;
  location?: Location;
  head: Segment;
  /** The head first and the latch last. */
  segments: Segment[];
}

export interface Graph {
  /** In order. The first is the entry, and lies in no loop. */
  segments: Segment[];
  loops: Loop[];
}

function segment(block: number, end: Segment['end'], successors: Segment[] = []): Segment {
  return { position: 0, block, instructions: [], end, successors, predecessors: [], results: [], loops: [] };
}

export function targetsOf(exit: Exit): number[] {
  if (exit.op === 'branch') return [...exit.cases.map(({ target }) => target), exit.otherwise];
  return exit.op === 'jump' ? [exit.target] : [];
}

function cut({ blocks }: Procedure): Segment {
  const firsts = blocks.map(({ exit }, block) => segment(block, exit));
  blocks.forEach(({ instructions, exit }, block) => {
    let last = firsts[block];
    for (const instruction of instructions) {
      if (instruction.op !== 'call' && instruction.op !== 'tick') {
        last.instructions.push(instruction);
        continue;
      }
      const rest = segment(block, exit);
      if (instruction.op === 'call') rest.results = instruction.targets;
      last.end = instruction;
      last.successors = [rest];
      last = rest;
    }
    last.successors = targetsOf(exit).map((target) => firsts[target]);
  });
  return segment(0, { op: 'jump', target: 0 }, [firsts[0]]);
}

/** Tarjan's strongly connected components below `root`, in topological order, each with its first member first. */
function components(root: Segment, follows: (to: Segment) => boolean): Segment[][] {
  const index = new Map<Segment, number>();
  const found: Segment[][] = [];
  const open: Segment[] = [];
  const visit = (at: Segment): { at: Segment; rest: Segment[]; low: number; height: number } => {
    index.set(at, index.size);
    return { at, rest: at.successors.filter(follows), low: index.size - 1, height: open.push(at) - 1 };
  };
  const path = [visit(root)];
  while (path.length > 0) {
    const top = path[path.length - 1];
    const next = top.rest.pop();
    if (next) {
      const seen = index.get(next);
      if (seen === undefined) path.push(visit(next));
      else top.low = Math.min(top.low, seen);
      continue;
    }
    path.pop();
    if (top.low === index.get(top.at)) {
      found.push(open.splice(top.height));
      for (const member of found[found.length - 1]) index.set(member, Infinity);
    } else path[path.length - 1].low = Math.min(path[path.length - 1].low, top.low);
  }
  return found.reverse();
}

export function graphOf(procedure: Procedure): Graph {
  const segments: Segment[] = [];
  const loops: Loop[] = [];
  const arrange = (root: Segment, follows: (to: Segment) => boolean, around: Loop[]): void => {
    for (const members of components(root, follows)) {
      const [head] = members;
      if (members.length === 1 && !head.successors.includes(head)) {
        head.loops = around;
        head.position = segments.push(head) - 1;
        continue;
      }
      const { loop: name = '', exit, instructions } = procedure.blocks[head.block];
      const location = exit.location ?? instructions.find((instruction) => instruction.location)?.location;
      const loop: Loop = { index: 0, name, location, head, segments: [] };
      const latch = segment(head.block, { op: 'repeat', loop }, [head]);
      for (const member of members) member.successors = member.successors.map((to) => (to === head ? latch : to));
      const inside = new Set(members);
      latch.loops = [...around, loop];
      arrange(head, (to) => inside.has(to), latch.loops);
      latch.position = segments.push(latch) - 1;
      loop.segments = segments.slice(head.position);
      loop.index = loops.push(loop) - 1;
      loop.name ||= `${procedure.name}.${loop.index}`;
    }
  };
  arrange(cut(procedure), () => true, []);
  for (const from of segments) for (const to of from.successors) to.predecessors.push(from);
  return { segments, loops };
}
