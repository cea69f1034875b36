// Backward rewriting. The difference of two words is a polynomial in their bits. Replacing each node by its cell, from
// the outputs toward the inputs, keeps its value, so the words are equal if it becomes zero. Through a tree of adders it
// stays linear, which is why this proves multipliers that SAT cannot. See Ciesielski et al., "Verification of
// Gate-level Arithmetic Circuits by Function Extraction".
import type { Deadline } from '../../base/deadline.ts';
import type { Word } from '../aig/words.ts';
import type { Cell } from './cell.ts';
import { ONE, Polynomial } from './polynomial.ts';

export interface Rewriting {
  deadline: Deadline;
  /** Undefined for an input. */
  cellOf(node: number): Cell | undefined;
  /** Called before a node is replaced, with the nodes of one term that has it. It may give a better cell, or give up. */
  review(node: number, term: () => number[]): Cell | 'stop' | undefined;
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

/** Rewrites `a - b`. Precondition: they have the same width. */
export function rewriteDifference(a: Word, b: Word, rewriting: Rewriting): Remainder {
  const { order, gates } = eliminationOrder(a.concat(b), rewriting.cellOf);
  const variables = new Map(order.map((node, variable) => [node, variable]));
  const variableOf = (node: number): number => variables.get(node) as number;
  const polynomial = new Polynomial(a.length);
  const nodesOf = (monomial: number): number[] => polynomial.variablesOf(monomial).map((variable) => order[variable]);
  const addBit = (literal: number, weight: bigint): void => {
    if (literal & 1) polynomial.add(ONE, weight);
    if (literal > 1) polynomial.add(polynomial.times(ONE, variableOf(literal >> 1)), literal & 1 ? -weight : weight);
  };
  for (let i = 0; i < a.length; i++) {
    addBit(a[i], 1n << BigInt(i));
    addBit(b[i], -1n << BigInt(i));
  }
  let mostTerms = SPARE_TERMS;
  for (let variable = 0; variable < gates && polynomial.size > 0; variable++) {
    const monomials = polynomial.startingWith(variable);
    if (monomials.length === 0) continue;
    const node = order[variable];
    const cell = rewriting.review(node, () => nodesOf(monomials[0])) ?? (rewriting.cellOf(node) as Cell);
    if (cell === 'stop' || nodesOf(monomials[0]).length > HIGHEST_DEGREE)
      return { zero: false, steps: polynomial.steps };
    if (cell.adder) mostTerms += TERMS_PER_ADDER;
    if (monomials.length > 100) rewriting.deadline.check();
    const leaves = cell.leaves.map(variableOf);
    for (const monomial of monomials) {
      polynomial.substitute(monomial, leaves, cell.coefficients);
      if (polynomial.size > mostTerms || polynomial.steps > rewriting.mostSteps) {
        return { zero: false, steps: polynomial.steps };
      }
    }
  }
  if (polynomial.size === 0) return { zero: true, steps: polynomial.steps };
  // Setting just the variables of a shortest monomial makes every other monomial 0.
  const inputs = polynomial
    .monomials()
    .map(nodesOf)
    .reduce((x, y) => (x.length <= y.length ? x : y));
  return { zero: false, steps: polynomial.steps, inputs };
}
