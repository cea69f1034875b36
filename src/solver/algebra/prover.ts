// Proves words of one network equal, and remembers the equal nodes so that later proofs stop there.
import { FALSE, type Literal } from '../aig/aig.ts';
import type { Word } from '../aig/words.ts';
import { type Adders, adderDepths, findAdders } from './adders.ts';
import { type Order, rewriteDifference } from './backward.ts';
import { CarryFinder } from './carries.ts';
import { type Cell, cellOf, parity } from './cell.ts';
import { countFanouts, glueCell } from './glue.ts';
import { type Network, withoutExtension } from './network.ts';
import { OverflowFinder } from './overflow.ts';
import { randomWords, type Signatures, simulateAround } from './signatures.ts';
import type { Allowance, Tools } from './tools.ts';
import { differing, type Outcome, solveWindow } from './window.ts';

interface Strategy {
  order: Order;
  /** Most circuits have no fast adder, and looking for one takes longer than the proof. */
  findCarries?: boolean;
  /** A carry that is constant mostly cancels against its sum all the same, so it is folded only as a last resort. */
  foldConstants?: boolean;
  /** Looks for sums whose carry was left out because it is never set. */
  findOverflows?: boolean;
  /** Rows that select among many multiples, as in radix 8, make large polynomials that cancel late. */
  patience?: number;
}

/** No one order suits all circuits, and an attempt that is going wrong ends soon. */
const STRATEGIES: Strategy[] = [
  { order: 'layered' },
  { order: 'layered', findCarries: true },
  { order: 'paired', findCarries: true },
  { order: 'paired', findCarries: true, findOverflows: true },
  { order: 'layered', findCarries: true, patience: 10 },
  { order: 'cheapest', findCarries: true },
  { order: 'youngest', findCarries: true },
  { order: 'cheapest', findCarries: true, foldConstants: true },
];

/** Full adders, beyond the first in each column. */
const LONG_SUM = 24;
const WINDOW = 20_000;
/** An operand may come out of a shifter, whereas a trigger is a comparison or little more. */
const OPERAND_CONFLICTS = 3000;
const TRIGGER_CONFLICTS = 200;

export class WordProver {
  private readonly network: Network;
  private readonly signatures: Signatures;
  private readonly tools: Tools;
  private readonly onRuns: (values: Int32Array) => void;
  private readonly adders: Adders;
  private readonly fanouts: Int32Array;
  private readonly depths: Map<number, number>;
  private readonly glue = new Map<number, Cell>();
  private readonly overflows: OverflowFinder;
  private readonly aliases = new Map<number, { literal: Literal; cell: Cell }>();
  private readonly random = randomWords(2);
  private readonly allowance: Allowance;
  private carries?: CarryFinder;
  /** The one that last worked is first. */
  private strategies = STRATEGIES;

  /** `onRuns` gets the value of each node in 32 runs, whenever a failed proof suggests some. */
  constructor(
    network: Network,
    signatures: Signatures,
    tools: Tools,
    allowance: Allowance,
    onRuns: (values: Int32Array) => void,
  ) {
    this.network = network;
    this.signatures = signatures;
    this.tools = tools;
    this.allowance = allowance;
    this.onRuns = onRuns;
    this.adders = findAdders(network.aig);
    this.fanouts = countFanouts(network.aig, this.adders.cells);
    this.overflows = new OverflowFinder(network, this.adders, signatures, tools, allowance);
    this.depths = adderDepths(this.adders);
  }

  /** Precondition: they are equal. From now on `literal` stands for `representative`. */
  merge(literal: Literal, representative: Literal): void {
    if (literal >> 1 === representative >> 1 || !this.network.aig.isGate(literal >> 1)) return;
    if (this.aliasOf(representative >> 1) === (literal ^ (representative & 1)))
      this.aliases.delete(representative >> 1);
    const cell = cellOf(literal, [representative], parity);
    this.aliases.set(literal >> 1, { literal: representative ^ (literal & 1), cell });
  }

  /** By SAT. */
  provesBitsEqual(a: Literal, b: Literal): boolean {
    return this.allowance.questions > 0 && this.solve(differing(a, b), OPERAND_CONFLICTS).answer === 'unsat';
  }

  /** Whether a word adds up enough for algebra to beat SAT: more than two operands, and not just a few bits. */
  isLongSum(word: Word): boolean {
    const depths = withoutExtension(word).map((bit) => this.depths.get(bit >> 1) ?? 0);
    return depths.reduce((sum, depth) => sum + Math.max(0, depth - 1), 0) >= LONG_SUM;
  }

