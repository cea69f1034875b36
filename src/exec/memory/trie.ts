// A persistent map from small numbers, as a radix tree. A node is changed in place by its owner and copied by anyone
// else, so a run that does not fork pays for no copies, and two maps are compared by the nodes that they do not share.
export interface Trie<T> {
  readonly owner: number;
  /** How many low bits of a key the children decide. A leaf has 0, and holds the values. */
  readonly shift: number;
  readonly slots: (Trie<T> | T | undefined)[];
}

const BITS = 5;
const WIDTH = 1 << BITS;

/** Every key is below this. */
export const KEY_LIMIT = 2 ** 30;

let owners = 0;

/** Whoever takes a new owner freezes all the nodes that they have made so far. */
export const newOwner = (): number => ++owners;

export const EMPTY: Trie<never> = { owner: 0, shift: 0, slots: [] };

export function get<T>(trie: Trie<T>, key: number): T | undefined {
  if (key >= KEY_LIMIT || key >>> trie.shift >= WIDTH) return undefined;
  let node: Trie<T> | undefined = trie;
  while (node && node.shift > 0) node = node.slots[(key >>> node.shift) & (WIDTH - 1)] as Trie<T> | undefined;
  return node?.slots[key & (WIDTH - 1)] as T | undefined;
}

function taller<T>(trie: Trie<T>, owner: number): Trie<T> {
  return { owner, shift: trie.shift + BITS, slots: [trie] };
}

function owned<T>(node: Trie<T> | undefined, shift: number, owner: number): Trie<T> {
  return node?.owner === owner ? node : { owner, shift, slots: node ? node.slots.slice() : [] };
}

/** Gives one value to the keys from `from` up to, but not including, `to`. */
export function set<T>(trie: Trie<T>, from: number, to: number, value: T | undefined, owner: number): Trie<T> {
  let root = trie;
  while ((to - 1) >>> root.shift >= WIDTH) root = taller(root, owner);
  root = owned(root, root.shift, owner);
  for (let key = from; key < to; ) {
    let node = root;
    while (node.shift > 0) {
      const slot = (key >>> node.shift) & (WIDTH - 1);
      const child = owned(node.slots[slot] as Trie<T> | undefined, node.shift - BITS, owner);
      node.slots[slot] = child;
      node = child;
    }
    do node.slots[key++ & (WIDTH - 1)] = value;
    while (key < to && key % WIDTH !== 0);
  }
  return root;
}

/** Keys in a row over which neither of two maps changes. */
export interface Run<T> {
  from: number;
  to: number;
  a: T | undefined;
  b: T | undefined;
}

/** Where two maps differ, in rising order. */
export function differences<T>(first: Trie<T>, second: Trie<T>): Run<T>[] {
  const runs: Run<T>[] = [];
  const visit = (x: Trie<T> | undefined, y: Trie<T> | undefined, shift: number, start: number): void => {
    const length = Math.max(x?.slots.length ?? 0, y?.slots.length ?? 0);
    for (let slot = 0; slot < length; slot++) {
      const a = x?.slots[slot];
      const b = y?.slots[slot];
      if (a === b) continue;
      const key = start + (slot << shift);
      const last = runs[runs.length - 1];
      if (shift > 0) visit(a as Trie<T> | undefined, b as Trie<T> | undefined, shift - BITS, key);
      else if (last?.to === key && last.a === a && last.b === b) last.to++;
      else runs.push({ from: key, to: key + 1, a: a as T | undefined, b: b as T | undefined });
    }
  };
  let [x, y] = [first, second];
  while (x.shift < y.shift) x = taller(x, 0);
  while (y.shift < x.shift) y = taller(y, 0);
  if (x !== y) visit(x, y, x.shift, 0);
  return runs;
}

export function entries<T>(trie: Trie<T>): { from: number; to: number; value: T }[] {
  return differences(trie, EMPTY).map(({ from, to, a }) => ({ from, to, value: a as T }));
}
