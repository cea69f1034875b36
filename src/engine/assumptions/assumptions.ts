// No empty passes. A property holds for no good reason if the assumptions leave no run, or none that goes on for ever.
// This looks for the first cycle that no run survives. It stops early on evidence that there is none: a run that comes
// back to an earlier state, or assumptions that stay true whenever the inputs do not change.
import type { Deadline } from '../../base/deadline.ts';
import { formatLocation } from '../../base/location.ts';
import { type Cycle, cyclesOf, nextCycle } from '../../model/system/simulate.ts';
import { coneOfInfluence, sliceSystem, statesBehind } from '../../model/system/slice.ts';
import { Unroller } from '../../model/system/unroll.ts';
import type { Constraint, System, SystemWitness } from '../../model/system.ts';
import { loadSolver } from '../../solver/load.ts';
import type { Answer, Solver } from '../../solver/solver.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { sameValue, type Value } from '../../term/value.ts';
import { substitution } from '../../term/walk.ts';
import type { Context, Engine } from '../engine.ts';
import { checkFairness } from './fairness.ts';

/** Without a bound the search cannot be complete. The solver goes this deep at least, and further while it has time. */
const FEWEST_CYCLES = 8;
const MILLISECONDS = 1500;
/** Simulation and constant folding go on for this many terms, however long that takes, so that verdicts repeat. */
const MOST_TERMS = 1_000_000;
const LONGEST_LASSO = 64;
/** For the queries that only save work. */
const SHORTCUT = { conflicts: 2000 };

export const assumptions: Engine = async (problem, context) => {
  if (problem.kind !== 'system') return;
  const { system, effort } = problem;
  const survives = system.constraints.length === 0 || (await checkConstraints(system, effort.bound, context));
  if (survives && effort.bound === undefined) await checkFairness(system, context);
};

/** False if it has reported a contradiction. */
async function checkConstraints(whole: System, bound: number | undefined, context: Context): Promise<boolean> {
  const system = sliceSystem(whole, []);
  const makeSolver = await loadSolver(context.deadline);
  const survival = new Survival(system, makeSolver(), context.deadline);
  const [last, end] = bound === undefined ? [Infinity, Date.now() + MILLISECONDS] : [bound, Infinity];
  try {
    /** Some run gets through this cycle. */
    let survived = -1;
    for (let cycle = 0; survived < last; cycle = Math.min(2 * survived + 1, last)) {
      const answer = survival.check(cycle, survived < FEWEST_CYCLES ? Infinity : end);
      if (answer === 'unknown') break;
      if (answer === 'unsat') {
        context.report({ kind: 'contradiction', ...survival.explain(survived, cycle) });
        return false;
      }
      if (system.states.length === 0 || (cycle === 0 && isKeptByHolding(system, makeSolver()))) break;
      survived = coast(system, survival.run(cycle), Math.min(last, survival.reach));
      if (survived >= survival.reach && bound === undefined) break;
      if (survived < LONGEST_LASSO && survival.hasLasso(cycle)) break;
    }
    return true;
  } finally {
    survival.solver.dispose();
  }
}

class Survival {
  readonly solver: Solver;
  /** How many cycles it takes to use up `MOST_TERMS`. */
  readonly reach: number;
  private readonly deadline: Deadline;
  private readonly system: System;
  private readonly unroller: Unroller;

  constructor(system: System, solver: Solver, deadline: Deadline) {
    const size = coneOfInfluence(
      system,
      system.constraints.map(({ holds }) => holds),
    ).size;
    this.reach = Math.floor(MOST_TERMS / size);
    this.deadline = deadline;
    this.system = system;
    this.solver = solver;
    this.unroller = new Unroller(system);
  }

