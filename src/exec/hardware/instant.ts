// The hardware as one path sees it at one point of the program. An instant is only a recipe: where its registers come
// from, and which inputs are driven. No logic is built until someone reads a signal.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { choose, type Word } from '../word.ts';

export interface Drive {
  /** The input has `value` where this holds, and is free elsewhere. */
  when: Term;
  value: Word;
  /** Where it lasts into the next cycle. */
  held: Term;
  /** Left over from an earlier cycle, so that the program may be about to change it. */
  stale: boolean;
}

/** Where the registers' values come from, and those that have been worked out. */
export type Origin = { values: Map<Term, Word> } & (
  | { kind: 'start' }
  | { kind: 'edge' | 'settle'; before: Instant }
  | { kind: 'choice'; condition: Term; a: Instant; b: Instant }
);

export interface Instant {
  cycle: number;
  origin: Origin;
  drives: ReadonlyMap<Term, Drive>;
  /** The logic built so far. It may be dropped at any time. */
  logic?: Map<Term, Word>;
}

export function firstInstant(values: Map<Term, Word> = new Map(), drives: Instant['drives'] = new Map()): Instant {
  return { cycle: 0, origin: { kind: 'start', values }, drives };
}

export function drive(instant: Instant, input: Term, value: Word, when: Term, hold: boolean): Instant {
  if (when === t.FALSE) return instant;
  const old = instant.drives.get(input);
  const next: Drive = {
    when: t.or(when, old?.when ?? t.FALSE),
    value: old ? choose(when, value, old.value, input.width) : value,
    held: t.ite(when, t.bool(hold), old?.held ?? t.FALSE),
    stale: when !== t.TRUE && old?.stale === true,
  };
  const unchanged = old?.when === next.when && old.value === next.value;
  const drives = new Map(instant.drives).set(input, next);
  return { cycle: instant.cycle, origin: instant.origin, drives, logic: unchanged ? instant.logic : undefined };
}

export function afterEdge(before: Instant): Instant {
  const drives = new Map<Term, Drive>();
  for (const [input, { value, held }] of before.drives) {
    if (held !== t.FALSE) drives.set(input, { when: held, value, held, stale: true });
  }
  return { cycle: before.cycle + 1, origin: { kind: 'edge', before, values: new Map() }, drives };
}

/** Precondition: both are in the same cycle. */
export function mergeInstants(condition: Term, a: Instant, b: Instant): Instant {
  if (a === b) return a;
  const drives = new Map<Term, Drive>();
  for (const input of new Set([...a.drives.keys(), ...b.drives.keys()])) {
    const [x, y] = [a.drives.get(input), b.drives.get(input)];
    drives.set(input, {
      when: t.ite(condition, x?.when ?? t.FALSE, y?.when ?? t.FALSE),
      value: x && y ? choose(condition, x.value, y.value, input.width) : ((x ?? y) as Drive).value,
      held: t.ite(condition, x?.held ?? t.FALSE, y?.held ?? t.FALSE),
      stale: x?.stale === true || y?.stale === true,
    });
  }
  const origin: Origin = a.origin === b.origin ? a.origin : { kind: 'choice', condition, a, b, values: new Map() };
  return { cycle: a.cycle, origin, drives };
}
