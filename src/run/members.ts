// Which members of the portfolio may run. A solver that the user names must be the one that gives the verdict, so the
// engines that bring their own stay out.
import { usageError } from '../base/diagnostic.ts';
import type { Member, Problem } from '../engine/engine.ts';
import { chooseMembers } from './portfolio/index.ts';

const TAKE_ANY_SOLVER = ['bmc', 'induction', 'merge', 'loops', 'fork', 'fork-partial'];

export interface Choice {
  jobs: number;
  solver?: string;
  /** Whether the problem comes from an engine. */
  delegated?: boolean;
}

export function membersFor(problem: Problem, { jobs, solver, delegated }: Choice): Member[] {
  const usual = chooseMembers(problem, jobs);
  if (solver === undefined) return usual;
  const takesSolver = ({ name, guard }: Member): boolean => guard === true || TAKE_ANY_SOLVER.includes(name);
  const stranger = usual.find((member) => !takesSolver(member));
  if (stranger && problem.effort.engines && !delegated) {
    throw usageError(
      `the engine ${stranger.name} cannot use another solver`,
      `Leave out --solver, or choose from: ${TAKE_ANY_SOLVER.join(', ')}.`,
    );
  }
  if (problem.kind === 'program') return usual.filter(takesSolver);
  // An engine delegates a single query for a second opinion, and the same solver has none.
  if (delegated && problem.system.states.length === 0) return [];
  const engines = (!delegated && problem.effort.engines) || ['bmc', 'induction'];
  return chooseMembers({ ...problem, effort: { ...problem.effort, engines } }, jobs);
}