  /** Whether some run gets through this cycle. `unknown` if that is not clear by the time `end`. */
  check(cycle: number, end: number = Infinity): Answer {
    for (let built = 0; built <= cycle; built++) {
      if (this.unroller.alive(built) === t.FALSE) return 'unsat';
      if (built > this.reach && Date.now() > end) return 'unknown';
      this.deadline.check();
    }
    const milliseconds = end - Date.now();
    return milliseconds > 0 ? this.solver.check([this.unroller.alive(cycle)], { milliseconds }) : 'unknown';
  }

  /** After `check` has said `sat`. */
  run(cycle: number): SystemWitness {
    return this.unroller.witness(cycle, (choice) => this.solver.value(choice));
  }

  /** An initial value may read the inputs of cycle 0, but a loop that repeats those inputs respects that. */
  hasLasso(cycle: number): boolean {
    const { unroller } = this;
    const states = statesBehind(this.system, []);
    const loops = Array.from({ length: Math.min(cycle + 1, 4) }, (_, back) =>
      t.all(states.map((state) => t.eq(unroller.at(state, cycle + 1), unroller.at(state, cycle - back)))),
    );
    return this.solver.check([unroller.alive(cycle), t.any(loops)], SHORTCUT) === 'sat';
  }

  /** The first cycle that no run survives, which is after `survived` and at most `dead`, and the assumptions to blame. */
  explain(survived: number, dead: number): { cycle: number; assumptions: string[] } {
    let [low, cycle] = [survived, dead];
    while (low + 1 < cycle) {
      const middle = (low + cycle) >> 1;
      if (this.check(middle) === 'unsat') cycle = middle;
      else low = middle;
    }
    const throughout = ({ holds }: Constraint): Term =>
      t.all(Array.from({ length: cycle + 1 }, (_, each) => this.unroller.at(holds, each)));
    const blamed = new Map(this.system.constraints.map((constraint) => [constraint, throughout(constraint)]));
    for (const [constraint, term] of [...blamed]) {
      if (!blamed.delete(constraint)) continue;
      if (this.solver.check([...blamed.values()], SHORTCUT) !== 'unsat') blamed.set(constraint, term);
      else {
        const core = new Set(this.solver.core());
        for (const [other, needed] of blamed) if (!core.has(needed)) blamed.delete(other);
      }
    }
    return { cycle, assumptions: this.system.constraints.filter((each) => blamed.has(each)).map(nameOf) };
  }
}

function nameOf({ name, location }: Constraint): string {
  return location?.line === undefined || name.includes(location.file) ? name : `${name} (${formatLocation(location)})`;
}

/** Whether inputs that are allowed in one cycle are always allowed in the next. */
function isKeptByHolding({ states, constraints }: System, solver: Solver): boolean {
  const nextOf = new Map(states.map(({ variable, next }) => [variable, next]));
  const allowed = t.all(constraints.map(({ holds }) => holds));
  const stillAllowed = substitution((variable) => nextOf.get(variable))(allowed);
  try {
    return solver.check([allowed, t.not(stillAllowed)], SHORTCUT) === 'unsat';
  } finally {
    solver.dispose();
  }
}

/**
 * Lets a run go on with its last inputs, which is far cheaper than unrolling. Returns the last cycle that it survives,
 * up to `limit`, or infinity if it comes back to a state.
 */
function coast(system: System, run: SystemWitness, limit: number): number {
  const held = run.inputs[run.inputs.length - 1];
  let cycle: Cycle | undefined;
  for (cycle of cyclesOf(system, run));
  let mark = cycle as Cycle;
  for (let survived = run.inputs.length - 1, steps = 1; ; survived++, steps++) {
    if (survived >= limit) return survived;
    cycle = nextCycle(system, cycle as Cycle, held);
    const { states, value } = cycle;
    if (!system.constraints.every(({ holds }) => value(holds))) return survived;
    if ([...states].every(([state, now]) => sameValue(now, mark.states.get(state) as Value))) return Infinity;
    if ((steps & (steps - 1)) === 0) mark = cycle;
  }
}
