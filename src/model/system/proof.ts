import type { Term } from '../../term/term.ts';
import type { System } from '../system.ts';

/** Why some goals are never reached, as terms that any solver can check by induction. */
export interface Proof {
  /**
   * The user's system with its liveness goals made safety goals. It may have more states, which only watch the others,
   * count the rounds of a liveness goal, or guess an address that the failure reads.
   */
  system: System;
  /** States and what they always equal. Each map is inductive once the maps before it are substituted. */
  merges: ReadonlyMap<Term, Term>[];
  /** Conditions that earlier proofs have shown to hold in every cycle. */
  lemmas: Term[];
  /** These hold in the first `depth` cycles of a run, and after any `depth` cycles in which they all held. */
  invariant: Term[];
  depth: number;
  /**
   * Pairs of cycles in which that step may take some of `states` to differ, because a shortest run repeats no state.
   * They include all that the invariant depends on.
   */
  distinct?: { states: Term[]; cycles: [number, number][] };
}
