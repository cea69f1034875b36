// Cells for the logic between adders, such as the partial products of a Booth multiplier. A cell takes in the gates
// that only its node uses, and reaches further where paths meet again. A chain of multiplexers then depends on the few
// bits that their select lines decode, and its polynomial knows that those lines exclude each other.
import type { Aig } from '../aig/aig.ts';
import { type Cell, cellOfTable } from './cell.ts';

const MOST_LEAVES = 8;
/** How wide and how far the search for a smaller cut may go. */
const WIDEST_SEARCH = 16;
const LONGEST_SEARCH = 80;

/** How many cells and gates use each node. The gates inside `cells` do not count, as they will never be looked at. */
export function countFanouts(aig: Aig, cells: ReadonlyMap<number, Cell>): Int32Array {
  const fanouts = new Int32Array(aig.size);
  const isFanin = new Uint8Array(aig.size);
  for (let node = aig.size - 1; node > 0; node--) {
    if (!aig.isGate(node)) continue;
    const fanins = [aig.left[node] >> 1, aig.right[node] >> 1];
    for (const fanin of fanins) isFanin[fanin] = 1;
    if (fanouts[node] > 0 || !isFanin[node]) for (const leaf of cells.get(node)?.leaves ?? fanins) fanouts[leaf]++;
  }
  return fanouts;
}

/** The cell of a gate. It does not look into a node for which `isOpaque` holds. */
export function glueCell(aig: Aig, root: number, fanouts: Int32Array, isOpaque: (node: number) => boolean): Cell {
  const faninsOf = (node: number): number[] => [aig.left[node] >> 1, aig.right[node] >> 1];
  const leaves = new Set(faninsOf(root));
  const inside = new Set([root]);
  const growth = (leaf: number): number => faninsOf(leaf).filter((n) => !leaves.has(n) && !inside.has(n)).length - 1;
  let best = [...leaves];
  for (let step = 0, sharing = false; step < LONGEST_SEARCH && leaves.size <= WIDEST_SEARCH; step++) {
    const open = [...leaves].filter((leaf) => aig.isGate(leaf) && !isOpaque(leaf));
    const owned: number | undefined = sharing ? undefined : open.find((leaf) => fanouts[leaf] === 1);
    sharing = owned === undefined;
    if (open.length === 0 || (sharing && best.length <= 2)) break;
    const next = owned ?? open.reduce((a, b) => ((growth(a) - growth(b) || b - a) <= 0 ? a : b));
    leaves.delete(next);
    inside.add(next);
    for (const fanin of faninsOf(next)) if (!inside.has(fanin)) leaves.add(fanin);
    if (sharing ? leaves.size < best.length : leaves.size <= MOST_LEAVES) best = [...leaves];
  }
  return cellOfTable(best, tabulate(aig, root, best));
}

/** Precondition: every path from an input to `root` passes one of `leaves`, and few gates lie between. */
function tabulate(aig: Aig, root: number, leaves: readonly number[]): Int32Array {
  const values = new Int32Array(1 << leaves.length);
  for (let from = 0; from < values.length; from += 32) {
    const known = new Map(leaves.map((leaf, i) => [leaf, i < 5 ? COLUMNS[i] : -((from >> i) & 1)]));
    const valueOfLiteral = (literal: number): number => {
      const node = literal >> 1;
      if (!known.has(node)) known.set(node, valueOfLiteral(aig.left[node]) & valueOfLiteral(aig.right[node]));
      return (known.get(node) as number) ^ -(literal & 1);
    };
    const rows = valueOfLiteral(root * 2);
    for (let m = from; m < Math.min(from + 32, values.length); m++) values[m] = (rows >> (m & 31)) & 1;
  }
  return values;
}

/** The truth tables of five variables. */
const COLUMNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
