// If no run gets to any kind of end, the assumptions have ruled them all out, and every property holds for no reason.
import type { Guard } from '../../exec/guard.ts';
import type { Assumption, Ledger } from '../../exec/ledger.ts';
import type { Oracle } from '../../exec/oracle.ts';
import type { Finding } from '../engine.ts';

const BUDGET = { conflicts: 100_000 };

/** Precondition: the ledger is complete. */
export function findContradiction(
  { assumptions, endings }: Ledger,
  oracle: Oracle,
  clocked: boolean,
): Finding | undefined {
  if (assumptions.length === 0) return undefined;
  const answer = oracle.any(
    endings.map(({ when }) => when),
    BUDGET,
  );
  if (answer === 'sat') return undefined;
  if (answer === 'unknown') {
    const message = 'the solver could not show that any run satisfies the assumptions';
    return {
      kind: 'warning',
      warning: { message, hint: 'Put assert(0) at the end of the program: it should be refuted.' },
    };
  }
  const last = lastReached(assumptions, oracle);
  return { kind: 'contradiction', cycle: clocked ? last.cycle : undefined, assumptions: blame(last.after, oracle) };
}

/** The last assumption that some run comes to. No run gets past it. */
function lastReached(assumptions: Assumption[], oracle: Oracle): Assumption {
  let [low, high] = [0, assumptions.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    const later = assumptions.slice(middle, high).map(({ before }) => before.term);
    if (oracle.any(later, BUDGET) === 'unsat') high = middle;
    else low = middle;
  }
  return assumptions[low];
}

/** The assumptions in a guard that are needed to make it impossible. */
function blame(guard: Guard, oracle: Oracle): string[] {
  const nodes: Guard[] = [];
  for (let node = guard; node.parent; node = node.parent) nodes.push(node);
  const namesOf = (some: Guard[]): string[] => [
    ...new Set(some.toReversed().flatMap(({ assumptions }) => assumptions)),
  ];
  const conflict = (some: Guard[]): boolean =>
    oracle.all(
      some.map(({ condition }) => condition),
      BUDGET,
    ) === 'unsat';
  let needed = nodes;
  for (const name of namesOf(nodes)) {
    const rest = needed.filter((node) => node === guard || !node.assumptions.includes(name));
    if (rest.length < needed.length && conflict(rest)) needed = rest;
  }
  return namesOf(needed);
}
