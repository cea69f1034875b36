// The part of a certificate that states the question: the model, and when each property fails.
import { coneOfInfluence, goalTerms } from '../../../model/system/slice.ts';
import type { State, System } from '../../../model/system.ts';
import type { Term } from '../../../term/term.ts';
import { all, any, type Formula, type Script, upTo } from './script.ts';

export interface Machine {
  start: Formula;
  /** From a cycle to the next. */
  step: Formula;
}

export interface Model extends Machine {
  allowed: Formula;
  fails: Map<number, Formula>;
}

export function defineMachine(script: Script, prefix: string, whose: string, states: State[]): Machine {
  const inits = states.flatMap(({ variable, init }): [Term, Term][] => (init ? [[variable, init]] : []));
  const nexts = states.map(({ variable, next }): [Term, Term] => [variable, next]);
  return {
    start: script.defineEquations(`${prefix}start`, `The initial values of ${whose}.`, inits, 0),
    step: script.defineEquations(`${prefix}step`, `The next values of ${whose}.`, nexts, 1),
  };
}

/** Precondition: these are safety goals. States that neither they, the constraints nor `read` depend on are left out. */
export function defineModel(script: Script, system: System, goals: number[], read: Term[] = []): Model {
  const constraints = system.constraints.map(({ holds }) => holds);
  const cone = coneOfInfluence(
    system,
    goals.flatMap((goal) => goalTerms(system.goals[goal])).concat(constraints, read),
  );
  const states = system.states.filter(({ variable }) => cone.has(variable));
  const assumed = system.constraints.map(({ name }) => name).join(', ') || 'none';
  const failure = (goal: number): Formula =>
    script.define(`fails-${goal}`, `${system.goals[goal].property.name} is reached.`, goalTerms(system.goals[goal]));
  return {
    ...defineMachine(script, '', "the model's states", states),
    allowed: script.define('allowed', `The assumptions: ${assumed}.`, constraints),
    fails: new Map(goals.map((goal) => [goal, failure(goal)])),
  };
}

/** That some run reaches a goal by cycle `bound`. The assumptions count up to the failing cycle only. */
export function reachedWithin({ start, step, allowed, fails }: Model, bound: number): string[] {
  const failing = (cycle: number): string => any(Array.from(fails.values(), (failure) => failure(cycle)));
  const opening = upTo(bound).map((cycle) => `(and ${allowed(cycle)} (or ${failing(cycle)}\n  `);
  const reached = `${opening.join('')}${all([allowed(bound), failing(bound)])}${'))'.repeat(bound)}`;
  return [start(0)].concat(upTo(bound).map(step), reached);
}
