// Turns the runs that the engines found into ones that are quick to read: few cycles, small values, and a mark on each
// input that does not matter. Whatever comes out is replayed again.
import type { Problem } from '../../engine/engine.ts';
import { propertiesOf } from '../../engine/engine.ts';
import { sampledTerms } from '../../model/program/instructions.ts';
import type { ProgramWitness } from '../../model/program/witness.ts';
import { goalTerms } from '../../model/system/slice.ts';
import type { SystemWitness } from '../../model/system.ts';
import type { Trace } from '../../model/trace.ts';
import { schedule } from '../../run/schedule.ts';
import type { Run } from '../ledger.ts';
import type { Session } from '../session.ts';
import { annotated, reasonsOf, withoutNeedless } from './reasons.ts';
import { type Budget, shrinkProgramRun, shrinkSystemRun } from './shrink.ts';

export interface Polisher {
  session: Session;
  /** Whether a search for fewer cycles would be in vain. */
  shortest(run: Run): boolean;
  replay(property: number, witness: unknown): Trace;
}

/** For the search for fewer cycles, and as much again for all else. */
const MILLISECONDS = 1000;

/** Each run may use half of what is left, so the first, which the text shows, gets the most. */
const WORK = 2_000_000;

const lastCycle = ({ trace }: Run): number => trace.failure.cycle ?? 0;

export async function polish(problem: Problem, runs: Run[], polisher: Polisher): Promise<Run[]> {
  const properties = propertiesOf(problem);
  const isCover = ({ property }: Run): number => Number(properties[property].kind === 'cover');
  const short = await shortened(problem, runs, polisher);
  const patience = polisher.session.deadline.within(MILLISECONDS);
  let work = WORK;
  return short
    .sort((a, b) => isCover(a) - isCover(b))
    .map((run, position) => {
      if (position > 0 && patience.expired()) return run;
      const budget = { work: work / 2 };
      const plain = plainer(problem, run, budget, polisher);
      work = work / 2 + Math.max(0, budget.work);
      return plain;
    });
}

/** Bounded model checking finds the shortest run of a system. A program is asked again, each time with a lower bound. */
async function shortened(problem: Problem, runs: Run[], { session, shortest, replay }: Polisher): Promise<Run[]> {
  const best = new Map(runs.map((run) => [run.property, run]));
  const resources = { deadline: session.deadline.within(MILLISECONDS), jobs: 1 };
  const engines = [problem.kind === 'system' ? 'bmc' : 'merge'];
  let open = runs.filter((run) => lastCycle(run) > 0 && !shortest(run));
  while (open.length > 0 && !resources.deadline.expired()) {
    const bound = open.reduce((most, run) => Math.max(most, lastCycle(run) - 1), 0);
    const asked = problem.kind === 'system' ? open : open.filter((run) => lastCycle(run) > bound);
    const effort = { ...problem.effort, bound, engines, only: asked.map(({ property }) => property) };
    const found = new Map<number, unknown>();
    await schedule({ ...problem, effort }, resources, {
      finding: (finding) => finding.kind === 'reached' && found.set(finding.property, finding.witness),
      progress: () => session.listener.progress?.({ phase: 'shortening the trace' }),
      fault: (stack) =>
        session.warn({
          message: `a fault of bitproof's own, ${stack.split('\n')[0]}`,
          hint: 'A trace may be longer than it need be.',
        }),
    });
    open = open.filter((run) => !asked.includes(run));
    for (const old of asked.filter(({ property }) => found.has(property))) {
      const witness = found.get(old.property);
      const run = { ...old, witness, trace: replay(old.property, witness) };
      if (lastCycle(run) >= lastCycle(old)) continue;
      best.set(run.property, run);
      if (problem.kind === 'program' && lastCycle(run) > 0) open.push(run);
    }
  }
  return [...best.values()];
}

function plainer(problem: Problem, run: Run, budget: Budget, { replay }: Polisher): Run {
  const { property } = run;
  if (problem.kind === 'program') {
    const { program } = problem;
    const system = program.hardware?.system;
    const goal = system?.goals[property - program.properties.length];
    const witness = shrinkProgramRun(program, property, run.witness as ProgramWitness, budget);
    const trace = witness === run.witness ? run.trace : replay(property, witness);
    return {
      ...run,
      witness,
      trace: system ? annotated(trace, system, goal ? goalTerms(goal) : sampledTerms(program)) : trace,
    };
  }
  const { system } = problem;
  const found = run.witness as SystemWitness;
  const witness = shrinkSystemRun(system, property, withoutNeedless(found, reasonsOf(system, property, found)), budget);
  const reasons = reasonsOf(system, property, witness);
  return {
    ...run,
    witness,
    trace: annotated(replay(property, witness), system, goalTerms(system.goals[property]), reasons),
  };
}
