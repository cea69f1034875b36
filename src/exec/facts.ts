// What the shape of a term says about its value: a strided interval (Balakrishnan and Reps, "Analyzing Memory Accesses
// in x86 Executables"), and the values themselves while they are few. That tells which objects a pointer may name,
// which cells an offset may touch, and which conditions need no solver.
import * as t from '../term/build.ts';
import { apply } from '../term/evaluate.ts';
import type { Term } from '../term/term.ts';
import { toWord, type Word } from './word.ts';

/** Read as signed, the value is `min + k * stride` for some k, and at most `max`. */
export interface Facts {
  min: bigint;
  max: bigint;
  stride: bigint;
  /** Unsigned. */
  values?: readonly bigint[];
}

const MOST_VALUES = 96;
const known = new Map<Term, Facts>();

export function factsOf(root: Term): Facts {
  const stack = [root];
  while (stack.length > 0) {
    const term = stack[stack.length - 1];
    if (known.has(term)) {
      stack.pop();
      continue;
    }
    const { parts, either } = partsOf(term);
    const missing = parts.filter((part) => !known.has(part));
    for (const part of missing) stack.push(part);
    if (missing.length > 0) continue;
    const facts = parts.map((part) => known.get(part) as Facts);
    known.set(term, either ? union(term.width, facts[0], facts[1]) : derive(term, facts));
  }
  return known.get(root) as Facts;
}

/** The constant that a word must be, or else the word. */
export function settle(word: Word): Word {
  if (typeof word === 'bigint' || word.op === 'const') return typeof word === 'bigint' ? word : toWord(word);
  const { values } = factsOf(word);
  return values?.length === 1 ? values[0] : word;
}

export function decide(condition: Word): Term {
  const settled = settle(condition);
  return typeof settled === 'bigint' ? t.bool(settled !== 0n) : settled;
}

export function isMultiple(word: Word, size: number): boolean {
  const divisor = BigInt(size);
  // Offsets wrap, which keeps their remainder only for a power of two.
  if ((size & (size - 1)) !== 0) return false;
  if (typeof word === 'bigint') return word % divisor === 0n;
  const { min, stride } = factsOf(word);
  return min % divisor === 0n && stride % divisor === 0n;
}

function partsOf(term: Term): { parts: readonly Term[]; either?: boolean } {
  const { op, args, low, width } = term;
  if (op === 'ite') return { parts: [args[1], args[2]], either: true };
  if (op === 'extract' && args[0].op === 'ite') {
    const parts = args[0].args.slice(1).map((side) => t.extract(side, low + width - 1, low));
    return { parts, either: true };
  }
  return { parts: args.some((arg) => arg.indexWidth > 0) ? [] : args };
}

function gcd(x: bigint, y: bigint): bigint {
  let [a, b] = [x < 0n ? -x : x, y < 0n ? -y : y];
  while (b) [a, b] = [b, a % b];
  return a;
}

function listed(width: number, given: Iterable<bigint>): Facts {
  const values = [...new Set(given)];
  const first = BigInt.asIntN(width, values[0]);
  const facts: Facts = {
    min: first,
    max: first,
    stride: 0n,
    values: values.length <= MOST_VALUES ? values : undefined,
  };
  for (const value of values) {
    const signed = BigInt.asIntN(width, value);
    if (signed < facts.min) facts.min = signed;
    if (signed > facts.max) facts.max = signed;
    if (facts.stride !== 1n) facts.stride = gcd(facts.stride, signed - first);
  }
  return facts;
}

/** The facts of an integer range once it is wrapped to `width` bits. */
function wrapped(width: number, min: bigint, max: bigint, stride: bigint): Facts {
  const half = 1n << BigInt(width - 1);
  const start = BigInt.asIntN(width, min);
  if (start + max - min < half) return spanning(width, start, start + max - min, stride);
  const step = gcd(stride, 2n * half);
  const first = ((start + half) % step) - half;
  return spanning(width, first, first + 2n * half - step, step);
}

function spanning(width: number, min: bigint, max: bigint, stride: bigint): Facts {
  if (min === max) return { min, max, stride: 0n, values: [BigInt.asUintN(width, min)] };
  if (max - min > 3n * stride) return { min, max, stride };
  const values: bigint[] = [];
  for (let value = min; value <= max; value += stride) values.push(BigInt.asUintN(width, value));
  return { min, max, stride, values };
}

