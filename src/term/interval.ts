// What is plain about a term's value without a solver: unsigned bounds, and bits that are always 0 or always 1. Each
// operator has a transfer function, and the two views tighten each other (a reduced product, after Cousot and Cousot).
import { apply } from './evaluate.ts';
import { isArray, type Term } from './term.ts';
import { bitLength, mask } from './value.ts';

/** Every value v of the term has `min <= v <= max`, has all bits of `ones`, and has no bit of `zeros`. */
export interface Bounds {
  readonly min: bigint;
  readonly max: bigint;
  readonly zeros: bigint;
  readonly ones: bigint;
}

const least = (a: bigint, b: bigint): bigint => (a < b ? a : b);
const greatest = (a: bigint, b: bigint): bigint => (a > b ? a : b);

function tighten(width: number, { min = 0n, max = mask(width), zeros = 0n, ones = 0n }: Partial<Bounds>): Bounds {
  const all = mask(width);
  const low = greatest(min, ones & all);
  const high = least(max, all & ~zeros);
  const prefix = all & ~mask(bitLength(low ^ high));
  return { min: low, max: high, zeros: (zeros & all) | (prefix & ~low), ones: (ones & all) | (prefix & low) };
}

const exactly = (value: bigint): Partial<Bounds> => ({ min: value, max: value });

/** A range of integers, taken modulo 2^width. It says nothing if it then wraps. */
function wrapped(width: number, min: bigint, max: bigint): Partial<Bounds> {
  const shift = BigInt(width);
  return min >> shift === max >> shift ? { min: min & mask(width), max: max & mask(width) } : {};
}

function signedRange(width: number, { min, max }: Bounds): [bigint, bigint] {
  const [low, high] = [BigInt.asIntN(width, min), BigInt.asIntN(width, max)];
  return low <= high ? [low, high] : [~mask(width - 1), mask(width - 1)];
}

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

function arithmetic({ op, width }: Term, a: Bounds, b: Bounds): Partial<Bounds> {
  const natural = (bounds: Bounds): boolean => bounds.max <= mask(width - 1);
  const shift = (amount: bigint): bigint => least(amount, BigInt(width));
  switch (op) {
    case 'add':
      return { ...wrapped(width, a.min + b.min, a.max + b.max), ...lowBits(a, b, a.ones + b.ones) };
    case 'sub':
      return { ...wrapped(width, a.min - b.max, a.max - b.min), ...lowBits(a, b, a.ones - b.ones) };
    case 'mul':
      return {
        ...wrapped(width, a.min * b.min, a.max * b.max),
        zeros: (lowRun(a.zeros) + 1n) * (lowRun(b.zeros) + 1n) - 1n,
      };
    case 'udiv':
    case 'sdiv':
      if (b.min === 0n || (op === 'sdiv' && !(natural(a) && natural(b)))) return {};
      return { min: a.min / b.max, max: a.max / b.min };
    case 'urem':
    case 'srem':
      if (op === 'srem' && !(natural(a) && natural(b))) return {};
      return { max: b.min === 0n ? a.max : least(a.max, b.max - 1n) };
    case 'shl':
      return { ...wrapped(width, a.min << shift(b.min), a.max << shift(b.max)), zeros: lowRun(a.zeros) };
    default:
      return op === 'lshr' || natural(a) ? { min: a.min >> shift(b.max), max: a.max >> shift(b.min) } : {};
  }
}

function transfer(term: Term, args: readonly Bounds[]): Partial<Bounds> {
  const { op, width } = term;
  const [a, b, c] = args;
  switch (op) {
    case 'not':
      return { min: mask(width) - a.max, max: mask(width) - a.min, zeros: a.ones, ones: a.zeros };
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
      return less(...signedRange(term.args[0].width, a), ...signedRange(term.args[0].width, b));
    case 'concat': {
      const join = (field: keyof Bounds): bigint => (a[field] << BigInt(term.args[1].width)) | b[field];
      return { min: join('min'), max: join('max'), zeros: join('zeros'), ones: join('ones') };
    }
    case 'extract': {
      const low = BigInt(term.low);
      return { ...wrapped(width, a.min >> low, a.max >> low), zeros: a.zeros >> low, ones: a.ones >> low };
    }
    case 'zext':
      return a;
    case 'sext':
      return { ...wrapped(width, ...signedRange(term.args[0].width, a)), zeros: a.zeros, ones: a.ones };
    case 'ite':
      if (a.min === a.max) return a.min ? b : c;
      return { min: least(b.min, c.min), max: greatest(b.max, c.max), zeros: b.zeros & c.zeros, ones: b.ones & c.ones };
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
