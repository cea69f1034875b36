// The work on one case: sweep it, search it, and look for a split, with budgets that rise until one of them succeeds.
import { FALSE } from '../aig/aig.ts';
import { compact, conjuncts, type Miter, type Pattern, restrict, rootsOf } from './miter.ts';
import { rewrite } from './rewrite.ts';
import { Search, searchOf } from './search.ts';
import { type Batch, sampler } from './simulate.ts';
import { chooseSplit } from './split.ts';
import { type SweepBudget, sweep } from './sweep.ts';
import type { Work, Workbench } from './work.ts';

/** A pattern that satisfies the case, or smaller cases that cover it: none if it cannot be satisfied. */
export type Outcome = Pattern | Miter[];

const BATCHES = 96;
const CARE_CONFLICTS = 2000;
const FIRST_SWEEP: SweepBudget = { conflicts: 3000, failures: 3, glances: 100 };
const CASE_SWEEP: SweepBudget = { conflicts: 1000, failures: 2, glances: 8 };
/** The search before a first look for a split, and the unit of the later ones. */
const SEARCH_CONFLICTS = { first: 500, later: 4000 };
const GROWTH = 8;
/** The dearest split that is taken after each round. The longer the search has failed, the less is asked of one. */
const TOLERANCE = [0.97, 1.1, 1.3];
/** A sweep that leaves more than this share of the gates is not worth the clauses that the search has learnt. */
const RESTART_SHARE = 0.9;

/** Sweeps a whole query, then takes the simple conditions among its conjuncts as care. */
export function* prepare(given: Miter, bench: Workbench): Work<Miter | Pattern> {
  const { miter, batches } = yield* sample(given, bench);
  const swept = miter.goal === FALSE ? miter : yield* sweep(miter, batches, bench, FIRST_SWEEP);
  return 'aig' in swept ? separate(swept) : swept;
}

/** `isStarved` tells whether other threads have nothing to do, so that even a poor split would pay. */
export function* solveCase(given: Miter, bench: Workbench, isStarved: () => boolean): Work<Outcome> {
  let { miter, batches } = yield* sample(given, bench);
  let searching: { search: Search; size: number } | undefined;
  try {
    for (let round = 0; miter.goal !== FALSE; round++) {
      const effort = GROWTH ** round;
      const swept = yield* sweep(miter, batches, bench, { ...CASE_SWEEP, conflicts: CASE_SWEEP.conflicts * effort });
      if (!('aig' in swept)) return swept;
      miter = swept;
      if (miter.goal === FALSE) break;
      if (!searching || round === 1 || miter.aig.size < searching.size * RESTART_SHARE) {
        searching?.search.sat.dispose();
        searching = { search: searchOf(round === 0 ? miter : rewrite(miter), bench), size: miter.aig.size };
      }
      const found = yield* searching.search.run(round === 0 ? SEARCH_CONFLICTS.first : SEARCH_CONFLICTS.later * effort);
      if (found !== 'unknown') return found === 'unsat' ? [] : found;
      const split = yield* chooseSplit(miter, batches.concat(bench.batches));
      const tolerance = round > 0 && isStarved() ? Infinity : TOLERANCE[Math.min(round, TOLERANCE.length - 1)];
      if (split && split.cost < tolerance) return [0, 1].map((sign) => restrict(miter, [split.literal ^ sign]));
    }
    return [];
  } finally {
    searching?.search.sat.dispose();
  }
}

/** Patterns that meet the care conditions. If even one is hard to find, those conditions go back into the goal. */
function* sample(miter: Miter, bench: Workbench): Work<{ miter: Miter; batches: Batch[] }> {
  const search = new Search(miter.aig, miter.care, bench);
  try {
    const start = yield* search.run(CARE_CONFLICTS);
    if (start === 'unsat') return { miter: { ...miter, goal: FALSE }, batches: [] };
    if (start !== 'unknown')
      return { miter, batches: Array.from({ length: BATCHES }, sampler(miter, start, bench.random)) };
  } finally {
    search.sat.dispose();
  }
  return yield* sample({ aig: miter.aig, care: [], goal: miter.aig.all(rootsOf(miter)) }, bench);
}

/** Moves conjuncts of the goal into care, the oldest first, for as long as their gates are a small part of all. */
export function separate({ aig, care, goal }: Miter): Miter {
  const moved = [...care];
  const kept: number[] = [];
  const counted = new Set<number>();
  let room = aig.size / 4;
  for (const conjunct of conjuncts(aig, [goal]).sort((a, b) => a - b)) {
    const cone = new Set([conjunct >> 1]);
    for (const node of cone) {
      if (cone.size > room) break;
      if (aig.isGate(node) && !counted.has(node)) cone.add(aig.left[node] >> 1).add(aig.right[node] >> 1);
    }
    const fits = cone.size <= room;
    (fits ? moved : kept).push(conjunct);
    room = fits ? room - cone.size : room / 2;
    if (fits) for (const node of cone) counted.add(node);
  }
  return restrict(compact({ aig, care: moved, goal: aig.all(kept) }), []);
}
