// The condition under which a state is reached, kept as a path in the tree of all branches taken. States that merge
// then differ only below their common ancestor, so their values are chosen by short conditions, and the guard after
// an `if` is again the guard before it.
import * as t from '../term/build.ts';
import type { Term } from '../term/term.ts';

export interface Guard {
  parent?: Guard;
  depth: number;
  /** What this node adds to its parent. */
  condition: Term;
  /** The conjunction from the root to here. */
  term: Term;
  /** The names of the assumptions that are part of `condition`. */
  assumptions: readonly string[];
}

const NONE: readonly string[] = [];

export const ALWAYS: Guard = { depth: 0, condition: t.TRUE, term: t.TRUE, assumptions: NONE };

export function narrow(parent: Guard, condition: Term, assumptions: readonly string[] = NONE): Guard {
  if (condition === t.TRUE) return parent;
  return { parent, depth: parent.depth + 1, condition, term: t.and(parent.term, condition), assumptions };
}

const RECENT = 24;

/** A constant if one of the latest branches has tested the same condition. */
export function recall(guard: Guard, condition: Term): Term {
  if (condition.op === 'const') return condition;
  const negated = t.not(condition);
  for (let node = guard; node.parent && guard.depth - node.depth < RECENT; node = node.parent) {
    if (node.condition === condition) return t.TRUE;
    if (node.condition === negated) return t.FALSE;
  }
  return condition;
}

/** An item on its way up the tree, with the conditions that it has passed. */
interface Climber<T> {
  item: T;
  rest: Term;
  assumptions: readonly string[];
}

const both = (a: readonly string[], b: readonly string[]): readonly string[] =>
  a.length === 0 ? b : b.length === 0 ? a : [...new Set([...a, ...b])];

/**
 * Merges items whose guards exclude each other, nearest relatives first.
 * `merge` gets a condition that is true for its first item and false for its second.
 */
export function unite<T extends { guard: Guard }>(
  items: readonly T[],
  merge: (condition: Term, a: T, b: T) => T,
): { item: T; guard: Guard } {
  const levels = new Map<number, Map<Guard, Climber<T>>>();
  let count = items.length;
  const place = (guard: Guard, climber: Climber<T>): void => {
    const level = levels.get(guard.depth) ?? new Map<Guard, Climber<T>>();
    const other = level.get(guard);
    levels.set(guard.depth, level.set(guard, other ? meet(other, climber) : climber));
  };
  const meet = (a: Climber<T>, b: Climber<T>): Climber<T> => {
    count--;
    const item = a.rest.id <= b.rest.id ? merge(a.rest, a.item, b.item) : merge(b.rest, b.item, a.item);
    const rest = a.rest === t.not(b.rest) ? t.TRUE : t.or(a.rest, b.rest);
    return { item, rest, assumptions: both(a.assumptions, b.assumptions) };
  };
  for (const item of items) place(item.guard, { item, rest: t.TRUE, assumptions: NONE });
  for (let depth = items.reduce((deepest, { guard }) => Math.max(deepest, guard.depth), 0); ; depth--) {
    for (const [guard, { item, rest, assumptions }] of levels.get(depth) ?? []) {
      if (count === 1) return { item, guard: narrow(guard, rest, assumptions) };
      const passed = { item, rest: t.and(guard.condition, rest), assumptions: both(guard.assumptions, assumptions) };
      place(guard.parent as Guard, passed);
    }
    levels.delete(depth);
  }
}
