// Standard C has no integer of more than 64 bits. A wider term becomes limbs: terms of 64 bits, the least significant
// first, of which the last may be narrower. The arithmetic is that of Knuth's "Seminumerical Algorithms", 4.3.1.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';

export const LIMB_BITS = 64;

type Limbs = Term[];

export const limbWidths = (width: number): number[] =>
  Array.from({ length: Math.ceil(width / LIMB_BITS) }, (_, i) => Math.min(LIMB_BITS, width - i * LIMB_BITS));

/** Gives a function from a term to its limbs. A wide variable, or a memory of wide words, becomes one for each limb. */
export function limbSplitter(): (term: Term) => Limbs {
  const done = new Map<Term, Limbs>();
  const seen = new Set<Term>();
  const limbsOf = (term: Term): Limbs => done.get(term) ?? [term];
  return (root) => {
    for (const term of postOrder([root], seen)) {
      const args = term.args.map(limbsOf);
      if (term.width > LIMB_BITS || args.some(({ length }) => length > 1)) done.set(term, split(term, args));
      else if (args.some(([arg], i) => arg !== term.args[i])) done.set(term, [t.rebuild(term, args.flat())]);
    }
    return limbsOf(root);
  };
}

function split({ op, width, indexWidth, low, name, value }: Term, [a, b, c]: Limbs[]): Limbs {
  switch (op) {
    case 'const':
      return constant(width, value);
    case 'var':
      return limbWidths(width).map((bits, i) => t.variable(`${name} limb ${i}`, bits, indexWidth));
    case 'not':
      return a.map(t.not);
    case 'and':
    case 'or':
    case 'xor':
      return a.map((limb, i) => t.binary(op, limb, b[i]));
    case 'add':
      return add(a, b, t.FALSE);
    case 'sub':
      return subtract(a, b);
    case 'mul':
      return multiply(a, b);
    case 'udiv':
    case 'urem':
      return divide(a, b)[op === 'udiv' ? 0 : 1];
    case 'sdiv':
    case 'srem': {
      const [quotient, remainder] = divide(negatedIf(signOf(a), a), negatedIf(signOf(b), b));
      return op === 'sdiv' ? negatedIf(t.xor(signOf(a), signOf(b)), quotient) : negatedIf(signOf(a), remainder);
    }
    case 'shl':
    case 'lshr':
    case 'ashr':
      return shift(op, a, b);
    case 'eq':
      return [t.all(a.map((limb, i) => t.eq(limb, b[i])))];
    case 'ult':
      return [less(a, b)];
    case 'slt':
      return [t.ite(t.eq(signOf(a), signOf(b)), less(a, b), signOf(a))];
    case 'concat':
      return cut([...b, ...a], 0, width);
    case 'extract':
      return cut(a, low, width);
    case 'zext':
    case 'sext':
      return cut([...a, ...repeated(op === 'sext' ? signOf(a) : t.FALSE, width)], 0, width);
    case 'ite':
      return choose(a[0], b, c);
    case 'select':
      return a.map((memory) => t.select(memory, b[0]));
    default:
      throw new Error(`${op} has no limbs`);
  }
}

const widthOf = (a: Limbs): number => a.reduce((sum, { width }) => sum + width, 0);
const signOf = (a: Limbs): Term => t.signBit(a[a.length - 1]);
const repeated = (bit: Term, width: number): Limbs => limbWidths(width).map((bits) => t.sext(bit, bits));
const choose = (condition: Term, a: Limbs, b: Limbs): Limbs => a.map((limb, i) => t.ite(condition, limb, b[i]));

const constant = (width: number, value: bigint): Limbs =>
  limbWidths(width).map((bits, i) => t.constant(bits, value >> BigInt(i * LIMB_BITS)));

/** The limbs of `width` bits from bit `low` up, of pieces of any widths that are given from the lowest. */
function cut(pieces: Term[], low: number, width: number): Limbs {
  let [next, skip] = [0, low];
  return limbWidths(width).map((bits) => {
    const parts: Term[] = [];
    for (let missing = bits; missing > 0; ) {
      while (skip >= pieces[next].width) skip -= pieces[next++].width;
      const taken = Math.min(missing, pieces[next].width - skip);
      parts.unshift(t.extract(pieces[next], skip + taken - 1, skip));
      skip += taken;
      missing -= taken;
    }
    return t.concatAll(parts);
  });
}

const less = (a: Limbs, b: Limbs): Term =>
  a.reduce((below, limb, i) => t.ite(t.eq(limb, b[i]), below, t.ult(limb, b[i])), t.FALSE);

function add(a: Limbs, b: Limbs, carryIn: Term): Limbs {
  let carry = carryIn;
  return a.map((limb, i) => {
    const sum = t.add(t.add(limb, b[i]), t.zext(carry, limb.width));
    carry = t.ite(t.eq(sum, limb), carry, t.ult(sum, limb));
    return sum;
  });
}

const subtract = (a: Limbs, b: Limbs): Limbs => add(a, b.map(t.not), t.TRUE);
const negatedIf = (condition: Term, a: Limbs): Limbs => choose(condition, subtract(constant(widthOf(a), 0n), a), a);

/** In digits of half a limb, so that a product of two, with two more digits added, fits in one. */
function multiply(a: Limbs, b: Limbs): Limbs {
  const half = LIMB_BITS / 2;
  const halves = (word: Term): Term[] =>
    [0, half].map((low) => t.zext(t.extract(t.zext(word, LIMB_BITS), low + half - 1, low), LIMB_BITS));
  const [xs, ys] = [a.flatMap(halves), b.flatMap(halves)];
  const digits = xs.map(() => t.zero(LIMB_BITS));
  for (const [i, x] of xs.entries()) {
    let carry = t.zero(LIMB_BITS);
    for (let j = 0; i + j < digits.length; j++)
      [digits[i + j], carry] = halves(t.add(t.add(t.mul(x, ys[j]), digits[i + j]), carry));
  }
  const pieces = digits.map((digit) => t.extract(digit, half - 1, 0));
  return cut(pieces, 0, widthOf(a));
}

/** A bit of the quotient at a time. The remainder has no more bits than have been brought down, so it never overflows. */
function divide(a: Limbs, b: Limbs): [quotient: Limbs, remainder: Limbs] {
  const width = widthOf(a);
  const bits: Term[] = [];
  let remainder = constant(width, 0n);
  for (let bit = width - 1; bit >= 0; bit--) {
    const doubled = cut([...cut(a, bit, 1), ...remainder], 0, width);
    const fits = t.not(less(doubled, b));
    remainder = choose(fits, subtract(doubled, b), doubled);
    bits.push(fits);
  }
  return [cut(bits.reverse(), 0, width), remainder];
}

function shift(op: 'shl' | 'lshr' | 'ashr', a: Limbs, amount: Limbs): Limbs {
  const width = widthOf(a);
  const filler = op === 'ashr' ? signOf(a) : t.FALSE;
  let result = a;
  for (let bit = 0; 2 ** bit < width; bit++) {
    const padding = repeated(filler, 2 ** bit);
    const moved = op === 'shl' ? cut([...padding, ...result], 0, width) : cut([...result, ...padding], 2 ** bit, width);
    result = choose(t.bit(amount[0], bit), moved, result);
  }
  return choose(less(amount, constant(width, BigInt(width))), result, repeated(filler, width));
}
