// The operators of SVA and PSL, in terms of the few in `syntax.ts`.
import * as t from '../term/build.ts';
import type { Term } from '../term/term.ts';
import type { Formula, Sequence } from './syntax.ts';

export const bool = (holds: Term): Sequence => ({ op: 'bool', holds });

const ANY_CYCLE = bool(t.TRUE);
const ANY_CYCLES = repeat(ANY_CYCLE, 0, Infinity);

export function delay(left: Sequence, min: number, max: number, right: Sequence): Sequence {
  return { op: 'delay', left, min, max, right };
}

export function concat(left: Sequence, right: Sequence): Sequence {
  return delay(left, 1, 1, right);
}

export function repeat(sequence: Sequence, min: number, max: number): Sequence {
  return { op: 'repeat', sequence, min, max };
}

/** `##[min:max] sequence` */
export function delayed(min: number, max: number, sequence: Sequence): Sequence {
  return max === 0 ? sequence : concat(repeat(ANY_CYCLE, min, max), sequence);
}

/** `condition[->min:max]` */
export function goTo(condition: Term, min: number, max: number): Sequence {
  return repeat(concat(repeat(bool(t.not(condition)), 0, Infinity), bool(condition)), min, max);
}

/** `condition[=min:max]` */
export function nonconsecutive(condition: Term, min: number, max: number): Sequence {
  return concat(goTo(condition, min, max), repeat(bool(t.not(condition)), 0, Infinity));
}

export function throughout(condition: Term, sequence: Sequence): Sequence {
  return { op: 'intersect', left: repeat(bool(condition), 0, Infinity), right: sequence };
}

export function within(inner: Sequence, outer: Sequence): Sequence {
  return { op: 'intersect', left: concat(concat(ANY_CYCLES, inner), ANY_CYCLES), right: outer };
}

/** Ends one step after `sequence`. It turns `|->` into `|=>`: the consequent then waits for its own clock. */
export function stepAfter(sequence: Sequence): Sequence {
  return concat(sequence, { op: 'clocked', tick: t.TRUE, sequence: ANY_CYCLE });
}

/** `strong(sequence)` or `weak(sequence)` */
export function matches(sequence: Sequence, strong: boolean): Formula {
  return { op: 'suffix', sequence, matches: 'some', strong };
}

export const holds = (condition: Term): Formula => matches(bool(condition), false);
export const not = (formula: Formula): Formula => ({ op: 'not', formula });
export const and = (...parts: Formula[]): Formula => ({ op: 'and', parts });
export const or = (...parts: Formula[]): Formula => ({ op: 'or', parts });
export const iff = (a: Formula, b: Formula): Formula => and(or(not(a), b), or(a, not(b)));

/** `sequence |-> consequent` */
export function implication(sequence: Sequence, consequent: Formula): Formula {
  return { op: 'suffix', sequence, matches: 'every', strong: false, consequent, implication: true };
}

/** `sequence #-# consequent` */
export function followedBy(sequence: Sequence, consequent: Formula): Formula {
  return { op: 'suffix', sequence, matches: 'some', strong: true, consequent };
}

/** Like an implication, but not one that the user wrote, so it is never called vacuous. */
export function provided(condition: Term, consequent: Formula): Formula {
  return { op: 'suffix', sequence: bool(condition), matches: 'every', strong: false, consequent };
}

export function ifElse(condition: Term, whenTrue: Formula, whenFalse?: Formula): Formula {
  if (!whenFalse) return implication(bool(condition), whenTrue);
  return and(provided(condition, whenTrue), provided(t.not(condition), whenFalse));
}

/** `formula` holds in each of the cycles from `min` to `max` ahead. */
export function always(formula: Formula, min: number = 0, max: number = Infinity, strong: boolean = false): Formula {
  return { op: 'suffix', sequence: delayed(min, max, ANY_CYCLE), matches: 'every', strong, consequent: formula };
}

/** `formula` holds in one of the cycles from `min` to `max` ahead. */
export function eventually(formula: Formula, min: number = 0, max: number = Infinity, strong: boolean = true): Formula {
  return { op: 'suffix', sequence: delayed(min, max, ANY_CYCLE), matches: 'some', strong, consequent: formula };
}

export function next(formula: Formula, cycles: number = 1, strong: boolean = false): Formula {
  return always(formula, cycles, cycles, strong);
}

/** With `inclusive`, `left` must also hold in the cycle in which `right` does. */
export function until(left: Formula, right: Formula, strong: boolean, inclusive: boolean = false): Formula {
  return { op: 'until', strong, left, right: inclusive ? and(left, right) : right };
}
