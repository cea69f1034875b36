// Liveness as safety. A finite system has an infinite fair run just if it has a lasso: a run that comes back to an
// earlier state, with every condition met on the way round. So let the run pick a cycle in which to save its state, note
// which conditions it meets from then on, and call it bad to step to the saved state again with all of them met. After
// Biere, Artho and Schuppan, "Liveness Checking as Safety Checking".
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { sameValue, type Value } from '../../term/value.ts';
import type { Goal, State, System, SystemWitness } from '../system.ts';
import { cyclesOf } from './simulate.ts';
import { statesBehind } from './slice.ts';

const SAVE = t.variable('$lasso.save', 1);
const SAVED = t.variable('$lasso.saved', 1);
const LOOPING = t.or(SAVE, SAVED);

/** Each liveness goal becomes a safety goal, which a lasso reaches in its last cycle. */
export function livenessToSafety(system: System): System {
  if (system.goals.every(({ kind }) => kind === 'safety')) return system;
  const added: State[] = [{ variable: SAVED, init: t.FALSE, next: LOOPING, role: 'helper' }];
  const loopEntry = once((variable) => {
    const copy = t.variable(`$lasso.copy.${variable.name}`, variable.width, variable.indexWidth);
    const init = variable.indexWidth ? undefined : t.zero(variable.width);
    const next = t.ite(SAVED, copy, variable);
    added.push({ variable: copy, init, next, role: 'helper' });
    return next;
  });
  const wasMet = once((condition) => {
    const met = t.variable(`$lasso.met.${added.length}`, 1);
    const next = t.or(met, t.and(LOOPING, condition));
    added.push({ variable: met, init: t.FALSE, next, role: 'helper' });
    return next;
  });
  const goals = system.goals.map((goal): Goal => {
    if (goal.kind === 'safety') return goal;
    const conditions = [...goal.justice, ...system.fairness];
    const cone = new Set(statesBehind(system, conditions));
    const states = system.states.filter(({ variable }) => cone.has(variable));
    const closed = t.all(states.map(({ variable, next }) => t.eq(next, loopEntry(variable))));
    return { kind: 'safety', property: goal.property, bad: t.all([LOOPING, ...conditions.map(wasMet), closed]) };
  });
  return { ...system, inputs: [...system.inputs, SAVE], states: [...system.states, ...added], fairness: [], goals };
}

function once(make: (term: Term) => Term): (term: Term) => Term {
  const made = new Map<Term, Term>();
  return (term) => made.get(term) ?? (made.set(term, make(term)).get(term) as Term);
}

/** The lasso that a witness of `livenessToSafety` stands for. */
export function lassoOf({ start, inputs }: SystemWitness): SystemWitness {
  return { start, inputs, loopStart: inputs.findIndex((values) => values.get(SAVE.name) === 1n) };
}

const MOST_CYCLES = 100_000;

/**
 * A lasso need only close on the states that its goal depends on, but other tools want all of them to repeat. This
 * goes round the loop until they do. It returns the witness as it is if that takes too long.
 */
export function closedOnAllStates(system: System, witness: SystemWitness): SystemWitness {
  const { start, loopStart } = witness;
  if (loopStart === undefined) return witness;
  const period = witness.inputs.length - loopStart;
  const inputs = Array.from(
    { length: MOST_CYCLES },
    (_, cycle) => witness.inputs[cycle < loopStart ? cycle : loopStart + ((cycle - loopStart) % period)],
  );
  // Brent's cycle detection: compare each round with the last one whose number is a power of two.
  let mark: { cycle: number; states: ReadonlyMap<Term, Value> } | undefined;
  let cycle = -1;
  for (const { states } of cyclesOf(system, { start, inputs })) {
    const round = (++cycle - loopStart) / period;
    if (round < 0 || !Number.isInteger(round)) continue;
    if (mark && [...mark.states].every(([variable, value]) => sameValue(value, states.get(variable) as Value))) {
      return { start, inputs: inputs.slice(0, cycle), loopStart: mark.cycle };
    }
    if ((round & (round - 1)) === 0) mark = { cycle, states };
  }
  return witness;
}
