// A polynomial over bits, with coefficients modulo a power of two. Each variable lists the monomials that have it, so a
// substitution touches only what it changes.
import { withRoom } from '../aig/aig.ts';

/** A product of variables, as a hash-consed list in rising order. */
export type Monomial = number;
export const ONE: Monomial = 0;

/** What a variable is replaced by: entry m of `coefficients` goes with the product of the variables at the ones of m. */
export interface Expansion {
  variables: readonly number[];
  coefficients: Int32Array;
}

/** What to add to the coefficient of each monomial. */
export type Change = Map<Monomial, bigint>;

export class Polynomial {
  /** How many terms it has. */
  size = 0;
  /** How many terms have been formed, as a measure of the work done. */
  steps = 0;
  /** For each variable, how many terms have it together with another. */
  readonly products: Int32Array;
  /** For each variable, a number that rises whenever a term that has it changes. */
  readonly versions: Int32Array;
  readonly bits: number;
  private heads = new Int32Array(1024).fill(2 ** 31 - 1, 0, 1);
  private tails = new Int32Array(1024);
  private table = new Int32Array(2048);
  /** By monomial; undefined until its variables list it. */
  private readonly coefficients: (bigint | undefined)[] = [0n];
  private readonly lists: (Monomial[] | undefined)[];

  /** Zero, modulo 2 to the power of `bits`. */
  constructor(bits: number, variables: number) {
    this.bits = bits;
    this.products = new Int32Array(variables);
    this.versions = new Int32Array(variables);
    this.lists = new Array(variables).fill(undefined);
  }

  /** This and `without` recurse as deep as the degree, which the caller keeps low. */
  times(monomial: Monomial, variable: number): Monomial {
    const head = this.heads[monomial];
    if (variable === head) return monomial;
    return variable < head
      ? this.link(variable, monomial)
      : this.link(head, this.times(this.tails[monomial], variable));
  }

  variablesOf(monomial: Monomial): number[] {
    const variables: number[] = [];
    for (let rest = monomial; rest !== ONE; rest = this.tails[rest]) variables.push(this.heads[rest]);
    return variables;
  }

  add(monomial: Monomial, amount: bigint): void {
    const before = this.coefficients[monomial];
    const after = BigInt.asUintN(this.bits, (before ?? 0n) + amount);
    const growth = (after ? 1 : 0) - (before ? 1 : 0);
    this.coefficients[monomial] = after;
    this.size += growth;
    for (let rest = monomial; rest !== ONE; rest = this.tails[rest]) {
      const variable = this.heads[rest];
      this.versions[variable]++;
      if (this.tails[monomial] !== ONE) this.products[variable] += growth;
      if (before === undefined && !this.lists[variable]?.push(monomial)) this.lists[variable] = [monomial];
    }
  }

  /** The monomials of the terms that have `variable`. */
  having(variable: number): Monomial[] {
    return this.lists[variable]?.filter((monomial) => this.coefficients[monomial]) ?? [];
  }

  /** The coefficient of the variable alone. */
  weightOf(variable: number): bigint {
    return this.coefficients[this.times(ONE, variable)] ?? 0n;
  }

  monomials(): Monomial[] {
    return [...this.coefficients.keys()].filter((monomial) => this.coefficients[monomial]);
  }

  /** The change that replaces a variable. */
  substitution(variable: number, { variables, coefficients }: Expansion): Change {
    const change: Change = new Map();
    for (const monomial of this.having(variable)) {
      const factor = this.coefficients[monomial] as bigint;
      const rest = this.without(monomial, variable);
      change.set(monomial, -factor);
      for (let m = 0; m < coefficients.length; m++) {
        const amount = coefficients[m] && BigInt.asUintN(this.bits, factor * BigInt(coefficients[m]));
        if (!amount) continue;
        let product = rest;
        for (let i = 0; m >> i !== 0; i++) if ((m >> i) & 1) product = this.times(product, variables[i]);
        change.set(product, (change.get(product) ?? 0n) + amount);
        this.steps++;
      }
    }
    return change;
  }

  /** By how many terms the change would grow the polynomial. */
  growth(change: Change): number {
    let growth = 0;
    for (const [monomial, amount] of change) {
      const before = this.coefficients[monomial] ?? 0n;
      growth += (BigInt.asUintN(this.bits, before + amount) ? 1 : 0) - (before ? 1 : 0);
    }
    return growth;
  }

  apply(change: Change): void {
    for (const [monomial, amount] of change) this.add(monomial, amount);
  }

  private without(monomial: Monomial, variable: number): Monomial {
    const head = this.heads[monomial];
    return head === variable ? this.tails[monomial] : this.link(head, this.without(this.tails[monomial], variable));
  }

  private link(head: number, tail: Monomial): Monomial {
    const slot = this.slotOf(head, tail);
    if (this.table[slot] !== 0) return this.table[slot];
    const monomial = this.coefficients.length;
    this.coefficients.push(undefined);
    this.heads = withRoom(this.heads, monomial + 1);
    this.tails = withRoom(this.tails, monomial + 1);
    this.heads[monomial] = head;
    this.tails[monomial] = tail;
    this.table[slot] = monomial;
    if (monomial * 2 > this.table.length) {
      this.table = new Int32Array(this.table.length * 4);
      for (let each = 1; each <= monomial; each++) this.table[this.slotOf(this.heads[each], this.tails[each])] = each;
    }
    return monomial;
  }

  private slotOf(head: number, tail: Monomial): number {
    const { table, heads, tails } = this;
    const hash = Math.imul(Math.imul(head, 0x9e3779b1) ^ tail, 0x85ebca6b);
    let slot = (hash ^ (hash >>> 15)) & (table.length - 1);
    while (table[slot] !== 0 && (heads[table[slot]] !== head || tails[table[slot]] !== tail)) {
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }
}
