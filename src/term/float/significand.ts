// Finite numbers between unpacking and rounding, and the shifts that they need.
import * as t from '../build.ts';
import type { Term } from '../term.ts';
import type { Fields, Format } from './format.ts';

/** The top bit of `significand` weighs 2 to the power of `exponent` minus the bias. `exponent` is signed. */
export interface Finite {
  sign: Term;
  exponent: Term;
  significand: Term;
}

export const bitLength = (count: number): number => count.toString(2).length;

/** Wide enough for the signed exponent of any product or quotient, subnormal operands included. */
export function exponentWidth({ exponentBits, fractionBits }: Format): number {
  return Math.max(exponentBits, bitLength(2 * fractionBits + 6)) + 2;
}

export function finite(format: Format, { sign, exponent, significand }: Fields): Finite {
  return { sign, exponent: t.zext(exponent, exponentWidth(format)), significand };
}

export const plus = (value: Term, amount: number): Term => t.add(value, t.constant(value.width, amount));

/** Keeps the top `width` bits, or appends zeros. */
export function alignLeft(value: Term, width: number): Term {
  const spare = width - value.width;
  return spare > 0 ? t.concat(value, t.zero(spare)) : t.extract(value, value.width - 1, -spare);
}

/** As `alignLeft`, but the lowest bit is sticky: it is set if any bit that was dropped was. */
export function alignLeftSticky(value: Term, width: number): Term {
  if (value.width <= width) return alignLeft(value, width);
  const sticky = t.nonZero(t.extract(value, value.width - width, 0));
  return width === 1 ? sticky : t.concat(alignLeft(value, width - 1), sticky);
}

/** A logical shift by an unsigned amount of any width, with a sticky lowest bit. */
export function shiftRightSticky(value: Term, amount: Term): Term {
  const { width } = value;
  const stages = Math.min(bitLength(width - 1), amount.width);
  const beyond = stages < amount.width ? t.nonZero(t.extract(amount, amount.width - 1, stages)) : t.FALSE;
  let shifted = value;
  for (let stage = stages - 1; stage >= 0; stage--) {
    const moved = t.zext(alignLeftSticky(shifted, width - 2 ** stage), width);
    shifted = t.ite(t.bit(amount, stage), moved, shifted);
  }
  return t.ite(beyond, t.zext(t.nonZero(value), width), shifted);
}

/** Shifts left until the top bit is set, but by no more than the unsigned `limit`. The exponent of zero means nothing. */
export function normalise({ sign, exponent, significand }: Finite, limit?: Term): Finite {
  const { width } = significand;
  const stages: Term[] = [];
  let shifted = significand;
  // The amount is found from its top bit down. `free` says that it has fallen below the limit for good.
  const highest = bitLength(width - 1) - 1;
  let free = limit ? t.nonZero(t.extract(limit, limit.width - 1, highest + 1)) : t.TRUE;
  for (let stage = highest; stage >= 0; stage--) {
    const step = 2 ** stage;
    const allowed = limit ? t.bit(limit, stage) : t.TRUE;
    const empty = t.isZero(alignLeft(shifted, step));
    const move = t.and(empty, t.or(free, allowed));
    free = t.or(free, t.and(allowed, t.not(empty)));
    shifted = t.ite(move, alignLeft(t.extract(shifted, width - step - 1, 0), width), shifted);
    stages.push(move);
  }
  return { sign, exponent: t.sub(exponent, t.zext(t.concatAll(stages), exponent.width)), significand: shifted };
}

/** As `normalise`, where one of the top two bits is known to be set. */
export function normaliseOnce({ sign, exponent, significand }: Finite): Finite {
  const lead = t.signBit(significand);
  const doubled = alignLeft(t.extract(significand, significand.width - 2, 0), significand.width);
  return { sign, exponent: t.ite(lead, exponent, plus(exponent, -1)), significand: t.ite(lead, significand, doubled) };
}
