// A polynomial over bits, with coefficients modulo a power of two. Variables are numbered in the order in which they
// will be eliminated, and a term is filed under its first variable, so a substitution touches only what it changes.
import { withRoom } from '../aig/aig.ts';

/** A product of variables, as a hash-consed list in rising order. */
export type Monomial = number;
export const ONE: Monomial = 0;

export class Polynomial {
  /** How many terms it has. */
  size = 0;
  /** How many terms have been added, as a measure of the work done. */
  steps = 0;
  readonly bits: number;
  private heads = new Int32Array(16).fill(2 ** 31 - 1, 0, 1);
  private tails = new Int32Array(16);
  private table = new Int32Array(256);
  /** By monomial; undefined until it is filed. */
  private readonly coefficients: (bigint | undefined)[] = [0n];
  private readonly files = new Map<number, Monomial[]>();

  /** Zero, modulo 2 to the power of `bits`. */
  constructor(bits: number) {
    this.bits = bits;
  }

  /** The recursion is as deep as the degree, which is below the number of terms that one substitution may make. */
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
    if (before === undefined) {
      const file = this.files.get(this.heads[monomial]);
      if (file) file.push(monomial);
      else this.files.set(this.heads[monomial], [monomial]);
    }
    const after = BigInt.asUintN(this.bits, (before ?? 0n) + amount);
    this.coefficients[monomial] = after;
    this.size += (after === 0n ? 0 : 1) - (before ? 1 : 0);
    this.steps++;
  }

  /** The monomials that start with `variable`. */
  startingWith(variable: number): Monomial[] {
    return this.files.get(variable)?.filter((monomial) => this.coefficients[monomial]) ?? [];
  }

  /** The first variable of any term, or undefined for a constant. This looks at every term, so keep it to small ones. */
  firstVariable(): number | undefined {
    const variables = this.monomials().flatMap((monomial) => (monomial === ONE ? [] : [this.heads[monomial]]));
    return variables.length > 0 ? Math.min(...variables) : undefined;
  }

  coefficientOf(monomial: Monomial): bigint {
    return this.coefficients[monomial] ?? 0n;
  }

  monomials(): Monomial[] {
    return [...this.coefficients.keys()].filter((monomial) => this.coefficients[monomial]);
  }

  /**
   * Replaces the first variable of a monomial. Entry m of `coefficients` goes with the product of the `variables`
   * whose bits are set in m.
   */
  substitute(monomial: Monomial, variables: readonly number[], coefficients: Int32Array): void {
    const factor = this.coefficients[monomial] as bigint;
    this.add(monomial, -factor);
    for (let m = 0; m < coefficients.length; m++) {
      if (coefficients[m] === 0) continue;
      const amount = BigInt.asUintN(this.bits, factor * BigInt(coefficients[m]));
      if (amount === 0n) continue;
      let product = this.tails[monomial];
      for (let i = 0; m >> i !== 0; i++) if ((m >> i) & 1) product = this.times(product, variables[i]);
      this.add(product, amount);
    }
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
