// A `case` without a default infers a latch even where its items cover every value. Such a latch never holds, but it
// looks like feedback, and would keep a plain datapath from being decided in one query.
import type { Deadline } from '../../base/deadline.ts';
import { goalTerms } from '../../model/system/slice.ts';
import { mapTerms } from '../../model/system/transform.ts';
import type { State, System } from '../../model/system.ts';
import { loadSolver } from '../../solver/load.ts';
import * as t from '../../term/build.ts';
import { isArray, type Term } from '../../term/term.ts';
import { postOrder, substitution } from '../../term/walk.ts';

const CONFLICTS = 1000;

export async function withoutIdleLatches(system: System, deadline: Deadline): Promise<System> {
  const latches = latchesOf(system);
  if (latches.length === 0) return system;
  const solver = (await loadSolver(deadline))();
  const idle = new Set<Term>();
  const cleared = (isCleared: (variable: Term) => boolean): ((term: Term) => Term) =>
    substitution((variable) => (isCleared(variable) ? t.zero(variable.width) : undefined));
  try {
    for (const { variable, next } of latches) {
      const remembers = t.ne(next, cleared((each) => each === variable)(next));
      if (solver.check([remembers], { conflicts: CONFLICTS }) === 'unsat') idle.add(variable);
    }
  } finally {
    solver.dispose();
  }
  const states = system.states.filter(({ variable }) => !idle.has(variable));
  return mapTerms(
    { ...system, states },
    cleared((variable) => idle.has(variable)),
  );
}

/** The states that nothing reads but through their own next value. */
function latchesOf({ states, signals, constraints, goals }: System): State[] {
  const visible = [
    ...signals.filter(({ role }) => role === 'output').map(({ value }) => value),
    ...constraints.map(({ holds }) => holds),
    ...goals.flatMap(goalTerms),
  ];
  const roots = [...visible, ...states.flatMap(({ next, init }) => (init ? [next, init] : [next]))];
  // The value of a latch's signal is its next value, whereas a flip-flop's is its variable.
  const shown = new Set(signals.map(({ value }) => value));
  return states.filter(({ variable, next }) => {
    if (isArray(variable) || shown.has(variable) || !shown.has(next)) return false;
    const around = new Set([next]);
    postOrder(roots, around);
    return !around.has(variable);
  });
}
