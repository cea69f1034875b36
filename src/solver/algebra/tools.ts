import type { Deadline } from '../../base/deadline.ts';
import type { MakeSat } from '../sat/cadical.ts';

/** What the algebraic prover needs from its caller. */
export interface Tools {
  deadline: Deadline;
  makeSat: MakeSat;
}

/** What is left to waste on one query. */
export interface Allowance {
  /** Terms that failed proofs may form. */
  steps: number;
  /** Whether a proof has failed with no sign that the words differ. */
  gaveUp?: boolean;
  /** SAT questions about operands and triggers that may go unanswered. */
  questions: number;
  /** Guesses at the carries of fast adders that may be wrong. Each right one allows for more. */
  guesses: number;
  /** SAT questions about carries that seem never to be set, which may go unanswered. */
  overflows: number;
}

export const newAllowance = (): Allowance => ({ steps: 1_200_000, questions: 8, guesses: 100, overflows: 2 });
