// Sums, products, quotients and shifts. A constant offset moves to the top of its sum, where comparisons and array
// reads look for it. Anything that only moves bits becomes slices.
import * as t from '../build.ts';
import type { Rule } from '../rewrite.ts';
import type { Term } from '../term.ts';
import { exponentOf, hasOffset, isOnes, isValue, sibling, signedWidth, unsignedWidth } from './match.ts';

/** Precondition, here and below: `amount` is less than the width. */
function shiftLeft(a: Term, amount: number): Term {
  return amount === 0 ? a : t.concat(t.extract(a, a.width - 1 - amount, 0), t.zero(amount));
}

function shiftRight(a: Term, amount: number, signed: boolean): Term {
  return t.resize(t.extract(a, a.width - 1, amount), a.width, signed);
}

const isNegation = (term: Term): boolean => term.op === 'sub' && isValue(term.args[0], 0n);

export const arithmeticRules: Rule[] = [
  // x + 0 = x
  {
    name: 'zero-right',
    ops: ['add', 'sub', 'shl', 'lshr', 'ashr', 'urem', 'srem'],
    apply: (_, a, b) => (isValue(b, 0n) ? a : undefined),
  },
  // 0 << x = 0
  {
    name: 'zero-left',
    ops: ['shl', 'lshr', 'ashr', 'urem', 'srem'],
    apply: (_, a) => (isValue(a, 0n) ? a : undefined),
  },
  // On one bit, x + y = x - y = x ^ y, and x * y = x & y
  {
    name: 'one-bit-arithmetic',
    ops: ['add', 'sub', 'mul'],
    apply: ({ op, width }, a, b) => (width === 1 ? t.binary(op === 'mul' ? 'and' : 'xor', a, b) : undefined),
  },
  // x - k = x + -k
  { name: 'sub-constant', ops: ['sub'], apply: (_, a, b) => (b.op === 'const' ? t.add(a, t.neg(b)) : undefined) },
  // x - x = 0, x % x = 0
  { name: 'self-to-zero', ops: ['sub', 'urem', 'srem'], apply: (_, a, b) => (a === b ? t.zero(a.width) : undefined) },
  // (x + y) - x = y, x - (x - y) = y
  {
    name: 'sub-cancel',
    ops: ['sub'],
    apply: (_, a, b) => {
      if (b.op === 'sub' && b.args[0] === a) return b.args[1];
      return a.op === 'add' ? sibling(a, b) : undefined;
    },
  },
  // (x - y) + y = x
  {
    name: 'add-cancel',
    ops: ['add'],
    apply: (_, a, b) => {
      if (a.op === 'sub' && a.args[1] === b) return a.args[0];
      return b.op === 'sub' && b.args[1] === a ? b.args[0] : undefined;
    },
  },
  // (x + k) + y = (x + y) + k, x - (y + k) = (x - y) - k
  {
    name: 'lift-offset',
    ops: ['add', 'sub'],
    apply: (shape, a, b) => {
      const op = shape.op as 'add' | 'sub';
      if (hasOffset(a) && b.op !== 'const') return t.add(t.binary(op, a.args[0], b), a.args[1]);
      if (!hasOffset(b)) return undefined;
      if (a.op === 'const') return t.binary(op, t.binary(op, a, b.args[1]), b.args[0]);
      return t.binary(op, t.binary(op, a, b.args[0]), b.args[1]);
    },
  },
  // x + -y = x - y, ~x + 1 = -x
  {
    name: 'add-negation',
    ops: ['add'],
    apply: (_, a, b) => {
      if (a.op === 'not' && isValue(b, 1n)) return t.neg(a.args[0]);
      return isNegation(b) ? t.sub(a, b.args[1]) : isNegation(a) ? t.sub(b, a.args[1]) : undefined;
    },
  },
  // x * 0 = 0, x * -1 = -x, x * 2^k = x << k
  {
    name: 'mul-constant',
    ops: ['mul'],
    apply: (_, a, b) => {
      const exponent = exponentOf(b);
      if (exponent !== undefined) return shiftLeft(a, exponent);
      return isValue(b, 0n) ? b : isOnes(b) ? t.neg(a) : undefined;
    },
  },
  // x / 2^k = x >> k, x % 2^k = zext(x[k-1:0])
  {
    name: 'unsigned-division-by-power',
    ops: ['udiv', 'urem'],
    apply: ({ op, width }, a, b) => {
      const exponent = exponentOf(b);
      if (exponent === undefined) return undefined;
      if (op === 'udiv') return shiftRight(a, exponent, false);
      return exponent === 0 ? t.zero(width) : t.zext(t.resize(a, exponent), width);
    },
  },
  // x / 2^k = (x + (x < 0 ? 2^k - 1 : 0)) >> k, which rounds toward zero
  {
    name: 'signed-division-by-power',
    ops: ['sdiv', 'srem'],
    apply: ({ op, width }, a, b) => {
      const exponent = exponentOf(b);
      if (exponent === undefined || exponent === width - 1) return undefined;
      const bias = exponent === 0 ? t.zero(width) : t.zext(t.sext(t.signBit(a), exponent), width);
      const quotient = shiftRight(t.add(a, bias), exponent, true);
      return op === 'sdiv' ? quotient : t.sub(a, shiftLeft(quotient, exponent));
    },
  },
  // zext(x) % zext(y) = zext(x % y), signed or not; likewise a quotient, unless y is 0
  {
    name: 'narrow-division',
    ops: ['udiv', 'urem', 'sdiv', 'srem'],
    apply: ({ op, width }, a, b) => {
      const narrow = Math.max(unsignedWidth(a), unsignedWidth(b));
      if (narrow === width) return undefined;
      const [x, y] = [t.resize(a, narrow), t.resize(b, narrow)];
      if (op === 'urem' || op === 'srem') return t.zext(t.urem(x, y), width);
      return t.ite(t.isZero(y), t.ones(width), t.zext(t.udiv(x, y), width));
    },
  },
  // sext(x) % sext(y) = sext(x % y); likewise a quotient, with one more bit for the least number over -1
  {
    name: 'narrow-signed-division',
    ops: ['sdiv', 'srem'],
    apply: ({ op, width }, a, b) => {
      const narrow = Math.max(2, signedWidth(a), signedWidth(b)) + 1;
      if (narrow >= width) return undefined;
      const [x, y] = [t.resize(a, narrow), t.resize(b, narrow)];
      return t.sext(op === 'sdiv' ? t.sdiv(x, y) : t.srem(x, y), width);
    },
  },
  // x << k = x[w-1-k:0] : 0, x >> k = extend(x[w-1:k])
  {
    name: 'constant-shift',
    ops: ['shl', 'lshr', 'ashr'],
    apply: ({ op, width }, a, b) => {
      if (b.op !== 'const') return undefined;
      if (b.value >= width) return op === 'ashr' ? shiftRight(a, width - 1, true) : t.zero(width);
      return op === 'shl' ? shiftLeft(a, Number(b.value)) : shiftRight(a, Number(b.value), op === 'ashr');
    },
  },
  // zext(x) >>> y = zext(x) >> y
  { name: 'ashr-unsigned', ops: ['ashr'], apply: (_, a, b) => (a.op === 'zext' ? t.lshr(a, b) : undefined) },
];
