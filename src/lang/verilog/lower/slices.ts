// The bits of a variable that a process has assigned so far. Keeping the condition of each assignment apart from its
// value tells a register's enable from its data, and a latch from logic.
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { bitsAt, firstReaching, joinUp } from '../netlist/netlist.ts';

/** Where `written` is true, the bits from `low` up have the value `term`. */
export interface Slice {
  low: number;
  term: Term;
  written: Term;
}

/** Sorted and disjoint. */
export type Slices = readonly Slice[];

export const endOf = ({ low, term }: Slice): number => low + term.width;

function cut(slice: Slice, low: number, end: number): Slice {
  if (low <= slice.low && end >= endOf(slice)) return slice;
  const from = Math.max(low, slice.low);
  const term = bitsAt(slice.term, from - slice.low, Math.min(end, endOf(slice)) - from);
  return { low: from, term, written: slice.written };
}

/** What lies from bit `low` up to but not including `end`. */
export function within(slices: Slices, low: number, end: number): Slice[] {
  const found: Slice[] = [];
  for (let i = firstReaching(slices, low); i < slices.length && slices[i].low < end; i++)
    found.push(cut(slices[i], low, end));
  return found;
}

/** The value of some bits, where `otherwise` supplies those that have not been written. */
export function readSlices(
  slices: Slices,
  low: number,
  width: number,
  otherwise: (low: number, width: number) => Term,
): Term {
  const parts: Term[] = [];
  let at = low;
  for (const { low: from, term, written } of within(slices, low, low + width)) {
    if (from > at) parts.push(otherwise(at, from - at));
    parts.push(written === t.TRUE ? term : t.ite(written, term, otherwise(from, term.width)));
    at = from + term.width;
  }
  if (at < low + width) parts.push(otherwise(at, low + width - at));
  return joinUp(parts);
}

/** Cuts two lists at the same places and joins them pair by pair. One of a pair may be missing. */
function zip(as: Slices, bs: Slices, join: (a: Slice | undefined, b: Slice | undefined) => Slice): Slice[] {
  const joined: Slice[] = [];
  for (let [i, j, at] = [0, 0, 0]; i < as.length || j < bs.length; ) {
    const [a, b] = [as.at(i), bs.at(j)];
    const low = Math.max(at, Math.min(a?.low ?? Infinity, b?.low ?? Infinity));
    const limit = (slice?: Slice): number => (!slice ? Infinity : slice.low > low ? slice.low : endOf(slice));
    const end = Math.min(limit(a), limit(b));
    const piece = (slice?: Slice): Slice | undefined => (slice && slice.low <= low ? cut(slice, low, end) : undefined);
    joined.push(a === b ? (a as Slice) : join(piece(a), piece(b)));
    if (a && endOf(a) <= end) i++;
    if (b && endOf(b) <= end) j++;
    at = end;
  }
  return joined;
}

function choice(condition: Term, a: Slice | undefined, b: Slice | undefined, written: Term): Slice {
  const { low, term } = (a ?? b) as Slice;
  return { low, term: a && b ? t.ite(condition, a.term, b.term) : term, written };
}

/** `as` where the condition holds, else `bs`. */
export function mergeSlices(condition: Term, as: Slices, bs: Slices): Slices {
  return zip(as, bs, (a, b) => choice(condition, a, b, t.ite(condition, a?.written ?? t.FALSE, b?.written ?? t.FALSE)));
}

/** The effect of `earlier` and then `later`. */
export function overlay(earlier: Slices, later: Slices): Slices {
  if (earlier.length === 0 || later.length === 0) return later.length > 0 ? later : earlier;
  const [low, end] = [later[0].low, endOf(later[later.length - 1])];
  const [from, to] = [firstReaching(earlier, low), firstReaching(earlier, end) + 1];
  const touched = earlier.slice(from, to);
  const join = (a: Slice | undefined, b: Slice | undefined): Slice => {
    const written = a?.written ?? t.FALSE;
    return choice(written, a, b, t.or(written, b?.written ?? t.FALSE));
  };
  const replaces = later.length === 1 && later[0].written === t.TRUE;
  const middle = replaces
    ? [...within(touched, 0, low), later[0], ...within(touched, end, Infinity)]
    : zip(later, touched, join);
  return earlier.slice(0, from).concat(middle, earlier.slice(to));
}

/** The same assignments, made only where `condition` holds. */
export const provided = (condition: Term, slices: Slices): Slices => mergeSlices(condition, slices, []);
