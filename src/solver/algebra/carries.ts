// Fast adders, read as ripple-carry adders. Their look-ahead logic makes polynomials explode, but each of their carries
// is still the majority of the column before it. Simulation suggests which, SAT proves it within the adder, and the
// carry gets the cell of that majority. Kaufmann, Biere and Kauers replace the final adder of a multiplier to the same
// end in "Verifying Large Multipliers by Combining SAT and Computer Algebra"; this finds adders anywhere.
import { type Aig, FALSE, type Literal } from '../aig/aig.ts';
import type { Word } from '../aig/words.ts';
import { type Adders, addRole, defineSum, type Parity } from './adders.ts';
import { cellOf, majority, parity } from './cell.ts';
import { gatesUnder, type Network } from './network.ts';
import { SignatureIndex, Signatures } from './signatures.ts';
import type { Allowance, Tools } from './tools.ts';
import { differing, solveWindow } from './window.ts';

/** The carry that goes with `sum` if it is an adder's: the majority of `inputs`, one of them constant in a half adder. */
interface Carry {
  sum: Parity;
  inputs: Literal[];
}

const WINDOW = { nodes: 4000, conflicts: 5000 };
/** How many wrong guesses one that SAT cannot decide counts as. */
const UNDECIDED = 30;
const MOST_GUESSES = 6;
/** How many nodes under an output to search for the exclusive or of its column. */
const NEARBY = 300;

export class CarryFinder {
  private readonly network: Network;
  private readonly aig: Aig;
  private readonly adders: Adders;
  private readonly signatures: Signatures;
  private readonly tools: Tools;
  private readonly carries = new SignatureIndex<Carry>();
  private readonly halves = new Map<number, Parity>();
  private readonly summands = new Set<number>();
  private readonly visited = new Set<number>();
  private readonly explained = new Set<number>();
  private readonly tried = new Set<number>();
  private readonly allowance: Allowance;

  constructor(network: Network, adders: Adders, tools: Tools, allowance: Allowance) {
    this.network = network;
    this.allowance = allowance;
    this.aig = network.aig;
    this.adders = adders;
    // Products seldom have the long runs of ones that make carries travel, and the proofs here leave them free anyway.
    const products = [...network.words.keys()].filter(({ op }) => op === 'mul');
    this.signatures = new Signatures(network, products);
    this.tools = tools;
    for (const sum of adders.parities) {
      this.expectCarry(sum);
      if (sum.leaves.length === 2) this.halves.set(sum.output >> 1, sum);
      for (const leaf of sum.leaves) this.summands.add(leaf);
    }
  }

  /** Gives cells to the look-ahead carries under `word`, and to those of its bits that a carry selects. */
  recover(word: Word): void {
    for (const [i, bit] of word.entries()) {
      for (const node of gatesUnder(this.aig, [bit], this.visited)) {
        if (node !== bit >> 1 && this.summands.has(node) && this.isNew(node)) this.recoverCarry(node);
      }
      if (this.isNew(bit >> 1) && !this.recoverCarry(bit >> 1)) this.recoverSum(bit >> 1, word[i - 1] >> 1);
    }
  }

  private isNew(node: number): boolean {
    if (!this.aig.isGate(node) || this.network.operatorOf(node) || this.tried.has(node) || this.adders.cells.has(node))
      return false;
    this.tried.add(node);
    return this.signatures.stuckAt(node) === undefined;
  }

  private expectCarry(sum: Parity): void {
    const [x, y, z = FALSE] = sum.leaves.map((leaf) => leaf * 2);
    for (let flips = 0; flips < 4; flips++) {
      const inputs = [x ^ (flips & 1), y ^ (flips >> 1), z];
      const signature = this.signatures.ofFunction((word) => {
        const a = this.signatures.runs(inputs[0], word);
        const b = this.signatures.runs(inputs[1], word);
        return (a & b) | ((a | b) & this.signatures.runs(z, word));
      });
      this.carries.add(signature, { sum, inputs });
    }
  }

  private build({ inputs: [a, b, c] }: Carry): Literal {
    return this.aig.or(this.aig.and(a, b), this.aig.and(this.aig.or(a, b), c));
  }

