// An index over long chains of stores, so that reading each of n cells does not walk past n stores.
//
// A run is a stretch of a chain whose indices are one base plus constants. It lists, for each offset, the stores that
// write there. Terms never change, so a run only grows at its top, and serves every store within it.
import type { Term } from '../term.ts';
import { baseOf, offsetOf } from './match.ts';

interface Run {
  /** The array under the oldest store. */
  bottom: Term;
  top: Term;
  /** Oldest first, so by rising id. */
  stores: Map<bigint, Term[]>;
}

const runs = new Map<Term, Run>();

function runOf(store: Term): Run {
  const base = baseOf(store.args[1]);
  const continues = (array: Term): boolean => array.op === 'store' && baseOf(array.args[1]) === base;
  const pending: Term[] = [];
  let bottom = store;
  for (; continues(bottom) && !runs.has(bottom); bottom = bottom.args[0]) pending.push(bottom);
  const below = continues(bottom) ? runs.get(bottom) : undefined;
  if (below && pending.length === 0) return below;
  const run = below?.top === bottom ? below : { bottom, top: bottom, stores: new Map<bigint, Term[]>() };
  for (const each of pending.reverse()) {
    const offset = offsetOf(each.args[1]);
    const earlier = run.stores.get(offset);
    if (earlier) earlier.push(each);
    else run.stores.set(offset, [each]);
    runs.set(each, run);
  }
  run.top = store;
  return run;
}

/**
 * The latest store at or under `store` that writes to `index`, within its run; or else the array under that run.
 * Precondition: `index` has the same base as the index of `store`.
 */
export function skipRun(store: Term, index: Term): Term {
  const run = runOf(store);
  const candidates = run.stores.get(offsetOf(index)) ?? [];
  let [low, high] = [0, candidates.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (candidates[middle].id <= store.id) low = middle + 1;
    else high = middle;
  }
  return low > 0 ? candidates[low - 1] : run.bottom;
}
