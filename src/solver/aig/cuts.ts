// Priority cuts: for each gate, the few best sets of at most four nodes that determine it, each with its truth table.
// After Mishchenko, Cho, Chatterjee and Brayton, "Combinational and Sequential Mapping with Priority Cuts".
import type { Literal } from './aig.ts';
import { ALWAYS, dependsOn, swapWithNext, VARIABLE } from './truth.ts';

/** A cut is a run of this many numbers: its size, its table, and its leaves in rising order. */
export const CUT = 6;
export const TABLE = 1;
export const LEAVES = 2;

/** Lower is better. */
export type Rank = (cuts: Int32Array, cut: number) => number;

export class Cuts {
  /** The cuts of recent gates, best first, and after them the gate as its own leaf. */
  readonly data: Int32Array;
  /** The rank of the best cut of the latest gate. */
  best = 0;
  private readonly kept: number;
  private readonly window: number;
  private readonly owners: Int32Array;
  private readonly counts: Uint8Array;
  private readonly ranks: Float64Array;
  /** Where a candidate is built. Two cuts for fanins without any follow it. */
  private readonly scratch: number;

  /** Keeps `kept` cuts a gate, for about the last `window` gates, which is a power of two. */
  constructor(kept: number, window: number) {
    this.kept = kept;
    this.window = window;
    this.scratch = window * (kept + 1) * CUT;
    this.data = new Int32Array(this.scratch + 3 * CUT);
    this.owners = new Int32Array(window);
    this.counts = new Uint8Array(window);
    this.ranks = new Float64Array(kept + 1);
  }

  /** Where the cuts of a gate start in `data`. */
  first(node: number): number {
    return (node & (this.window - 1)) * (this.kept + 1) * CUT;
  }

  /** How many cuts the gate has, not counting itself. */
  count(node: number): number {
    const slot = node & (this.window - 1);
    return this.owners[slot] === node ? this.counts[slot] : 0;
  }

  /** From now on, cuts end at this node. */
  forget(node: number): void {
    if (this.count(node) > 0) this.owners[node & (this.window - 1)] = 0;
  }

  /** Finds the cuts of `node`, the conjunction of `a` and `b`, from those of its fanins. */
  compute(node: number, a: Literal, b: Literal, rank: Rank): void {
    const slot = node & (this.window - 1);
    this.owners[slot] = 0;
    const firstA = this.faninCuts(a >> 1, 1);
    const firstB = this.faninCuts(b >> 1, 2);
    const lastA = firstA + this.count(a >> 1) * CUT;
    const lastB = firstB + this.count(b >> 1) * CUT;
    const first = this.first(node);
    let count = 0;
    for (let cutA = firstA; cutA <= lastA; cutA += CUT) {
      for (let cutB = firstB; cutB <= lastB; cutB += CUT) {
        if (this.merge(cutA, a & 1, cutB, b & 1)) count = this.insert(first, count, rank(this.data, this.scratch));
      }
    }
    this.writeTrivial(first + count * CUT, node);
    this.owners[slot] = node;
    this.counts[slot] = count;
    this.best = this.ranks[0];
  }

  private faninCuts(node: number, spare: number): number {
    return this.count(node) > 0 ? this.first(node) : this.writeTrivial(this.scratch + spare * CUT, node);
  }

  private writeTrivial(cut: number, node: number): number {
    this.data[cut] = 1;
    this.data[cut + TABLE] = VARIABLE[0];
    this.data[cut + LEAVES] = node;
    return cut;
  }

  /** Builds the candidate from two cuts, unless they have more than four leaves between them. */
  private merge(cutA: number, negateA: number, cutB: number, negateB: number): boolean {
    const { data, scratch } = this;
    const endA = cutA + LEAVES + data[cutA];
    const endB = cutB + LEAVES + data[cutB];
    let size = 0;
    let placesA = 0;
    let placesB = 0;
    for (let i = cutA + LEAVES, j = cutB + LEAVES; i < endA || j < endB; size++) {
      if (size === 4) return false;
      const leaf = j === endB || (i < endA && data[i] < data[j]) ? data[i] : data[j];
      data[scratch + LEAVES + size] = leaf;
      if (i < endA && data[i] === leaf) {
        placesA |= 1 << size;
        i++;
      }
      if (j < endB && data[j] === leaf) {
        placesB |= 1 << size;
        j++;
      }
    }
    const tableA = spread(data[cutA + TABLE], data[cutA], placesA) ^ (negateA * ALWAYS);
    let table = tableA & (spread(data[cutB + TABLE], data[cutB], placesB) ^ (negateB * ALWAYS));
    for (let leaf = size - 1; leaf >= 0; leaf--) {
      if (dependsOn(table, leaf)) continue;
      size--;
      for (let i = leaf; i < size; i++) {
        table = swapWithNext(table, i);
        data[scratch + LEAVES + i] = data[scratch + LEAVES + i + 1];
      }
    }
    data[scratch] = size;
    data[scratch + TABLE] = table;
    return true;
  }

  /** Puts the candidate in its place among `count` cuts, and returns how many there are then. */
  private insert(first: number, count: number, rank: number): number {
    const { data, ranks, scratch } = this;
    let place = count;
    while (place > 0 && ranks[place - 1] > rank) place--;
    if (place === this.kept) return count;
    for (let i = 0; i < count; i++) if (this.sameLeaves(first + i * CUT, scratch)) return count;
    for (let i = count; i > place; i--) ranks[i] = ranks[i - 1];
    ranks[place] = rank;
    const cut = first + place * CUT;
    for (let i = first + count * CUT - 1; i >= cut; i--) data[i + CUT] = data[i];
    for (let i = 0; i < CUT; i++) data[cut + i] = data[scratch + i];
    return Math.min(count + 1, this.kept);
  }

  private sameLeaves(cutA: number, cutB: number): boolean {
    const { data } = this;
    if (data[cutA] !== data[cutB]) return false;
    for (let i = LEAVES; i < LEAVES + data[cutA]; i++) if (data[cutA + i] !== data[cutB + i]) return false;
    return true;
  }
}

/** Moves the `size` variables of a table, in order, to the set bits of `places`. */
function spread(table: number, size: number, places: number): number {
  let result = table;
  for (let place = 3, variable = size - 1; variable >= 0 && place > variable; place--) {
    if (!(places & (1 << place))) continue;
    for (let i = variable; i < place; i++) result = swapWithNext(result, i);
    variable--;
  }
  return result;
}
