// Equality and order. C promotes operands before it compares them; these rules take the promotions off again.
import * as t from '../build.ts';
import type { Rule } from '../rewrite.ts';
import type { Op, Term } from '../term.ts';
import { differ, hasOffset, isOnes, isValue, opposite, signedWidth, unsignedWidth } from './match.ts';

function compareLow(op: Op, a: Term, b: Term, width: number): Term {
  const compare = op === 'eq' ? t.eq : op === 'ult' ? t.ult : t.slt;
  return compare(t.resize(a, width), t.resize(b, width));
}

/** The least and the greatest value of a constant or an extension. */
function extremes(term: Term, signed: boolean): [bigint, bigint] | undefined {
  if (term.op === 'const') {
    const value = signed ? BigInt.asIntN(term.width, term.value) : term.value;
    return [value, value];
  }
  if (term.op !== 'zext' && (term.op !== 'sext' || !signed)) return undefined;
  const span = 1n << BigInt(term.args[0].width);
  return term.op === 'zext' ? [0n, span - 1n] : [-span / 2n, span / 2n - 1n];
}

export const comparisonRules: Rule[] = [
  // x = x, not x < x
  {
    name: 'compare-same',
    ops: ['eq', 'ult', 'slt'],
    apply: ({ op }, a, b) => (a === b ? t.bool(op === 'eq') : undefined),
  },
  // On one bit, (x = y) = ~(x ^ y), and (x < y) = ~x & y
  {
    name: 'one-bit-comparison',
    ops: ['eq', 'ult', 'slt'],
    apply: ({ op }, a, b) => {
      if (a.width > 1 || a.indexWidth > 0) return undefined;
      if (op !== 'eq') return op === 'ult' ? t.and(t.not(a), b) : t.and(a, t.not(b));
      return b.op === 'const' ? (b.value ? a : t.not(a)) : t.not(t.xor(a, b));
    },
  },
  // x + 1 ≠ x + 2, x ≠ ~x, (x : 00) + 1 ≠ (y : 00)
  { name: 'eq-different', ops: ['eq'], apply: (_, a, b) => (opposite(a, b) || differ(a, b) ? t.FALSE : undefined) },
  // ((c ? x : y) = (c ? x : z)) = (c | y = z), and likewise where the other sides are the same
  {
    name: 'eq-same-side',
    ops: ['eq'],
    apply: (_, a, b) => {
      if (a.op !== 'ite' || b.op !== 'ite' || a.args[0] !== b.args[0]) return undefined;
      if (a.args[1] === b.args[1]) return t.or(a.args[0], t.eq(a.args[2], b.args[2]));
      return a.args[2] === b.args[2] ? t.implies(a.args[0], t.eq(a.args[1], b.args[1])) : undefined;
    },
  },
  // (x + k = m) = (x = m - k), and likewise for ~x, x ^ k and k - x
  {
    name: 'eq-invert',
    ops: ['eq'],
    apply: (_, a, b) => {
      if (b.op !== 'const') return undefined;
      if (a.op === 'not') return t.eq(a.args[0], t.not(b));
      if (hasOffset(a)) return t.eq(a.args[0], t.sub(b, a.args[1]));
      if (a.op === 'xor' && a.args[1].op === 'const') return t.eq(a.args[0], t.xor(b, a.args[1]));
      return a.op === 'sub' && a.args[0].op === 'const' ? t.eq(a.args[1], t.sub(a.args[0], b)) : undefined;
    },
  },
  // (x - y = 0) = (x ^ y = 0) = (x = y)
  {
    name: 'eq-difference',
    ops: ['eq'],
    apply: (_, a, b) => ((a.op === 'sub' || a.op === 'xor') && isValue(b, 0n) ? t.eq(a.args[0], a.args[1]) : undefined),
  },
  // (x + k = y + k) = (~x = ~y) = (x = y)
  {
    name: 'eq-cancel',
    ops: ['eq'],
    apply: (_, a, b) => {
      const alike = a.op === 'not' ? b.op === 'not' : hasOffset(a) && hasOffset(b) && a.args[1] === b.args[1];
      return alike ? t.eq(a.args[0], b.args[0]) : undefined;
    },
  },
  // (x : y = k : m) = (x = k & y = m), where the other side is constant or one half is decided at once
  {
    name: 'eq-concat',
    ops: ['eq'],
    apply: (_, a, b) => {
      if (a.op !== 'concat') return undefined;
      const [high, low] = a.args;
      const decided = (part: Term, i: number): boolean =>
        part === b.args[i] || (part.op === 'const' && b.args[i].op === 'const');
      const splits = b.op === 'const' || (b.op === 'concat' && b.args[1].width === low.width && a.args.some(decided));
      if (!splits) return undefined;
      return t.and(t.eq(high, t.extract(b, b.width - 1, low.width)), t.eq(low, t.resize(b, low.width)));
    },
  },
  // not x < 0, not ~0 < x, (0 < x) = (x ≠ 0), (x < 1) = (x = 0), (x < ~0) = (x ≠ ~0)
  {
    name: 'ult-extreme',
    ops: ['ult'],
    apply: (_, a, b) => {
      if (isValue(b, 0n) || isOnes(a)) return t.FALSE;
      return isValue(a, 0n) || isOnes(b) ? t.ne(a, b) : isValue(b, 1n) ? t.isZero(a) : undefined;
    },
  },
  // (x < 0) = sign(x), (-1 < x) = ~sign(x)
  {
    name: 'slt-sign',
    ops: ['slt'],
    apply: (_, a, b) => (isValue(b, 0n) ? t.signBit(a) : isOnes(a) ? t.not(t.signBit(b)) : undefined),
  },
  // zext(x) < 256 and zext(x) ≠ 256, for a byte x
  {
    name: 'compare-out-of-range',
    ops: ['eq', 'ult', 'slt'],
    apply: ({ op }, a, b) => {
      if (a.op !== 'zext' && a.op !== 'sext' && b.op !== 'zext' && b.op !== 'sext') return undefined;
      const [x, y] = [extremes(a, op !== 'ult'), extremes(b, op !== 'ult')];
      if (!x || !y) return undefined;
      if (x[1] < y[0]) return t.bool(op !== 'eq');
      return x[0] > y[1] || (op !== 'eq' && x[0] === y[1]) ? t.FALSE : undefined;
    },
  },
  // (zext(x) < zext(y)) = (x < y), unsigned
  {
    name: 'compare-zero-extended',
    ops: ['eq', 'ult', 'slt'],
    apply: ({ op }, a, b) => {
      if (a.op !== 'zext' && b.op !== 'zext') return undefined;
      const narrow = Math.max(unsignedWidth(a), unsignedWidth(b));
      return narrow < a.width ? compareLow(op === 'eq' ? op : 'ult', a, b, narrow) : undefined;
    },
  },
  // (sext(x) < sext(y)) = (x < y)
  {
    name: 'compare-sign-extended',
    ops: ['eq', 'ult', 'slt'],
    apply: ({ op }, a, b) => {
      if (a.op !== 'sext' && b.op !== 'sext') return undefined;
      const narrow = Math.max(signedWidth(a), signedWidth(b));
      return narrow < a.width ? compareLow(op, a, b, narrow) : undefined;
    },
  },
];
