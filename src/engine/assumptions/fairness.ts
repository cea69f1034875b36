// A liveness property holds for no good reason if no run at all is fair.
import type { Goal, System } from '../../model/system.ts';
import type { Context } from '../engine.ts';

const MILLISECONDS = 3000;

const FAIR_RUN: Goal = {
  kind: 'liveness',
  property: { name: 'fair run', kind: 'cover', description: 'some run is fair' },
  justice: [],
};

export async function checkFairness(system: System, context: Context): Promise<void> {
  if (system.fairness.length === 0 || !system.goals.some(({ kind }) => kind === 'liveness')) return;
  if (system.goals[0].property.name === FAIR_RUN.property.name) return;
  await context.delegate(
    { kind: 'system', system: { ...system, goals: [FAIR_RUN], signals: [] }, effort: { engines: ['ic3'] } },
    ({ kind }) => {
      if (kind === 'proved') context.report({ kind: 'contradiction', assumptions: ['the fairness assumptions'] });
    },
    AbortSignal.timeout(MILLISECONDS),
  );
}
