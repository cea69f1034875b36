// Lends cases to other threads, through the scheduler.
import type { System, SystemWitness } from '../../model/system.ts';
import type { Outcome } from '../../solver/miter/case.ts';
import type { Miter } from '../../solver/miter/miter.ts';
import type { Crew } from '../../solver/miter/tree.ts';
import type { Context } from '../engine.ts';
import { CASE_SYSTEM } from './names.ts';
import { inputsOf, miterOf, patternOf, termOf } from './transport.ts';

/** A thread takes about this long to start and warm up, so a shorter proof is best done alone. */
const ALONE_MILLISECONDS = 500;

/** All proofs of one engine share its threads. The result makes a crew for one proof, which `signal` dismisses. */
export function crewsOf(context: Context, alone: number = ALONE_MILLISECONDS): (signal: AbortSignal) => Crew {
  const from = Date.now() + alone;
  let idle = context.jobs - 1;
  return (signal) => ({
    hasIdle: () => idle > 0 && Date.now() >= from,
    lend: async (miter) => {
      idle--;
      const outcome = await delegate(miter, context, signal);
      // A thread that failed, for want of memory say, would fail again.
      if (outcome || signal.aborted) idle++;
      return outcome ?? [miter];
    },
  });
}

async function delegate(miter: Miter, context: Context, signal: AbortSignal): Promise<Outcome | undefined> {
  const inputs = inputsOf(miter);
  const property = { name: 'case', kind: 'assertion', description: 'one case of a split' } as const;
  const system: System = {
    name: CASE_SYSTEM,
    inputs: [inputs],
    states: [],
    constraints: [],
    fairness: [],
    goals: [{ kind: 'safety', property, bad: termOf(miter) }],
    signals: [],
  };
  // A signal warns once it has many listeners, and the scheduler adds one for each subproblem.
  const own = new AbortController();
  const abort = (): void => own.abort();
  signal.addEventListener('abort', abort);
  let outcome: Outcome | undefined;
  await context.delegate(
    { kind: 'system', system, effort: { engines: ['cases'] } },
    (finding) => {
      if (finding.kind === 'proved') outcome = [];
      if (finding.kind === 'split') outcome = finding.cases.map((term) => miterOf(term, inputs));
      if (finding.kind === 'reached') outcome = patternOf((finding.witness as SystemWitness).inputs[0], inputs);
    },
    own.signal,
  );
  signal.removeEventListener('abort', abort);
  return outcome;
}
