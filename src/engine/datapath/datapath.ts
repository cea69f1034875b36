// Decides a system without states. Easy goals fall to simulation and a short search. The rest go to the prover, first
// all together, since the goals of one design share most of their logic, and later also one by one, so that a hopeless
// goal cannot hold up the others. These tasks and the plain search share the thread by turns.
import type { Crew } from '../../solver/miter/tree.ts';
import type { Work } from '../../solver/miter/work.ts';
import type { ProveOptions } from '../../solver/prove.ts';
import { loadSat } from '../../solver/sat/cadical.ts';
import * as t from '../../term/build.ts';
import type { Engine } from '../engine.ts';
import { crewsOf } from './crew.ts';
import { Direct } from './direct.ts';
import { Goals, type OpenGoal } from './goals.ts';
import { proveSimplified } from './simplified.ts';
import { Turns } from './turns.ts';

/** Single goals start once the joint proof has had this long. So many of them run at a time, and divide this share. */
const SINGLES = { after: 3000, atOnce: 8, share: 0.5 };

export const datapath: Engine = async (problem, context) => {
  if (problem.kind !== 'system') return;
  const { deadline } = context;
  const goals = new Goals(problem.system, context);
  const options: ProveOptions = { deadline, makeSat: await loadSat(deadline), cases: problem.effort.cases };
  const direct = new Direct(goals, options);
  const turns = new Turns();
  try {
    direct.settleEasyGoals();
    const makeCrew = crewsOf(context);
    const proving = (group: readonly OpenGoal[]): Work<void> => proveGroup(group, goals, options, makeCrew);
    let open = goals.open();
    let singles: OpenGoal[] = [];
    const isDownToOneSingle = (): boolean => open.length === 1 && singles.length === 1;
    turns.add({ work: proving(open), share: () => (isDownToOneSingle() ? 0 : 1) });
    turns.add({ work: direct.persist(), share: () => direct.share() });
    while (open.length > 0 && (await turns.next())) {
      deadline.check();
      context.progress({ phase: 'proving the datapath', size: direct.size() });
      open = goals.open();
      singles = singles.filter(goals.isOpen);
      const hasRoom = turns.clock >= SINGLES.after && singles.length < SINGLES.atOnce && open.length > 1;
      const single = hasRoom ? open.find((goal) => !singles.includes(goal)) : undefined;
      if (!single) continue;
      singles.push(single);
      const share = (): number => (isDownToOneSingle() ? 1 : SINGLES.share / singles.length);
      turns.add({ work: proving([single]), share: () => (singles.includes(single) ? share() : 0) });
    }
  } finally {
    turns.stop();
    direct.dispose();
  }
};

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
      const proof = yield* proveSimplified(conditions, { ...options, crew: makeCrew(control.signal) });
      if (proof === 'unknown') return;
      if (proof === 'unsat') for (const goal of open) goals.proved(goal);
      else goals.reached(proof, open);
    } finally {
      control.abort();
    }
  }
}
