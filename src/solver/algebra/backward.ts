// Backward rewriting. The difference of two words is a polynomial in their bits. Replacing each node by its cell, from
// the outputs toward the inputs, keeps its value, so the words are equal if it becomes zero. Through a tree of adders it
// stays linear, which is why this proves multipliers that SAT cannot. See Ciesielski et al., "Verification of
// Gate-level Arithmetic Circuits by Function Extraction".
//
// A node is ready once all that use it are gone. One that is in no product can go at once. Of the others, the one goes
// that grows the polynomial least, as in Mahzoon et al., "Towards Formal Verification of Optimized and Industrial
// Multipliers". So a product that is about to cancel is not first multiplied through the adders beneath it.
import type { Deadline } from '../../base/deadline.ts';
import type { Literal } from '../aig/aig.ts';
import type { Word } from '../aig/words.ts';
import type { Role } from './adders.ts';
import type { Cell } from './cell.ts';
import { type Change, type Monomial, ONE, Polynomial } from './polynomial.ts';

/**
 * Of the nodes that would grow the polynomial, which goes first: the one that grows it least, or the youngest. `layered`
 * makes no trials, and takes glue as soon as it is ready and adders in the order in which they get ready. `paired`
 * takes a sum with a carry of twice its weight, which settles the adder that each belongs to if there is a choice.
 */
export type Order = 'cheapest' | 'youngest' | 'layered' | 'paired';

export interface Rewriting {
  deadline: Deadline;
  /** Undefined for an input. */
  cellOf(node: number): Cell | undefined;
  rolesOf(node: number): readonly Role[];
  /** A linear cell for a sum that has no carry, if there is one. */
  withoutCarry?(node: number): Cell | undefined;
  order: Order;
  /** The factor on the limits of growth. */
  patience: number;
  /** Whether to ask `review` about the node, unless its own cell makes terms cancel. */
  isSuspect(node: number): boolean;
  /** Gets the nodes of one term that has the node. It may give a cell without leaves, or give up. */
  review(node: number, term: number[]): Cell | 'stop' | undefined;
}

export interface Remainder {
  zero: boolean;
  steps: number;
  /** If only inputs were left: the words differ when these are 1 and all others 0. */
  inputs?: number[];
}

/** A proof that is going well keeps a few terms for each adder. Far more means that nothing cancels. */
const SPARE_TERMS = 3000;
const TERMS_PER_ADDER = 16;
const STEEPEST_GROWTH = 600;
const SPARE_STEPS = 400_000;
const STEPS_PER_NODE = 60;
const HIGHEST_DEGREE = 200;

/** A node that is ready but in some product, with the growth that its last trial gave. */
interface Waiting {
  growth: number;
  version: number;
}

class Elimination {
  readonly polynomial: Polynomial;
  private readonly rewriting: Rewriting;
  private readonly variables = new Map<number, number>();
  /** These are by variable. */
  private readonly nodes: number[] = [];
  private readonly users: number[] = [];
  private readonly ready: number[] = [];
  private readonly waiting = new Map<number, Waiting>();
  /** The adders whose carry some node uses. */
  private readonly carried = new Set<string>();
  private readonly chosen = new Map<number, Cell>();
  /** The waiting variables that have a role in each adder. */
  private readonly outputs = new Map<string, { variable: number; role: Role }[]>();

  constructor(a: Word, b: Word, rewriting: Rewriting) {
    this.rewriting = rewriting;
    for (const bit of a.concat(b)) if (bit > 1) this.variableOf(bit >> 1);
    for (const node of this.nodes) {
      for (const leaf of this.leavesOf(node)) this.users[this.variableOf(leaf)]++;
      for (const { isSum, adder } of this.rolesOf(node)) if (!isSum) this.carried.add(adder);
    }
    this.polynomial = new Polynomial(a.length, this.nodes.length);
    for (let i = 0; i < a.length; i++) {
      this.addBit(a[i], 1n << BigInt(i));
      this.addBit(b[i], -1n << BigInt(i));
    }
    for (const [variable, count] of this.users.entries()) if (count === 0) this.ready.push(variable);
  }

  /** Eliminates every gate, unless it gives up. Nodes on a cycle of cells never get ready, and stay as inputs do. */
  run(): boolean {
    const { polynomial, rewriting } = this;
    const mostSteps = (SPARE_STEPS + STEPS_PER_NODE * this.nodes.length) * Math.sqrt(rewriting.patience);
    let mostTerms = SPARE_TERMS * rewriting.patience;
    while (polynomial.size > 0) {
      const variable = this.next();
      if (variable === undefined) break;
      const cell = this.chosen.get(variable) ?? (rewriting.cellOf(this.nodes[variable]) as Cell);
      const [first] = polynomial.having(variable);
      if (first !== undefined) {
        if (cell.adder || polynomial.products[variable] === 0) mostTerms += TERMS_PER_ADDER;
        const change = this.reviewed(variable, this.nodesOf(first), this.substitution(variable, cell));
        if (!change || polynomial.size > mostTerms || polynomial.steps > mostSteps) return false;
        const before = polynomial.size;
        polynomial.apply(change);
        if (polynomial.size > before + STEEPEST_GROWTH * rewriting.patience) return false;
      }
      for (const leaf of this.leavesOf(this.nodes[variable]))
        if (--this.users[this.variableOf(leaf)] === 0) this.ready.push(this.variableOf(leaf));
    }
    return true;
  }

