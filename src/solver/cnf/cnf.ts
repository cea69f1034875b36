// Gates to clauses, lazily: a cone is encoded when one of its literals is first asked for. Every variable is defined
// in both directions, so that a later call may use it in either.
import { type Aig, FALSE, type Literal, TRUE, withRoom } from '../aig/aig.ts';
import { CUT, LEAVES, TABLE } from '../aig/cuts.ts';
import { ALWAYS, coverOf } from '../aig/truth.ts';
import type { ClauseSink } from '../sat/sat.ts';
import { type Mapping, mapCone } from './map.ts';

export class Cnf {
  /** The input nodes that have a variable. */
  readonly inputs: number[] = [];
  private readonly aig: Aig;
  private readonly sink: ClauseSink;
  private variables = new Int32Array(256);

  constructor(aig: Aig, sink: ClauseSink) {
    this.aig = aig;
    this.sink = sink;
    this.variables[0] = sink.newVariable();
    this.emit([-this.variables[0]]);
  }

  /** The CNF literal that equals this one, or 0 if it has none yet. */
  existing(literal: Literal): number {
    const variable = literal >> 1 < this.variables.length ? this.variables[literal >> 1] : 0;
    return literal & 1 ? 0 - variable : variable;
  }

  /** The CNF literal that equals this one. */
  literal(literal: Literal): number {
    return this.existing(literal) || this.literals([literal])[0];
  }

  /** As `literal` for each, but logic that they share is encoded better. */
  literals(literals: readonly Literal[]): number[] {
    const roots = literals.filter((literal) => this.existing(literal) === 0).map((literal) => literal >> 1);
    if (roots.length > 0) {
      this.variables = withRoom(this.variables, this.aig.size);
      this.encode(mapCone(this.aig, roots, this.variables));
    }
    return literals.map((literal) => this.existing(literal));
  }

  /** Makes each literal true for good. The conjunctions and disjunctions at the top need no variables. */
  assert(literals: readonly Literal[]): void {
    const clauses = this.conjuncts(literals).map((conjunct) => this.conjuncts([conjunct ^ 1], 16).map((l) => l ^ 1));
    this.literals(clauses.flat());
    for (const clause of clauses) this.emit(clause.map((literal) => this.existing(literal)));
  }

  private conjuncts(literals: readonly Literal[], mostGates: number = Infinity): Literal[] {
    const { aig } = this;
    const seen = new Set(literals);
    const leaves: Literal[] = [];
    let gates = 0;
    for (const literal of seen) {
      if (literal & 1 || !aig.isGate(literal >> 1) || this.existing(literal) !== 0 || gates++ >= mostGates) {
        if (literal !== TRUE) leaves.push(literal);
      } else seen.add(aig.left[literal >> 1]).add(aig.right[literal >> 1]);
    }
    return seen.has(FALSE) ? [FALSE] : leaves;
  }

  private encode(mapping: Mapping): void {
    const { nodes, cuts, uses, boundary } = mapping;
    const { variables, sink } = this;
    const products = wideProducts(mapping, this.aig);
    const variableOf = (number: number): number =>
      variables[number < nodes.length ? nodes[number] : boundary[number - nodes.length]];
    const leaves = [0, 0, 0, 0];
    for (let number = 1; number < nodes.length; number++) {
      if (uses[number] === 0) continue;
      const output = sink.newVariable();
      variables[nodes[number]] = output;
      const product = products.get(number);
      if (product) {
        const [result, ...factors] = product.map((signed) => Math.sign(signed) * variableOf(Math.abs(signed)));
        for (const factor of factors) this.emit([-result, factor]);
        this.emit([result].concat(factors.map((factor) => -factor)));
      } else if (this.aig.isGate(nodes[number])) {
        const cut = number * CUT;
        for (let i = 0; i < cuts[cut]; i++) leaves[i] = variableOf(cuts[cut + LEAVES + i]);
        this.imply(cuts[cut + TABLE], leaves, output);
        this.imply(cuts[cut + TABLE] ^ ALWAYS, leaves, -output);
      } else this.inputs.push(nodes[number]);
    }
  }

  /** The clauses by which a function of `leaves` implies `output`. */
  private imply(table: number, leaves: readonly number[], output: number): void {
    const { sink } = this;
    for (const cube of coverOf(table)) {
      sink.add(output);
      for (let rest = cube, i = 0; rest !== 0; rest >>= 2, i++) {
        if (rest & 3) sink.add(rest & 1 ? -leaves[i] : leaves[i]);
      }
      sink.add(0);
    }
  }

  private emit(clause: readonly number[]): void {
    for (const literal of clause) this.sink.add(literal);
    this.sink.add(0);
  }
}

const WIDEST_PRODUCT = 64;

/**
 * Joins cuts that are conjunctions into wider ones, and takes the inner ones out of use. Each result is a list of
 * signed numbers: the first is the conjunction of the rest.
 */
function wideProducts({ nodes, cuts, uses }: Mapping, aig: Aig): Map<number, number[]> {
  const factorsOf = (signed: number): number[] | undefined => {
    const cut = Math.abs(signed) * CUT;
    const table = signed > 0 ? cuts[cut + TABLE] : cuts[cut + TABLE] ^ ALWAYS;
    const cover = cuts[cut] < 2 ? [] : coverOf(table);
    if (cover.length !== 1) return undefined;
    const factors: number[] = [];
    for (let i = 0; i < cuts[cut]; i++) factors.push((cover[0] & (1 << (2 * i)) ? 1 : -1) * cuts[cut + LEAVES + i]);
    return factors;
  };
  const products = new Map<number, number[]>();
  for (let number = nodes.length - 1; number > 0; number--) {
    if (uses[number] === 0 || !aig.isGate(nodes[number])) continue;
    const positive = factorsOf(number);
    const pending = positive ?? factorsOf(-number);
    if (!pending) continue;
    const product = [positive ? number : -number];
    const narrow = pending.length;
    for (const factor of pending) {
      const inner = Math.abs(factor);
      const joins = inner < nodes.length && uses[inner] === 1 && pending.length < WIDEST_PRODUCT;
      const factors = joins ? factorsOf(factor) : undefined;
      if (factors) {
        uses[inner] = 0;
        pending.push(...factors);
      } else product.push(factor);
    }
    if (pending.length > narrow) products.set(number, product);
  }
  return products;
}
