// Multiplication and fused multiply-add. The product of the significands is one plain `mul`, so that a prover can
// match it with the multiplier of a design and never look inside either.
import * as t from '../build.ts';
import type { Term } from '../term.ts';
import { sumOf } from './add.ts';
import { type Environment, firstOf, nanCase, type Outcome, outcome } from './environment.ts';
import { biasOf, type Fields, type Format, infinity, signedZero, unpack } from './format.ts';
import { round } from './round.ts';
import { alignLeft, type Finite, finite, normalise, normaliseOnce, plus } from './significand.ts';

/** Designs differ in whether they normalise subnormal operands or only their product. The result is the same. */
export type Normalised = 'product' | 'operands';

function productOf(format: Format, x: Fields, y: Fields, normalised: Normalised): Finite {
  const [a, b] = [x, y].map((each) =>
    normalised === 'operands' ? normalise(finite(format, each)) : finite(format, each),
  );
  const width = 2 * a.significand.width;
  const product = {
    sign: t.xor(a.sign, b.sign),
    exponent: plus(t.add(a.exponent, b.exponent), 1 - biasOf(format)),
    significand: t.mul(t.zext(a.significand, width), t.zext(b.significand, width)),
  };
  return normalised === 'operands' ? normaliseOnce(product) : normalise(product);
}

const zeroTimesInfinity = (x: Fields, y: Fields): Term => t.or(t.and(x.zero, y.infinite), t.and(x.infinite, y.zero));

export function multiply(
  format: Format,
  environment: Environment,
  a: Term,
  b: Term,
  normalised: Normalised = 'product',
): Outcome {
  const x = unpack(format, a);
  const y = unpack(format, b);
  const product = productOf(format, x, y, normalised);
  return firstOf(
    [
      nanCase(format, environment, [x, y], zeroTimesInfinity(x, y)),
      [t.or(x.infinite, y.infinite), outcome(infinity(format, product.sign))],
      [t.or(x.zero, y.zero), outcome(signedZero(format, product.sign))],
    ],
    round(format, environment, product),
  );
}

/** `a * b + c`, rounded once. */
export function fusedMultiplyAdd(
  format: Format,
  environment: Environment,
  [a, b, c]: readonly Term[],
  normalised: Normalised = 'product',
): Outcome {
  const [x, y, z] = [a, b, c].map((value) => unpack(format, value));
  const product = productOf(format, x, y, normalised);
  const third = normalise(finite(format, z));
  const addend = { ...third, significand: alignLeft(third.significand, product.significand.width) };
  const order = ({ exponent, significand }: Finite): Term => t.concat(exponent, significand);
  const swap = t.any([x.zero, y.zero, t.and(t.not(z.zero), t.slt(order(product), order(addend)))]);
  const infiniteProduct = t.and(t.or(x.infinite, y.infinite), t.not(t.or(x.nan, y.nan)));
  // The standard leaves open whether zero times infinity is invalid beside a quiet NaN. On x86 it is not.
  const excused = environment.propagation === 'first' ? z.nan : t.FALSE;
  const invalid = t.or(
    t.and(zeroTimesInfinity(x, y), t.not(excused)),
    t.all([infiniteProduct, z.infinite, t.xor(product.sign, z.sign)]),
  );
  return firstOf(
    [
      nanCase(format, environment, [x, y, z], invalid),
      [t.or(infiniteProduct, z.infinite), outcome(infinity(format, t.ite(z.infinite, z.sign, product.sign)))],
    ],
    round(format, environment, normalise(sumOf(environment, product, addend, swap))),
  );
}
