// Removes the choices from an automaton, as far as finite runs go. A new state is a set of obligations of which one
// must be met, so this is the subset construction applied to the alternatives alone. Attempts that overlap then share
// one bit for each state, and the monitor is a plain circuit with no free inputs: `a |-> ##[1:8] b` takes eight bits.
import { type Automaton, explore } from './automaton.ts';
import { combine, type Demand, next, now, type Obligation } from './demand.ts';
import * as g from './guard.ts';

/** Where `guard` is true, one of `options` is owed in the next cycle. They are numbers, in rising order. */
interface Clause {
  guard: g.Guard;
  options: number[];
}

const MOST_CLAUSES = 64;

class TooManyClauses extends Error {}

/** An automaton that fails in the same cycles as `start` does, if there is one of at most `limit` states. */
export function universalAutomaton(start: Demand, limit: number): Automaton | undefined {
  const numbers = new Map<Obligation, number>();
  const obligations: Obligation[] = [];
  const known: Clause[][] = [];
  const sets = new Map<string, Obligation>();

  const clausesOf = (demand: Demand): Clause[] => {
    if (demand.op === 'now') return reduced([{ guard: g.not(demand.met), options: [] }]);
    if (demand.op !== 'next') {
      const parts = demand.parts.map(clausesOf);
      return demand.op === 'and' ? reduced(parts.flat()) : parts.reduce(either);
    }
    const number = numbers.get(demand.obligation) ?? obligations.push(demand.obligation) - 1;
    numbers.set(demand.obligation, number);
    return [{ guard: g.ALWAYS, options: [number] }];
  };
  const clausesAt = (number: number): Clause[] => {
    known[number] ??= clausesOf(obligations[number].demand());
    return known[number];
  };
  const oneOf = (options: number[]): Demand => {
    if (options.length === 0) return now(g.NEVER);
    const key = options.join();
    const set = sets.get(key) ?? { strong: false, demand: () => demandOf(options.map(clausesAt).reduce(either)) };
    sets.set(key, set);
    return next(set);
  };
  const demandOf = (clauses: Clause[]): Demand =>
    combine(
      'and',
      clauses.map(({ guard, options }) => combine('or', [now(g.not(guard)), oneOf(options)])),
    );

  try {
    return explore(demandOf(clausesOf(start)), limit);
  } catch (error) {
    if (error instanceof TooManyClauses) return undefined;
    throw error;
  }
}

function either(left: Clause[], right: Clause[]): Clause[] {
  const pairs = left.flatMap((a) =>
    right.map((b) => ({
      guard: g.and(a.guard, b.guard),
      options: [...new Set([...a.options, ...b.options])].sort((x, y) => x - y),
    })),
  );
  const clauses = reduced(pairs);
  if (clauses.length > Math.max(MOST_CLAUSES, left.length + right.length)) throw new TooManyClauses();
  return clauses;
}

/** Joins clauses with the same options, and narrows each to where no clause with fewer options applies. */
function reduced(clauses: Clause[]): Clause[] {
  const byOptions = new Map<string, Clause>();
  for (const { guard, options } of clauses) {
    const key = options.join();
    if (guard !== g.NEVER) byOptions.set(key, { options, guard: g.or(guard, byOptions.get(key)?.guard ?? g.NEVER) });
  }
  const distinct = [...byOptions.values()];
  return distinct
    .map(({ guard, options }) => {
      const stricter = distinct.filter(
        (other) => other.options.length < options.length && other.options.every((option) => options.includes(option)),
      );
      return { options, guard: stricter.reduce((rest, other) => g.and(rest, g.not(other.guard)), guard) };
    })
    .filter(({ guard }) => guard !== g.NEVER);
}
