// The values of all gates under one assignment to the inputs, and which inputs are the reason for a value.
import { type Aig, type Literal, withRoom } from './aig.ts';

export class Valuation {
  private readonly aig: Aig;
  private values: Uint8Array;
  private justified = new Uint8Array(0);
  /** Gates below this one have their values. */
  private evaluated = 1;

  /** All other inputs are false, those that the graph gains later too. */
  constructor(aig: Aig, trueInputs: Iterable<number>) {
    this.aig = aig;
    this.values = new Uint8Array(aig.size);
    for (const node of trueInputs) this.values[node] = 1;
  }

  readonly isTrue = (literal: Literal): boolean => {
    const node = literal >> 1;
    if (node >= this.evaluated && (node >= this.values.length || this.aig.isGate(node))) this.evaluate();
    return this.values[node] !== (literal & 1);
  };

  /** Visits inputs whose values are enough to give `literal` its value, but for those of earlier calls. */
  justify(literal: Literal, visit: (input: number) => void): void {
    const { aig, isTrue } = this;
    this.justified = withRoom(this.justified, aig.size);
    const { justified } = this;
    if (justified[literal >> 1]) return;
    const stack = [literal >> 1];
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      if (justified[node]) continue;
      justified[node] = 1;
      const a = aig.left[node];
      const b = aig.right[node];
      if (!aig.isGate(node)) visit(node);
      else if (isTrue(node * 2)) stack.push(a >> 1, b >> 1);
      else stack.push((isTrue(a) || (!isTrue(b) && justified[b >> 1]) ? b : a) >> 1);
    }
  }

  private evaluate(): void {
    const { left, right, size } = this.aig;
    this.values = withRoom(this.values, size);
    const { values } = this;
    for (let node = this.evaluated; node < size; node++) {
      const a = left[node];
      const b = right[node];
      if (a >= 0) values[node] = (values[a >> 1] ^ (a & 1)) & (values[b >> 1] ^ (b & 1));
    }
    this.evaluated = size;
  }
}
