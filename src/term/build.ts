// The constructors of terms. Import them as a namespace: `import * as t from './build.ts'`.
import { threadId } from 'node:worker_threads';
import { internConstant, rewrite } from './rewrite.ts';
import { type BinaryOp, intern, type Op, type Sort, sameSort, type Term } from './term.ts';
import type { Value } from './value.ts';

function expect(sortsAgree: boolean, op: string, args: readonly Term[]): void {
  if (sortsAgree) return;
  const sorts = args.map(({ width, indexWidth }) => (indexWidth ? `[${indexWidth}]${width}` : width));
  throw new Error(`ill-sorted ${op} of widths ${sorts.join(', ')}`);
}

/** The low `width` bits of `value`, which may be negative. */
export function constant(width: number, value: bigint | number): Term {
  return internConstant(width, BigInt.asUintN(width, BigInt(value)));
}

export const zero = (width: number): Term => internConstant(width, 0n);
export const ones = (width: number): Term => constant(width, -1n);
export const FALSE: Term = intern({ op: 'const', width: 1, indexWidth: 0, args: [], low: 0 }, 0n);
export const TRUE: Term = intern({ op: 'const', width: 1, indexWidth: 0, args: [], low: 0 }, 1n);
export const bool = (value: boolean): Term => (value ? TRUE : FALSE);

/** The term for a concrete value, bit-vector or array. */
export function literal({ width, indexWidth }: Sort, value: Value): Term {
  if (typeof value === 'bigint') return constant(width, value);
  const table = value.table();
  let array = fill(indexWidth, constant(width, table.fill));
  for (const [index, cell] of table.cells) array = store(array, constant(indexWidth, index), constant(width, cell));
  return array;
}

/** The same name and sort give the same variable. Within one model, a name has one sort. */
export function variable(name: string, width: number, indexWidth: number = 0): Term {
  return intern({ op: 'var', width, indexWidth, args: [], low: 0 }, 0n, name);
}

let freshCount = 0;

/** A variable unlike any other, in this thread or another. */
export function fresh(prefix: string, width: number, indexWidth: number = 0): Term {
  return variable(`${prefix}!${threadId}.${freshCount++}`, width, indexWidth);
}

/** The operator of `term` over other arguments of the same sorts. */
export function rebuild(term: Term, args: readonly Term[]): Term {
  return rewrite(term.op, term.width, term.indexWidth, args, term.low);
}

export function binary(op: BinaryOp, a: Term, b: Term): Term {
  const args = [a, b];
  expect(a.width === b.width && a.indexWidth === 0 && b.indexWidth === 0, op, args);
  return rewrite(op, a.width, 0, args);
}

function comparison(op: Op, a: Term, b: Term): Term {
  const args = [a, b];
  expect(sameSort(a, b) && (op === 'eq' || a.indexWidth === 0), op, args);
  return rewrite(op, 1, 0, args);
}

export const not = (a: Term): Term => rewrite('not', a.width, 0, [a]);
export const and = (a: Term, b: Term): Term => binary('and', a, b);
export const or = (a: Term, b: Term): Term => binary('or', a, b);
export const xor = (a: Term, b: Term): Term => binary('xor', a, b);
export const implies = (a: Term, b: Term): Term => or(not(a), b);
export const all = (conditions: readonly Term[]): Term => conditions.reduce(and, TRUE);
export const any = (conditions: readonly Term[]): Term => conditions.reduce(or, FALSE);

export const add = (a: Term, b: Term): Term => binary('add', a, b);
export const sub = (a: Term, b: Term): Term => binary('sub', a, b);
export const neg = (a: Term): Term => sub(zero(a.width), a);
export const mul = (a: Term, b: Term): Term => binary('mul', a, b);
export const udiv = (a: Term, b: Term): Term => binary('udiv', a, b);
export const urem = (a: Term, b: Term): Term => binary('urem', a, b);
export const sdiv = (a: Term, b: Term): Term => binary('sdiv', a, b);
export const srem = (a: Term, b: Term): Term => binary('srem', a, b);
export const shl = (a: Term, b: Term): Term => binary('shl', a, b);
export const lshr = (a: Term, b: Term): Term => binary('lshr', a, b);
export const ashr = (a: Term, b: Term): Term => binary('ashr', a, b);

export const eq = (a: Term, b: Term): Term => comparison('eq', a, b);
export const ne = (a: Term, b: Term): Term => not(eq(a, b));
export const ult = (a: Term, b: Term): Term => comparison('ult', a, b);
export const ule = (a: Term, b: Term): Term => not(ult(b, a));
export const slt = (a: Term, b: Term): Term => comparison('slt', a, b);
export const sle = (a: Term, b: Term): Term => not(slt(b, a));
export const isZero = (a: Term): Term => eq(a, zero(a.width));
export const nonZero = (a: Term): Term => not(isZero(a));

export function ite(condition: Term, a: Term, b: Term): Term {
  const args = [condition, a, b];
  expect(condition.width === 1 && sameSort(a, b), 'ite', args);
  return rewrite('ite', a.width, a.indexWidth, args);
}

export function concat(high: Term, low: Term): Term {
  return rewrite('concat', high.width + low.width, 0, [high, low]);
}

/** Joins at least one part, given the most significant first. */
export function concatAll(parts: readonly Term[]): Term {
  return parts.reduce((high, low) => concat(high, low));
}

/** Bits `high` down to `low`, both included. */
export function extract(a: Term, high: number, low: number): Term {
  if (low === 0 && high === a.width - 1) return a;
  if (!(low >= 0 && low <= high && high < a.width)) throw new Error(`no bits ${high}:${low} in width ${a.width}`);
  return rewrite('extract', high - low + 1, 0, [a], low);
}

export const bit = (a: Term, index: number): Term => extract(a, index, index);
export const signBit = (a: Term): Term => bit(a, a.width - 1);

function extend(op: Op, a: Term, width: number): Term {
  expect(width >= a.width, op, [a]);
  return width === a.width ? a : rewrite(op, width, 0, [a]);
}

/** Extends to `width` bits in all. */
export const zext = (a: Term, width: number): Term => extend('zext', a, width);
export const sext = (a: Term, width: number): Term => extend('sext', a, width);

/** Truncates or extends to `width` bits. */
export function resize(a: Term, width: number, signed: boolean = false): Term {
  return width < a.width ? extract(a, width - 1, 0) : extend(signed ? 'sext' : 'zext', a, width);
}

export function select(array: Term, index: Term): Term {
  const args = [array, index];
  expect(array.indexWidth === index.width, 'select', args);
  return rewrite('select', array.width, 0, args);
}

export function store(array: Term, index: Term, value: Term): Term {
  const args = [array, index, value];
  expect(array.indexWidth === index.width && array.width === value.width, 'store', args);
  return rewrite('store', array.width, array.indexWidth, args);
}

export function fill(indexWidth: number, value: Term): Term {
  return rewrite('fill', value.width, indexWidth, [value]);
}

/** Cell `index + k` takes `source[sourceIndex + k]` for each unsigned k below `count`. Indices wrap. */
export function copy(array: Term, index: Term, source: Term, sourceIndex: Term, count: Term): Term {
  const args = [array, index, source, sourceIndex, count];
  const indicesFit = [index, sourceIndex, count].every(({ width }) => width === array.indexWidth);
  expect(sameSort(array, source) && indicesFit, 'copy', args);
  return rewrite('copy', array.width, array.indexWidth, args);
}
