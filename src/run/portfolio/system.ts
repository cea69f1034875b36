// The engines for a transition system, and when each starts. BMC goes first, because its traces are the shortest and a
// small check ends before another thread would be up. Induction and simulation slow themselves down on two cores.
import type { Member, Problem } from '../../engine/engine.ts';
import type { Strategy } from '../../engine/ic3/search.ts';

const accepts = (problem: Problem): boolean => problem.kind === 'system';

/** A safety goal of a system without states is one query, which is the datapath prover's. */
function isSequential(problem: Problem): boolean {
  if (problem.kind !== 'system') return false;
  return problem.system.states.length > 0 || problem.system.goals.some(({ kind }) => kind === 'liveness');
}

function ic3(name: string, strategy: Strategy, fewestJobs: number): Member {
  return {
    name,
    load: async () => (await import('../../engine/ic3/ic3.ts')).ic3With(strategy),
    accepts,
    chosen: (problem, jobs) => isSequential(problem) && jobs >= fewestJobs,
    delay: 200,
  };
}

export const systemMembers: Member[] = [
  {
    name: 'bmc',
    load: async () => (await import('../../engine/bmc/bmc.ts')).bmc,
    accepts,
    chosen: isSequential,
  },
  {
    name: 'induction',
    load: async () => (await import('../../engine/induction/induction.ts')).induction,
    accepts,
    chosen: isSequential,
    delay: 100,
  },
  ic3('ic3', 'steady', 0),
  ic3('ic3-adaptive', 'adaptive', 4),
  ic3('ic3-plain', 'plain', 6),
  {
    name: 'simulation',
    load: async () => (await import('../../engine/simulation/simulation.ts')).simulation,
    accepts,
    chosen: isSequential,
    delay: 500,
  },
  {
    name: 'assumptions',
    load: async () => (await import('../../engine/assumptions/assumptions.ts')).assumptions,
    accepts: (problem) =>
      problem.kind === 'system' && problem.system.constraints.length + problem.system.fairness.length > 0,
    guard: true,
  },
];
