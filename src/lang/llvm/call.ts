// Calls: of the user's functions, of library code, through pointers, and of what bitproof itself provides.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { isConvention, lowerConvention, lowerInput } from './conventions.ts';
import { describe, withoutTemplates } from './describe.ts';
import type { Frame } from './frame.ts';
import { lowerIntrinsic } from './intrinsics.ts';
import { type Instruction, type IrFunction, integer, type Type, Unsupported, type Value } from './ir.ts';
import type { Leaf } from './layout.ts';
import { lowerLibraryCall } from './library.ts';
import { plainName } from './link.ts';
import type { Site } from './lowering.ts';
import { accessChecks, load } from './memory.ts';
import { floatOperation } from './operations.ts';
import { advance, toInteger, toPointer } from './pointer.ts';
import { lowerProcessorAssembly, lowerProcessorCall } from './processor.ts';
import { passVariadic } from './variadic.ts';

export interface Call {
  /** The callee's symbol, or its source name if it follows a convention. */
  name: string;
  args: Value[];
  /** Of the result. */
  type: Type;
}

export function lowerCall(frame: Frame, instruction: Instruction): Term[] {
  const { type } = instruction;
  const [callee, ...args] = instruction.args;
  if (callee.kind === 'asm') return lowerAssembly(frame, callee, args, type);
  for (const arg of args) if (arg.byValue) checkReadable(frame, arg, arg.byValue);
  const target = callee.kind === 'global' ? frame.lowering.linked.resolve(callee.global) : undefined;
  if (target?.kind !== 'function') return callPointer(frame, callee, args, instruction);
  const results = provided(frame, target, args, type) ?? callFunction(frame, target, args, type);
  // Old code calls what it has not declared, and so takes an `int` from a function that returns nothing.
  return results.length === 0 && frame.body.usersOf(instruction.result).length > 0 ? frame.anyOfType(type) : results;
}

/** Lowers a call that needs no procedure. */
function provided(frame: Frame, target: IrFunction, args: Value[], type: Type): Term[] | undefined {
  const { lowering } = frame;
  const call = { name: target.name, args, type };
  const name = plainName(target.name);
  if (name.startsWith('llvm.')) return lowerIntrinsic(frame, call);
  if (isConvention(name, target.body !== undefined)) return lowerConvention(frame, { ...call, name });
  const results = target.body ? undefined : (lowerLibraryCall(frame, call) ?? floatOperation(frame, name, args, type));
  if (results) return results;
  if (!lowering.isBlackBox(target)) return target.body ? undefined : lowerProcessorCall(frame, { ...call, name });
  lowering.blackBoxes.add(lowering.linked.nameOf(target));
  const used = frame.body.usersOf(frame.instruction.result).length > 0 || args[0]?.forResult;
  return used ? lowerInput(frame, { ...call, name }) : undefined;
}

function callFunction(frame: Frame, target: IrFunction, args: Value[], type: Type): Term[] {
  const { layout, lowering } = frame;
  const { parameters } = target;
  const terms = parameters.flatMap((parameter, index) =>
    index < args.length
      ? convert(frame, frame.terms(args[index]), args[index].type, parameter.type)
      : frame.anyOfType(parameter.type),
  );
  if (target.variadic && target.body) passVariadic(frame, args.slice(parameters.length));
  const used = frame.body.usersOf(frame.instruction.result).length > 0;
  const targets = (used ? layout.leavesOf(target.returns) : []).map((leaf) =>
    frame.temporary(layout.widthOf(leaf.type)),
  );
  const callee = lowering.procedureOf(target, siteOf(frame, target), frame.site?.location ?? frame.location);
  frame.emit({ op: 'call', callee, args: terms, targets });
  return used ? convert(frame, targets, target.returns, type) : [];
}

