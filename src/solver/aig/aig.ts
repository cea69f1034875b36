// An and-inverter graph with structural hashing. As in AIGER, a literal is twice its node, plus one if negated; node 0
// is the constant false, and a gate comes after its fanins. Gates are simplified by the two-level rules of Brummayer
// and Biere, "Local Two-Level And-Inverter Graph Minimization without Blowup", none of which adds a node.

export type Literal = number;

export const FALSE: Literal = 0;
export const TRUE: Literal = 1;

/** In place of a fanin, for an input or the constant. No literal equals it or its negation. */
const NONE = -2;

/** `array`, or a longer copy of it that has room for `length` entries. */
export function withRoom<T extends Int32Array | Uint8Array | Float32Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => T)(Math.max(length, array.length * 2));
  longer.set(array);
  return longer;
}

export class Aig {
  /** The number of nodes. */
  size = 1;
  /** The fanins of each gate, the smaller on the left. These arrays are replaced as the graph grows. */
  left: Int32Array = new Int32Array(256).fill(NONE, 0, 1);
  right: Int32Array = new Int32Array(256).fill(NONE, 0, 1);
  /** The input nodes, oldest first. */
  readonly inputs: number[] = [];
  private table = new Int32Array(512);
  private readonly plain: boolean;

  /** A `plain` graph does without the two-level rules, and so keeps the shape in which it is built. */
  constructor({ plain = false }: { plain?: boolean } = {}) {
    this.plain = plain;
  }

  isGate(node: number): boolean {
    return this.left[node] !== NONE;
  }

  input(): Literal {
    const node = this.append(NONE, NONE);
    this.inputs.push(node);
    return node * 2;
  }

  and(a: Literal, b: Literal): Literal {
    if (a > b) return this.and(b, a);
    if (a === FALSE || a === (b ^ 1)) return FALSE;
    if (a === TRUE || a === b) return b;
    const simpler = this.plain ? NONE : this.simplify(a, b);
    return simpler === NONE ? this.gate(a, b) : simpler;
  }

  or(a: Literal, b: Literal): Literal {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  xor(a: Literal, b: Literal): Literal {
    const x = a & ~1;
    const y = b & ~1;
    return this.and(this.and(x, y) ^ 1, this.and(x ^ 1, y ^ 1) ^ 1) ^ ((a ^ b) & 1);
  }

  ite(condition: Literal, a: Literal, b: Literal): Literal {
    if (condition & 1) return this.ite(condition ^ 1, b, a);
    if (condition === FALSE || a === b) return b;
    if (a === (b ^ 1)) return this.xor(condition, b);
    if (a === TRUE) return this.or(condition, b);
    if (b === TRUE) return this.or(condition ^ 1, a);
    // One polarity of the data, so that a multiplexer and its negation share their gates.
    const sign = a === FALSE || b === FALSE ? 0 : a & 1;
    return this.or(this.and(condition, a ^ sign), this.and(condition ^ 1, b ^ sign)) ^ sign;
  }

  /** The conjunction, as a balanced tree. */
  all(literals: readonly Literal[], from: number = 0, to: number = literals.length): Literal {
    if (to - from <= 1) return to > from ? literals[from] : TRUE;
    const middle = (from + to) >> 1;
    return this.and(this.all(literals, from, middle), this.all(literals, middle, to));
  }

  any(literals: readonly Literal[]): Literal {
    return this.all(literals.map((literal) => literal ^ 1)) ^ 1;
  }

  /** The node of the gate with exactly these fanins, or 0 if there is none. */
  find(a: Literal, b: Literal): number {
    return this.table[a < b ? this.slotOf(a, b) : this.slotOf(b, a)];
  }

  /** Precondition: a < b, so `a` may be a fanin of `b` but not the reverse. */
  private simplify(a: Literal, b: Literal): Literal {
    const b0 = this.left[b >> 1];
    if (b0 === NONE) return NONE;
    const b1 = this.right[b >> 1];
    if (a === (b0 ^ 1) || a === (b1 ^ 1)) return b & 1 ? a : FALSE;
    if (a === b0 || a === b1) return b & 1 ? this.and(a, (a === b0 ? b1 : b0) ^ 1) : b;
    const a0 = this.left[a >> 1];
    if (a0 === NONE) return NONE;
    const a1 = this.right[a >> 1];
    if (a & b & 1) {
      if ((a0 === b0 && a1 === (b1 ^ 1)) || (a0 === b1 && a1 === (b0 ^ 1))) return a0 ^ 1;
      return (a1 === b1 && a0 === (b0 ^ 1)) || (a1 === b0 && a0 === (b1 ^ 1)) ? a1 ^ 1 : NONE;
    }
    if (a0 === (b0 ^ 1) || a0 === (b1 ^ 1) || a1 === (b0 ^ 1) || a1 === (b1 ^ 1)) return a & 1 ? b : b & 1 ? a : FALSE;
    if (a & 1)
      return a0 === b0 || a0 === b1 ? this.and(b, a1 ^ 1) : a1 === b0 || a1 === b1 ? this.and(b, a0 ^ 1) : NONE;
    if (b0 === a0 || b0 === a1) return this.and(a, b1 ^ (b & 1));
    return b1 === a0 || b1 === a1 ? this.and(a, b0 ^ (b & 1)) : NONE;
  }

  private gate(a: Literal, b: Literal): Literal {
    const slot = this.slotOf(a, b);
    if (this.table[slot] !== 0) return this.table[slot] * 2;
    const node = this.append(a, b);
    this.table[slot] = node;
    if (this.size * 2 > this.table.length) this.rehash();
    return node * 2;
  }

  private slotOf(a: Literal, b: Literal): number {
    const { table, left, right } = this;
    const mask = table.length - 1;
    const hash = Math.imul(Math.imul(a, 0x9e3779b1) ^ b, 0x85ebca6b);
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const node = table[slot];
      if (node === 0 || (left[node] === a && right[node] === b)) return slot;
    }
  }

  private append(a: Literal, b: Literal): number {
    if (this.size === this.left.length) {
      this.left = withRoom(this.left, this.size + 1);
      this.right = withRoom(this.right, this.size + 1);
    }
    this.left[this.size] = a;
    this.right[this.size] = b;
    return this.size++;
  }

  private rehash(): void {
    this.table = new Int32Array(2 ** Math.ceil(Math.log2(this.size * 3)));
    for (let node = 1; node < this.size; node++) {
      if (this.isGate(node)) this.table[this.slotOf(this.left[node], this.right[node])] = node;
    }
  }
}
