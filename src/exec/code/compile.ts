// A procedure made ready to run: its segments as nodes of closures, compiled when a state first comes to them.
import type { Procedure } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Machine } from '../machine.ts';
import { type Nest, nestsOf } from './flatten.ts';
import { graphOf, type Loop, type Segment } from './graph.ts';
import { expressionsOf, liveRegisters } from './liveness.ts';
import { type Expression, Registers, type Setter } from './registers.ts';
import { compileStep, type Step } from './steps.ts';

export interface Code {
  symbol: string;
  procedure: Procedure;
  entry: Node;
  /** The registers of a frame. */
  slots: Term[];
  parameters: Setter[];
  loops: Loop[];
  /** Whether a call may take long. */
  isLarge: boolean;
}

export interface Node {
  segment: Segment;
  edges: Edge[];
  /** The slots that are live at its start. */
  live: number[];
  /** Whether states may meet here. */
  joins: boolean;
  /** The flattened nest around it, and by how much the node advances its counter. */
  nest?: Nest;
  advance: number;
  /** The loop whose own test this is. */
  tests?: Loop;
  results: Setter[];
  body(): Body;
}

export interface Edge {
  to: Node;
  enters: Loop[];
}

interface Body {
  steps: Step[];
  /** Those of the segment's end. */
  operands: Expression[];
  /** Assertions of plain falsehood that this branch guards. They count as reached where the branch is. */
  approaches: number[];
}

function approachesOf({ end, successors, loops }: Segment): number[] {
  if (end.op !== 'branch') return [];
  const sides = successors.filter((side) => side.predecessors.length === 1);
  // After a loop's exit test an assertion is not guarded but simply next, unless the run ends with it.
  const guarded = sides.filter((side) => side.loops.length === loops.length || side.end.op === 'halt');
  return guarded.flatMap(({ instructions }) =>
    instructions.flatMap((step) => (step.op === 'check' && step.condition === t.FALSE ? step.property : [])),
  );
}

/** The first and the last branch that leave a loop, other than to end the program. A counter is tested in one of them. */
function testsOf(loop: Loop): Segment[] {
  const halts = ({ end, successors }: Segment): boolean =>
    end.op === 'halt' || (end.op === 'call' && halts(successors[0]));
  const leaves = (next: Segment): boolean => !next.loops.includes(loop) && !halts(next);
  const tests = loop.segments.filter(({ loops, successors }) => loops.at(-1) === loop && successors.some(leaves));
  return tests.filter((_, k) => k === 0 || k === tests.length - 1);
}

export function compile(machine: Machine, symbol: string, procedure: Procedure): Code {
  const graph = graphOf(procedure);
  const live = liveRegisters(graph, (register) => !machine.sharedSlots.has(register));
  const slots = new Map<Term, number>();
  for (const registers of live)
    for (const register of registers) if (!slots.has(register)) slots.set(register, slots.size);
  const registers = new Registers(machine.sharedSlots, slots);
  const nests = nestsOf(graph);
  const tests = new Map(graph.loops.flatMap((loop) => testsOf(loop).map((test) => [test, loop])));
  const nodes = graph.segments.map((segment): Node => {
    const nest = nests.find(({ loop }) => segment.loops.includes(loop));
    const [before] = segment.predecessors;
    let body: Body | undefined;
    return {
      segment,
      edges: [],
      live: [...live[segment.position]].map((register) => slots.get(register) as number),
      joins: segment.predecessors.length > 1 || nest !== undefined || ['call', 'tick'].includes(before?.end.op),
      nest,
      advance: nest?.advances.get(segment) ?? 0,
      tests: tests.get(segment),
      results: segment.results.map((result) => registers.setter(result)),
      body: () => {
        body ??= {
          steps: segment.instructions.map((instruction) => compileStep(machine, registers, instruction)),
          operands: expressionsOf(segment.end).map((term) => registers.expression(term)),
          approaches: approachesOf(segment),
        };
        return body;
      },
    };
  });
  for (const { segment, edges } of nodes) {
    for (const { position, loops } of segment.successors) {
      edges.push({ to: nodes[position], enters: loops.filter((loop) => !segment.loops.includes(loop)) });
    }
  }
  const parameters = procedure.parameters.map((parameter) => registers.setter(parameter));
  const isLarge = graph.loops.length > 0 || nodes.length > 16;
  return { symbol, procedure, isLarge, entry: nodes[0], slots: [...slots.keys()], parameters, loops: graph.loops };
}