  /** The literal of `node` that is proved to equal `other`. Sums are free in the proof, but for those of `column`. */
  private prove(node: number, other: Literal, column?: readonly number[]): Literal | undefined {
    const literal = node * 2 + (this.signatures.of(node * 2) === this.signatures.of(other) ? 0 : 1);
    if (literal === other) return literal;
    if (this.allowance.guesses <= 0) return undefined;
    this.tools.deadline.check();
    const isEdge = (each: number): boolean =>
      this.network.operatorOf(each) === 'mul' ||
      (this.adders.sums.has(each) && !column?.every((leaf) => this.adders.cells.get(each)?.leaves.includes(leaf)));
    const { answer } = solveWindow(this.aig, this.tools.makeSat, differing(literal, other), { ...WINDOW, isEdge });
    this.allowance.guesses += answer === 'unsat' ? MOST_GUESSES : answer === 'sat' ? -1 : -UNDECIDED;
    return answer === 'unsat' ? literal : undefined;
  }

  private define(literal: Literal, { sum, inputs }: Carry): void {
    const cell = cellOf(literal, inputs, majority, sum.leaves.length === 3);
    this.adders.cells.set(literal >> 1, cell);
    addRole(this.adders, literal >> 1, cell, false);
    defineSum(this.adders, sum);
    this.explained.add(sum.output >> 1);
  }

  private recoverCarry(node: number): boolean {
    const guesses = this.guesses(this.signatures.of(node * 2)).filter(({ sum }) => !this.uses(sum.leaves, node));
    for (const carry of guesses) {
      const literal = this.prove(node, this.build(carry));
      if (literal === undefined) continue;
      this.define(literal, carry);
      return true;
    }
    return false;
  }

  /** A carry-select adder has no node for the carry into a column, so this builds the one out of the bit `below`. */
  private recoverSum(node: number, below: number): void {
    const { aig, signatures } = this;
    const columns = this.nearby(node).flatMap((half) =>
      this.carries
        .get(signatures.of(node * 2) ^ signatures.of(half * 2))
        .filter(({ sum }) => sum.output >> 1 === below)
        .map((carry) => ({ half, carry })),
    );
    // Full adders first. The oldest half is the one that the speculative sums share.
    columns.sort((a, b) => b.carry.sum.leaves.length - a.carry.sum.leaves.length || a.half - b.half);
    for (const { half, carry } of columns.slice(0, 2 * MOST_GUESSES)) {
      const carryIn = this.build(carry);
      if (carryIn >> 1 === half || carryIn <= 1) continue;
      const literal = this.prove(node, aig.xor(half * 2, carryIn), this.halves.get(half)?.leaves);
      if (literal === undefined) continue;
      if (!carry.sum.leaves.includes(carryIn >> 1)) this.define(carryIn, carry);
      this.addColumn(literal, half, carryIn);
      return;
    }
  }

  /** Notes that `literal` is `half ^ carryIn`, in a half adder or, if `half` is a parity, perhaps in a full one. */
  private addColumn(literal: Literal, half: number, carryIn: Literal): void {
    this.adders.cells.set(literal >> 1, cellOf(literal, [half * 2, carryIn], parity));
    const output = literal ^ (carryIn & 1);
    const inner = this.halves.get(half);
    if (inner?.leaves.includes(carryIn >> 1)) return;
    this.expectCarry({ output, leaves: [half, carryIn >> 1] });
    if (inner) this.expectCarry({ output: output ^ (inner.output & 1), leaves: [...inner.leaves, carryIn >> 1] });
  }

  /** Whether a cell over `leaves` would put `node` on a cycle, as far as a short search shows. */
  private uses(leaves: readonly number[], node: number): boolean {
    const found = new Set(leaves);
    for (const each of found) {
      if (found.size >= NEARBY) break;
      if (!this.aig.isGate(each)) continue;
      const fanins = [this.aig.left[each] >> 1, this.aig.right[each] >> 1];
      for (const leaf of this.adders.cells.get(each)?.leaves ?? fanins) found.add(leaf);
    }
    return found.has(node);
  }

  /** Where carries mostly propagate, simulation cannot tell columns apart. Those that lack a carry come first. */
  private guesses(signature: number): Carry[] {
    const isExplained = ({ sum }: Carry): number =>
      Number(this.adders.sums.has(sum.output >> 1) || this.explained.has(sum.output >> 1));
    return this.carries
      .get(signature)
      .toSorted((a, b) => isExplained(a) - isExplained(b))
      .slice(0, MOST_GUESSES);
  }

  /** The nodes under `root`, nearest first, on paths through at most one sum. */
  private nearby(root: number): number[] {
    const found = new Map([[root, 1]]);
    for (const [node, allowed] of found) {
      if (found.size >= NEARBY) break;
      const left = allowed - Number(this.adders.sums.has(node));
      if (!this.aig.isGate(node) || left < 0) continue;
      for (const fanin of [this.aig.left[node] >> 1, this.aig.right[node] >> 1])
        if (!found.has(fanin)) found.set(fanin, left);
    }
    return [...found.keys()].slice(1);
  }
}
