// A liveness property holds for no good reason if no run at all is fair.
import type { Goal, System } from '../../model/system.ts';
import type { Context } from '../engine.ts';
import { ic3With } from '../ic3/ic3.ts';

const MILLISECONDS = 5000;

const FAIR_RUN: Goal = {
  kind: 'liveness',
  property: { name: 'fair run', kind: 'cover', description: 'some run is fair' },
  justice: [],
};

/** Throws `Stopped` if it cannot tell in time. */
export async function checkFairness(system: System, context: Context): Promise<void> {
  if (system.fairness.length === 0 || !system.goals.some(({ kind }) => kind === 'liveness')) return;
  await ic3With('steady')(
    { kind: 'system', system: { ...system, goals: [FAIR_RUN] }, effort: {} },
    {
      ...context,
      deadline: context.deadline.within(MILLISECONDS),
      isOpen: () => true,
      isProved: () => false,
      progress: () => {},
      report: ({ kind }) => {
        if (kind === 'proved') context.report({ kind: 'contradiction', assumptions: ['the fairness assumptions'] });
      },
    },
  );
}
