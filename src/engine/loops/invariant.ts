// Finds the strongest inductive invariant that some simple domains can express, by symbolic abstraction (Reps, Sagiv
// and Yorsh, "Symbolic Implementation of the Best Transformer"). Each place has a guess that fits all the states seen
// there. The solver is asked for a step that leaves the guesses, and they are widened to take in where it ends, until
// there is no such step. Random runs go first, since their states cost nothing.
import type { Deadline } from '../../base/deadline.ts';
import type { Stepped } from '../../exec/system/index.ts';
import type { Move, Place } from '../../exec/system/places.ts';
import { toTerm } from '../../exec/word.ts';
import type { Solver } from '../../solver/solver.ts';
import * as t from '../../term/build.ts';
import { type Evaluator, evaluator } from '../../term/evaluate.ts';
import type { Term } from '../../term/term.ts';
import { postOrder, substitution } from '../../term/walk.ts';
import { Guess } from './guess.ts';
import { randomStates } from './sample.ts';

const BUDGET = { conflicts: 5000, milliseconds: 1500 };

/** After this the search gives up on relations between words, and after as long again on the rest. */
const MOST_MILLISECONDS = 5000;

/** A condition on the system's states that holds in every step of every run. */
export function findInvariant(stepped: Stepped, makeSolver: () => Solver, deadline: Deadline): Term {
  const { places, system, at } = stepped;
  const thresholds = comparedConstants([
    ...system.states.map(({ next }) => next),
    ...places.flatMap(({ ledger }) => ledger.failures.map(({ when }) => when)),
  ]);
  const guesses = places.map((place) => new Guess(wordsOf(place), thresholds));
  guesses[0].include(() => 0n);
  for (const { place, value } of randomStates(stepped)) guesses[place.number].include(value);
  const solver = makeSolver();
  try {
    if (!makeInductive(solver, places, guesses, deadline.within(MOST_MILLISECONDS))) {
      for (const guess of guesses) guess.forgetRelations();
      if (!makeInductive(solver, places, guesses, deadline.within(MOST_MILLISECONDS))) return t.TRUE;
    }
  } finally {
    solver.dispose();
  }
  return t.all(places.map((place) => t.implies(at(place), t.all(guesses[place.number].conditions()))));
}

/** Widens the guesses until no move breaks them. Returns false if that takes too long. */
function makeInductive(solver: Solver, places: Place[], guesses: Guess[], limit: Deadline): boolean {
  const checked = new Map<Move, string>();
  const moves = places.flatMap(({ number, moves }) => moves.map((move) => ({ move, before: guesses[number] })));
  for (let changed = true; changed; ) {
    changed = false;
    for (const { move, before } of moves) {
      const after = guesses[move.to.number];
      const question = (): string => `${t.all(before.conditions()).id} ${t.all(after.conditions()).id}`;
      if (checked.get(move) === question()) continue;
      for (; widen(solver, before, move, after); changed = true) if (limit.expired()) return false;
      checked.set(move, question());
    }
  }
  return true;
}

const wordsOf = ({ ranges }: Place): Term[] => [...ranges.values()].flatMap((range) => range.numbers());

function comparedConstants(roots: Term[]): bigint[] {
  const comparisons = postOrder(roots).filter(({ op }) => op === 'eq' || op === 'ult' || op === 'slt');
  const constants = comparisons.flatMap(({ args }) => args.filter(({ op, width }) => op === 'const' && width > 2));
  return [...new Set([0n, ...constants.map(({ width, value }) => BigInt.asIntN(width, value))])];
}

/** Weakens the guess after a move if the move can break it. Returns whether it has. */
function widen(solver: Solver, before: Guess, move: Move, after: Guess): boolean {
  const afterwards = substitution((variable) => {
    const value = move.values.get(variable);
    return value === undefined ? undefined : toTerm(value, variable.width);
  });
  const premises = [...before.conditions(), move.when];
  const breaks = (conditions: Term[]): string =>
    solver.check([...premises, t.not(t.all(conditions.map(afterwards)))], BUDGET);
  const groups = [after.conditions()];
  for (const group of groups) {
    const answer = breaks(group);
    if (answer === 'sat') {
      const model: Evaluator = evaluator((variable) => solver.value(afterwards(variable)));
      after.include(model);
      return true;
    }
    if (answer !== 'unknown') continue;
    if (group.length === 1) {
      after.drop(group[0]);
      return true;
    }
    groups.push(group.slice(0, group.length >> 1), group.slice(group.length >> 1));
  }
  return false;
}
