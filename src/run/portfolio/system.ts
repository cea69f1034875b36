// The engines for a transition system, and when each starts.
import type { Member, Problem } from '../../engine/engine.ts';

const accepts = (problem: Problem): boolean => problem.kind === 'system';

/** A safety goal of a system without states is one query, which is the datapath prover's. */
function isSequential(problem: Problem): boolean {
  if (problem.kind !== 'system') return false;
  return problem.system.states.length > 0 || problem.system.goals.some(({ kind }) => kind === 'liveness');
}

export const systemMembers: Member[] = [
  {
    name: 'bmc',
    load: async () => (await import('../../engine/bmc/bmc.ts')).bmc,
    accepts,
    chosen: isSequential,
  },
  {
    name: 'assumptions',
    load: async () => (await import('../../engine/assumptions/assumptions.ts')).assumptions,
    accepts: (problem) =>
      problem.kind === 'system' && problem.system.constraints.length + problem.system.fairness.length > 0,
    guard: true,
  },
];
