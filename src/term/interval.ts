// What is plain about a term's value without a solver: unsigned and signed bounds, and bits that are always 0 or always 1. Each
// operator has a transfer function, and the views tighten each other (a reduced product, after Cousot and Cousot).
import { apply } from './evaluate.ts';
import { isArray, type Term } from './term.ts';
import { bitLength, mask } from './value.ts';

/** Every value of the term is within both ranges, has all bits of `ones`, and has no bit of `zeros`. */
export interface Bounds {
  readonly min: bigint;
  readonly max: bigint;
  /** In two's complement. */
  readonly signedMin: bigint;
  readonly signedMax: bigint;
  readonly zeros: bigint;
  readonly ones: bigint;
}

const least = (a: bigint, b: bigint): bigint => (a < b ? a : b);
const greatest = (a: bigint, b: bigint): bigint => (a > b ? a : b);

/** A range of integers, read as unsigned words. It says nothing if it then wraps. */
function unsigned(width: number, low: bigint, high: bigint): Partial<Bounds> {
  const [min, max] = [BigInt.asUintN(width, low), BigInt.asUintN(width, high)];
  return max - min === high - low ? { min, max } : {};
}

function signed(width: number, low: bigint, high: bigint): Partial<Bounds> {
  const [signedMin, signedMax] = [BigInt.asIntN(width, low), BigInt.asIntN(width, high)];
  return signedMax - signedMin === high - low ? { signedMin, signedMax } : {};
}

function tighten(width: number, given: Partial<Bounds>): Bounds {
  const [all, positive] = [mask(width), mask(width - 1)];
  const { zeros = 0n, ones = 0n, signedMin = ~positive, signedMax = positive } = given;
  const fromSigned = unsigned(width, signedMin, signedMax);
  const min = greatest(greatest(given.min ?? 0n, fromSigned.min ?? 0n), ones & all);
  const max = least(least(given.max ?? all, fromSigned.max ?? all), all & ~zeros);
  const fromUnsigned = signed(width, min, max);
  const prefix = all & ~mask(bitLength(min ^ max));
  return {
    min,
    max,
    signedMin: greatest(signedMin, fromUnsigned.signedMin ?? signedMin),
    signedMax: least(signedMax, fromUnsigned.signedMax ?? signedMax),
    zeros: (zeros & all) | (prefix & ~min),
    ones: (ones & all) | (prefix & min),
  };
}

const exactly = (value: bigint): Partial<Bounds> => ({ min: value, max: value });

/** A mask of the unbroken run of ones at the bottom. */
const lowRun = (bits: bigint): bigint => bits & ~(bits + 1n);

/** The low bits of a sum, difference or product, as far as they are known in both operands. */
function lowBits(a: Bounds, b: Bounds, result: bigint): Partial<Bounds> {
  const known = lowRun((a.zeros | a.ones) & (b.zeros | b.ones));
  return { ones: result & known, zeros: ~result & known };
}

function less(aMin: bigint, aMax: bigint, bMin: bigint, bMax: bigint): Partial<Bounds> {
  return aMax < bMin ? exactly(1n) : aMin >= bMax ? exactly(0n) : {};
}

function product(width: number, a: Bounds, b: Bounds): Partial<Bounds> {
  const corners = [a.signedMin, a.signedMax].flatMap((x) => [x * b.signedMin, x * b.signedMax]);
  return {
    ...unsigned(width, a.min * b.min, a.max * b.max),
    ...signed(width, corners.reduce(least), corners.reduce(greatest)),
    zeros: (lowRun(a.zeros) + 1n) * (lowRun(b.zeros) + 1n) - 1n,
  };
}

function arithmetic({ op, width }: Term, a: Bounds, b: Bounds): Partial<Bounds> {
  const natural = (bounds: Bounds): boolean => bounds.signedMin >= 0n;
  const shift = (amount: bigint): bigint => least(amount, BigInt(width));
  switch (op) {
    case 'add':
      return {
        ...unsigned(width, a.min + b.min, a.max + b.max),
        ...signed(width, a.signedMin + b.signedMin, a.signedMax + b.signedMax),
        ...lowBits(a, b, a.ones + b.ones),
      };
    case 'sub':
      return {
        ...unsigned(width, a.min - b.max, a.max - b.min),
        ...signed(width, a.signedMin - b.signedMax, a.signedMax - b.signedMin),
        ...lowBits(a, b, a.ones - b.ones),
      };
    case 'mul':
      return product(width, a, b);
    case 'udiv':
    case 'sdiv':
      if (b.min === 0n || (op === 'sdiv' && !(natural(a) && natural(b)))) return {};
      return { min: a.min / b.max, max: a.max / b.min };
    case 'urem':
    case 'srem':
      if (op === 'srem' && !(natural(a) && natural(b))) return {};
      return { max: b.min === 0n ? a.max : least(a.max, b.max - 1n) };
    case 'shl':
      return { ...unsigned(width, a.min << shift(b.min), a.max << shift(b.max)), zeros: lowRun(a.zeros) };
    default:
      return op === 'lshr' || natural(a) ? { min: a.min >> shift(b.max), max: a.max >> shift(b.min) } : {};
  }
}

