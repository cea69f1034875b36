// The least or greatest member of a set of numbers, from one satisfiability call for each bit, by Barrett and King,
// "Range and Set Abstraction using SAT". Signed values come here with their sign bit flipped, which keeps their order.
import { bitLength } from '../../term/value.ts';

/** Some member from `low` to `high`, if there is one. */
export type Find = (low: bigint, high: bigint) => Promise<bigint | undefined>;

/** Thrown by a `Find` that cannot tell. */
export class Undecided extends Error {}

/** The member closest to `from`, looking as far as `to`, which may lie on either side. */
export async function nearest(find: Find, from: bigint, to: bigint): Promise<bigint | undefined> {
  if (from <= to) return least(find, from, to);
  // Complementing turns the order around, and keeps the blocks of numbers that share their high bits.
  const flipped = (value: bigint | undefined): bigint | undefined => (value === undefined ? value : ~value);
  return flipped(await least(async (low, high) => flipped(await find(~high, ~low)), ~from, ~to));
}

async function least(find: Find, from: bigint, to: bigint): Promise<bigint | undefined> {
  const first = await find(from, to);
  if (first === undefined || first === from) return first;
  // Two calls settle the usual cases: no other member comes before, or the very first number is one.
  let best = await find(from, first - 1n);
  if (best === undefined) return first;
  if (best === from || (await find(from, from)) !== undefined) return from;
  let low = from + 1n;
  while (low < best) {
    // Can the highest bit that is still open be 0?
    const open = BigInt(bitLength(low ^ best) - 1);
    const middle: bigint = (best >> open) << open;
    const found = await find(low, middle - 1n);
    if (found === undefined) low = middle;
    else best = found;
  }
  return best;
}
