// Decides a system without states. Easy goals fall to simulation and a short search. The rest go to the prover, first
// all together, since the goals of one design share most of their logic, and later also one by one, so that a hopeless
// goal cannot hold up the others. These tasks and the plain search share the thread by turns.
import { setImmediate, setTimeout } from 'node:timers/promises';
import type { Crew } from '../../solver/miter/tree.ts';
import type { Work } from '../../solver/miter/work.ts';
import { type ProveOptions, prove } from '../../solver/prove.ts';
import { loadSat } from '../../solver/sat/cadical.ts';
import * as t from '../../term/build.ts';
import type { Engine } from '../engine.ts';
import { crewsOf } from './crew.ts';
import { Direct } from './direct.ts';
import { Goals, type OpenGoal } from './goals.ts';

interface Task {
  work: Work<void>;
  /** Its part of the time, relative to the other tasks. */
  share(): number;
  /** When its next turn is due, on a clock that runs slower for a larger share. */
  due: number;
  isWanted(): boolean;
}

const TURN_MILLISECONDS = 10;
/** Single goals start once the joint proof has had this long, and so many of them run at a time. */
const SINGLES = { after: 3000, atOnce: 8, share: 0.5 };

export const datapath: Engine = async (problem, context) => {
  if (problem.kind !== 'system') return;
  const { deadline } = context;
  const goals = new Goals(problem.system, context);
  const options: ProveOptions = { deadline, makeSat: await loadSat(deadline), cases: problem.effort.cases };
  const direct = new Direct(goals, options);
  const tasks = new Set<Task>();
  try {
    direct.settleEasyGoals();
    const makeCrew = crewsOf(context);
    const proving = (group: readonly OpenGoal[]): Work<void> => proveGroup(group, goals, options, makeCrew);
    const singles = goals.open().length > 1 ? goals.open() : [];
    const running = new Set<OpenGoal>();
    tasks.add({ work: proving(goals.open()), share: () => 1, due: 0, isWanted: () => true });
    tasks.add({
      work: direct.persist(),
      share: () => direct.share(),
      due: 0,
      isWanted: () => true,
    });
    while (tasks.size > 0 && goals.open().length > 0) {
      deadline.check();
      context.progress({ phase: 'proving the datapath', size: direct.size() });
      const task = [...tasks].reduce((a, b) => (b.due < a.due ? b : a));
      for (const goal of running) if (!goals.isOpen(goal)) running.delete(goal);
      const single = task.due >= SINGLES.after && running.size < SINGLES.atOnce ? singles.shift() : undefined;
      if (single) {
        running.add(single);
        const share = (): number => SINGLES.share / Math.max(1, running.size);
        tasks.add({ work: proving([single]), share, due: task.due, isWanted: () => goals.isOpen(single) });
      }
      if (!(await takeTurn(task))) tasks.delete(task);
    }
  } finally {
    for (const { work } of tasks) work.return();
    direct.dispose();
  }
};

/** False once the task is over. */
async function takeTurn(task: Task): Promise<boolean> {
  const started = performance.now();
  let step = task.isWanted() ? task.work.next() : task.work.return();
  while (!step.done && !step.value && performance.now() < started + TURN_MILLISECONDS) step = task.work.next();
  // The findings of other threads arrive here.
  await (step.value === 'idle' ? setTimeout(TURN_MILLISECONDS) : setImmediate());
  task.due += (performance.now() - started) / task.share();
  return !step.done;
}

/** Proves that no goal of the group is reached. Each model takes some goals out of it, and the proof starts again. */
function* proveGroup(
  group: readonly OpenGoal[],
  goals: Goals,
  options: ProveOptions,
  makeCrew: (signal: AbortSignal) => Crew,
): Work<void> {
  for (let open = group.filter(goals.isOpen); open.length > 0; open = open.filter(goals.isOpen)) {
    const control = new AbortController();
    try {
      const conditions = [...goals.constraints, t.any(open.map(({ bad }) => bad))];
      const proof = yield* prove(conditions, { ...options, crew: makeCrew(control.signal) });
      if (proof === 'unknown') return;
      if (proof === 'unsat') for (const goal of open) goals.proved(goal);
      else goals.reached(proof, open);
    } finally {
      control.abort();
    }
  }
}