function transfer(term: Term, args: readonly Bounds[]): Partial<Bounds> {
  const { op, width } = term;
  const [a, b, c] = args;
  switch (op) {
    case 'not':
      return {
        ...unsigned(width, ~a.max, ~a.min),
        ...signed(width, ~a.signedMax, ~a.signedMin),
        zeros: a.ones,
        ones: a.zeros,
      };
    case 'and':
      return { max: least(a.max, b.max), zeros: a.zeros | b.zeros, ones: a.ones & b.ones };
    case 'or':
      return { min: greatest(a.min, b.min), zeros: a.zeros & b.zeros, ones: a.ones | b.ones };
    case 'xor':
      return { zeros: (a.zeros & b.zeros) | (a.ones & b.ones), ones: (a.zeros & b.ones) | (a.ones & b.zeros) };
    case 'eq':
      return a.max < b.min || b.max < a.min || (a.ones & b.zeros) | (a.zeros & b.ones) ? exactly(0n) : {};
    case 'ult':
      return less(a.min, a.max, b.min, b.max);
    case 'slt':
      return less(a.signedMin, a.signedMax, b.signedMin, b.signedMax);
    case 'concat': {
      const join = (high: bigint, low: bigint): bigint => (high << BigInt(term.args[1].width)) | low;
      return {
        min: join(a.min, b.min),
        max: join(a.max, b.max),
        signedMin: join(a.signedMin, b.min),
        signedMax: join(a.signedMax, b.max),
        zeros: join(a.zeros, b.zeros),
        ones: join(a.ones, b.ones),
      };
    }
    case 'extract': {
      const low = BigInt(term.low);
      return {
        ...unsigned(width, a.min >> low, a.max >> low),
        ...signed(width, a.signedMin >> low, a.signedMax >> low),
        zeros: a.zeros >> low,
        ones: a.ones >> low,
      };
    }
    case 'zext':
      return { min: a.min, max: a.max, zeros: a.zeros, ones: a.ones };
    case 'sext':
      return { signedMin: a.signedMin, signedMax: a.signedMax, zeros: a.zeros, ones: a.ones };
    case 'ite':
      if (a.min === a.max) return a.min ? b : c;
      return {
        min: least(b.min, c.min),
        max: greatest(b.max, c.max),
        signedMin: least(b.signedMin, c.signedMin),
        signedMax: greatest(b.signedMax, c.signedMax),
        zeros: b.zeros & c.zeros,
        ones: b.ones & c.ones,
      };
    default:
      return arithmetic(term, a, b);
  }
}

export type Analysis = (term: Term) => Bounds;

/**
 * Bounds of bit-vector terms, each computed once. `given` may say what is known of a term from elsewhere, such as an
 * assumption; the analysis then looks no further into that term.
 */
export function boundsAnalysis(given?: (term: Term) => Partial<Bounds> | undefined): Analysis {
  const known = new Map<Term, Bounds>();
  const atLeaf = (term: Term): Partial<Bounds> | undefined => {
    if (term.op === 'const') return exactly(term.value);
    return given?.(term) ?? (term.op === 'var' || isArray(term.args[0]) ? {} : undefined);
  };
  const over = (term: Term): Partial<Bounds> => {
    const args = term.args.map((arg) => known.get(arg) as Bounds);
    if (args.some(({ min, max }) => min !== max)) return transfer(term, args);
    return exactly(
      apply(
        term,
        args.map(({ min }) => min),
      ) as bigint,
    );
  };
  return (root) => {
    const stack = [root];
    while (stack.length > 0) {
      const depth = stack.length;
      const term = stack[depth - 1];
      if (!known.has(term)) {
        const leaf = atLeaf(term);
        if (!leaf) for (const arg of term.args) if (!known.has(arg)) stack.push(arg);
        if (stack.length > depth) continue;
        known.set(term, tighten(term.width, leaf ?? over(term)));
      }
      stack.pop();
    }
    return known.get(root) as Bounds;
  };
}

/** The bounds that hold under every assignment. */
export const boundsOf: Analysis = boundsAnalysis();

/** The value of a condition, if bounds decide it. */
export function plainTruth(condition: Term, analysis: Analysis = boundsOf): boolean | undefined {
  const { min, max } = analysis(condition);
  return min === max ? min === 1n : undefined;
}
