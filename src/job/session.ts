// What every job has around it: a deadline, threads to use, and someone to tell how it goes.
import { availableParallelism } from 'node:os';
import { Deadline, Stopped } from '../base/deadline.ts';
import type { Diagnostic, Warn } from '../base/diagnostic.ts';
import type { Progress } from '../engine/engine.ts';
import type { PropertyResult, Result } from '../model/result.ts';
import type { EffortOptions } from './options.ts';

/** How a command line follows a job while it runs. */
export interface Listener {
  progress?(progress: Progress): void;
  /** A property's result, as soon as nothing can change it. */
  settled?(property: PropertyResult): void;
  warning?: Warn;
}

export interface Session {
  deadline: Deadline;
  jobs: number;
  warn: Warn;
  warnings: Diagnostic[];
  listener: Listener;
}

export function openSession({ timeout = Infinity, jobs, signal }: EffortOptions, listener: Listener): Session {
  const deadline = new Deadline(Date.now() + 1000 * timeout);
  if (signal?.aborted) deadline.stop();
  signal?.addEventListener('abort', () => deadline.stop());
  const warnings: Diagnostic[] = [];
  const seen = new Set<string>();
  const warn = (warning: Diagnostic): void => {
    if (seen.has(JSON.stringify(warning))) return;
    seen.add(JSON.stringify(warning));
    warnings.push(warning);
    listener.warning?.(warning);
  };
  return { deadline, jobs: jobs ?? availableParallelism(), warn, warnings, listener };
}

export function whyStopped({ deadline }: Session): string {
  return Date.now() >= deadline.end ? 'timeout' : 'interrupted';
}

/** Runs a job that ends in a verdict. If it is stopped before it has any property, that is inconclusive too. */
export async function verifying(
  options: EffortOptions,
  listener: Listener,
  job: (session: Session) => Promise<Result>,
): Promise<Result> {
  const session = openSession(options, listener);
  try {
    return await job(session);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    const reason = `${whyStopped(session)} while reading the input`;
    return { verdict: 'inconclusive', reason, properties: [], notes: [], warnings: session.warnings };
  }
}
