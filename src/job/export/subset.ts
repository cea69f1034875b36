// The C that can become hardware: integers and arrays of a fixed size, in one thread, without recursion.
import { inputError, type UserError } from '../../base/diagnostic.ts';
import type { Location } from '../../base/location.ts';
import type { Compiled } from '../../lang/c/read.ts';
import { calleeName, type Instruction } from '../../lang/llvm/ir.ts';
import type { Procedure, Program } from '../../model/program.ts';

export function outsideSubset(what: string, location: Location | undefined): UserError {
  const hint = 'A module is made from integer C with arrays of a fixed size. `bitproof check` and `equiv` take more.';
  return inputError(`cannot export to Verilog: ${what}`, location, hint);
}

const FLOAT_OPCODE = /^(f(add|sub|mul|div|rem|neg|cmp|p\w+)|[su]itofp)$/;

const computesFloat = (instruction: Instruction): boolean =>
  FLOAT_OPCODE.test(instruction.op) ||
  (calleeName(instruction).startsWith('llvm.') &&
    [instruction, ...instruction.args].some(({ type }) => type.kind === 'float'));

/** Refuses the heap, recursion and floating-point arithmetic in what `entry` calls. Gives the procedures that it calls. */
export function checkSubset({ linked }: Compiled, { procedures }: Program, entry: string): Procedure[] {
  const finished = new Map<string, Procedure>();
  const running = new Set<string>();
  const definitions = new Map(linked.userFunctions().map((each) => [linked.symbolOf(each), each]));
  const visit = (key: string, call: Location | undefined): void => {
    const procedure = procedures.get(key);
    if (!procedure || finished.has(key)) return;
    if (running.has(key)) throw outsideSubset(`${procedure.name} is recursive`, call);
    running.add(key);
    const definition = definitions.get(key);
    const float = definition
      ?.body?.()
      .flatMap((block) => block.instructions)
      .find(computesFloat);
    if (definition && float) {
      const location = linked.debugOf(definition.module).locationOf(float.debug) ?? procedure.location;
      throw outsideSubset(`${procedure.name} uses floating-point arithmetic`, location);
    }
    for (const instruction of procedure.blocks.flatMap(({ instructions }) => instructions)) {
      const location = (!procedure.hidden && instruction.location) || call;
      if (instruction.op === 'call' && typeof instruction.callee === 'string') visit(instruction.callee, location);
      if (instruction.op !== 'allocate') continue;
      if (instruction.region === 'heap') throw outsideSubset('it allocates memory on the heap', location);
      if (instruction.size.op !== 'const') throw outsideSubset('it has an array of variable length', location);
    }
    running.delete(key);
    finished.set(key, procedure);
  };
  visit(entry, undefined);
  return [...finished.values()];
}
