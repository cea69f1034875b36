// Questions about the text of a program.
import { FALSE } from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Instruction, Program } from '../program.ts';

export function instructionsOf({ procedures }: Program): Instruction[] {
  return [...procedures.values()].flatMap(({ blocks }) => blocks.flatMap(({ instructions }) => instructions));
}

/** All that the program can see of the hardware. */
export function sampledTerms(program: Program): Term[] {
  return [...new Set(instructionsOf(program).flatMap((step) => (step.op === 'sample' ? step.value : [])))];
}

/** Properties such as `assert(0)`. They mark a place that no run should come to, so it is no surprise if none does. */
export function plainFalsehoods(program: Program): Set<number> {
  const checks = instructionsOf(program).filter((step) => step.op === 'check');
  return new Set(checks.filter(({ condition }) => condition === FALSE).map(({ property }) => property));
}
