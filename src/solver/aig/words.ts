// Circuits for the operators on words. Related operators share gates: a comparison is the carry chain of the
// subtraction, and a quotient and its remainder come from one divider.
import { type Aig, FALSE, type Literal, TRUE } from './aig.ts';

/** Least significant bit first. */
export type Word = readonly Literal[];

export function constantWord(width: number, value: bigint): Word {
  const digits = value.toString(2);
  const word = repeated(FALSE, width);
  for (let i = 0; i < digits.length; i++) if (digits[digits.length - 1 - i] === '1') word[i] = TRUE;
  return word;
}

export function wordValue(word: Word, isTrue: (literal: Literal) => boolean): bigint {
  let value = 0n;
  for (let high = word.length; high > 0; high -= 30) {
    const low = Math.max(0, high - 30);
    let part = 0;
    for (let i = high - 1; i >= low; i--) part = part * 2 + (isTrue(word[i]) ? 1 : 0);
    value = (value << BigInt(high - low)) | BigInt(part);
  }
  return value;
}

export const repeated = (literal: Literal, width: number): Literal[] => new Array(width).fill(literal);
export const invert = (a: Word): Word => a.map((bit) => bit ^ 1);
export const signOf = (a: Word): Literal => a[a.length - 1];

export function choose(aig: Aig, condition: Literal, a: Word, b: Word): Word {
  if (condition <= TRUE) return condition === TRUE ? a : b;
  return a.map((bit, i) => aig.ite(condition, bit, b[i]));
}

export function equal(aig: Aig, a: Word, b: Word): Literal {
  if (a.some((bit, i) => bit === (b[i] ^ 1))) return FALSE;
  return aig.all(a.map((bit, i) => aig.xor(bit, b[i]) ^ 1));
}

function majority(aig: Aig, a: Literal, b: Literal, c: Literal): Literal {
  if (c <= TRUE) return c === TRUE ? aig.or(a, b) : aig.and(a, b);
  return aig.or(aig.and(a, b), aig.and(aig.xor(a, b), c));
}

export function add(aig: Aig, a: Word, b: Word, carryIn: Literal = FALSE): Word {
  let carry = carryIn;
  return a.map((bit, i) => {
    const sum = aig.xor(aig.xor(bit, b[i]), carry);
    if (i + 1 < a.length) carry = majority(aig, bit, b[i], carry);
    return sum;
  });
}

export const subtract = (aig: Aig, a: Word, b: Word): Word => add(aig, a, invert(b), TRUE);

export function lessThan(aig: Aig, a: Word, b: Word): Literal {
  return a.reduce((carry, bit, i) => majority(aig, bit, b[i] ^ 1, carry), TRUE) ^ 1;
}

export function signedLessThan(aig: Aig, a: Word, b: Word): Literal {
  return lessThan(aig, a.with(-1, signOf(a) ^ 1), b.with(-1, signOf(b) ^ 1));
}

function negateIf(aig: Aig, condition: Literal, a: Word): Word {
  let lowerBitSet = FALSE;
  return a.map((bit) => {
    const result = aig.xor(bit, aig.and(condition, lowerBitSet));
    lowerBitSet = aig.or(lowerBitSet, bit);
    return result;
  });
}

const isConstant = (a: Word): boolean => a.every((bit) => bit <= TRUE);
const liveBits = (a: Word): number => a.reduce((count, bit) => count + (bit === FALSE ? 0 : 1), 0);

/** Shift and add, with a row for each bit of the operand that needs fewer. */
export function multiply(aig: Aig, a: Word, b: Word): Word {
  if (isConstant(b)) return scale(aig, a, b);
  if (isConstant(a)) return scale(aig, b, a);
  // Equal operands must give the same gates in either order, whatever terms they came from.
  const difference = a.findIndex((bit, i) => bit !== b[i]);
  const [row, selector] = (liveBits(a) - liveBits(b) || a[difference] - b[difference]) < 0 ? [b, a] : [a, b];
  let product: Word = repeated(FALSE, a.length);
  selector.forEach((selected, shift) => {
    if (selected === FALSE) return;
    const partial = row.slice(0, a.length - shift).map((bit) => aig.and(bit, selected));
    product = product.slice(0, shift).concat(add(aig, product.slice(shift), partial));
  });
  return product;
}

/** A run of three or more ones in the factor costs one subtraction and one addition. */
function scale(aig: Aig, a: Word, factor: Word): Word {
  let product: Word = repeated(FALSE, a.length);
  let carry = 0;
  for (let shift = 0; shift < a.length; shift++) {
    if (factor[shift] === carry) continue;
    carry = factor[shift + 1] === TRUE && (carry === 1 || factor[shift + 2] === TRUE) ? 1 : 0;
    const high = (carry ? subtract : add)(aig, product.slice(shift), a.slice(0, a.length - shift));
    product = product.slice(0, shift).concat(high);
  }
  return product;
}

export interface Division {
  quotient: Word;
  remainder: Word;
}

/** Restoring division. After k steps the remainder has k bits at most, so the array is a triangle. */
export function divide(aig: Aig, a: Word, b: Word): Division {
  const width = a.length;
  const fitsIn = repeated(TRUE, width + 1);
  for (let i = width - 1; i >= 0; i--) fitsIn[i] = aig.and(fitsIn[i + 1], b[i] ^ 1);
  // The remainder is also below the divisor, unless that is zero, when it is a part of the dividend.
  const divisorBits = b.includes(TRUE) ? b.findLastIndex((bit) => bit !== FALSE) + 1 : width;
  const quotient = repeated(FALSE, width);
  let remainder: Word = [];
  for (let i = width - 1; i >= 0; i--) {
    const shifted = [a[i]].concat(remainder);
    const divisor = b.slice(0, shifted.length);
    quotient[i] = aig.and(fitsIn[shifted.length], lessThan(aig, shifted, divisor) ^ 1);
    remainder = choose(aig, quotient[i], subtract(aig, shifted, divisor), shifted).slice(0, divisorBits);
  }
  return { quotient, remainder: remainder.concat(repeated(FALSE, width - remainder.length)) };
}

export function signedDivide(aig: Aig, a: Word, b: Word): Division {
  const { quotient, remainder } = divide(aig, negateIf(aig, signOf(a), a), negateIf(aig, signOf(b), b));
  return {
    quotient: negateIf(aig, aig.xor(signOf(a), signOf(b)), quotient),
    remainder: negateIf(aig, signOf(a), remainder),
  };
}

/** A barrel shifter, toward the high end if `direction` is 1 and the low end if it is -1. */
export function shift(aig: Aig, a: Word, amount: Word, direction: 1 | -1, padding: Literal): Word {
  const stages = 32 - Math.clz32(a.length - 1);
  let word = a;
  for (let stage = 0; stage < stages; stage++) {
    const moved = word.map((_, i, bits) => {
      const from = i - direction * 2 ** stage;
      return from >= 0 && from < a.length ? bits[from] : padding;
    });
    word = choose(aig, amount[stage], moved, word);
  }
  return choose(aig, aig.any(amount.slice(stages)), repeated(padding, a.length), word);
}
