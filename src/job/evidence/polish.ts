// Turns the runs that the engines found into ones that are quick to read: few cycles, small values, and a mark on each
// input that does not matter. Whatever comes out is replayed again.
import type { Deadline } from '../../base/deadline.ts';
import { type Problem, propertiesOf } from '../../engine/engine.ts';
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
import { sliceOf } from './slice.ts';

export interface Polisher {
  session: Session;
  /** How many milliseconds the verdicts took. */
  spent: number;
  /** Whether a search for fewer cycles would be in vain. */
  shortest(run: Run): boolean;
  replay(property: number, witness: unknown): Trace;
}

/** For the search for fewer cycles, which also gets as long as the verdicts took, and as much again for all else. */
const MILLISECONDS = 1000;
const LONGEST_SEARCH = 4000;

/** Each run may use half of what is left, so the first, which the text shows, gets the most. */
const WORK = 2_000_000;

/** The reasons for a longer run of a program are not worked out. */
const MOST_STEPS = 100_000;

const lastCycle = ({ trace }: Run): number => trace.failure.cycle ?? 0;

/** The runs have been replayed as they are, so a fault here need not cost their verdicts. */
export async function polish(problem: Problem, runs: Run[], polisher: Polisher): Promise<Run[]> {
  try {
    return await polishAll(problem, runs, polisher);
  } catch (error) {
    warnOfFault(polisher.session, String(error));
    return runs;
  }
}

function warnOfFault({ warn }: Session, stack: string): void {
  warn({
    message: `a fault of bitproof's own, ${stack.split('\n')[0]}`,
    hint: 'A trace may be longer than it need be.',
  });
}

async function polishAll(problem: Problem, runs: Run[], polisher: Polisher): Promise<Run[]> {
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

/** Bounded model checking finds the shortest run of a system. For a program, the least bound is found by bisection. */
async function shortened(problem: Problem, runs: Run[], polisher: Polisher): Promise<Run[]> {
  const best = new Map(runs.map((run) => [run.property, run]));
  const deadline = polisher.session.deadline.within(Math.min(MILLISECONDS + polisher.spent, LONGEST_SEARCH));
  const open = runs.filter((run) => lastCycle(run) > 0 && !polisher.shortest(run));
  const search = async (goals: number[], bound: number): Promise<void> => {
    for (const [property, witness] of await reachedWithin(problem, goals, bound, deadline, polisher.session)) {
      const old = best.get(property) as Run;
      const run = { ...old, witness, trace: polisher.replay(property, witness) };
      if (lastCycle(run) < lastCycle(old)) best.set(property, run);
    }
  };
  if (problem.kind === 'system' && open.length > 0) {
    const bound = open.reduce((most, run) => Math.max(most, lastCycle(run) - 1), 0);
    await search(
      open.map(({ property }) => property),
      bound,
    );
  }
  for (const { property } of problem.kind === 'program' ? open : []) {
    const cycle = (): number => lastCycle(best.get(property) as Run);
    for (let least = 0; least < cycle() && !deadline.expired(); ) {
      const bound = (least + cycle() - 1) >> 1;
      await search([property], bound);
      if (cycle() > bound) least = bound + 1;
    }
  }
  return [...best.values()];
}

/** A witness for each of these goals that is reached by cycle `bound`. */
async function reachedWithin(
  problem: Problem,
  only: number[],
  bound: number,
  deadline: Deadline,
  session: Session,
): Promise<Map<number, unknown>> {
  const effort = { ...problem.effort, bound, only, engines: [problem.kind === 'system' ? 'bmc' : 'merge'] };
  const found = new Map<number, unknown>();
  await schedule(
    { ...problem, effort },
    { deadline, jobs: 1 },
    {
      finding: (finding) =>
        finding.kind === 'reached' && only.includes(finding.property) && found.set(finding.property, finding.witness),
      progress: () => session.listener.progress?.({ phase: 'shortening the trace' }),
      fault: (stack) => warnOfFault(session, stack),
    },
  );
  return found;
}

function plainer(problem: Problem, run: Run, budget: Budget, { replay }: Polisher): Run {
  const { property } = run;
  if (problem.kind === 'program') {
    const { program } = problem;
    const system = program.hardware?.system;
    const goal = system?.goals[property - program.properties.length];
    const witness = shrinkProgramRun(program, property, run.witness as ProgramWitness, budget);
    const trace = witness === run.witness ? run.trace : replay(property, witness);
    const slice = sliceOf(program, property, witness, MOST_STEPS);
    const marked = { ...trace, events: slice?.mark(trace.events) ?? trace.events };
    const roots = goal ? goalTerms(goal) : sampledTerms(program);
    return { ...run, witness, trace: system ? annotated(marked, system, roots, slice?.reasons) : marked };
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
