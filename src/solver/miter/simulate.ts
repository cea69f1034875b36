// Simulation of 32 patterns at once, one in each bit of a word. Uniform patterns never reach the corners of a
// datapath, so most are biased or made of runs. Patterns that must meet conditions come from a random walk: each lane
// mutates its pattern, and keeps the change only if the conditions still hold.
import type { Aig, Literal } from '../aig/aig.ts';
import { gatesUnder, type Miter, type Pattern } from './miter.ts';

/** A word for each input, by position. */
export type Batch = Int32Array;

export class Random {
  private state = 0x2545f491;

  word(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    const mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    const again = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return again ^ (again >>> 15);
  }

  below(limit: number): number {
    return (this.word() >>> 1) % limit;
  }

  /** Each bit is set once in 2^rarity. */
  sparse(rarity: number): number {
    let word = -1;
    for (let i = 0; i < rarity; i++) word &= this.word();
    return word;
  }
}

/** The bits of a word are neighbours among the inputs, so runs make small, large and nearly equal numbers. */
export function randomBatch(inputs: number, random: Random): Batch {
  const batch = new Int32Array(inputs);
  const rarity = 1 + random.below(4);
  const echoing = random.sparse(2);
  const distance = 8 << random.below(4);
  let run = random.word();
  for (let i = 0; i < inputs; i++) {
    run ^= random.sparse(rarity);
    batch[i] = i < distance ? run : (run & ~echoing) | ((batch[i - distance] ^ random.sparse(4)) & echoing);
  }
  return batch;
}

export const patternAt = (batch: Batch, lane: number): Pattern => Uint8Array.from(batch, (word) => (word >>> lane) & 1);

/** The pattern in lane 0, and in the other lanes the same with one of `flippable` flipped. */
export function neighbours(pattern: Pattern, flippable: readonly number[], random: Random): Batch {
  const batch = new Int32Array(pattern.length);
  for (let i = 0; i < batch.length; i++) batch[i] = -pattern[i];
  for (let lane = 1; lane < 32 && flippable.length > 0; lane++)
    batch[flippable[random.below(flippable.length)]] ^= 1 << lane;
  return batch;
}

export class Simulator {
  /** A word for each node, from the last batch. */
  readonly values: Int32Array;
  private readonly aig: Aig;
  private readonly gates: Int32Array;

  constructor(aig: Aig, roots: readonly Literal[]) {
    this.aig = aig;
    this.values = new Int32Array(aig.size);
    this.gates = Int32Array.from(gatesUnder(aig, roots));
  }

  run(batch: Batch): void {
    const { values, gates } = this;
    const { inputs, left, right } = this.aig;
    for (let i = 0; i < batch.length; i++) values[inputs[i]] = batch[i];
    for (let i = 0; i < gates.length; i++) {
      const node = gates[i];
      const a = left[node];
      const b = right[node];
      values[node] = (values[a >> 1] ^ -(a & 1)) & (values[b >> 1] ^ -(b & 1));
    }
  }

  /** The lanes in which the literal is true. */
  lanes(literal: Literal): number {
    return this.values[literal >> 1] ^ -(literal & 1);
  }

  lanesOfAll(literals: readonly Literal[]): number {
    let lanes = -1;
    for (const literal of literals) lanes &= this.lanes(literal);
    return lanes;
  }
}

export const lowestLane = (lanes: number): number => 31 - Math.clz32(lanes & -lanes);

const STEPS_PER_BATCH = 4;

/** An endless supply of batches that meet the miter's care conditions, as `start` does. */
export function sampler({ aig, care }: Miter, start: Pattern, random: Random): () => Batch {
  const inputs = aig.inputs.length;
  if (care.length === 0) return () => randomBatch(inputs, random);
  const simulator = new Simulator(aig, care);
  const current = neighbours(start, [], random);
  const proposal = new Int32Array(inputs);
  return () => {
    for (let step = 0; step < STEPS_PER_BATCH; step++) {
      const fresh = randomBatch(inputs, random);
      // Each lane takes fresh values for stretches of inputs, from all of them down to a few short ones.
      const rarity = random.below(5);
      let taken = random.sparse(rarity);
      for (let i = 0; i < inputs; i++) {
        taken = (taken & ~random.sparse(3)) | random.sparse(rarity + 2);
        proposal[i] = (fresh[i] & taken) | (current[i] & ~taken);
      }
      simulator.run(proposal);
      const accepted = simulator.lanesOfAll(care);
      for (let i = 0; i < inputs; i++) current[i] = (proposal[i] & accepted) | (current[i] & ~accepted);
    }
    return current.slice();
  };
}
