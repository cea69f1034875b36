// Questions about the text of a program.
import { FALSE } from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Block, Exit, Instruction, Procedure, Program } from '../program.ts';
import { objectOf } from './pointer.ts';

export function instructionsOf({ procedures }: Program): Instruction[] {
  return [...procedures.values()].flatMap(({ blocks }) => blocks.flatMap(({ instructions }) => instructions));
}

/** The program with each block as `change` gives it. */
export function mapBlocks(program: Program, change: (block: Block, procedure: Procedure) => Block): Program {
  const changed = (procedure: Procedure): Procedure => ({
    ...procedure,
    blocks: procedure.blocks.map((block) => change(block, procedure)),
  });
  return { ...program, procedures: new Map([...program.procedures].map(([key, each]) => [key, changed(each)])) };
}

export function replaceInstructions(
  program: Program,
  replace: (step: Instruction, block: Block, procedure: Procedure) => Instruction | Instruction[],
): Program {
  return mapBlocks(program, (block, procedure) => ({
    ...block,
    instructions: block.instructions.flatMap((step) => replace(step, block, procedure)),
  }));
}

export function successorsOf({ exit }: Block): number[] {
  if (exit.op === 'branch') return [...exit.cases.map(({ target }) => target), exit.otherwise];
  return exit.op === 'jump' ? [exit.target] : [];
}

/** The registers that an instruction sets. */
export function targetsOf(step: Instruction): Term[] {
  if (step.op === 'call') return step.targets;
  return 'target' in step ? [step.target] : [];
}

/** The terms over registers that an instruction or an exit evaluates, those for the trace included. */
export function operandsOf(step: Instruction | Exit): Term[] {
  switch (step.op) {
    case 'sample':
      return [];
    case 'assign':
      return step.event?.kind === 'transaction' ? [step.value, step.event.address] : [step.value];
    case 'drive':
      return [step.value, step.when];
    case 'check':
      return [step.condition, ...(step.operands ?? []).flatMap(({ value, when }) => (when ? [value, when] : value))];
    case 'call':
      return typeof step.callee === 'string' ? step.args : [step.callee, ...step.args];
    case 'branch':
      return step.cases.map(({ condition }) => condition);
    case 'return':
      return step.values;
    default: {
      const fields = step as Partial<Record<(typeof OPERAND_FIELDS)[number], Term>>;
      return OPERAND_FIELDS.flatMap((field) => fields[field] ?? []);
    }
  }
}

const OPERAND_FIELDS = ['address', 'value', 'from', 'length', 'byte', 'size', 'condition'] as const;

/** The object that a pointer leads into, where the text says. */
export function fixedObject(pointer: Term): number | undefined {
  const object = objectOf(pointer);
  return object.op === 'const' ? Number(object.value) : undefined;
}

/** The procedures that may run during these instructions. */
export function calleesOf({ procedures, objects }: Program, steps: Instruction[]): Set<Procedure> {
  const found = new Set<Procedure>();
  const scan = (step: Instruction): void => {
    if (step.op !== 'call') return;
    const keys = typeof step.callee === 'string' ? [step.callee] : objects.map(({ symbol }) => symbol);
    for (const callee of keys.flatMap((key) => procedures.get(key) ?? [])) found.add(callee);
  };
  steps.forEach(scan);
  for (const { blocks } of found) for (const { instructions } of blocks) instructions.forEach(scan);
  return found;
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
