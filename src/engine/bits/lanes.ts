// Simulates 32 random runs of a circuit at once, one in each bit of a machine word.
import type { Literal } from '../../solver/aig/aig.ts';
import type { Circuit } from './circuit.ts';

/** How often a lane whose inputs break a constraint may draw some of them again. */
const RETRIES = 6;

export class Lanes {
  /** The lanes in which the constraints have held so far. */
  alive = -1;
  private readonly circuit: Circuit;
  private readonly values: Int32Array;
  /** Three numbers a gate: its node and its fanins. Those that the constraints read come first. */
  private readonly gates: Int32Array;
  private readonly constraintGates: number;
  private readonly nextValues: Int32Array;
  private readonly earlierInputs: Int32Array;
  /** For each input, the lanes in which it is mostly false, mostly true, and seldom changes. */
  private readonly habits: Int32Array;
  private seed = 1;

  constructor(circuit: Circuit) {
    const { aig } = circuit;
    this.circuit = circuit;
    this.values = new Int32Array(aig.size);
    this.nextValues = new Int32Array(circuit.latches.length);
    this.earlierInputs = new Int32Array(circuit.inputs.length);
    this.habits = new Int32Array(3 * circuit.inputs.length);
    const read = new Uint8Array(aig.size);
    for (const literal of circuit.constraints) read[literal >> 1] = 1;
    for (let node = aig.size - 1; node > 0; node--) {
      if (read[node] && aig.isGate(node)) read[aig.left[node] >> 1] = read[aig.right[node] >> 1] = 1;
    }
    const gates: number[] = [];
    const list = (wanted: number): number => {
      for (let node = 1; node < aig.size; node++) {
        if (read[node] === wanted && aig.isGate(node)) gates.push(node, aig.left[node], aig.right[node]);
      }
      return gates.length;
    };
    this.constraintGates = list(1);
    list(0);
    this.gates = Int32Array.from(gates);
  }

  value(literal: Literal): number {
    return this.values[literal >> 1] ^ -(literal & 1);
  }

  /** Cycle 0 of new runs. The same seed gives the same runs. */
  start(seed: number): void {
    const { latches } = this.circuit;
    this.scramble(seed);
    // An initial value may read the inputs, which therefore cannot be drawn again.
    const fixed = latches.every(({ init, literal }) => init <= 1 || init === literal);
    if (!fixed) this.evaluate(0, this.gates.length);
    for (const { literal, init } of latches) this.values[literal >> 1] = this.value(init);
    this.settle(fixed ? RETRIES : 0);
  }

  /** Starts from any state. `known` gives an input or latch its value in all lanes, or leaves it random. */
  startAt(seed: number, known: (literal: Literal) => boolean | undefined): void {
    this.scramble(seed);
    for (const node of this.circuit.aig.inputs) {
      const value = known(2 * node);
      if (value !== undefined) this.values[node] = value ? -1 : 0;
    }
    this.settle(0);
  }

  step(): void {
    const { values, nextValues, habits, earlierInputs } = this;
    const { latches, inputs } = this.circuit;
    for (let i = 0; i < latches.length; i++) nextValues[i] = this.value(latches[i].next);
    for (let i = 0; i < latches.length; i++) values[latches[i].literal >> 1] = nextValues[i];
    for (let i = 0; i < inputs.length; i++) {
      const node = inputs[i].literal >> 1;
      const usual = ~(this.random() & this.random() & this.random() & this.random());
      const drawn = (this.random() & ~(habits[3 * i] & usual)) | (habits[3 * i + 1] & usual);
      const held = habits[3 * i + 2] & usual;
      earlierInputs[i] = values[node];
      values[node] = (values[node] & held) | (drawn & ~held);
    }
    this.settle(RETRIES);
  }

  /** Uniform inputs never leave a reset alone or fill a queue, so in each run some inputs get a habit. */
  private scramble(seed: number): void {
    const { values, habits } = this;
    this.seed = Math.imul(seed, 0x9e3779b1) | 1;
    this.alive = -1;
    for (const node of this.circuit.aig.inputs) values[node] = this.random();
    this.circuit.inputs.forEach(({ variable }, i, inputs) => {
      this.earlierInputs[i] = 0;
      if (i > 0 && inputs[i - 1].variable === variable) habits.copyWithin(3 * i, 3 * i - 3, 3 * i);
      else {
        const [biased, high] = [this.random(), this.random()];
        habits.set([biased & ~high, biased & high, this.random() & this.random()], 3 * i);
      }
    });
  }

  private settle(retries: number): void {
    const { values, earlierInputs } = this;
    const { inputs, constraints } = this.circuit;
    for (let attempt = 0; ; attempt++) {
      this.evaluate(0, this.constraintGates);
      let allowed = -1;
      for (const literal of constraints) allowed &= this.value(literal);
      const dying = this.alive & ~allowed;
      if (dying === 0 || attempt === retries) {
        this.alive &= allowed;
        break;
      }
      // Each attempt moves closer to the inputs of the cycle before, which most protocols allow.
      for (let i = 0; i < inputs.length; i++) {
        let changed = attempt === retries - 1 ? 0 : this.random();
        for (let halving = 0; halving < attempt; halving++) changed &= this.random();
        const node = inputs[i].literal >> 1;
        values[node] = (values[node] & ~dying) | ((earlierInputs[i] ^ changed) & dying);
      }
    }
    this.evaluate(this.constraintGates, this.gates.length);
  }

  private evaluate(from: number, to: number): void {
    const { gates, values } = this;
    for (let i = from; i < to; i += 3) {
      const a = gates[i + 1];
      const b = gates[i + 2];
      values[gates[i]] = (values[a >> 1] ^ -(a & 1)) & (values[b >> 1] ^ -(b & 1));
    }
  }

  /** Marsaglia's xorshift, multiplied so that successive words are not linearly related. */
  private random(): number {
    let x = this.seed;
    x ^= x << 13;
    x ^= x >>> 17;
    x ^= x << 5;
    this.seed = x;
    const product = Math.imul(x, 0x2c1b3c6d);
    return product ^ (product >>> 16);
  }
}
