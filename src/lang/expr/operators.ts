// Integer operators on operands that already have one width.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { parity } from './bits.ts';

type Binary = (a: Term, b: Term, signed: boolean) => Term;

const xnor = (a: Term, b: Term): Term => t.not(t.xor(a, b));
const less: Binary = (a, b, signed) => (signed ? t.slt(a, b) : t.ult(a, b));

export const ARITHMETIC: Record<string, Binary> = {
  '+': t.add,
  '-': t.sub,
  '*': t.mul,
  '/': (a, b, signed) => (signed ? t.sdiv(a, b) : t.udiv(a, b)),
  '%': (a, b, signed) => (signed ? t.srem(a, b) : t.urem(a, b)),
  '&': t.and,
  '|': t.or,
  '^': t.xor,
  '~^': xnor,
  '^~': xnor,
};

export const COMPARISONS: Record<string, Binary> = {
  '==': t.eq,
  '===': t.eq,
  '!=': t.ne,
  '!==': t.ne,
  '<': less,
  '>': (a, b, signed) => less(b, a, signed),
  '<=': (a, b, signed) => t.not(less(b, a, signed)),
  '>=': (a, b, signed) => t.not(less(a, b, signed)),
};

export const CONNECTIVES: Record<string, (a: Term, b: Term) => Term> = {
  '&&': t.and,
  '||': t.or,
  '->': t.implies,
  '<->': t.eq,
};

export const REDUCTIONS: Record<string, (a: Term) => Term> = {
  '&': (a) => t.isZero(t.not(a)),
  '|': t.nonZero,
  '^': parity,
  '~&': (a) => t.nonZero(t.not(a)),
  '~|': t.isZero,
  '~^': (a) => t.not(parity(a)),
  '^~': (a) => t.not(parity(a)),
};

/** Shifts by an unsigned amount of any width. */
export function shift(op: 'shl' | 'lshr' | 'ashr', value: Term, amount: Term): Term {
  if (amount.width <= value.width) return t.binary(op, value, t.zext(amount, value.width));
  const tooFar = t.nonZero(t.extract(amount, amount.width - 1, value.width));
  return t.binary(op, value, t.ite(tooFar, t.ones(value.width), t.resize(amount, value.width)));
}