  nodesOf(monomial: Monomial): number[] {
    return this.polynomial.variablesOf(monomial).map((variable) => this.nodes[variable]);
  }

  private rolesOf(node: number): readonly Role[] {
    return this.rewriting.order === 'paired' ? this.rewriting.rolesOf(node) : [];
  }

  private leavesOf(node: number): readonly number[] {
    const cell = this.rewriting.cellOf(node);
    return cell ? cell.leaves.concat(this.rolesOf(node).flatMap((role) => role.cell.leaves)) : [];
  }

  /** Says whether a waiting variable and this one are the outputs of an adder. If so, both are due. */
  private pair(variable: number): boolean {
    const { polynomial } = this;
    const isTwice = (carry: number, sum: number): boolean =>
      [2n, -2n].some(
        (factor) => BigInt.asUintN(polynomial.bits, factor * polynomial.weightOf(sum)) === polynomial.weightOf(carry),
      );
    for (const role of this.rolesOf(this.nodes[variable])) {
      const outputs = this.outputs.get(role.adder) ?? [];
      const partner = outputs.find(
        (other) =>
          other.role.isSum !== role.isSum &&
          this.waiting.has(other.variable) &&
          (role.isSum ? isTwice(other.variable, variable) : isTwice(variable, other.variable)),
      );
      this.outputs.set(role.adder, [...outputs, { variable, role }]);
      if (!partner) continue;
      this.chosen.set(variable, role.cell).set(partner.variable, partner.role.cell);
      this.waiting.delete(partner.variable);
      this.ready.push(partner.variable);
      return true;
    }
    return false;
  }

  private isDue(variable: number, cell: Cell): boolean {
    const { polynomial, rewriting } = this;
    if (rewriting.order === 'layered') return !cell.adder;
    if (this.rolesOf(this.nodes[variable]).length === 0) return polynomial.products[variable] === 0;
    return this.chosen.has(variable) || polynomial.having(variable).length === 0 || this.pair(variable);
  }

  private variableOf(node: number): number {
    const known = this.variables.get(node);
    if (known !== undefined) return known;
    this.variables.set(node, this.nodes.length);
    this.users.push(0);
    return this.nodes.push(node) - 1;
  }

  private addBit(literal: Literal, weight: bigint): void {
    const { polynomial } = this;
    if (literal & 1) polynomial.add(ONE, weight);
    if (literal > 1)
      polynomial.add(polynomial.times(ONE, this.variableOf(literal >> 1)), literal & 1 ? -weight : weight);
  }

  private substitution(variable: number, { leaves, coefficients }: Cell): Change {
    return this.polynomial.substitution(variable, {
      variables: leaves.map((leaf) => this.variableOf(leaf)),
      coefficients,
    });
  }

  /** Undefined to give up. */
  private reviewed(variable: number, term: number[], change: Change): Change | undefined {
    if (term.length > HIGHEST_DEGREE) return undefined;
    if (!this.rewriting.isSuspect(this.nodes[variable]) || this.polynomial.growth(change) < 0) return change;
    const cell = this.rewriting.review(this.nodes[variable], term);
    return cell === 'stop' ? undefined : cell ? this.substitution(variable, cell) : change;
  }

  private next(): number | undefined {
    const { rewriting } = this;
    for (let variable = this.ready.pop(); variable !== undefined; variable = this.ready.pop()) {
      const node = this.nodes[variable];
      const cell = rewriting.cellOf(node);
      if (!cell) continue;
      if (this.isDue(variable, cell) && !rewriting.isSuspect(node)) return variable;
      this.waiting.set(variable, { growth: 0, version: -1 });
    }
    rewriting.deadline.check();
    return (rewriting.withoutCarry ? this.unpairedSum() : undefined) ?? this.bestWaiting();
  }

  private unpairedSum(): number | undefined {
    for (const variable of this.waiting.keys()) {
      if (this.rolesOf(this.nodes[variable]).some(({ isSum, adder }) => isSum && this.carried.has(adder))) continue;
      const cell = this.rewriting.withoutCarry?.(this.nodes[variable]);
      if (!cell) continue;
      this.chosen.set(variable, cell);
      this.waiting.delete(variable);
      return variable;
    }
    return undefined;
  }

  private bestWaiting(): number | undefined {
    const { polynomial, rewriting } = this;
    let best: number | undefined;
    let least = Infinity;
    for (const [variable, waiting] of this.waiting) {
      if (rewriting.order === 'layered') waiting.growth = -1;
      else if (waiting.version !== polynomial.versions[variable]) this.retry(variable, waiting);
      if (waiting.growth < least) [best, least] = [variable, waiting.growth];
      if (least < 0) break;
    }
    if (best !== undefined) this.waiting.delete(best);
    return best;
  }

  private retry(variable: number, waiting: Waiting): void {
    const { polynomial, rewriting } = this;
    const node = this.nodes[variable];
    const isLinear = polynomial.products[variable] === 0 && this.rolesOf(node).length === 0;
    const growth = polynomial.growth(this.substitution(variable, rewriting.cellOf(node) as Cell));
    const cost = rewriting.order === 'youngest' && growth > 0 ? 2 ** 31 - node : growth;
    // A suspect waits for the terms that it may cancel, but goes before anything grows around it.
    waiting.growth = rewriting.isSuspect(node) && growth >= 0 ? 0.5 : isLinear ? -1 : cost;
    waiting.version = polynomial.versions[variable];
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
