// A set of numbers as intervals, by Barrett and King's alternation. Odd steps move two bounds inward to the nearest
// members and add what lies between; even steps move them to the nearest non-members and take that away. So the set
// is a superset and a subset by turns, until the bounds meet.
import { type Find, nearest } from './nearest.ts';

export type Interval = [low: bigint, high: bigint];

export interface Members {
  find: Find;
  /** Quicker, but it may miss a member. */
  guess?: Find;
  /** From a member that has just been found, how far toward `limit` all numbers are members too, as far as is known. */
  runEnd(member: bigint, limit: bigint): Promise<bigint>;
}

export interface Step {
  /** What this step adds, if it is odd, or else removes. Absent if it found nothing. */
  change?: Interval;
  intervals: Interval[];
  precision: 'superset' | 'subset' | 'exact';
}

export async function nearestMember({ find, guess }: Members, from: bigint, to: bigint): Promise<bigint | undefined> {
  const guessed = guess && (await nearest(guess, from, to));
  if (guessed === undefined) return nearest(find, from, to);
  if (guessed === from) return from;
  return (await nearest(find, from, guessed + (from < to ? -1n : 1n))) ?? guessed;
}

/**
 * Precondition: `from` is a member. A non-member has no model at all, whatever the other variables are, so negating
 * the formula would not find one. This walks the members instead, a run at a time.
 */
async function nearestGap({ find, guess, runEnd }: Members, from: bigint, to: bigint): Promise<bigint | undefined> {
  for (let member = from; member !== to; ) {
    const next = member + (from < to ? 1n : -1n);
    if (((await guess?.(next, next)) ?? (await find(next, next))) === undefined) return next;
    member = await runEnd(next, to);
  }
  return undefined;
}

/** The first step is the `hull`, from the least member to the greatest. The last is exact. */
export async function* refine(members: Members, hull: Interval): AsyncGenerator<Step> {
  let intervals = [hull];
  let [low, high] = hull;
  for (let adds = true; high - low > 1n; adds = !adds) {
    yield { change: [low, high], intervals, precision: adds ? 'superset' : 'subset' };
    const inward = adds ? nearestGap : nearestMember;
    const first = await inward(members, low, high);
    if (first === undefined) return yield { intervals, precision: 'exact' };
    [low, high] = [first, (await inward(members, high, first)) as bigint];
    intervals = adds ? intervals.flatMap((each) => without(each, [low, high])) : [...intervals, [low, high]];
    intervals.sort(([a], [b]) => (a < b ? -1 : 1));
  }
  yield { change: [low, high], intervals, precision: 'exact' };
}

function without([from, to]: Interval, [low, high]: Interval): Interval[] {
  return from < low && high < to
    ? [
        [from, low - 1n],
        [high + 1n, to],
      ]
    : [[from, to]];
}
