// Backward rewriting. The difference of two words is a polynomial in their bits. Replacing each node by its cell, from
// the outputs toward the inputs, keeps its value, so the words are equal if it becomes zero. Through a tree of adders it
// stays linear, which is why this proves multipliers that SAT cannot. See Ciesielski et al., "Verification of
// Gate-level Arithmetic Circuits by Function Extraction".
import type { Deadline } from '../../base/deadline.ts';
import type { Literal } from '../aig/aig.ts';
import type { Word } from '../aig/words.ts';
import type { Cell } from './cell.ts';
import { type Monomial, ONE, Polynomial } from './polynomial.ts';

export interface Rewriting {
  deadline: Deadline;
  /** Undefined for an input. */
  cellOf(node: number): Cell | undefined;
  /** Called before a node is replaced, with the nodes of one term that has it. It may give a better cell, or give up. */
  review(node: number, term: number[]): Cell | 'stop' | undefined;
  mostSteps: number;
}

export interface Remainder {
  zero: boolean;
  steps: number;
  /** If only inputs were left: the words differ when these are 1 and all others 0. */
  inputs?: number[];
}

/** A proof that is going well keeps a few terms for each adder. Far more means that nothing cancels. */
const SPARE_TERMS = 6000;
const TERMS_PER_ADDER = 48;
const HIGHEST_DEGREE = 200;
const LARGEST_FACTOR = 24;
const STEPS_PER_FACTOR = 150;

/** The nodes under `roots`, each with the number of cells that have it as a leaf. */
function coneOf(roots: Word, cellOf: Rewriting['cellOf']): Map<number, number> {
  const users = new Map(roots.filter((root) => root > 1).map((root) => [root >> 1, 0]));
  for (const node of users.keys()) {
    for (const leaf of cellOf(node)?.leaves ?? []) users.set(leaf, (users.get(leaf) ?? 0) + 1);
  }
  return users;
}

/**
 * Each gate comes after all that use it, and the inputs come last. Glue goes as early as it can, so that the
 * polynomial is linear again before the next adder is opened. Nodes on a cycle of cells are left with the inputs.
 */
function eliminationOrder(roots: Word, cellOf: Rewriting['cellOf']): { order: number[]; gates: number } {
  const users = coneOf(roots, cellOf);
  const [glue, adders, order]: number[][] = [[], [], []];
  const release = (node: number): void => {
    const cell = cellOf(node);
    if (cell) (cell.adder ? adders : glue).push(node);
  };
  for (const [node, count] of users) if (count === 0) release(node);
  for (let oldest = 0; glue.length > 0 || oldest < adders.length; ) {
    const node = glue.pop() ?? adders[oldest++];
    order.push(node);
    users.delete(node);
    for (const leaf of (cellOf(node) as Cell).leaves) {
      const count = (users.get(leaf) as number) - 1;
      users.set(leaf, count);
      if (count === 0) release(leaf);
    }
  }
  return { gates: order.length, order: order.concat([...users.keys()]) };
}

class Elimination {
  readonly polynomial: Polynomial;
  private readonly rewriting: Rewriting;
  private readonly order: number[];
  private readonly gates: number;
  private readonly variables: Map<number, number>;

  constructor(a: Word, b: Word, rewriting: Rewriting) {
    this.rewriting = rewriting;
    ({ order: this.order, gates: this.gates } = eliminationOrder(a.concat(b), rewriting.cellOf));
    this.variables = new Map(this.order.map((node, variable) => [node, variable]));
    this.polynomial = new Polynomial(a.length);
    for (let i = 0; i < a.length; i++) {
      this.addBit(a[i], 1n << BigInt(i));
      this.addBit(b[i], -1n << BigInt(i));
    }
  }

  /** Eliminates every gate, unless it gives up. */
  run(): boolean {
    const { polynomial, rewriting } = this;
    let mostTerms = SPARE_TERMS;
    for (let variable = 0; variable < this.gates && polynomial.size > 0; variable++) {
      this.simplifyFactor(variable);
      const monomials = polynomial.startingWith(variable);
      if (monomials.length === 0) continue;
      const [node, term] = [this.order[variable], this.nodesOf(monomials[0])];
      const cell = rewriting.review(node, term) ?? (rewriting.cellOf(node) as Cell);
      if (cell === 'stop' || term.length > HIGHEST_DEGREE) return false;
      if (cell.adder || term.length === 1) mostTerms += TERMS_PER_ADDER;
      if (monomials.length > 100) rewriting.deadline.check();
      const leaves = this.variablesOf(cell);
      for (const monomial of monomials) {
        polynomial.substitute(monomial, leaves, cell.coefficients);
        if (polynomial.size > mostTerms || polynomial.steps > rewriting.mostSteps) return false;
      }
    }
    return true;
  }

  nodesOf(monomial: Monomial): number[] {
    return this.polynomial.variablesOf(monomial).map((variable) => this.order[variable]);
  }

  private variablesOf({ leaves }: Cell): number[] {
    return leaves.map((leaf) => this.variables.get(leaf) as number);
  }

  private addBit(literal: Literal, weight: bigint): void {
    const { polynomial } = this;
    if (literal & 1) polynomial.add(ONE, weight);
    if (literal <= 1) return;
    polynomial.add(polynomial.times(ONE, this.variables.get(literal >> 1) as number), literal & 1 ? -weight : weight);
  }

  /**
   * Where an adder was missed, or shares gates with another, a variable comes up with a factor that is constant but
   * does not look it yet. Its terms would multiply through all the adders beneath. So the factor is rewritten first,
   * a little way and on its own, and takes the place of those terms if it does come to a constant.
   */
  private simplifyFactor(variable: number): void {
    const { polynomial } = this;
    const monomials = polynomial.startingWith(variable);
    const alone = polynomial.times(ONE, variable);
    if (monomials.length > LARGEST_FACTOR || monomials.every((monomial) => monomial === alone)) return;
    const factor = new Polynomial(polynomial.bits);
    for (const monomial of monomials) {
      const others = polynomial.variablesOf(monomial).slice(1);
      factor.add(
        others.reduceRight((product, each) => factor.times(product, each), ONE),
        polynomial.coefficientOf(monomial),
      );
    }
    for (let next = factor.firstVariable(); next !== undefined; next = factor.firstVariable()) {
      if (next >= this.gates || factor.steps > STEPS_PER_FACTOR) return;
      const cell = this.rewriting.cellOf(this.order[next]) as Cell;
      for (const monomial of factor.startingWith(next))
        factor.substitute(monomial, this.variablesOf(cell), cell.coefficients);
    }
    for (const monomial of monomials) polynomial.add(monomial, -polynomial.coefficientOf(monomial));
    polynomial.add(alone, factor.coefficientOf(ONE));
  }
}

/** Rewrites `a - b`. Precondition: they have the same width. */
export function rewriteDifference(a: Word, b: Word, rewriting: Rewriting): Remainder {
  const elimination = new Elimination(a, b, rewriting);
  const finished = elimination.run();
  const { polynomial } = elimination;
  const { size, steps } = polynomial;
  if (!finished || size === 0) return { zero: finished, steps };
  // Setting just the variables of a shortest monomial makes every other monomial 0.
  const terms = polynomial.monomials().map((monomial) => elimination.nodesOf(monomial));
  return { zero: false, steps, inputs: terms.reduce((x, y) => (x.length <= y.length ? x : y)) };
}
