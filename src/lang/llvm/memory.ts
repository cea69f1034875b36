// Loads, stores, local variables and atomic operations.
import type { AccessChecks } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import type { BinaryOp, Term } from '../../term/term.ts';
import { originOf } from './address.ts';
import type { Builder } from './builder.ts';
import { describeStorage } from './describe.ts';
import type { Frame } from './frame.ts';
import { type Instruction, integer, type Type, Unsupported, type Value, VOID } from './ir.ts';
import { type DataLayout, roundUp } from './layout.ts';
import { advance } from './pointer.ts';
import { hasLifetime } from './scopes.ts';

export function load(
  builder: Builder,
  layout: DataLayout,
  address: Term,
  type: Type,
  checks: AccessChecks,
  volatile?: string,
): Term[] {
  return layout.leavesOf(type).map((leaf) => {
    const width = layout.widthOf(leaf.type);
    const access = { address: advance(address, leaf.offset), pointer: leaf.type.kind === 'pointer', checks, volatile };
    return t.resize(
      builder.yields(roundUp(width, 8), (target) => ({ op: 'load', target, ...access })),
      width,
    );
  });
}

export function store(
  builder: Builder,
  layout: DataLayout,
  address: Term,
  type: Type,
  terms: Term[],
  checks: AccessChecks,
  volatile?: string,
): void {
  layout.leavesOf(type).forEach((leaf, index) => {
    const value = t.zext(terms[index], roundUp(terms[index].width, 8));
    builder.emit({
      op: 'store',
      address: advance(address, leaf.offset),
      value,
      pointer: leaf.type.kind === 'pointer',
      checks,
      volatile,
    });
  });
}

/** The checks of an access of `size` bytes. One that lies inside a named variable for certain needs none. */
export function accessChecks(
  frame: Frame,
  address: Value,
  size: number | undefined,
  writes: boolean,
  subject?: string,
): AccessChecks {
  if (!frame.wants('pointer') && !frame.wants('bounds')) return {};
  const { base, offset, subscript } = originOf(frame.body, address);
  // If the object is valid so is its table of virtual functions, and if not the call is refuted.
  if (base.kind === 'local' && /^vtable\d*$/.test(base.name) && frame.body.definitionOf(base)?.op === 'load') return {};
  const room = sizeOfVariable(frame, base, writes);
  if (room !== undefined && offset !== undefined && size !== undefined && offset >= 0 && offset + size <= room)
    return {};
  const text = frame.hidden ? undefined : (subject ?? describeStorage(frame.body, address, (size ?? 0) * 8)?.text);
  const owner = subject ? frame.instruction : (subscript ?? frame.body.definitionOf(address) ?? frame.instruction);
  if (room !== undefined && subscript && !subject) {
    if (!frame.wants('bounds')) return {};
    return { bounds: frame.property({ kind: 'bounds', description: 'index out of bounds' }, text, owner) };
  }
  const pointer =
    frame.wants('pointer') && (room === undefined || !frame.wants('bounds'))
      ? frame.property({ kind: 'pointer', description: 'invalid pointer' }, text, owner)
      : undefined;
  const outside = { kind: 'bounds', group: 'pointer_dereference', description: 'access outside the object' } as const;
  return { pointer, bounds: frame.wants('bounds') ? frame.property(outside, text, owner) : pointer };
}

/** The size of the variable that `base` is the address of, if it may be accessed; 0 where the size is not constant. */
function sizeOfVariable({ body, layout }: Frame, base: Value, writes: boolean): number | undefined {
  if (base.kind === 'global') {
    const global = body.linked.resolve(base.global);
    const exists = global.kind === 'variable' && (global.initial || global.linkage !== 'weak');
    return exists && !(writes && global.constant) ? layout.sizeOf(global.type) : undefined;
  }
  const definition = body.definitionOf(base);
  if (definition?.op === 'alloca') return definition.args.length > 0 ? 0 : layout.sizeOf(definition.element as Type);
  const parameter = body.function.parameters.find(({ name }) => base.kind === 'local' && name === base.name);
  const type = parameter?.byValue ?? parameter?.forResult;
  return type && layout.sizeOf(type);
}

/** The source text of the access that is being lowered, if that is volatile. */
function volatileText({ instruction, body, layout }: Frame, address: Value, type: Type): string | undefined {
  if (!instruction.volatile) return undefined;
  return describeStorage(body, address, 8 * layout.storeSize(type))?.text ?? '';
}

export function lowerLoad(frame: Frame, { args: [address], type }: Instruction): Term[] {
  const name = frame.body.registerAt(address);
  if (name) return [frame.variable(name, type)];
  const checks = accessChecks(frame, address, frame.layout.storeSize(type), false);
  return load(frame, frame.layout, frame.term(address), type, checks, volatileText(frame, address, type));
}

