// Comparisons of one term with constants, decided without search. Each says that the term lies inside an interval, or
// outside one; the intervals are intersected, and the ends of the result are moved past the holes that cover them.
// After Janota and Wintersteiger, "On Intervals and Bounds in Bit-vector Arithmetic".
import * as t from '../../term/build.ts';
import { baseOf, offsetOf } from '../../term/rules/match.ts';
import type { Term } from '../../term/term.ts';
import { mask } from '../../term/value.ts';
import type { Pass } from './pass.ts';

/** The ends are plain integers, never reduced; the interval is empty if `low > high`. */
export interface Constraint {
  inside: boolean;
  low: bigint;
  high: bigint;
}

const inside = (low: bigint, high: bigint): Constraint => ({ inside: true, low, high });
const outside = (low: bigint, high: bigint): Constraint => ({ inside: false, low, high });
const negated = (constraint: Constraint): Constraint => ({ ...constraint, inside: !constraint.inside });

/** `left <= right`, unsigned, where each side is its offset, plus x if it has x. */
function atMost(leftHasX: boolean, c1: bigint, rightHasX: boolean, c2: bigint, modulus: bigint): Constraint {
  if (!leftHasX) return c1 < c2 ? outside(modulus - c2, modulus - c2 + c1 - 1n) : inside(c1 - c2, modulus - c2 - 1n);
  if (!rightHasX) return c1 <= c2 ? outside(c2 - c1 + 1n, modulus - c1 - 1n) : inside(modulus - c1, modulus - c1 + c2);
  return c1 <= c2 ? outside(modulus - c2, modulus - c1 - 1n) : inside(modulus - c1, modulus - c2 - 1n);
}

/** The term that the condition bounds, and how. */
export function constraintOf(condition: Term): [Term, Constraint] | undefined {
  const [a, b] = condition.args;
  if (condition.op === 'not') {
    const found = constraintOf(a);
    return found && [found[0], negated(found[1])];
  }
  const isSign = condition.op === 'extract' && condition.low === a.width - 1;
  if (!isSign && (!['ult', 'slt', 'eq'].includes(condition.op) || a.indexWidth > 0)) return undefined;
  const [right, left] = [a, isSign ? t.zero(a.width) : b];
  const x = baseOf(right) ?? baseOf(left);
  if (!x || (baseOf(left) ?? x) !== x) return undefined;
  const modulus = 1n << BigInt(x.width);
  if (condition.op === 'eq') {
    const value = BigInt.asUintN(x.width, b.value - offsetOf(a));
    return b.op === 'const' ? [x, inside(value, value)] : undefined;
  }
  // The signed order is the unsigned one, half way round.
  const [c1, c2] = [left, right].map(
    (side) => (offsetOf(side) + (condition.op === 'ult' ? 0n : modulus / 2n)) % modulus,
  );
  return [x, negated(atMost(left.op !== 'const', c1, right.op !== 'const', c2, modulus))];
}

export interface Solutions {
  least: bigint;
  greatest: bigint;
  /** The constraints that still exclude something between those two. */
  holes: Constraint[];
}

/** Undefined if there is no solution. */
export function solveConstraints(width: number, constraints: readonly Constraint[]): Solutions | undefined {
  let [least, greatest] = [0n, mask(width)];
  for (const { low, high } of constraints.filter((constraint) => constraint.inside)) {
    if (low > least) least = low;
    if (high < greatest) greatest = high;
  }
  const gaps = constraints.filter((constraint) => !constraint.inside && constraint.low <= constraint.high);
  gaps.sort((a, b) => Number(b.high - a.high));
  for (const { low, high } of gaps) if (low <= greatest && greatest <= high) greatest = low - 1n;
  gaps.sort((a, b) => Number(a.low - b.low));
  const holes: Constraint[] = [];
  for (const gap of gaps) {
    if (gap.low <= least && least <= gap.high) least = gap.high + 1n;
    else if (gap.low < greatest && gap.high > (holes.at(-1)?.high ?? least)) holes.push(gap);
  }
  return least <= greatest ? { least, greatest, holes } : undefined;
}

function reduce(x: Term, group: Map<Constraint, Term>): Term[] {
  const solutions = solveConstraints(x.width, [...group.keys()]);
  if (!solutions) return [t.FALSE];
  const [least, greatest] = [solutions.least, solutions.greatest].map((bound) => t.constant(x.width, bound));
  if (least === greatest) return [t.eq(x, least)];
  const bounds = [t.ule(least, x), t.ule(x, greatest)].filter((bound) => bound !== t.TRUE);
  const needed = bounds.concat(solutions.holes.map((hole) => group.get(hole) as Term));
  return needed.length < group.size ? needed : [...group.values()];
}

export const intervals: Pass = (conditions) => {
  const groups = new Map<Term, Map<Constraint, Term>>();
  const others = conditions.filter((condition) => {
    const found = constraintOf(condition);
    if (found) groups.set(found[0], (groups.get(found[0]) ?? new Map()).set(found[1], condition));
    return !found;
  });
  return others.concat([...groups].flatMap(([x, group]) => reduce(x, group)));
};
