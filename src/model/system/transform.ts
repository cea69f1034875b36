// Changes to a whole system: mapping its terms, and what `--reset` and `--init` mean.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { zeroValue } from '../../term/value.ts';
import { substitution, variablesOf } from '../../term/walk.ts';
import type { Goal, State, System } from '../system.ts';

/** Applies `map` to every term of the system but the variables that it declares. */
export function mapTerms(system: System, map: (term: Term) => Term): System {
  const mapGoal = (goal: Goal): Goal => {
    const operands = goal.operands?.map((operand) => ({ ...operand, value: map(operand.value) }));
    if (goal.kind === 'safety') return { ...goal, operands, bad: map(goal.bad) };
    return { ...goal, operands, justice: goal.justice.map((term) => map(term)) };
  };
  return {
    ...system,
    states: system.states.map((state) => ({
      ...state,
      init: state.init && map(state.init),
      next: map(state.next),
      settled: state.settled && map(state.settled),
    })),
    constraints: system.constraints.map((constraint) => ({ ...constraint, holds: map(constraint.holds) })),
    fairness: system.fairness.map((term) => map(term)),
    goals: system.goals.map(mapGoal),
    signals: system.signals.map((signal) => ({ ...signal, value: map(signal.value) })),
  };
}

/** A state that is true in cycle 0 only. */
export function firstCycleState(name: string): State {
  return { variable: t.variable(name, 1), init: t.TRUE, next: t.FALSE, role: 'helper' };
}

/** `reset` is true in cycle 0 and false afterwards, and properties count from cycle 1. `text` is how the user wrote it. */
export function withReset(system: System, reset: Term, text: string): System {
  const state = firstCycleState('$reset');
  const resetting = state.variable;
  const { states, constraints, fairness, goals } = driveReset(system, reset, resetting);
  const wait = (each: State): State =>
    each.role === 'monitor' && each.init ? { ...each, next: t.ite(resetting, each.variable, each.next) } : each;
  const monitors = new Set(states.filter(({ role }) => role === 'monitor').map(({ variable }) => variable));
  const watched = (holds: Term): boolean => variablesOf([holds]).some((variable) => monitors.has(variable));
  return {
    ...system,
    states: [...states.map(wait), state],
    constraints: [
      ...constraints.map((each) => (watched(each.holds) ? { ...each, holds: t.or(resetting, each.holds) } : each)),
      { holds: t.eq(reset, resetting), name: `--reset ${text}` },
    ],
    fairness,
    goals: goals.map((goal) => (goal.kind === 'safety' ? { ...goal, bad: t.and(t.not(resetting), goal.bad) } : goal)),
  };
}

/** Where the reset is a port, the logic reads its known value, which then folds away in every unrolled cycle. */
function driveReset(system: System, reset: Term, resetting: Term): System {
  const port = reset.op === 'not' ? reset.args[0] : reset;
  if (!system.inputs.includes(port)) return system;
  const value = port === reset ? resetting : t.not(resetting);
  return mapTerms(
    system,
    substitution((variable) => (variable === port ? value : undefined)),
  );
}

/** `zero` starts each register without a declared value at zero. `any` starts every register free. */
export function withInit(system: System, init: 'declared' | 'zero' | 'any'): System {
  if (init === 'declared') return system;
  const start = (state: State): Term | undefined =>
    init === 'any' ? undefined : (state.init ?? t.literal(state.variable, zeroValue(state.variable)));
  return { ...system, states: system.states.map((state) => (state.role ? state : { ...state, init: start(state) })) };
}

/** The same runs, but each initial value that reads a variable has become a constraint on cycle 0. */
export function withConstantInit(system: System, starting: State = firstCycleState(t.fresh('$start', 1).name)): System {
  const ties: Term[] = [];
  const states = system.states.map((state) => {
    if (!state.init || state.init.op === 'const' || variablesOf([state.init]).length === 0) return state;
    ties.push(t.eq(state.variable, state.init));
    return { ...state, init: undefined };
  });
  if (ties.length === 0) return system;
  const { variable } = starting;
  return {
    ...system,
    states: [...states, starting],
    constraints: [...system.constraints, { holds: t.implies(variable, t.all(ties)), name: 'initial values' }],
  };
}

/** The system with each of these states replaced by a term that it always equals. That term may keep some of its bits. */
export function mergeStates(system: System, equals: ReadonlyMap<Term, Term>): System {
  if (equals.size === 0) return system;
  return mapTerms(
    system,
    substitution((variable) => equals.get(variable)),
  );
}
