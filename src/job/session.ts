// What every job has around it: a deadline, threads to use, and someone to tell how it goes.
import { availableParallelism } from 'node:os';
import { Deadline, Stopped } from '../base/deadline.ts';
import { type Diagnostic, UserError, type Warn } from '../base/diagnostic.ts';
import { checkLimit } from '../base/limits.ts';
import { isOutOfMemory } from '../base/memory.ts';
import { keep, RAISED_FOR_MEMORY, remains, supervised } from '../base/supervision.ts';
import type { Progress } from '../engine/engine.ts';
import type { PropertyResult, Result } from '../model/result.ts';
import { backendNamed } from '../solver/choice.ts';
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
  solver?: string;
  warn: Warn;
  warnings: Diagnostic[];
  listener: Listener;
}

export function openSession(options: EffortOptions, listener: Listener): Session {
  const { timeout = Infinity, jobs, signal, solver, bound = 0, unwind = 0 } = options;
  checkLimit('bound', Math.max(bound, unwind));
  if (solver !== undefined) backendNamed(solver);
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
  return { deadline, jobs: jobs ?? availableParallelism(), solver, warn, warnings, listener };
}

export function whyStopped({ deadline }: Session): string {
  if (Atomics.load(deadline.flag, 0) === RAISED_FOR_MEMORY) return 'memory';
  return Date.now() >= deadline.end ? 'timeout' : 'interrupted';
}

/** Runs a job that has no verdicts. On the command line, Ctrl-C stops its deadline, and it cannot overrun that for long. */
export function stoppable<T>({ deadline }: Session, job: () => Promise<T>): Promise<T> {
  return supervised(deadline, false, job);
}

/** Runs a job that ends in a verdict. However it is stopped, the result has the verdicts that were final by then. */
export async function verifying(
  options: EffortOptions,
  listener: Listener,
  job: (session: Session) => Promise<Result>,
): Promise<Result> {
  const ended = remains();
  if (ended) return cutShort(ended.cause, ended.kept as Kept[]);
  const kept: Kept[] = [];
  const save = (item: Kept): void => {
    kept.push(item);
    keep(item);
  };
  const session = openSession(options, {
    ...listener,
    settled: (property) => {
      save({ property });
      listener.settled?.(property);
    },
    warning: (warning) => {
      save({ warning });
      listener.warning?.(warning);
    },
  });
  try {
    return await supervised(session.deadline, true, () => job(session));
  } catch (error) {
    if (error instanceof Stopped) return cutShort(whyStopped(session), kept);
    if (isOutOfMemory(error) && !(error instanceof UserError)) return cutShort('memory', kept);
    throw error;
  }
}

interface Kept {
  property?: PropertyResult;
  warning?: Diagnostic;
}

function cutShort(cause: string, kept: Kept[]): Result {
  const properties = kept.flatMap(({ property }) => property ?? []);
  const warnings = kept.flatMap(({ warning }) => warning ?? []);
  const when = properties.length > 0 ? 'before the other properties were decided' : 'before any property was decided';
  const reason = `${cause === 'memory' ? 'memory ran out' : cause} ${when}`;
  return properties.some(({ status }) => status === 'refuted' || status === 'uncovered')
    ? { verdict: 'failed', properties, notes: [reason], warnings }
    : { verdict: 'inconclusive', reason, properties, notes: [], warnings };
}
