// Addition. The smaller operand is aligned to the larger with three extra bits, the last of them sticky. That is
// enough: a subtraction that cancels more than one leading bit had exponents within one, and so lost nothing.
import * as t from '../build.ts';
import type { Term } from '../term.ts';
import { type Environment, firstOf, nanCase, type Outcome, outcome, roundsAs } from './environment.ts';
import { type Format, infinity, unpack } from './format.ts';
import { roundInRange } from './round.ts';
import { type Finite, finite, normalise, plus, shiftRightSticky } from './significand.ts';

export function add(format: Format, environment: Environment, a: Term, b: Term): Outcome {
  return addOrSubtract(format, environment, a, b, t.FALSE);
}

export function subtract(format: Format, environment: Environment, a: Term, b: Term): Outcome {
  return addOrSubtract(format, environment, a, b, t.TRUE);
}

function addOrSubtract(format: Format, environment: Environment, a: Term, b: Term, minus: Term): Outcome {
  const x = unpack(format, a);
  const y = unpack(format, b);
  const ySign = t.xor(y.sign, minus);
  const swap = t.ult(x.magnitude, y.magnitude);
  const sum = sumOf(environment, finite(format, x), { ...finite(format, y), sign: ySign }, swap);
  // A subnormal sum is exact, so it never underflows, and it is enough to stop normalising at exponent 1.
  const rounded = roundInRange(format, environment, normalise(sum, plus(sum.exponent, -1)), t.FALSE);
  return firstOf(
    [
      nanCase(format, environment, [x, y], t.all([x.infinite, y.infinite, t.xor(x.sign, ySign)])),
      [t.or(x.infinite, y.infinite), outcome(infinity(format, t.ite(x.infinite, x.sign, ySign)))],
    ],
    rounded,
  );
}

/** The sum, not normalised. Precondition: the significands have one width, and `swap` says that `y` is the larger. */
export function sumOf(environment: Environment, x: Finite, y: Finite, swap: Term): Finite {
  const pick = (first: Finite, second: Finite): Finite => ({
    sign: t.ite(swap, second.sign, first.sign),
    exponent: t.ite(swap, second.exponent, first.exponent),
    significand: t.concat(t.ite(swap, second.significand, first.significand), t.zero(3)),
  });
  const larger = pick(x, y);
  const smaller = pick(y, x);
  const width = larger.significand.width + 1;
  const opposite = t.xor(x.sign, y.sign);
  const aligned = t.zext(shiftRightSticky(smaller.significand, t.sub(larger.exponent, smaller.exponent)), width);
  // One adder serves both signs: the carry into it comes from an extra column on the right.
  const addend = t.concat(t.xor(aligned, t.sext(opposite, width)), opposite);
  const significand = t.extract(t.add(t.concat(t.zext(larger.significand, width), opposite), addend), width, 1);
  const cancelled = t.and(opposite, t.isZero(significand));
  return {
    sign: t.ite(cancelled, roundsAs(environment, 'rdn'), larger.sign),
    exponent: plus(larger.exponent, 1),
    significand,
  };
}
