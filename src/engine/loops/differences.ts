// Two words that move together, such as a token and its first value or the two ends of a queue, are often only compared
// with each other. An engine that reasons about bits cannot say "one is the other plus three". So their difference
// becomes a state of its own, the comparisons read that, and the words themselves may leave the cone of the property.
import { goalTerms } from '../../model/system/slice.ts';
import { mapTerms } from '../../model/system/transform.ts';
import type { State, System } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';

const NARROWEST = 12;
const MOST_PAIRS = 8;

/** A word as the sum of two, of which `offset` has only constants and the difference. */
interface Sum {
  base: Term;
  offset: Term;
}

const isStep = ({ op, args }: Term): boolean => op === 'add' && args[1].op === 'const';

const differenceOf = (a: Term, b: Term): Term => t.variable(`${a.name} - ${b.name}`, a.width);

const rootsOf = ({ states, goals, constraints }: System): Term[] => [
  ...states.map(({ next }) => next),
  ...goals.flatMap(goalTerms),
  ...constraints.map(({ holds }) => holds),
];

/** The states from which a word comes by choices and constant steps. */
function sourcesOf(word: Term, states: Map<Term, State>): State[] {
  const found = new Set([word]);
  for (const term of found) {
    if (term.op === 'ite') found.add(term.args[1]).add(term.args[2]);
    else if (isStep(term)) found.add(term.args[0]);
  }
  return [...found].flatMap((term) => states.get(term) ?? []);
}

function comparedPairs(system: System): [Term, Term][] {
  const states = new Map(system.states.map((state) => [state.variable, state]));
  const pairs = new Map<string, [Term, Term]>();
  for (const { op, args } of postOrder(rootsOf(system))) {
    if (op !== 'eq' || args[0].width < NARROWEST || args[0].indexWidth > 0 || args[1].op === 'const') continue;
    for (const { variable: a } of sourcesOf(args[0], states)) {
      for (const { variable: b } of sourcesOf(args[1], states)) {
        if (a !== b) pairs.set([a.id, b.id].sort().join(), [a, b]);
      }
    }
  }
  return [...pairs.values()].slice(0, MOST_PAIRS);
}

/** The system unchanged, unless the next difference follows from the present one alone. */
function withDifference(system: System, [a, b]: [Term, Term]): System {
  const difference = differenceOf(a, b);
  const rewritten = new Map<Term, Term>();
  const sums = new Map<Term, Sum>([[a, { base: b, offset: difference }]]);
  const now = (term: Term): Term => rewritten.get(term) ?? term;
  const zero = t.zero(a.width);
  const sum = (term: Term): Sum =>
    sums.get(term) ?? (term.op === 'const' ? { base: zero, offset: term } : { base: now(term), offset: zero });
  for (const term of postOrder(rootsOf(system))) {
    const { op, args } = term;
    if (args.some((arg) => now(arg) !== arg)) rewritten.set(term, t.rebuild(term, args.map(now)));
    const last = args.at(-1);
    if (!last || last.width !== a.width || last.indexWidth > 0) continue;
    if (op === 'ite') {
      const [condition, x, y] = [now(args[0]), sum(args[1]), sum(args[2])];
      sums.set(term, { base: t.ite(condition, x.base, y.base), offset: t.ite(condition, x.offset, y.offset) });
    } else if (isStep(term)) sums.set(term, { base: sum(args[0]).base, offset: t.add(sum(args[0]).offset, last) });
    else if (op === 'eq' && sum(args[0]).base === sum(last).base && sum(last).base !== zero) {
      rewritten.set(term, t.eq(sum(args[0]).offset, sum(last).offset));
    }
  }
  const [first, second] = [a, b].map((word) => system.states.find(({ variable }) => variable === word) as State);
  if (!first.init || !second.init || sum(first.next).base !== sum(second.next).base) return system;
  const next = t.sub(sum(first.next).offset, sum(second.next).offset);
  const mapped = mapTerms(system, now);
  return {
    ...mapped,
    states: [...mapped.states, { variable: difference, init: t.sub(first.init, second.init), next }],
  };
}

/** The same runs, with more states. `equations` say what those hold, in every step. */
export function withDifferences(given: System): { system: System; equations: Term[] } {
  const equations: Term[] = [];
  const system = comparedPairs(given).reduce((before, [a, b]) => {
    const after = withDifference(before, [a, b]);
    if (after !== before) equations.push(t.eq(differenceOf(a, b), t.sub(a, b)));
    return after;
  }, given);
  return { system, equations };
}
