// Normalisation of arithmetic. Terms with the same polynomial become one, and what both sides of an equation add is
// cancelled, which often leaves an equation that defines a variable.
import * as t from '../../term/build.ts';
import { baseOf, hasOffset, offsetOf } from '../../term/rules/match.ts';
import type { Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';
import { mergeEqualPolynomials } from '../algebra/ring.ts';
import { type Pass, withArgs } from './pass.ts';

const MOST_STEPS = 64;

/** `a - b` as a coefficient for each term that is no sum, and how many such terms were met. */
function difference(a: Term, b: Term): { coefficients: Map<Term, bigint>; met: number } {
  const coefficients = new Map<Term, bigint>();
  const pending: [Term, bigint][] = [
    [a, 1n],
    [b, -1n],
  ];
  let met = 0;
  for (const [term, factor] of pending) {
    const [x, y] = term.args;
    const op = pending.length < MOST_STEPS ? term.op : 'var';
    const isShift = op === 'concat' && y === t.zero(y.width) && x.op === 'extract' && x.low === 0;
    if (op === 'add' || op === 'sub') pending.push([x, factor], [y, op === 'add' ? factor : -factor]);
    else if (op === 'mul' && y.op === 'const') pending.push([x, factor * y.value]);
    else if (isShift && x.args[0].width === term.width) pending.push([x.args[0], factor << BigInt(y.width)]);
    else {
      coefficients.set(term, (coefficients.get(term) ?? 0n) + factor);
      met++;
    }
  }
  return { coefficients, met };
}

function cancel(equation: Term): Term {
  const [a, b] = equation.args;
  const { coefficients, met } = difference(a, b);
  const parts = [...coefficients].map(([term, factor]) => ({ term, factor: BigInt.asIntN(a.width, factor) }));
  // Multiples would cost more gates than the sums that the formula shares.
  if (met === parts.length || parts.some(({ term, factor }) => term.op !== 'const' && factor * factor > 1n))
    return equation;
  const side = (sign: bigint): Term =>
    parts
      .filter(({ factor }) => factor * sign > 0n)
      .reduce((sum, { term, factor }) => t.add(sum, t.mul(term, t.constant(a.width, factor * sign))), t.zero(a.width));
  const left = parts.filter(({ term, factor }) => factor !== 0n && term.op !== 'const').length;
  return left <= 3 ? t.eq(side(1n), side(-1n)) : equation;
}

/** `a < b + 1` is `a <= b` unless the sum wraps, and in that form it meets the other comparisons of the two. */
function withoutSuccessor(comparison: Term): Term {
  const [a, sum] = comparison.args;
  if (!hasOffset(sum) || offsetOf(sum) !== 1n || a.op === 'const' || baseOf(a) === baseOf(sum)) return comparison;
  return t.and(t.ule(a, sum.args[0]), t.nonZero(sum));
}

/** `(a << s) * b` is `(a * b) << s`, so products that differ only in where the shift is become one. */
function withShiftOutside(product: Term): Term {
  const [shifted, other] = product.args[0].op === 'shl' ? product.args : product.args.toReversed();
  return shifted.op === 'shl' ? t.shl(t.mul(shifted.args[0], other), shifted.args[1]) : product;
}

function normalForm(term: Term): Term {
  if (term.op === 'mul') return withShiftOutside(term);
  if (term.op === 'ult') return withoutSuccessor(term);
  return term.op === 'eq' && term.args[0].indexWidth === 0 ? cancel(term) : term;
}

export const normalise: Pass = (given) => {
  const conditions = mergeEqualPolynomials(given);
  const done = new Map<Term, Term>();
  for (const old of postOrder(conditions)) {
    const args = old.args.map((arg) => done.get(arg) as Term);
    done.set(old, normalForm(withArgs(old, args)));
  }
  return conditions.map((condition) => done.get(condition) as Term);
};
