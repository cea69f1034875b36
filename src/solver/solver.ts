// What the rest of bitproof sees of solving: terms in, answers out. Calls block, so they belong in a worker thread.
import type { Deadline } from '../base/deadline.ts';
import type { Term } from '../term/term.ts';
import type { Value } from '../term/value.ts';

export type Answer = 'sat' | 'unsat' | 'unknown';

/** How much one `check` may spend before it answers `unknown`. */
export interface Budget {
  conflicts?: number;
  milliseconds?: number;
}

/** An incremental solver for bit-vectors and arrays. It throws `Stopped` once its deadline has expired. */
export interface Solver {
  /** Adds a condition for good. */
  assert(condition: Term): void;
  /** Can the asserted conditions hold together with these, which last for this call only? */
  check(assumptions?: readonly Term[], budget?: Budget): Answer;
  /** After `sat`: the value of any term, also one that the solver has not seen. Unconstrained variables are zero. */
  value(term: Term): Value;
  /** After `unsat`: assumptions of the last call that are enough for that answer. */
  core(): Term[];
  /** How many gates the formula has, for progress reports. */
  size(): number;
  /** Frees the memory of the SAT solver. */
  dispose(): void;
}

/** Loads the back end. Solvers are then made without waiting, as many as are needed. */
export type LoadSolver = (deadline: Deadline) => Promise<() => Solver>;
