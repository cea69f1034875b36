// One tree for SVA, PSL and LTL. It has the few operators to which IEEE 1800, Annex F, reduces the rest;
// `operators.ts` builds the others from them. Leaves are one-bit terms, and an unbounded `max` is `Infinity`.
import type { Term } from '../term/term.ts';

/** A regular expression over cycles. */
export type Sequence =
  | { op: 'bool'; holds: Term }
  /** `left ##[min:max] right` */
  | { op: 'delay'; left: Sequence; min: number; max: number; right: Sequence }
  | { op: 'repeat'; sequence: Sequence; min: number; max: number }
  /** With `both` the operands start together and the later end counts. With `intersect` they also end together. */
  | { op: 'either' | 'both' | 'intersect'; left: Sequence; right: Sequence }
  | { op: 'firstMatch'; sequence: Sequence }
  /** At each match, sets a `localVariable`, which later leaves may read. */
  | { op: 'assign'; sequence: Sequence; local: Term; value: Term }
  /** Only the steps in which `tick` is true count as cycles. The innermost clock wins. */
  | { op: 'clocked'; tick: Term; sequence: Sequence };

/** What SVA and PSL call a property. */
export type Formula =
  | Suffix
  | { op: 'not'; formula: Formula }
  | { op: 'and' | 'or'; parts: Formula[] }
  | { op: 'implies'; left: Formula; right: Formula }
  | { op: 'until'; strong: boolean; left: Formula; right: Formula }
  /** Once `condition` is true, what is still open is taken as true (`accept`) or as false. */
  | { op: 'abort'; accept: boolean; synchronous: boolean; condition: Term; formula: Formula }
  | { op: 'clocked'; tick: Term; formula: Formula };

/** From the last cycle of every match of `sequence`, or of some match, `consequent` holds. */
export interface Suffix {
  op: 'suffix';
  sequence: Sequence;
  matches: 'every' | 'some';
  /** A strong operator fails if the sequence stays undecided for ever. */
  strong: boolean;
  /** True if absent. */
  consequent?: Formula;
  /** The user wrote this as an implication, so it is vacuous if the sequence never matches. */
  implication?: boolean;
}