const anything = (width: number): Facts => wrapped(width, 0n, (1n << BigInt(width)) - 1n, 1n);
const least = (a: bigint, b: bigint): bigint => (a < b ? a : b);
const greatest = (a: bigint, b: bigint): bigint => (a > b ? a : b);

function union(width: number, a: Facts, b: Facts): Facts {
  if (a === b) return a;
  if (a.values && b.values) return listed(width, a.values.concat(b.values));
  return spanning(width, least(a.min, b.min), greatest(a.max, b.max), gcd(gcd(a.stride, b.stride), a.min - b.min));
}

/** The range of the value read as unsigned. */
function unsigned(width: number, facts: Facts): Facts {
  if (facts.min >= 0n) return facts;
  const modulus = 1n << BigInt(width);
  if (facts.max < 0n) return { min: facts.min + modulus, max: facts.max + modulus, stride: facts.stride };
  const stride = gcd(facts.stride, modulus);
  const min = (facts.min + modulus) % stride;
  return { min, max: min + modulus - stride, stride };
}

function derive(term: Term, parts: Facts[]): Facts {
  if (term.op === 'const') return listed(term.width, [term.value]);
  if (parts.length === 0) return anything(term.width);
  const [xs, ys] = [parts[0].values, parts.length > 1 ? parts[1].values : [0n]];
  if (!xs || !ys || xs.length * ys.length > 2 * MOST_VALUES) return fromRanges(term, parts[0], parts[1]);
  return listed(
    term.width,
    xs.flatMap((x) => ys.map((y) => apply(term, [x, y]) as bigint)),
  );
}

function scaled(width: number, { min, max, stride }: Facts, factor: bigint): Facts {
  if (factor < 0n) return wrapped(width, max * factor, min * factor, stride * -factor);
  return wrapped(width, min * factor, max * factor, stride * factor);
}

function less(a: Facts, b: Facts): Facts {
  return listed(1, a.max < b.min ? [1n] : a.min >= b.max ? [0n] : [0n, 1n]);
}

function fromRanges({ op, width, args, low }: Term, a: Facts, b: Facts): Facts {
  const first = (): Facts => unsigned(args[0].width, a);
  const second = (): Facts => unsigned(args[1].width, b);
  const constant = args[1]?.op === 'const' ? args[1].value : undefined;
  switch (op) {
    case 'add':
      return wrapped(width, a.min + b.min, a.max + b.max, gcd(a.stride, b.stride));
    case 'sub':
      return wrapped(width, a.min - b.max, a.max - b.min, gcd(a.stride, b.stride));
    case 'not':
      return wrapped(width, ~a.max, ~a.min, a.stride);
    case 'mul':
      return constant === undefined ? anything(width) : scaled(width, a, b.min);
    case 'shl':
      return constant !== undefined && constant < width ? scaled(width, a, 1n << constant) : anything(width);
    case 'and':
      return constant ? wrapped(width, 0n, constant, constant & -constant) : anything(width);
    case 'urem':
      return wrapped(width, 0n, constant ? constant - 1n : first().max, 1n);
    case 'srem':
      return constant && b.min > 0n ? wrapped(width, a.min < 0n ? 1n - b.min : 0n, b.min - 1n, 1n) : anything(width);
    case 'sext':
      return spanning(width, a.min, a.max, a.stride);
    case 'zext':
      return wrapped(width, first().min, first().max, first().stride);
    case 'extract':
      return wrapped(width, a.min >> BigInt(low), a.max >> BigInt(low), low === 0 ? a.stride : 1n);
    case 'concat': {
      const [shift, rest] = [BigInt(args[1].width), second()];
      return wrapped(
        width,
        (a.min << shift) + rest.min,
        (a.max << shift) + rest.max,
        gcd(a.stride << shift, rest.stride),
      );
    }
    case 'slt':
      return less(a, b);
    case 'ult':
      return less(first(), second());
    case 'eq': {
      const stride = gcd(a.stride, b.stride);
      const apart = a.max < b.min || b.max < a.min || (stride > 0n && (a.min - b.min) % stride !== 0n);
      return listed(1, apart ? [0n] : [0n, 1n]);
    }
    default:
      return anything(width);
  }
}
