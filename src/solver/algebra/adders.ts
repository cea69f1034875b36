// Finds adders in a graph of gates, however they were written: a full adder is a parity and a majority of the same
// three nodes. When both outputs are cells over those three, their products cancel at once in a weighted sum. After
// Mahzoon, Große and Drechsler, "RevSCA: Using Reverse Engineering to Bring Light into Backward Rewriting".
import { type Aig, FALSE, type Literal } from '../aig/aig.ts';
import { CUT, Cuts, LEAVES, TABLE } from '../aig/cuts.ts';
import { type Cell, cellOf, cellOfTable, majority } from './cell.ts';

/** `output` is the exclusive or of two or three nodes. */
export interface Parity {
  output: Literal;
  leaves: number[];
}

/** One way to read a node as an output of an adder. */
export interface Role {
  cell: Cell;
  isSum: boolean;
  /** The same for all outputs over the same leaves. */
  adder: string;
}

export interface Adders {
  /** Every way in which each node was seen to be a sum or a carry. */
  roles: Map<number, Role[]>;
  /** The cells of parities and majorities. */
  cells: Map<number, Cell>;
  parities: Parity[];
  /** The nodes that are the sum of a full adder. */
  sums: Set<number>;
  /** The leaves of each parity, joined. */
  summands: Set<string>;
}

const tableOf = (value: (m: number) => number): number =>
  [0, 1, 2, 3, 4, 5, 6, 7].reduce((table, m) => table | (value(m) << m), 0);

/** With every choice of negated inputs, which includes a negated output. */
const MAJORITIES = new Set(
  Array.from({ length: 8 }, (_, flips) => tableOf((m) => majority([0, 1, 2].map((i) => ((m ^ flips) >> i) & 1)))),
);
const PARITIES = new Set([0x66, 0x99, 0x96, 0x69]);

const KEPT_CUTS = 12;
const LARGEST_WINDOW = 1 << 16;

function cellOfCut(leaves: number[], table: number, adder: boolean): Cell {
  return cellOfTable(
    leaves,
    Int32Array.from({ length: 1 << leaves.length }, (_, m) => (table >> m) & 1),
    adder,
  );
}

export function findAdders(aig: Aig): Adders {
  const cuts = new Cuts(KEPT_CUTS, Math.min(LARGEST_WINDOW, 2 ** Math.ceil(Math.log2(aig.size))));
  const { data } = cuts;
  const parities: Parity[] = [];
  const majorities: { node: number; leaves: number[]; table: number }[] = [];
  const bySize = (all: Int32Array, cut: number): number => all[cut];
  for (let node = 1; node < aig.size; node++) {
    if (!aig.isGate(node)) continue;
    cuts.compute(node, aig.left[node], aig.right[node], bySize);
    for (let i = 0, cut = cuts.first(node); i < cuts.count(node) && data[cut] < 4; i++, cut += CUT) {
      const table = data[cut + TABLE] & 0xff;
      if (!PARITIES.has(table) && !MAJORITIES.has(table)) continue;
      const leaves = Array.from(data.subarray(cut + LEAVES, cut + LEAVES + data[cut]));
      if (PARITIES.has(table)) parities.push({ output: node * 2 + (table & 1), leaves });
      else majorities.push({ node, leaves, table });
    }
  }
  const summands = new Set(parities.map(({ leaves }) => leaves.join()));
  const cells = new Map<number, Cell>();
  for (const { node, leaves, table } of majorities) {
    if (!cells.get(node)?.adder) cells.set(node, cellOfCut(leaves, table, summands.has(leaves.join())));
  }
  const adders = { roles: new Map<number, Role[]>(), cells, parities, summands, sums: new Set<number>() };
  for (const { node, leaves, table } of majorities) {
    if (summands.has(leaves.join())) addRole(adders, node, cellOfCut(leaves, table, true), false);
  }
  for (let node = 1; node < aig.size; node++) {
    const fanins = [aig.left[node], aig.right[node]];
    if (!aig.isGate(node) || !summands.has(fanins.map((fanin) => fanin >> 1).join())) continue;
    addRole(adders, node, cellOf(node * 2, [...fanins, FALSE], majority), false);
  }
  const carried = new Set(majorities.map(({ leaves }) => leaves.join()));
  for (const each of parities) {
    if (each.leaves.length === 2) addRole(adders, each.output >> 1, parityCell(each, false), true);
    if (carried.has(each.leaves.join())) defineSum(adders, each);
    else if (!cells.has(each.output >> 1)) cells.set(each.output >> 1, parityCell(each, false));
  }
  return adders;
}

function parityCell({ output, leaves }: Parity, adder: boolean): Cell {
  return cellOfCut(leaves, output & 1 ? 0x69 : 0x96, adder);
}

export function addRole({ roles }: Adders, node: number, cell: Cell, isSum: boolean): void {
  const adder = cell.leaves.toSorted((a, b) => a - b).join();
  const known = roles.get(node) ?? [];
  if (!known.some((role) => role.adder === adder)) roles.set(node, [...known, { cell, isSum, adder }]);
}

/** Makes a parity the sum of an adder over its leaves. */
export function defineSum(adders: Adders, sum: Parity): void {
  const { cells, sums } = adders;
  const full = sum.leaves.length === 3;
  addRole(adders, sum.output >> 1, parityCell(sum, full), true);
  if (!full && sums.has(sum.output >> 1)) return;
  cells.set(sum.output >> 1, parityCell(sum, full));
  if (full) sums.add(sum.output >> 1);
}

/** For each node, the most full adders on a chain of exclusive ors that ends in it. */
export function adderDepths({ parities, sums }: Adders): Map<number, number> {
  const depths = new Map<number, number>();
  for (const { output, leaves } of parities) {
    const beneath = Math.max(...leaves.map((leaf) => depths.get(leaf) ?? 0));
    depths.set(output >> 1, Math.max(depths.get(output >> 1) ?? 0, beneath + Number(sums.has(output >> 1))));
  }
  return depths;
}
