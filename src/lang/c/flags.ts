// `--assume`, `--assert` and `--cover` for C alone. An assumption holds when the entry function is called, and the
// others are checked when it returns. They read its parameters, its `result`, and globals.
import { usageError } from '../../base/diagnostic.ts';
import type { Instruction } from '../../model/program.ts';
import type { Field, SourceType } from '../../model/source-type.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { type FlagProperties, parseFlag, readCondition } from '../expr/flags.ts';
import { lowerCondition, operandsOf } from '../expr/lower.ts';
import type { Scope, Typed } from '../expr/scope.ts';
import { integer } from '../llvm/ir.ts';
import type { EntryCall } from '../llvm/lower.ts';
import { load } from '../llvm/memory.ts';
import { advance } from '../llvm/pointer.ts';
import { scratchCopy } from '../llvm/signature.ts';

/** Something with a name: a scalar's value, or the address of anything. */
type Root = { type: SourceType } & ({ value: Term } | { address: Term });

/** An array that an expression indexes by a variable is read whole. */
const LARGEST_BITS = 1 << 16;

export interface EntryFlags extends FlagProperties {
  /** Instructions to run when the entry function returns, over the names that an assertion could read there. */
  atReturn?(scope: Scope): Instruction[];
}

export function addFlagProperties(call: EntryCall, flags: EntryFlags): void {
  const { builder, lowering } = call;
  const before = scopeOf(call, call.before);
  const old: Scope['functions'] = {
    old: (use) => {
      use.arity(1);
      return use.value(0, before);
    },
  };
  const after = { ...scopeOf(call, call.after), functions: old };
  for (const text of flags.assume ?? []) {
    const condition = readCondition('--assume', text, before);
    builder.within(call.before, () => builder.emit({ op: 'assume', condition }));
  }
  for (const [flag, kind] of [['assert', 'assertion'] as const, ['cover', 'cover'] as const]) {
    for (const text of flags[flag] ?? []) {
      const expr = parseFlag(`--${flag}`, text);
      const [holds, operands] = [lowerCondition(expr, after), operandsOf(expr, after)];
      const property = lowering.properties.add(
        { kind, group: flag, description: `${kind} ${text.trim()}` },
        'flag',
        undefined,
      );
      const condition = flag === 'cover' ? t.not(holds) : holds;
      builder.within(call.after, () => builder.emit({ op: 'check', property, condition, operands }));
    }
  }
  for (const instruction of flags.atReturn?.(after) ?? []) builder.within(call.after, () => builder.emit(instruction));
}

/** Its reads go at the end of `block`. */
function scopeOf(call: EntryCall, block: number): Scope {
  const { builder, lowering } = call;
  const { pointerBits } = lowering.layout;
  const roots = rootsOf(call, block);
  const known = new Map<string, Typed | undefined>();
  return {
    c: { intBits: Math.min(pointerBits, 32), longBits: Math.max(pointerBits, 32) },
    names: () => roots.keys(),
    free: (width) => builder.within(block, () => builder.anyValue(width)),
    resolve: (path) => {
      const [name, ...selectors] = path.replaceAll(']', '').split(/[.[]/);
      const root = roots.get(name);
      if (root && !known.has(path))
        known.set(
          path,
          builder.within(block, () => select(call, root(), selectors)),
        );
      return known.get(path);
    },
  };
}

function rootsOf(
  { lowering, builder, signature, args, result, after }: EntryCall,
  block: number,
): Map<string, () => Root> {
  const { linked, layout } = lowering;
  const roots = new Map<string, () => Root>();
  const addValue = (name: string, type: SourceType, value: Term): unknown =>
    roots.set(name, () =>
      'fields' in type ? { type, address: scratchCopy(builder, layout, value) } : { type, value },
    );
  if (result && signature.returns && block === after) addValue('result', signature.returns, result);
  for (const global of linked.userGlobals()) {
    const { name, type } = linked.variableOf(global) ?? {};
    if (name && type) roots.set(name, () => ({ type, address: lowering.addressOf(global) }));
  }
  for (const [index, { name, type, length = 1 }] of signature.parameters.entries()) {
    const element = type.kind === 'pointer' && type.target?.bits ? type.target : undefined;
    const array: SourceType | undefined = element && {
      kind: 'array',
      name: type.name,
      bits: length * element.bits,
      element,
      length,
    };
    if (!array) addValue(name, type, args[index]);
    else roots.set(name, () => ({ type: type.name.endsWith('&') ? array.element : array, address: args[index] }));
  }
  return roots;
}

function select(call: EntryCall, root: Root, selectors: string[]): Typed | undefined {
  const typed = (term: Term, type: SourceType): Typed => ({
    term,
    type,
    signed: type.kind === 'integer' && type.signed,
  });
  if ('value' in root) return selectors.length === 0 ? typed(root.value, root.type) : undefined;
  let part: Field | undefined = { name: '', type: root.type, offset: 0 };
  for (const selector of selectors) part &&= partsOf(part, selector)[0];
  return part && typed(read(call, root.address, part), part.type);
}

/** The elements or fields of a part, or only the one that `selector` names. */
function partsOf({ type, offset }: Field, selector?: string): Field[] {
  if (type.kind === 'array') {
    const indices =
      selector === undefined ? Array.from({ length: type.length ?? 0 }, (_, index) => index) : [Number(selector)];
    const inside = indices.filter((index) => index < (type.length ?? 0));
    return inside.map((index) => ({
      name: String(index),
      type: type.element,
      offset: offset + index * type.element.bits,
    }));
  }
  const fields = 'fields' in type ? type.fields.map((field) => ({ ...field, offset: offset + field.offset })) : [];
  if (selector === undefined) return fields;
  return fields.flatMap((field) =>
    field.name === '' ? partsOf(field, selector) : field.name === selector ? [field] : [],
  );
}

/** The bits of a part, with its fields and elements from the lowest bit up in either byte order. */
function read(call: EntryCall, address: Term, part: Field): Term {
  const {
    builder,
    lowering: { layout },
  } = call;
  const { type, offset, bitFieldWidth: width = type.bits } = part;
  if (width === 0 || width > LARGEST_BITS) {
    throw usageError(`an expression cannot read all of a ${type.name}`, 'Select an element by a constant index.');
  }
  if (type.kind === 'array' || 'fields' in type) {
    const placed = partsOf(part)
      .filter((inner) => inner.type.bits > 0)
      .map((inner) => {
        const bits = t.resize(read(call, address, inner), inner.bitFieldWidth ?? inner.type.bits);
        return t.shl(t.resize(bits, width), t.constant(width, inner.offset - offset));
      });
    return placed.reduce(t.or, t.zero(width));
  }
  const start = advance(address, Math.floor(offset / 8));
  if (type.kind === 'pointer') return load(builder, layout, start, { kind: 'pointer' }, {})[0];
  const [bytes] = load(builder, layout, start, integer(8 * Math.ceil(((offset % 8) + width) / 8)), {});
  const low = layout.bigEndian ? bytes.width - (offset % 8) - width : offset % 8;
  return t.resize(t.extract(bytes, low + width - 1, low), type.bits, type.kind === 'integer' && type.signed);
}
