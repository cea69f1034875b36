// A command runs in a thread of its own, and the main thread watches over it: however busy the job is, something is
// left to see Ctrl-C, the time and the memory, and to end it. This is the job's side of that. In a library call there
// is no supervisor, and these do nothing.
import type { Deadline } from './deadline.ts';

export type StopCause = 'interrupted' | 'timeout' | 'memory';

/** What is left of a job that had to be ended by force. The command runs again, only to report it. */
export interface Remains {
  cause: StopCause;
  kept: unknown[];
}

export type ToSupervisor =
  /** From now on a signal raises this flag. If `forced`, a job that overruns is ended and reported from its remains. */
  | { type: 'watch'; end: number; flag: Int32Array; forced: boolean }
  | { type: 'keep'; item: unknown }
  | { type: 'release' };

export interface Supervisor {
  send(message: ToSupervisor): void;
  remains?: Remains;
}

/** What the flag of a deadline holds if it was raised for want of memory. */
export const RAISED_FOR_MEMORY = 2;

let supervisor: Supervisor | undefined;

export function attachSupervisor(given: Supervisor): void {
  supervisor = given;
}

export async function supervised<T>({ end, flag }: Deadline, forced: boolean, job: () => Promise<T>): Promise<T> {
  supervisor?.send({ type: 'watch', end, flag, forced });
  try {
    return await job();
  } finally {
    supervisor?.send({ type: 'release' });
  }
}

/** Puts a piece of plain data where it outlives this thread. */
export function keep(item: unknown): void {
  supervisor?.send({ type: 'keep', item });
}

export function remains(): Remains | undefined {
  return supervisor?.remains;
}