function siteOf(frame: Frame, target: IrFunction): Site | undefined {
  const { linked } = frame.lowering;
  if (!target.body || !linked.isLibrary(target)) return undefined;
  if (frame.hidden) return frame.site;
  const callee = withoutTemplates(linked.nameOf(target));
  return { caller: frame.name, callee, location: frame.location, copies: new Map() };
}

/** Without a prototype, caller and callee may disagree on a type. The bits then pass as through a register. */
function convert(frame: Frame, terms: Term[], from: Type, to: Type): Term[] {
  const { layout } = frame;
  const sources = layout.leavesOf(from);
  return layout.leavesOf(to).map(({ type }: Leaf, index) => {
    if (index >= terms.length) return frame.anyValue(layout.widthOf(type));
    const wasPointer = sources[index].type.kind === 'pointer';
    if (wasPointer && type.kind === 'pointer') return terms[index];
    const bits = wasPointer ? toInteger(frame, terms[index]) : terms[index];
    if (type.kind === 'pointer') return toPointer(frame, t.resize(bits, layout.pointerBits));
    return t.resize(bits, type.bits, bits.width > 1);
  });
}

function callPointer(frame: Frame, callee: Value, args: Value[], { type, fixed }: Instruction): Term[] {
  const { layout } = frame;
  if (fixed !== undefined) passVariadic(frame, args.slice(fixed));
  const targets = layout.leavesOf(type).map((leaf) => frame.temporary(layout.widthOf(leaf.type)));
  const draft = { kind: 'pointer', description: 'invalid function pointer' } as const;
  // No run can go on from a bad call, so this is checked whatever the options say.
  const invalid = frame.property(draft, describe(frame.body, callee)?.text);
  const terms = args.slice(0, fixed).flatMap((arg) => frame.terms(arg));
  const used = frame.body.usersOf(frame.instruction.result).length > 0;
  frame.emit({ op: 'call', callee: frame.term(callee), args: terms, targets: used ? targets : [], invalid });
  return used ? targets : [];
}

/** The callee copies a struct that is passed by value, but a bad pointer to one is the caller's fault. */
function checkReadable(frame: Frame, address: Value, type: Type): void {
  const size = frame.layout.sizeOf(type);
  const checks = accessChecks(frame, address, size, false);
  if (checks.bounds === undefined || size === 0) return;
  for (const offset of [0, size - 1])
    load(frame, frame.layout, advance(frame.term(address), offset), integer(8), checks);
}

/** Instructions that order or delay others, and change no value. */
const BARRIERS =
  /^(nop|pause|rep(?=$|\s+nop)|yield|[lms]fence|d[ms]b|isb|fence(\.i)?|(lw|i)?sync|eieio|sev)\b[\w\s,#]*$/i;

function lowerAssembly(
  frame: Frame,
  { text, constraints }: Value & { kind: 'asm' },
  args: Value[],
  type: Type,
): Term[] {
  const statements = text.split(/[\n;]/).map((line) => line.replace(/^\s*(#|\/\/|\/\*).*/, '').trim());
  // An output that is tied to an input, as by "+r", keeps that value. Any other holds whatever its register held.
  const operands = constraints.split(',').filter((constraint) => !constraint.startsWith('~'));
  const outputs = operands.filter((constraint) => /^=(?!\*)/.test(constraint));
  const inputs = operands.filter((constraint) => !/^=(?!\*)/.test(constraint));
  let result: Term[] = [];
  for (const statement of statements.filter((each) => each !== '' && !BARRIERS.test(each))) {
    const given = lowerProcessorAssembly(frame, statement, { inputs, args, type });
    if (!given) throw new Unsupported('inline assembly is not supported, but for barriers, ports and interrupt masks');
    if (given.length > 0) result = given;
  }
  if (result.length > 0) return result;
  return outputs.flatMap((_, index) => {
    const output = type.kind === 'struct' ? type.fields[index] : type;
    const tied = args[inputs.indexOf(String(index))];
    return tied ? convert(frame, frame.terms(tied), tied.type, output) : frame.anyOfType(output);
  });
}