  /** By backward rewriting. */
  provesWordsEqual(a: Word, b: Word): boolean {
    if (this.allowance.steps <= 0) return false;
    const { steps } = this.allowance;
    for (const strategy of this.strategies) {
      if (strategy.findCarries) this.carryFinder().recover(a.concat(b));
      const verdict = this.attempt(a, b, strategy);
      if (verdict === false) return false;
      if (!verdict) continue;
      this.allowance.steps = steps;
      this.strategies = [strategy, ...STRATEGIES.filter((other) => other !== strategy)];
      return true;
    }
    this.allowance.gaveUp = true;
    return false;
  }

  /** Undefined if another strategy might do better. */
  private attempt(a: Word, b: Word, strategy: Strategy): boolean | undefined {
    const { order, foldConstants = false, patience = 1 } = strategy;
    const { aig } = this.network;
    let differ = false;
    const remainder = rewriteDifference(a, b, {
      deadline: this.tools.deadline,
      cellOf: (node) => this.cellOf(node),
      rolesOf: (node) => (this.aliases.has(node) ? [] : (this.adders.roles.get(node) ?? [])),
      withoutCarry: strategy.findOverflows ? (node) => this.overflows.linearCellOf(node) : undefined,
      order,
      patience,
      isSuspect: (node) => this.isSuspect(node, foldConstants),
      review: (node, term) => {
        const outcome = this.review(node, term, a, b);
        differ = outcome === 'stop';
        return differ || foldConstants ? outcome : undefined;
      },
    });
    if (remainder.zero) return true;
    this.allowance.steps -= remainder.steps;
    const ones = remainder.inputs && new Set(remainder.inputs);
    if (ones) this.run(new Map(aig.inputs.map((input) => [input, ones.has(input)])));
    return ones || differ ? false : undefined;
  }

  private carryFinder(): CarryFinder {
    this.carries ??= new CarryFinder(this.network, this.adders, this.tools, this.allowance);
    return this.carries;
  }

  private aliasOf(node: number): Literal | undefined {
    return this.aliases.get(node)?.literal;
  }

  private cellOf(node: number): Cell | undefined {
    const known = this.knownCell(node) ?? this.glue.get(node);
    if (known || !this.network.aig.isGate(node)) return known;
    const isOpaque = (leaf: number): boolean =>
      this.knownCell(leaf) !== undefined || this.signatures.stuckAt(leaf) !== undefined;
    const cell = glueCell(this.network.aig, node, this.fanouts, isOpaque);
    this.glue.set(node, cell);
    return cell;
  }

  private knownCell(node: number): Cell | undefined {
    const cell = this.adders.cells.get(node);
    // The top bit of `x + y + z` over single bits is linear, but it pairs with its sum only as a majority.
    const isCarry = cell?.adder && !this.adders.sums.has(node);
    return this.aliases.get(node)?.cell ?? (isCarry ? cell : (this.network.linear.get(node) ?? cell));
  }

  private isSuspect(node: number, foldConstants: boolean): boolean {
    if (this.allowance.questions <= 0 || this.signatures.stuckAt(node) === undefined || this.knownCell(node))
      return false;
    const { left, right } = this.network.aig;
    return foldConstants || !this.adders.summands.has([left[node] >> 1, right[node] >> 1].join());
  }

  /**
   * A node that never changed in simulation is either a constant, which rewriting would be slow to see, or the trigger
   * of a rare bug. SAT says which.
   */
  private review(node: number, term: number[], a: Word, b: Word): Cell | 'stop' | undefined {
    const stuck = this.signatures.stuckAt(node) as Literal;
    const toggled = [node * 2 + stuck];
    const { answer, inputs } = this.solve([toggled]);
    this.allowance.questions -= 1 / 16;
    if (answer === 'unsat') return cellOf(node * 2 + stuck, [FALSE], parity);
    if (answer === 'unknown') return undefined;
    const separates = (values: Int32Array): boolean =>
      a.some((bit, i) => (values[bit >> 1] ^ values[b[i] >> 1] ^ -((bit ^ b[i]) & 1)) !== 0);
    if (separates(this.run(inputs))) return 'stop';
    const others = term.filter((other) => other !== node);
    if (others.length === 0) return undefined;
    return separates(this.run(this.solve([toggled, ...others.map((other) => [other * 2])]).inputs))
      ? 'stop'
      : undefined;
  }

  private solve(clauses: Literal[][], conflicts: number = TRIGGER_CONFLICTS): Outcome {
    const aliasOf = (node: number): Literal | undefined => this.aliasOf(node);
    const outcome = solveWindow(this.network.aig, this.tools.makeSat, clauses, { nodes: WINDOW, conflicts, aliasOf });
    if (outcome.answer !== 'unsat')
      this.allowance.questions -= outcome.answer === 'sat' ? 1 / 16 : Math.max(1 / 4, conflicts / OPERAND_CONFLICTS);
    return outcome;
  }

  private run(inputs: ReadonlyMap<number, boolean>): Int32Array {
    const values = simulateAround(this.network.aig, inputs, this.random);
    this.onRuns(values);
    return values;
  }
}
