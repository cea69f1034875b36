// The cone of influence: what a term reads, in its own cycle or in any earlier one.
import type { Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';
import type { Goal, State, System } from '../system.ts';

export function statesByVariable(system: System): Map<Term, State> {
  return new Map(system.states.map((state) => [state.variable, state]));
}

/** The terms that say when a goal is reached. */
export function goalTerms(goal: Goal): Term[] {
  return goal.kind === 'safety' ? [goal.bad] : goal.justice;
}

/** Every term, variables included, on which `roots` depend over time. */
export function coneOfInfluence(system: System, roots: readonly Term[]): Set<Term> {
  const states = statesByVariable(system);
  const cone = new Set<Term>();
  const pending = [...roots];
  while (pending.length > 0) {
    for (const term of postOrder(pending.splice(0), cone)) {
      const state = states.get(term);
      if (state) pending.push(state.next, state.init ?? state.next);
    }
  }
  return cone;
}

/** The states on which these conditions and the constraints depend. */
export function statesBehind(system: System, conditions: readonly Term[]): Term[] {
  const cone = coneOfInfluence(system, [...conditions, ...system.constraints.map(({ holds }) => holds)]);
  return system.states.map(({ variable }) => variable).filter((variable) => cone.has(variable));
}

/**
 * The system with the given goals, in that order, and only what they and the constraints depend on. A witness of a
 * safety goal of the slice is one of the whole. A lasso may not be, because the other states need not repeat with it.
 */
export function sliceSystem(system: System, goalIndices: readonly number[]): System {
  const goals = goalIndices.map((index) => ({ ...system.goals[index], operands: undefined }));
  const fairness = goals.some((goal) => goal.kind === 'liveness') ? system.fairness : [];
  const roots = [...goals.flatMap(goalTerms), ...system.constraints.map(({ holds }) => holds), ...fairness];
  const cone = coneOfInfluence(system, roots);
  const inputs = system.inputs.filter((input) => cone.has(input));
  const states = system.states.filter(({ variable }) => cone.has(variable));
  return { ...system, inputs, states, fairness, goals, signals: [] };
}

/** What AIGER and BTOR2 call a goal: `b` or `j`, and its position among the goals of that kind. */
export function goalLabel({ goals }: System, index: number): string {
  const { kind } = goals[index];
  return (kind === 'safety' ? 'b' : 'j') + goals.slice(0, index).filter((goal) => goal.kind === kind).length;
}
