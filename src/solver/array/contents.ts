// The contents of the array variables in one model: the cells that reads have fixed, and those that equalities join.
import type { Term } from '../../term/term.ts';
import { ArrayValue } from '../../term/value.ts';

/** A cell of an array variable; without an address, all the cells that nothing touches. */
export interface Place {
  array: Term;
  index: Term | undefined;
  address: bigint | undefined;
}

/** The first read that came to a cell, and the index by which it came. */
export interface Claim {
  value: bigint;
  reader: Term;
  index: Term;
}

/** A set of cells that must be equal, as a node of a union-find forest. */
interface Group {
  value?: bigint;
  parent?: Group;
}

function inner<K, V>(maps: Map<Term, Map<K, V>>, array: Term): Map<K, V> {
  const map = maps.get(array) ?? new Map<K, V>();
  maps.set(array, map);
  return map;
}

function rootOf(group: Group): Group {
  let root = group;
  while (root.parent) root = root.parent;
  if (root !== group) group.parent = root;
  return root;
}

export class Contents {
  private readonly claims = new Map<Term, Map<bigint | undefined, Claim>>();
  private readonly groups = new Map<Term, Map<bigint | undefined, Group>>();
  private readonly ranges: { array: Term; start: bigint; count: bigint; value: bigint }[] = [];

  /** Gives the cell this value unless it has one, and returns the claim that stands. */
  claim({ array, index, address }: Place, value: bigint, reader: Term): Claim {
    const cells = inner(this.claims, array);
    const claim = cells.get(address) ?? { value, reader, index: index as Term };
    cells.set(address, claim);
    return claim;
  }

  /** The addresses claimed in arrays with this width of index, each with a term that has that value. */
  indices(indexWidth: number): Map<bigint, Term> {
    const indices = new Map<bigint, Term>();
    for (const [array, cells] of this.claims) {
      if (array.indexWidth === indexWidth)
        for (const [address, { index }] of cells) indices.set(address as bigint, index);
    }
    return indices;
  }

  /** Makes two cells or values equal. False if they already differ. */
  join(a: bigint | Place, b: bigint | Place): boolean {
    const [x, y] = [this.groupOf(a), this.groupOf(b)];
    if (x.value !== undefined && y.value !== undefined) return x.value === y.value;
    if (x.value !== undefined) y.parent = x;
    else if (x !== y) x.parent = y;
    return true;
  }

  /** Whether neither a read nor a range has given the cell its value. */
  isFree({ array, address = 0n }: Place): boolean {
    const covers = this.ranges.some(
      (range) => range.array === array && address >= range.start && address < range.start + range.count,
    );
    return !covers && !this.claims.get(array)?.has(address);
  }

  fillRange({ array, address = 0n }: Place, count: bigint, value: bigint): void {
    this.ranges.push({ array, start: address, count, value });
  }

  /** Undoes every `join` and `fillRange`. */
  separate(): void {
    this.groups.clear();
    this.ranges.length = 0;
  }

  valueOf(array: Term): ArrayValue {
    const cells = new Map<bigint, bigint>();
    let fill = 0n;
    for (const [address, { value }] of inner(this.claims, array)) cells.set(address as bigint, value);
    for (const [address, group] of inner(this.groups, array)) {
      const value = rootOf(group).value ?? 0n;
      if (address === undefined) fill = value;
      else cells.set(address, value);
    }
    return this.ranges
      .filter((range) => range.array === array)
      .reduce(
        (below, { start, count, value }) => below.copy(start, new ArrayValue(array.indexWidth, value), 0n, count),
        new ArrayValue(array.indexWidth, fill, cells),
      );
  }

  private groupOf(end: bigint | Place): Group {
    if (typeof end === 'bigint') return { value: end };
    const groups = inner(this.groups, end.array);
    const group = groups.get(end.address) ?? { value: this.claims.get(end.array)?.get(end.address)?.value };
    groups.set(end.address, group);
    return rootOf(group);
  }
}
