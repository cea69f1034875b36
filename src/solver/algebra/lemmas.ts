// Facts about a product or a quotient that are cheap for SAT, and that the logic around one tends to rely on. The idea
// of a list of such lemmas, tried before the exact circuit, is from Niemetz, Preiner and Zohar, "Scalable Bit-Blasting
// with Abstractions".
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { mask } from '../../term/value.ts';
import { atWidth, normalised, type Operation, shiftedBy } from './operation.ts';

export const isNatural = ({ op, x, y, exact }: Operation): boolean => op === 'mul' && exact && !x.signed && !y.signed;

const topTwoBits = (word: Term): Term => t.extract(word, word.width - 1, word.width - 2);

/** A product has as many leading zeros as its factors together, or one more. Precondition: `isNatural`. */
export function magnitudeLemma({ x, y, width }: Operation, result: Term): Term {
  const counts = [x, y].map(({ bits }) => normalised(bits).count);
  const spare = t.not(t.lshr(t.ones(width), t.add(t.zext(counts[0], width), t.zext(counts[1], width))));
  const placed = t.and(t.isZero(t.and(result, spare)), t.nonZero(topTwoBits(shiftedBy(result, counts))));
  return t.ite(t.or(t.isZero(x.bits), t.isZero(y.bits)), t.isZero(result), placed);
}

function productLemmas(operation: Operation, result: Term): Term[][] {
  const [a, b] = [operation.x, operation.y].map((operand) => atWidth(operand, operation.width));
  const one = t.constant(operation.width, 1);
  const zero = t.implies(t.or(t.isZero(a), t.isZero(b)), t.isZero(result));
  const units = [
    t.eq(t.bit(result, 0), t.and(t.bit(a, 0), t.bit(b, 0))),
    t.implies(t.eq(a, one), t.eq(result, b)),
    t.implies(t.eq(b, one), t.eq(result, a)),
  ];
  if (!isNatural(operation)) return [[zero], units];
  const [x, y] = [operation.x.bits, operation.y.bits];
  const largest = mask(x.width) * mask(y.width);
  const extremes = [
    zero,
    t.implies(t.and(t.signBit(x), t.signBit(y)), t.nonZero(topTwoBits(result))),
    t.ule(result, t.constant(result.width, largest)),
  ];
  const magnitude = magnitudeLemma(operation, result);
  const [left, right] = [x, y].map((factor) => normalised(factor).count);
  const belowAllOnes = t.ule(shiftedBy(result, [left, right]), t.constant(result.width, largest));
  return [extremes, [magnitude], [belowAllOnes], units];
}

function divisionLemmas({ op, x: { bits: a }, y: { bits: b }, width }: Operation, result: Term): Term[][] {
  const natural = op === 'udiv' || op === 'urem' ? t.TRUE : t.not(t.or(t.signBit(a), t.signBit(b)));
  const isQuotient = op === 'udiv' || op === 'sdiv';
  const facts = [
    t.implies(t.isZero(b), t.eq(result, isQuotient ? t.ones(width) : a)),
    t.implies(t.nonZero(b), isQuotient ? t.ule(result, a) : t.and(t.ule(result, a), t.ult(result, b))),
    t.implies(t.ult(a, b), t.eq(result, isQuotient ? t.zero(width) : a)),
    isQuotient ? t.implies(t.isZero(result), t.ult(a, b)) : t.TRUE,
  ];
  return [facts.map((fact) => t.implies(natural, fact))];
}

/** Groups of facts about `result`, the value of the operation, the cheapest group first. */
export function lemmasFor(operation: Operation, result: Term): Term[][] {
  return operation.op === 'mul' ? productLemmas(operation, result) : divisionLemmas(operation, result);
}
