// Conversions between formats and to and from integers, rounding to an integral value, and scaling by a power of two.
import * as t from '../build.ts';
import type { Term } from '../term.ts';
import { type Environment, firstOf, nanCase, type Outcome, outcome } from './environment.ts';
import { biasOf, type Fields, type Format, infinity, pack, unpack } from './format.ts';
import { isInexact, round, roundsUp } from './round.ts';
import {
  alignLeft,
  alignLeftSticky,
  bitLength,
  exponentWidth,
  finite,
  normalise,
  plus,
  shiftRightSticky,
} from './significand.ts';

export interface IntegerType {
  width: number;
  signed: boolean;
}

export function convert(from: Format, to: Format, environment: Environment, value: Term): Outcome {
  const x = unpack(from, value);
  const width = Math.max(exponentWidth(from), exponentWidth(to));
  return shifted(from, to, environment, x, t.constant(width, biasOf(to) - biasOf(from)));
}

/** `value * 2^power`, for a signed `power` of any width. */
export function scale(format: Format, environment: Environment, value: Term, power: Term): Outcome {
  // A power that does not fit overflows or vanishes, as the farthest one that does fit also will.
  const width = exponentWidth(format);
  const narrow = t.resize(power, width, true);
  const fits = t.eq(t.resize(narrow, power.width, true), power);
  const farthest = t.concat(t.signBit(power), t.sext(t.not(t.signBit(power)), width - 1));
  return shifted(format, format, environment, unpack(format, value), t.sext(t.ite(fits, narrow, farthest), width + 1));
}

/** `x` in another format, with `distance` added to its biased exponent. */
function shifted(from: Format, to: Format, environment: Environment, x: Fields, distance: Term): Outcome {
  const number = normalise(finite(from, x));
  const exponent = t.add(t.sext(number.exponent, distance.width), distance);
  return firstOf(
    [nanCase(to, environment, [x]), [x.infinite, outcome(infinity(to, x.sign))]],
    round(to, environment, { ...number, exponent }),
  );
}

export function fromInteger(format: Format, environment: Environment, value: Term, signed: boolean): Outcome {
  const sign = signed ? t.signBit(value) : t.FALSE;
  const significand = t.zext(t.ite(sign, t.neg(value), value), Math.max(value.width, 2));
  const width = Math.max(exponentWidth(format), bitLength(value.width) + 2);
  const exponent = t.constant(width, biasOf(format) + significand.width - 1);
  return round(format, environment, normalise({ sign, exponent, significand }));
}

/** Out of range the result is invalid, and is the nearest integer of the type; for a NaN, the largest. */
export function toInteger(format: Format, environment: Environment, value: Term, type: IntegerType): Outcome {
  const { width, signed } = type;
  const x = unpack(format, value);
  const exponent = t.zext(x.exponent, Math.max(exponentWidth(format), bitLength(width) + 2));
  const distance = t.sub(t.constant(exponent.width, biasOf(format) + width - 1), exponent);
  const fixed = shiftRightSticky(alignLeftSticky(x.significand, width + 2), distance);
  const magnitude = t.add(
    t.zext(alignLeft(fixed, width), width + 1),
    t.zext(roundsUp(environment, x.sign, fixed), width + 1),
  );
  const largest = t.constant(width + 1, (1n << BigInt(signed ? width - 1 : width)) - 1n);
  const limit = t.ite(x.sign, signed ? plus(largest, 1) : t.zero(width + 1), largest);
  const invalid = t.any([x.nan, x.infinite, t.signBit(distance), t.ult(limit, magnitude)]);
  const low = t.resize(magnitude, width);
  return firstOf(
    [[invalid, outcome(t.resize(t.ite(x.nan, largest, limit), width), { invalid: t.TRUE })]],
    outcome(t.ite(x.sign, t.neg(low), low), { inexact: isInexact(fixed) }),
  );
}

/** The nearest integer in the direction of rounding, as a float. It works on the packed magnitude, with masks. */
export function roundToIntegral(format: Format, environment: Environment, value: Term): Outcome {
  const { fractionBits } = format;
  const x = unpack(format, value);
  const { magnitude } = x;
  const { width } = magnitude;
  const bias = BigInt(biasOf(format));
  const one = t.constant(width, bias << BigInt(fractionBits));
  const half = t.constant(width, bias > 1n ? (bias - 1n) << BigInt(fractionBits) : 1n << BigInt(fractionBits - 1));
  const small = t.ult(magnitude, one);
  const below = t.lshr(t.zext(t.ones(fractionBits), width), plus(t.zext(x.exponent, width), -biasOf(format)));
  const belowGuard = t.lshr(below, t.constant(width, 1));
  const unit = t.ite(small, one, plus(below, 1));
  const has = (mask: Term): Term => t.nonZero(t.and(magnitude, mask));
  const lastBits = t.ite(
    small,
    t.concatAll([t.FALSE, t.ule(half, magnitude), t.and(t.not(x.zero), t.ne(half, magnitude))]),
    t.concatAll([has(unit), has(t.xor(below, belowGuard)), has(belowGuard)]),
  );
  const truncated = t.ite(small, t.zero(width), t.and(magnitude, t.not(below)));
  const rounded = t.ite(roundsUp(environment, x.sign, lastBits), t.add(truncated, unit), truncated);
  return firstOf(
    [nanCase(format, environment, [x])],
    outcome(pack(format, x.sign, rounded), { inexact: isInexact(lastBits) }),
  );
}

/** The signed, unbiased exponent of the leading bit. Precondition: the number is finite and not zero. */
export function exponentOf(format: Format, value: Term): Term {
  return plus(normalise(finite(format, unpack(format, value))).exponent, -biasOf(format));
}

/** The next float above or below, with the flags of C's `nextafter`. Precondition: there is one. */
export function neighbour(format: Format, value: Term, upwards: Term): Outcome {
  const x = unpack(format, value);
  const sign = t.ite(x.zero, t.not(upwards), x.sign);
  const next = pack(format, sign, t.ite(t.xor(sign, upwards), plus(x.magnitude, 1), plus(x.magnitude, -1)));
  const { infinite, zero, subnormal } = unpack(format, next);
  const underflow = t.or(zero, subnormal);
  return outcome(next, { overflow: infinite, underflow, inexact: t.or(infinite, underflow) });
}
