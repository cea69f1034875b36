// Long computations are generators that pause every few milliseconds, so that one thread can run several by turns and
// answer other threads in between.
import type { MakeSat } from '../sat/cadical.ts';
import { type Batch, Random } from './simulate.ts';

/** It yields `idle` when it can only wait for other threads. */
export type Work<T> = Generator<'idle' | undefined, T, void>;

/** What the passes over one miter, and over its cases, share. */
export interface Workbench {
  makeSat: MakeSat;
  random: Random;
  /** Batches around earlier counterexamples, which spare later sweeps the same SAT calls. */
  batches: Batch[];
}

export function newWorkbench(makeSat: MakeSat): Workbench {
  return { makeSat, random: new Random(), batches: [] };
}

/** The result of the work, unless the time is up first. It can then be taken up again. */
export function* runFor<T>(work: Work<T>, milliseconds: number): Work<T | undefined> {
  for (const end = Date.now() + milliseconds; Date.now() < end; ) {
    const step = work.next();
    if (step.done) return step.value;
    yield step.value;
  }
  return undefined;
}

/** Runs work that waits for no other thread. */
export function finish<T>(work: Work<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
