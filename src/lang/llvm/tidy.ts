// Cleans up the control flow of a procedure.
//
// Clang sends every way out of a scope through one cleanup block, which then switches on a hidden variable to learn
// where the run was going. An executor would merge `break` with the normal path there and lose what it knew of both.
// So each way out gets its own copy of the cleanup, and jumps straight to its goal.
import type { Block, Exit } from '../../model/program.ts';
import type { Term } from '../../term/term.ts';
import { substitution, variablesOf } from '../../term/walk.ts';

/** `destination` is the hidden variable, and `cleanups` are the blocks that may be copied. */
export function threadCleanups(blocks: Block[], cleanups: Set<number>, destination: Term): void {
  const setsDestination = (instruction: Block['instructions'][number]): boolean =>
    instruction.op === 'assign' && instruction.target === destination;
  const originals = blocks.map((block) => ({ ...block, instructions: [...block.instructions] }));
  for (const block of blocks) {
    const last = block.instructions.findLast(setsDestination);
    if (last?.op !== 'assign' || last.value.op !== 'const') continue;
    const known = substitution((variable) => (variable === destination ? last.value : undefined));
    const visited = new Set<number>();
    while (block.exit.op === 'jump' && cleanups.has(block.exit.target) && !visited.has(block.exit.target)) {
      const { instructions, exit, loop } = originals[block.exit.target];
      if (loop || instructions.some(setsDestination)) break;
      visited.add(block.exit.target);
      block.instructions.push(...instructions);
      block.exit = decided(exit, known);
    }
  }
  const stillRead = reachable(blocks).some((index) => {
    const { exit } = blocks[index];
    return exit.op === 'branch' && variablesOf(exit.cases.map(({ condition }) => condition)).includes(destination);
  });
  if (stillRead) return;
  for (const block of blocks) block.instructions = block.instructions.filter((each) => !setsDestination(each));
}

/** The exit as a jump, if its conditions are constant once `known` is put in. */
export function decided(exit: Exit, known: (term: Term) => Term = (term) => term): Exit {
  if (exit.op !== 'branch') return exit;
  const open = exit.cases.find(({ condition }) => known(condition).op !== 'const' || known(condition).value === 1n);
  if (open && known(open.condition).op !== 'const') return exit;
  return { op: 'jump', target: open?.target ?? exit.otherwise, location: exit.location };
}

/** Joins straight runs of blocks, and drops those that cannot be reached. */
export function compact(blocks: Block[]): Block[] {
  const entries = new Int32Array(blocks.length);
  const order = reachable(blocks);
  for (const index of order) for (const target of targetsOf(blocks[index].exit)) entries[target]++;
  for (const index of order) {
    const block = blocks[index];
    while (entries[index] >= 0 && block.exit.op === 'jump' && entries[block.exit.target] === 1) {
      const next = blocks[block.exit.target];
      entries[block.exit.target] = -1;
      for (const instruction of next.instructions) block.instructions.push(instruction);
      block.exit = next.exit;
    }
  }
  const kept = order.filter((index) => entries[index] >= 0).sort((a, b) => a - b);
  const numbers = new Map(kept.map((index, number) => [index, number]));
  const renumber = (target: number): number => numbers.get(target) as number;
  return kept.map((index) => ({ ...blocks[index], exit: retarget(blocks[index].exit, renumber) }));
}

/** Each block comes after one that leads to it. */
function reachable(blocks: Block[]): number[] {
  const found = new Set([0]);
  for (const index of found) for (const target of targetsOf(blocks[index].exit)) found.add(target);
  return [...found];
}

function targetsOf(exit: Exit): number[] {
  if (exit.op === 'branch') return [...exit.cases.map(({ target }) => target), exit.otherwise];
  return exit.op === 'jump' ? [exit.target] : [];
}

function retarget(exit: Exit, change: (target: number) => number): Exit {
  if (exit.op === 'jump') return { ...exit, target: change(exit.target) };
  if (exit.op !== 'branch') return exit;
  const cases = exit.cases.map(({ condition, target }) => ({ condition, target: change(target) }));
  return { ...exit, cases, otherwise: change(exit.otherwise) };
}