/** The statements `*p;` and `p->inner;` dereference, though for a struct or `void` Clang then loads nothing. */
export function checkDiscarded(frame: Frame, instruction: Instruction): void {
  const { body } = frame;
  const { op, result = '', type, element, args } = instruction;
  if (type.kind !== 'pointer' || frame.hidden || body.usersOf(result).length > 0) return;
  const member = op === 'getelementptr' && element?.kind === 'struct' && args.length > 2;
  if (!member && !(op === 'load' && body.linked.text.isAfterStar(frame.location))) return;
  const address: Value = member ? args[0] : { kind: 'local', type, name: result };
  const { pointer } = accessChecks(frame, address, 0, false);
  if (pointer !== undefined) load(frame, frame.layout, frame.term(address), integer(8), { pointer });
}

export function lowerStore(frame: Frame, { args: [value, address] }: Instruction): Term[] {
  const { body, layout } = frame;
  const name = body.registerAt(address);
  if (name) frame.setVariable(frame.variable(name, value.type), frame.term(value), body.variables.get(name));
  else {
    const checks = accessChecks(frame, address, layout.storeSize(value.type), true);
    const volatile = volatileText(frame, address, value.type);
    store(frame, layout, frame.term(address), value.type, frame.terms(value), checks, volatile);
  }
  return [];
}

export function lowerAlloca(frame: Frame, instruction: Instruction): Term[] {
  const { body, layout } = frame;
  const { result = '', args, align = 1 } = instruction;
  const element = instruction.element as Type;
  if (body.promoted.has(result)) {
    // Only a jump past its declaration, or a missing return, reads a variable that nothing else has made free.
    makeFree(frame, instruction);
    return [];
  }
  const count = args.length > 0 ? t.resize(frame.term(args[0]), layout.pointerBits) : t.constant(layout.pointerBits, 1);
  const size = t.mul(count, t.constant(layout.pointerBits, layout.sizeOf(element)));
  const [target] = frame.registersOf(result, instruction.type);
  frame.emit({ op: 'allocate', target, size, align, region: 'stack', source: body.variables.get(result) });
  return [target];
}

/** A variable is free each time that its declaration runs. After a label Clang marks no lifetime, but still this. */
export function lowerDeclare(frame: Frame, { args: [address], variable }: Instruction): Term[] {
  const { body } = frame;
  const { arg, flags } = body.debug.node(variable).fields;
  const storage = body.definitionOf(address);
  if (arg || flags?.includes('Artificial') || storage?.op !== 'alloca' || storage.args.length > 0) return [];
  if (body.registerAt(address) || !hasLifetime(body, storage)) makeFree(frame, storage);
  return [];
}

/** Gives the variable of an `alloca` any value. */
export function makeFree(frame: Frame, { result = '', element = VOID, type }: Instruction): void {
  const { body } = frame;
  if (!body.promoted.has(result)) frame.emit({ op: 'enter', address: frame.registersOf(result, type)[0] });
  else if (body.isLiveAfter(result, frame.instruction)) {
    frame.setVariable(frame.variable(result, element), undefined, body.variables.get(result));
  }
}

const binary = (op: BinaryOp) => (old: Term, operand: Term) => t.binary(op, old, operand);

const updates: Record<string, (old: Term, operand: Term) => Term> = {
  ...Object.fromEntries((['add', 'sub', 'and', 'or', 'xor'] as const).map((op) => [op, binary(op)])),
  xchg: (_, operand) => operand,
  nand: (old, operand) => t.not(t.and(old, operand)),
  max: (old, operand) => t.ite(t.slt(old, operand), operand, old),
  min: (old, operand) => t.ite(t.slt(old, operand), old, operand),
  umax: (old, operand) => t.ite(t.ult(old, operand), operand, old),
  umin: (old, operand) => t.ite(t.ult(old, operand), old, operand),
};

/** With one thread, an atomic update is a load and a store. */
export function lowerAtomic(
  frame: Frame,
  { op, detail = '', args: [address, operand, replacement] }: Instruction,
): Term[] {
  const { layout } = frame;
  if (op === 'atomicrmw' && !updates[detail])
    throw new Unsupported(`the atomic operation '${detail}' is not supported`);
  const checks = accessChecks(frame, address, layout.storeSize(operand.type), true);
  const [old] = load(frame, layout, frame.term(address), operand.type, checks);
  const equal = t.eq(old, frame.term(operand));
  const value = replacement ? t.ite(equal, frame.term(replacement), old) : updates[detail](old, frame.term(operand));
  store(frame, layout, frame.term(address), operand.type, [value], checks);
  return replacement ? [old, equal] : [old];
}
