// Products and quotients in their narrowest form, with extensions and constant shifts taken off their operands, so
// that the same multiplier looks the same whether C promoted its operands or Verilog sized them.
import * as t from '../../term/build.ts';
import { boundsOf } from '../../term/interval.ts';
import type { Term } from '../../term/term.ts';
import { bitLength } from '../../term/value.ts';

export type Division = 'udiv' | 'urem' | 'sdiv' | 'srem';

export const isDivision = (op: string): op is Division =>
  op === 'udiv' || op === 'urem' || op === 'sdiv' || op === 'srem';

/** The integer that `bits` stands for. */
export interface Operand {
  bits: Term;
  signed: boolean;
}

/** The low `width` bits of `x op y`. A product is `exact` if they hold all of it. */
export interface Operation {
  op: 'mul' | Division;
  x: Operand;
  y: Operand;
  width: number;
  exact: boolean;
  /** The term is the result, shifted left by so many bits. */
  shift: number;
}

export const atWidth = ({ bits, signed }: Operand, width: number): Term => t.resize(bits, width, signed);

export const resultOf = ({ x, y }: Operation, bits: Term): Operand => ({ bits, signed: x.signed || y.signed });

export const exactResult = ({ op, x, y, width }: Operation): Term => t.binary(op, atWidth(x, width), atWidth(y, width));

function narrowed(term: Term): { operand: Operand; shift: number } {
  const { max, signedMin, signedMax, zeros } = boundsOf(term);
  const signedWidth =
    1 + Math.max(bitLength(signedMin < 0n ? ~signedMin : 0n), bitLength(signedMax > 0n ? signedMax : 0n));
  const width = Math.max(1, Math.min(bitLength(max), signedWidth));
  const shift = Math.min(bitLength(zeros & ~(zeros + 1n)), width - 1);
  return { operand: { bits: t.extract(term, width - 1, shift), signed: signedWidth < bitLength(max) }, shift };
}

/** Undefined for any other term. */
export function operationOf(term: Term): Operation | undefined {
  const { op, width, args } = term;
  if (isDivision(op)) {
    const [x, y] = args.map((bits) => ({ bits, signed: false }));
    return { op, x, y, width, exact: false, shift: 0 };
  }
  if (op !== 'mul') return undefined;
  const [a, b] = args.map(narrowed);
  const [x, y, shift] = [a.operand, b.operand, a.shift + b.shift];
  if (shift >= width) return undefined;
  const full = x.bits.width + y.bits.width;
  return { op, x, y, width: Math.min(full, width - shift), exact: full <= width - shift, shift };
}

/** How many zeros lead an unsigned word that is not zero, and the word shifted left by as many. */
export function normalised(word: Term): { count: Term; shifted: Term } {
  const stages: Term[] = [];
  let shifted = word;
  for (let step = 2 ** (bitLength(BigInt(word.width - 1)) - 1); step >= 1; step /= 2) {
    const empty = t.isZero(t.extract(shifted, word.width - 1, word.width - step));
    shifted = t.ite(empty, t.shl(shifted, t.constant(word.width, step)), shifted);
    stages.push(empty);
  }
  return { count: stages.length > 0 ? t.concatAll(stages) : t.FALSE, shifted };
}

/** `word` shifted left by the sum of the amounts. Precondition: the width can count that far. */
export function shiftedBy(word: Term, amounts: readonly Term[]): Term {
  if (amounts.length === 0) return word;
  const width = 1 + Math.max(...amounts.map((amount) => amount.width));
  return t.shl(word, t.zext(amounts.map((amount) => t.zext(amount, width)).reduce(t.add), word.width));
}
