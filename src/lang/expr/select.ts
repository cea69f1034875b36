// Parts of a value: fields, elements, bits, ranges of bits and the words of a memory.
import { suggest } from '../../base/suggest.ts';
import type { SourceType } from '../../model/source-type.ts';
import * as t from '../../term/build.ts';
import { isArray, isConstant, type Term } from '../../term/term.ts';
import type { Scope, Typed } from './scope.ts';
import { type Expr, type ExprOf, errorAt, textOf } from './syntax.ts';

/** `index - origin` as a signed number that cannot wrap. */
export function offsetFrom({ term, signed }: Typed, origin: number): Term {
  const width = Math.max(term.width, BigInt(Math.abs(origin)).toString(2).length) + 2;
  return t.sub(t.resize(term, width, signed), t.constant(width, origin));
}

/** Whether the signed `offset` is from 0 to `count - 1`. */
export function isBelow(offset: Term, count: number): Term {
  const width = Math.max(offset.width, count.toString(2).length) + 1;
  return t.ult(t.sext(offset, width), t.constant(width, count));
}

/** `count` cells of `cellBits` each, from the cell at the signed `offset` up. Cells outside `bits` are zero. */
export function cellsAt(bits: Term, offset: Term, cellBits: number, count: number): Term {
  const padded = count > 1 ? t.concat(bits, t.zero((count - 1) * cellBits)) : bits;
  const cells = padded.width / cellBits;
  const wide = t.sext(offset, Math.max(offset.width, cells.toString(2).length) + 2);
  const first = t.add(wide, t.constant(wide.width, count - 1));
  const indexBits = Math.min(padded.width, padded.width.toString(2).length);
  const distance = t.mul(t.resize(first, indexBits), t.constant(indexBits, cellBits));
  const shifted = t.resize(t.lshr(padded, t.zext(distance, padded.width)), count * cellBits);
  return t.ite(isBelow(first, cells), shifted, t.zero(shifted.width));
}

function ofType(term: Term, type: SourceType): Typed {
  return { term, type, signed: type.kind === 'integer' && type.signed };
}

export function selectMember(expr: ExprOf<'member'>, { term, type }: Typed): Typed {
  const fields = (of: SourceType | undefined, base: number): [string, SourceType, number, number][] =>
    (of && 'fields' in of ? of.fields : []).flatMap(({ name, type, offset, bitFieldWidth = type.bits }) =>
      name ? [[name, type, base + offset, bitFieldWidth]] : fields(type, base + offset),
    );
  const known = fields(type, 0);
  const field = known.find(([name]) => name === expr.name);
  if (!field) {
    const names = known.map(([name]) => name);
    const hint = names.length > 0 ? suggest(expr.name, names) : 'Select its bits instead, as in x[7:4].';
    throw errorAt(expr, `'${textOf(expr.object)}' has no member '${expr.name}'`, hint);
  }
  const [, fieldType, offset, width] = field;
  return ofType(t.extract(term, offset + width - 1, offset), fieldType);
}

function guarded(expr: Expr, inside: Term, value: Term, bounds: string, scope: Scope): Term {
  if (inside === t.FALSE) throw errorAt(expr, `this is outside the range ${bounds}`);
  return isConstant(inside) ? value : t.ite(inside, value, scope.free?.(value.width) ?? t.zero(value.width));
}

export function selectElement(expr: Expr, object: Typed, index: Typed, scope: Scope): Typed {
  const { term, type } = object;
  const element = type?.kind === 'array' ? type.element : undefined;
  if (type?.kind === 'pointer' && !isArray(term)) throw errorAt(expr, 'an expression cannot read through a pointer');
  if (!isArray(term) && !element) return selectBits(expr, object, index, 1, 'up', scope);
  const cells = isArray(term) ? 2 ** term.indexWidth : term.width / (element?.bits ?? 1);
  const { first, count } = object.words ?? { first: 0, count: cells };
  const offset = offsetFrom(index, first);
  const cell = isArray(term)
    ? t.select(term, t.resize(offset, term.indexWidth))
    : cellsAt(term, offset, term.width / cells, 1);
  const value = guarded(expr, isBelow(offset, count), cell, `[${first}:${first + count - 1}]`, scope);
  return element ? ofType(value, element) : { term: value, signed: object.signed, range: object.range };
}

/** `width` bits whose indices run up or down from `base`. */
export function selectBits(
  expr: Expr,
  { term, range }: Typed,
  base: Typed,
  width: number,
  direction: 'up' | 'down',
  scope: Scope,
): Typed {
  const { left, right } = range ?? { left: term.width - 1, right: 0 };
  const ascending = left < right;
  const startsAtLowBit = (direction === 'up') !== ascending;
  const fromRight = offsetFrom(base, startsAtLowBit ? right : right + (ascending ? 1 - width : width - 1));
  const offset = ascending ? t.neg(fromRight) : fromRight;
  const inside = width > term.width || width < 1 ? t.FALSE : isBelow(offset, term.width - width + 1);
  const bits = inside === t.FALSE ? term : cellsAt(term, offset, 1, width);
  return { term: guarded(expr, inside, bits, `[${left}:${right}]`, scope), signed: false };
}
