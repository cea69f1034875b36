// Division, square root and remainders. Each works on normalised significands, and its integer remainder is the
// sticky bit.
import * as t from '../build.ts';
import type { Term } from '../term.ts';
import { type Environment, firstOf, nanCase, type Outcome, outcome } from './environment.ts';
import { biasOf, type Format, infinity, pack, precisionOf, signedZero, unpack } from './format.ts';
import { round } from './round.ts';
import { alignLeft, finite, normalise, normaliseOnce, plus } from './significand.ts';

export function divide(format: Format, environment: Environment, a: Term, b: Term): Outcome {
  const x = unpack(format, a);
  const y = unpack(format, b);
  const dividend = normalise(finite(format, x));
  const divisor = normalise(finite(format, y));
  const precision = precisionOf(format);
  const numerator = alignLeft(dividend.significand, 2 * precision + 1);
  const denominator = t.zext(divisor.significand, numerator.width);
  const sign = t.xor(x.sign, y.sign);
  const quotient = normaliseOnce({
    sign,
    exponent: plus(t.sub(dividend.exponent, divisor.exponent), biasOf(format)),
    significand: t.concat(
      t.resize(t.udiv(numerator, denominator), precision + 2),
      t.nonZero(t.resize(t.urem(numerator, denominator), precision)),
    ),
  });
  return firstOf(
    [
      nanCase(format, environment, [x, y], t.or(t.and(x.zero, y.zero), t.and(x.infinite, y.infinite))),
      [t.or(x.infinite, y.zero), outcome(infinity(format, sign), { divbyzero: t.not(x.infinite) })],
      [t.or(x.zero, y.infinite), outcome(signedZero(format, sign))],
    ],
    round(format, environment, quotient),
  );
}

export function squareRoot(format: Format, environment: Environment, a: Term): Outcome {
  const x = unpack(format, a);
  const { exponent, significand } = normalise(finite(format, x));
  const width = 2 * precisionOf(format) + 2;
  // Twice the biased exponent of the root, plus one if the radicand must be doubled to make its exponent even.
  const twice = plus(exponent, biasOf(format));
  const radicand = t.ite(
    t.bit(twice, 0),
    alignLeft(significand, width),
    t.zext(alignLeft(significand, width - 1), width),
  );
  const { root, rest } = integerRoot(radicand);
  return firstOf(
    [
      nanCase(format, environment, [x], t.all([x.sign, t.not(x.zero), t.not(x.nan)])),
      [t.or(x.zero, x.infinite), outcome(a)],
    ],
    round(format, environment, {
      sign: t.FALSE,
      exponent: t.extract(twice, twice.width - 1, 1),
      significand: t.concat(root, t.nonZero(rest)),
    }),
  );
}

/** One bit of the root for each two of the radicand, as by hand. Precondition: one of the top two bits is set. */
function integerRoot(radicand: Term): { root: Term; rest: Term } {
  let root = t.TRUE;
  let rest = plus(alignLeft(radicand, 2), -1);
  for (let low = radicand.width - 4; low >= 0; low -= 2) {
    const brought = t.concat(rest, t.extract(radicand, low + 1, low));
    const trial = t.zext(t.concat(root, t.constant(2, 1)), brought.width + 1);
    const difference = t.sub(t.zext(brought, trial.width), trial);
    const fits = t.not(t.signBit(difference));
    root = t.concat(root, fits);
    rest = t.ite(fits, t.resize(difference, root.width + 1), t.resize(brought, root.width + 1));
  }
  return { root, rest };
}

/** `a - n * b`, exactly. For C's `fmod`, n is the quotient truncated; for IEEE's remainder, the nearest, ties to even. */
export function remainder(
  format: Format,
  environment: Environment,
  a: Term,
  b: Term,
  quotient: 'truncated' | 'nearest',
): Outcome {
  const x = unpack(format, a);
  const y = unpack(format, b);
  const dividend = normalise(finite(format, x));
  const divisor = normalise(finite(format, y));
  // Count in halves of the divisor's last place. Reducing by twice the divisor also tells whether n is odd.
  const width = precisionOf(format) + 2;
  const distance = plus(t.sub(dividend.exponent, divisor.exponent), 1);
  const unit = t.zext(alignLeft(divisor.significand, width - 1), width);
  const reduced = shiftModulo(t.zext(dividend.significand, width), distance, alignLeft(divisor.significand, width));
  const odd = t.ule(unit, reduced);
  const rest = t.ite(odd, t.sub(reduced, unit), reduced);
  const other = t.sub(unit, rest);
  const flip = quotient === 'nearest' ? t.or(t.ult(other, rest), t.and(t.eq(other, rest), odd)) : t.FALSE;
  const result = {
    sign: t.xor(x.sign, flip),
    exponent: plus(divisor.exponent, 1),
    significand: t.ite(flip, other, rest),
  };
  return firstOf(
    [
      nanCase(format, environment, [x, y], t.and(t.or(x.infinite, y.zero), t.not(t.or(x.nan, y.nan)))),
      [t.any([x.zero, y.infinite, t.signBit(distance)]), outcome(pack(format, x.sign, x.magnitude))],
    ],
    outcome(round(format, environment, normalise(result)).value),
  );
}

/** `value * 2^distance` modulo `modulus`, by repeated squaring: the distance may be tens of thousands of bits. */
function shiftModulo(value: Term, distance: Term, modulus: Term): Term {
  const wide = (narrow: Term): Term => t.zext(narrow, 2 * value.width + 1);
  const reduce = (product: Term): Term => t.resize(t.urem(product, wide(modulus)), value.width);
  let power = t.constant(value.width, 1);
  for (let index = distance.width - 2; index >= 0; index--) {
    const square = t.mul(wide(power), wide(power));
    power = reduce(t.ite(t.bit(distance, index), t.shl(square, wide(t.TRUE)), square));
  }
  return reduce(t.mul(wide(value), wide(power)));
}
