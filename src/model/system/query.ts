// A bounded check as one formula, for other solvers to decide.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { System } from '../system.ts';
import { livenessToSafety } from './lasso.ts';
import { goalTerms } from './slice.ts';
import { Unroller } from './unroll.ts';

/** Can be true just if some run reaches a goal in cycles 0 to `bound`. Its variables are named `NAME@CYCLE`. */
export function boundedQuery(system: System, bound: number): Term {
  const safety = livenessToSafety(system);
  const unroller = new Unroller(safety);
  const bad = t.any(safety.goals.flatMap(goalTerms));
  let reached = t.FALSE;
  for (let cycle = 0; cycle <= bound; cycle++) {
    reached = t.or(reached, t.and(unroller.alive(cycle), unroller.at(bad, cycle)));
  }
  return reached;
}
