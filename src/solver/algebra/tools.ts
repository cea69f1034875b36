import type { Deadline } from '../../base/deadline.ts';
import type { MakeSat } from '../sat/cadical.ts';

/** What the algebraic prover needs from its caller. */
export interface Tools {
  deadline: Deadline;
  makeSat: MakeSat;
}
