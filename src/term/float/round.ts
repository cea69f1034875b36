// Rounding, the last step of every inexact operation. Two bits below the last place decide it: the guard bit, and a
// sticky bit that says whether anything follows. The increment goes into the packed exponent and fraction together, so
// its carry turns the largest subnormal into a normal number and the largest normal number into infinity for free.
// See Muller et al., "Handbook of Floating-Point Arithmetic", on the hardware implementation of the operators.
import * as t from '../build.ts';
import type { Term } from '../term.ts';
import { type Environment, type Outcome, outcome, roundsAs } from './environment.ts';
import { biasOf, type Format, pack, precisionOf } from './format.ts';
import { alignLeftSticky, exponentWidth, type Finite, shiftRightSticky } from './significand.ts';

/** Whether the mode rounds a number of this sign away from zero, however little it is off. */
function directedAway(environment: Environment, sign: Term): Term {
  return t.ite(sign, roundsAs(environment, 'rdn'), roundsAs(environment, 'rup'));
}

/** Whether to add one to a magnitude whose lowest three bits are its last place, the guard bit and the sticky bit. */
export function roundsUp(environment: Environment, sign: Term, magnitude: Term): Term {
  const [sticky, guard, odd] = [0, 1, 2].map((index) => t.bit(magnitude, index));
  return t.any([
    t.all([roundsAs(environment, 'rne'), guard, t.or(sticky, odd)]),
    t.and(roundsAs(environment, 'rmm'), guard),
    t.and(directedAway(environment, sign), t.or(guard, sticky)),
  ]);
}

export const isInexact = (magnitude: Term): Term => t.nonZero(t.extract(magnitude, 1, 0));

/** Precondition: the significand is zero or has its top bit set. Its lowest bit may be sticky if it is not the guard. */
export function round(format: Format, environment: Environment, number: Finite): Outcome {
  const { sign } = number;
  const precision = precisionOf(format);
  const exponent = t.sext(number.exponent, Math.max(number.exponent.width, exponentWidth(format)));
  const one = t.constant(exponent.width, 1);
  const bits = alignLeftSticky(number.significand, precision + 2);
  const subnormal = t.slt(exponent, one);
  const significand = shiftRightSticky(bits, t.ite(subnormal, t.sub(one, exponent), t.zero(exponent.width)));
  const roundsToNormal = t.all([
    t.isZero(exponent),
    t.eq(t.extract(bits, precision + 1, 2), t.ones(precision)),
    roundsUp(environment, sign, bits),
  ]);
  const tiny = environment.tininess === 'before' ? subnormal : t.and(subnormal, t.not(roundsToNormal));
  return roundInRange(format, environment, { sign, exponent, significand }, tiny);
}

/** As `round`, for a number whose top bit is clear where it is subnormal, at the scale of exponent 1. */
export function roundInRange(format: Format, environment: Environment, number: Finite, tiny: Term): Outcome {
  const { exponentBits, fractionBits } = format;
  const { sign, exponent } = number;
  const bits = alignLeftSticky(number.significand, fractionBits + 3);
  const lead = t.signBit(bits);
  const field = t.ite(lead, t.resize(exponent, exponentBits), t.zero(exponentBits));
  const truncated = t.concat(field, t.extract(bits, fractionBits + 1, 2));
  const rounded = t.add(truncated, t.zext(roundsUp(environment, sign, bits), truncated.width));
  const overflow = t.or(
    t.and(lead, t.slt(t.constant(exponent.width, 2 * biasOf(format)), exponent)),
    t.eq(t.extract(rounded, rounded.width - 1, fractionBits), t.ones(exponentBits)),
  );
  const infinite = t.concat(t.ones(exponentBits), t.zero(fractionBits));
  const largest = t.sub(infinite, t.constant(infinite.width, 1));
  const toInfinity = t.any([
    roundsAs(environment, 'rne'),
    roundsAs(environment, 'rmm'),
    directedAway(environment, sign),
  ]);
  const magnitude = t.ite(overflow, t.ite(toInfinity, infinite, largest), rounded);
  return outcome(pack(format, sign, magnitude), {
    overflow,
    underflow: t.and(tiny, isInexact(bits)),
    inexact: t.or(overflow, isInexact(bits)),
  });
}
