// A second way to prove a liveness goal. Call it a round when each of its conditions has been true again. If a finite
// system has no run with rounds without end, then some number of rounds is more than any run has, and that is a safety
// property. It needs no copy of the state, and so often has a far smaller invariant than "there is no lasso" does. After
// Claessen and Sörensson, "A Liveness Checking Algorithm that Counts".
import { sliceSystem } from '../../model/system/slice.ts';
import { mergeStates } from '../../model/system/transform.ts';
import type { Goal, State, System } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { abstractMemories } from '../sequential/memory.ts';
import type { Turn } from '../sequential/turns.ts';
import { Session, type Shared } from './session.ts';

const MOST_ROUNDS = 512;

export async function* countRounds(shared: Shared, goal: number, turn: Turn): AsyncGenerator<void, void> {
  const { agenda, reduced } = shared;
  for (let rounds = 2; rounds <= MOST_ROUNDS; rounds *= 4) {
    const counted = withRounds(agenda.system, agenda.recurring(goal) ?? [], rounds, agenda.system.goals[goal]);
    const system = sliceSystem(reduced.merges.reduce(mergeStates, counted), [0]);
    const session = new Session(shared, abstractMemories(system, new Map()), [goal]);
    for (let outcome = session.advance(turn); outcome.kind !== 'reached'; outcome = session.advance(turn)) {
      if (outcome.kind === 'proved') return yield* session.conclude(outcome.cubes, turn);
      if (outcome.kind === 'paused') yield;
    }
  }
}

/** The system with one goal: to complete so many rounds. They are counted in unary, which keeps the lemmas short. */
function withRounds(system: System, conditions: readonly Term[], rounds: number, { property }: Goal): System {
  const flag = (): Term => t.fresh('$round', 1);
  const helper = (variable: Term, next: Term): State => ({ variable, init: t.FALSE, next, role: 'helper' });
  const earlier = conditions.map(flag);
  const met = conditions.map((condition, i) => t.or(earlier[i], condition));
  const complete = t.all(met);
  const counts = Array.from({ length: rounds }, flag);
  const states = [
    ...earlier.map((variable, i) => helper(variable, t.and(met[i], t.not(complete)))),
    ...counts.map((variable, i) => helper(variable, t.or(variable, t.and(complete, counts[i - 1] ?? t.TRUE)))),
  ];
  const goal: Goal = { kind: 'safety', property, bad: counts[rounds - 1] };
  return { ...system, states: [...system.states, ...states], goals: [goal] };
}
