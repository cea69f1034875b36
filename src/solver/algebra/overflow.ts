// An adder that is known not to overflow has no gate for its last carry, so nothing cancels the product in its last
// exclusive or. But one combination of that gate's inputs never occurs, and on the other three it is linear.
import { boundsOf } from '../../term/interval.ts';
import type { Literal } from '../aig/aig.ts';
import { constantWord, lessThan } from '../aig/words.ts';
import type { Adders } from './adders.ts';
import { type Cell, cellOfTable } from './cell.ts';
import { gatesUnder, type Network } from './network.ts';
import { type Signatures, WORDS } from './signatures.ts';
import type { Allowance, Tools } from './tools.ts';
import { solveWindow } from './window.ts';

const WINDOW = { nodes: 20_000, conflicts: 10_000 };

/** The pairs of literals, one of each leaf, that were never true together in simulation. */
function unseenInputs(signatures: Signatures, [x, y]: readonly number[]): Literal[][] {
  const pairs = [0, 1, 2, 3].map((flips) => [x * 2 + (flips & 1), y * 2 + (flips >> 1)]);
  const words = Array.from({ length: WORDS }, (_, word) => word);
  return pairs.filter(([a, b]) => words.every((word) => (signatures.runs(a, word) & signatures.runs(b, word)) === 0));
}

/** A linear cell that agrees with `cell` unless both literals, one of each leaf in order, are true. */
function linearCell({ leaves, coefficients }: Cell, [a, b]: readonly Literal[]): Cell {
  const [constant, x, y, both] = coefficients;
  const excluded = 3 ^ (a & 1) ^ ((b & 1) << 1);
  const values = Int32Array.of(constant, constant + x, constant + y, constant + x + y + both);
  values[excluded] = values[excluded ^ 1] + values[excluded ^ 2] - values[excluded ^ 3];
  return cellOfTable(leaves, values);
}

/** Literals that are always true, and bound the products under `roots`. SAT then need not look into those. */
function productBounds({ aig, words }: Network, roots: readonly Literal[]): Literal[] {
  const beneath = new Set<number>();
  gatesUnder(aig, roots, beneath);
  return [...words]
    .filter(([{ op }, word]) => op === 'mul' && word.some((bit) => beneath.has(bit >> 1)))
    .map(([term, word]) => lessThan(aig, constantWord(term.width, boundsOf(term).max), word) ^ 1);
}

export class OverflowFinder {
  private readonly network: Network;
  private readonly adders: Adders;
  private readonly signatures: Signatures;
  private readonly tools: Tools;
  private readonly allowance: Allowance;
  private readonly known = new Map<number, Cell | undefined>();

  constructor(network: Network, adders: Adders, signatures: Signatures, tools: Tools, allowance: Allowance) {
    this.network = network;
    this.adders = adders;
    this.signatures = signatures;
    this.tools = tools;
    this.allowance = allowance;
  }

  /** Undefined unless the node is a sum whose carry is never set. */
  linearCellOf(node: number): Cell | undefined {
    if (!this.known.has(node)) this.known.set(node, this.network.linear.get(node) ?? this.search(node));
    return this.known.get(node);
  }

  private search(node: number): Cell | undefined {
    const half = this.adders.roles.get(node)?.find(({ isSum, cell }) => isSum && cell.leaves.length === 2)?.cell;
    const never = half && unseenInputs(this.signatures, half.leaves).find((pair) => this.isImpossible(pair));
    return never && linearCell(half, never);
  }

  private isImpossible(literals: readonly Literal[]): boolean {
    const { network, allowance } = this;
    if (allowance.overflows <= 0) return false;
    const clauses = [...literals, ...productBounds(network, literals)].map((literal) => [literal]);
    const isEdge = (node: number): boolean => network.operatorOf(node) === 'mul';
    const { answer } = solveWindow(network.aig, this.tools.makeSat, clauses, { ...WINDOW, isEdge });
    allowance.overflows += answer === 'unsat' ? 1 / 16 : answer === 'sat' ? -1 / 32 : -1;
    return answer === 'unsat';
  }
}
