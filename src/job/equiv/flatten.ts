// Turns a miter into a query without state where a few cycles decide it for all time, so that the datapath prover
// sees the whole computation at once. That needs no induction, and a solution is a real run from reset.
//
// A stream is unrolled from an arbitrary state. If a goal in cycle k no longer reads that state, it is the same
// function of the latest inputs in every later cycle, and cycles 0 to k show all that can happen. This is the
// completeness threshold of Baumgartner, Kuehlmann and Abraham, "Property Checking via Structural Analysis".
// A transaction is unrolled until every run has finished.
import type { Deadline } from '../../base/deadline.ts';
import { cyclesOf } from '../../model/system/simulate.ts';
import { Unroller } from '../../model/system/unroll.ts';
import type { Goal, System, SystemWitness } from '../../model/system.ts';
import { loadSolver } from '../../solver/load.ts';
import type { Solver } from '../../solver/solver.ts';
import * as t from '../../term/build.ts';
import { evaluatorOver } from '../../term/evaluate.ts';
import { type Term, termCount } from '../../term/term.ts';
import { postOrder, variablesOf } from '../../term/walk.ts';
import type { Miter } from './miter.ts';
import { emptySystem } from './side.ts';

export interface Query {
  /** It has the miter's goals, in their order. */
  system: System;
  cases: Term[];
  /** The run of the miter that a solution stands for. */
  run(goal: number, solution: SystemWitness): SystemWitness;
}

/** When to leave a miter to the sequential engines. */
const MOST = { cycles: 5000, spareCycles: 12, terms: 3_000_000, conflicts: 2000, milliseconds: 5000 };

export async function flatten(miter: Miter, deadline: Deadline): Promise<Query | undefined> {
  const { system, bench, finished } = miter;
  if (!bench.timeless || system.fairness.length > 0) return undefined;
  const unroller = new Unroller(system);
  const end = finished && (await lastCycle(unroller, finished, deadline));
  const lasts = finished ? system.goals.map(() => end) : thresholds(miter, deadline);
  if (!lasts.every((cycle) => cycle !== undefined)) return undefined;
  const last = lasts.reduce((a, b) => Math.max(a, b), bench.firstCycle);
  if (last > (bench.options.bound ?? Infinity)) return undefined;

  const upTo = (term: Term, cycle: number): Term[] =>
    Array.from({ length: cycle + 1 }, (_, each) => unroller.at(term, each));
  const goals = system.goals.map((goal, position): Goal => {
    const bad = goal.kind === 'safety' ? t.any(upTo(goal.bad, lasts[position])) : unroller.at(goal.justice[0], last);
    return { property: goal.property, kind: 'safety', bad };
  });
  const constraints = system.constraints.map((each) => ({ ...each, holds: t.all(upTo(each.holds, last)) }));
  const cases = bench.cases.map((each) => unroller.at(each, bench.firstCycle));
  const roots = [
    ...goals.flatMap((goal) => (goal.kind === 'safety' ? [goal.bad] : [])),
    ...constraints.map(({ holds }) => holds),
    ...cases,
  ];
  const run = (position: number, solution: SystemWitness): SystemWitness => {
    const whole = unroller.witness(last, evaluatorOver(solution.inputs[0]));
    const goal = system.goals[position];
    const failing = [...cyclesOf(system, whole)].findIndex(({ value }) => goal.kind === 'safety' && value(goal.bad));
    return failing < 0 ? whole : { ...whole, inputs: whole.inputs.slice(0, failing + 1) };
  };
  return { system: { ...emptySystem(system.name), inputs: variablesOf(roots), constraints, goals }, cases, run };
}

function thresholds({ system, timing }: Miter, deadline: Deadline): (number | undefined)[] {
  const unroller = new Unroller(system, { anyStart: true });
  const stale = new Set(system.states.map(({ variable }) => unroller.at(variable, 0)));
  const seen = new Set<Term>();
  const budget = termCount() + MOST.terms;
  const thresholdOf = (bad: Term): number | undefined => {
    for (let cycle = 0; cycle <= timing.latency + timing.filling + MOST.spareCycles && termCount() < budget; cycle++) {
      deadline.check();
      const unrolled = unroller.at(bad, cycle);
      for (const term of postOrder([unrolled], seen)) if (term.args.some((arg) => stale.has(arg))) stale.add(term);
      if (!stale.has(unrolled)) return cycle;
    }
    return undefined;
  };
  const found: (number | undefined)[] = [];
  for (const goal of system.goals) {
    found.push(goal.kind === 'safety' ? thresholdOf(goal.bad) : undefined);
    if (found.at(-1) === undefined) break;
  }
  return found;
}

/** The first cycle by which every run has finished. Where that depends on the data, a solver is asked. */
async function lastCycle(unroller: Unroller, finished: Term, deadline: Deadline): Promise<number | undefined> {
  const budget = termCount() + MOST.terms;
  const patience = deadline.within(MOST.milliseconds);
  let solver: Solver | undefined;
  try {
    for (let cycle = 0; cycle < MOST.cycles && termCount() < budget; cycle++) {
      deadline.check();
      const unfinished = t.not(unroller.at(finished, cycle));
      if (unfinished === t.FALSE) return cycle;
      if (unfinished === t.TRUE) continue;
      if (patience.expired()) break;
      solver ??= (await loadSolver(deadline))();
      if (solver.check([unroller.alive(cycle), unfinished], { conflicts: MOST.conflicts }) === 'unsat') return cycle;
    }
    return undefined;
  } finally {
    solver?.dispose();
  }
}
