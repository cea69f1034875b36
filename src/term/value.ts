// Concrete values: an unsigned bigint for a bit-vector, an `ArrayValue` for an array.
import type { Sort } from './term.ts';

export type Value = bigint | ArrayValue;

/** Values of variables, by name. Whoever reads one takes a missing variable as zero. */
export type Assignment = Map<string, Value>;

/** The latest change to an array, over the array as it was before. */
type Change =
  | { base: ArrayValue; index: bigint; value: bigint }
  | { base: ArrayValue; index: bigint; source: ArrayValue; sourceIndex: bigint; count: bigint };

export interface Stretch {
  start: bigint;
  count: bigint;
}

/** Longer chains of writes are folded into a Map, which keeps both reading and writing cheap. */
const LONGEST_CHAIN = 64;

/** An immutable array: `cells` over a `fill`, or a change to another array. A copy stays lazy, so it may be huge. */
export class ArrayValue {
  readonly indexWidth: number;
  private readonly fill: bigint;
  private readonly cells?: ReadonlyMap<bigint, bigint>;
  private change?: Change;
  /** What lies beneath `cells`, where that is a copy and not the fill. */
  private beneath?: ArrayValue;
  private chain = 0;

  constructor(indexWidth: number, fill: bigint, cells?: ReadonlyMap<bigint, bigint>) {
    this.indexWidth = indexWidth;
    this.fill = fill;
    this.cells = cells;
  }

  read(index: bigint): bigint {
    let array: ArrayValue = this;
    let at = index;
    for (;;) {
      const { change, cells, beneath } = array;
      if (!change) {
        const value = cells?.get(at);
        if (value !== undefined || !beneath) return value ?? array.fill;
        array = beneath;
      } else if ('value' in change) {
        if (change.index === at) return change.value;
        array = change.base;
      } else {
        const distance = BigInt.asUintN(this.indexWidth, at - change.index);
        array = distance < change.count ? change.source : change.base;
        if (distance < change.count) at = BigInt.asUintN(this.indexWidth, change.sourceIndex + distance);
      }
    }
  }

  write(index: bigint, value: bigint): ArrayValue {
    const base = this.chain >= LONGEST_CHAIN ? this.folded() : this;
    const array = base.changed({ base, index, value });
    array.chain = base.chain + 1;
    return array;
  }

  copy(index: bigint, source: ArrayValue, sourceIndex: bigint, count: bigint): ArrayValue {
    return this.changed({ base: this, index, source, sourceIndex, count });
  }

  /** The array as a fill and the cells that differ from it. This spells out every copy of something else. */
  table(): { fill: bigint; cells: Map<bigint, bigint> } {
    const cells = new Map<bigint, bigint>();
    for (const { start, count } of this.stretches([this])) {
      const value = this.read(start);
      for (let i = 0n; value !== this.fill && i < count; i++) cells.set(start + i, value);
    }
    return { fill: this.fill, cells };
  }

  equals(other: ArrayValue): boolean {
    return this === other || this.difference(other) === undefined;
  }

  /** A stretch over which each array is constant and the two differ. */
  difference(other: ArrayValue): Stretch | undefined {
    return this.stretches([this, other]).find(({ start }) => this.read(start) !== other.read(start));
  }

  /** All indices, in stretches that no write and no copy in these arrays divides. */
  private stretches(arrays: readonly ArrayValue[]): Stretch[] {
    const known = new Map<ArrayValue, Set<bigint>>();
    for (const stack = [...arrays]; stack.length > 0; ) {
      const top = stack[stack.length - 1];
      const found = known.get(top) ?? top.boundaries(known);
      if (found instanceof Set) known.set(stack.pop() as ArrayValue, found);
      else for (const source of found) stack.push(source);
    }
    const starts = [...new Set(arrays.flatMap((array) => [...(known.get(array) as Set<bigint>)]))];
    starts.sort((a, b) => (a < b ? -1 : 1));
    return starts.map((start, i) => ({ start, count: (starts[i + 1] ?? 1n << BigInt(this.indexWidth)) - start }));
  }

  /** The indices at which a stretch starts; or the sources of copies for which those must be known first. */
  private boundaries(known: ReadonlyMap<ArrayValue, Set<bigint>>): Set<bigint> | ArrayValue[] {
    const wrap = (index: bigint): bigint => BigInt.asUintN(this.indexWidth, index);
    const starts = new Set([0n]);
    const missing: ArrayValue[] = [];
    for (let array: ArrayValue | undefined = this; array; array = array.change?.base ?? array.beneath) {
      const { cells, change } = array;
      const below = known.get(array);
      for (const start of below ?? []) starts.add(start);
      if (below) break;
      for (const index of cells?.keys() ?? []) starts.add(index).add(wrap(index + 1n));
      if (change) starts.add(change.index).add(wrap(change.index + ('count' in change ? change.count : 1n)));
      if (!change || 'value' in change) continue;
      if (!known.has(change.source)) missing.push(change.source);
      for (const start of known.get(change.source) ?? []) {
        const distance = wrap(start - change.sourceIndex);
        if (distance < change.count) starts.add(wrap(change.index + distance));
      }
    }
    return missing.length > 0 ? missing : starts;
  }

  private changed(change: Change): ArrayValue {
    const array = new ArrayValue(this.indexWidth, this.fill);
    array.change = change;
    return array;
  }

  private folded(): ArrayValue {
    const writes: [bigint, bigint][] = [];
    let bottom: ArrayValue = this;
    while (bottom.change && 'value' in bottom.change) {
      writes.push([bottom.change.index, bottom.change.value]);
      bottom = bottom.change.base;
    }
    const cells = new Map(bottom.cells);
    for (const [index, value] of writes.reverse()) cells.set(index, value);
    const array = new ArrayValue(this.indexWidth, this.fill, cells);
    array.beneath = bottom.change ? bottom : bottom.beneath;
    return array;
  }
}

export function zeroValue(sort: Sort): Value {
  return sort.indexWidth > 0 ? new ArrayValue(sort.indexWidth, 0n) : 0n;
}

export function sameValue(a: Value, b: Value): boolean {
  return typeof a === 'bigint' || typeof b === 'bigint' ? a === b : a.equals(b);
}

const COMMON_MASKS = Array.from({ length: 129 }, (_, width) => (1n << BigInt(width)) - 1n);

/** `width` one bits. */
export function mask(width: number): bigint {
  return width < COMMON_MASKS.length ? COMMON_MASKS[width] : (1n << BigInt(width)) - 1n;
}

/** How many bits a natural number needs. */
export function bitLength(value: bigint): number {
  return value <= 0xffffffffn ? 32 - Math.clz32(Number(value)) : value.toString(2).length;
}
