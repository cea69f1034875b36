// Looks for a counterexample of a system without states in small numbers first, goal by goal.
import { loadSolver } from '../../solver/load.ts';
import { finish } from '../../solver/miter/work.ts';
import { narrow as search } from '../../solver/narrow/narrow.ts';
import type { Engine } from '../engine.ts';
import { Goals } from './goals.ts';

/** Beside other engines it only seeks an early counterexample, and soon gives its core back. */
const BRIEF = { conflicts: 2000 };

export const narrow: Engine = async (problem, context) => {
  if (problem.kind !== 'system') return;
  const goals = new Goals(problem.system, context);
  const solver = (await loadSolver(context.deadline))();
  try {
    for (const constraint of goals.constraints) solver.assert(constraint);
    for (const goal of goals.open()) {
      if (!goals.isOpen(goal)) continue;
      context.progress({ phase: 'searching in few bits', size: solver.size() });
      const { answer } = finish(search(solver, goals.constraints, [goal.bad], problem.effort.engines ? {} : BRIEF));
      if (answer === 'unsat') goals.proved(goal);
      if (answer === 'sat') goals.reached((variable) => solver.value(variable), [goal]);
    }
  } finally {
    solver.dispose();
  }
};
