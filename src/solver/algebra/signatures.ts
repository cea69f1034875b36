// Random simulation of a network, 32 runs to a machine word. A node's signature is a hash of its values in all runs.
// The hash is linear, so the signature of an exclusive or is that of the signatures, and a search can combine them
// without simulating again. Signatures only suggest: whatever they suggest is then proved.
import type { Term } from '../../term/term.ts';
import { type Aig, type Literal, withRoom } from '../aig/aig.ts';
import type { Word } from '../aig/words.ts';
import type { Network } from './network.ts';

export const WORDS = 32;

export type Random = () => number;

/** Marsaglia's xorshift, scrambled by a product so that it is not linear itself. */
export function randomWords(seed: number): Random {
  let state = seed;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    const product = Math.imul(state, 0x2c1b3c6d);
    return product ^ (product >>> 15);
  };
}

/** Runs in which a word is uniform, sparse, dense, or made of long stretches, which is what makes carries travel. */
function cornerRuns(width: number, random: Random): number[] {
  const [first, second, dense] = [random(), random(), random()];
  let stretch = random();
  return Array.from({ length: width }, () => {
    const rare = random() & random() & random() & random();
    stretch ^= rare;
    return (first & second & random()) | (first & ~second & (rare ^ dense)) | (~first & stretch);
  });
}

/** Runs in which a word is zero, all ones, or the least or greatest signed number. */
function extremeRuns(width: number, random: Random): number[] {
  return new Array(width - 1).fill(random()).concat(random());
}

/** A linear hash of `WORDS` words that start at `from`. */
export function hashRuns(values: Int32Array, from: number): number {
  let hash = 0;
  for (let i = 0; i < WORDS; i++) {
    hash ^= values[from + i];
    hash ^= hash << 13;
    hash ^= hash >>> 17;
    hash ^= hash << 5;
  }
  return hash;
}

const ALL_ONES = hashRuns(new Int32Array(WORDS).fill(-1), 0);

/** The same number for a function and its negation. */
export const eitherPolarity = (signature: number): number => Math.min(signature, signature ^ ALL_ONES) >> 1;

export class Signatures {
  private readonly aig: Aig;
  private values: Int32Array;
  private hashes: Int32Array;
  private readonly isFree: Uint8Array;
  private simulated = 1;
  private readonly scratch = new Int32Array(WORDS);

  /** Precondition: the network has all its inputs. It may still gain gates. The `freed` terms count as inputs too. */
  constructor({ aig, sources, words }: Network, freed: readonly Term[] = []) {
    this.aig = aig;
    this.values = new Int32Array(aig.size * WORDS);
    this.hashes = new Int32Array(aig.size);
    this.isFree = new Uint8Array(aig.size);
    const random = randomWords(1);
    for (const source of sources.concat(freed)) {
      const bits = (words.get(source) as Word).filter((bit) => bit > 1 && !this.isFree[bit >> 1]);
      for (const bit of bits) this.isFree[bit >> 1] = 1;
      for (let word = 0; word < WORDS && bits.length > 0; word++) {
        const runs =
          word < WORDS / 2 ? bits.map(random) : (word < WORDS - 2 ? cornerRuns : extremeRuns)(bits.length, random);
        for (let i = 0; i < bits.length; i++) this.values[(bits[i] >> 1) * WORDS + word] = runs[i] ^ -(bits[i] & 1);
      }
    }
  }

  of(literal: Literal): number {
    if (literal >> 1 >= this.simulated) this.simulate();
    return this.hashes[literal >> 1] ^ (literal & 1 ? ALL_ONES : 0);
  }

  /** The values of the literal in 32 runs. */
  runs(literal: Literal, word: number): number {
    if (literal >> 1 >= this.simulated) this.simulate();
    return this.values[(literal >> 1) * WORDS + word] ^ -(literal & 1);
  }

  /** The signature of a function that has no node. */
  ofFunction(runs: (word: number) => number): number {
    for (let word = 0; word < WORDS; word++) this.scratch[word] = runs(word);
    return hashRuns(this.scratch, 0);
  }

  /** The constant that the node was in all runs, if it never changed. */
  stuckAt(node: number): Literal | undefined {
    const signature = this.of(node * 2);
    return signature === 0 ? 0 : signature === ALL_ONES ? 1 : undefined;
  }

  private simulate(): void {
    const { aig } = this;
    this.values = withRoom(this.values, aig.size * WORDS);
    this.hashes = withRoom(this.hashes, aig.size);
    const { values } = this;
    for (let node = this.simulated; node < aig.size; node++) {
      if (aig.isGate(node) && !this.isFree[node]) {
        const [a, b] = [aig.left[node], aig.right[node]];
        for (let i = 0; i < WORDS; i++) {
          values[node * WORDS + i] =
            (values[(a >> 1) * WORDS + i] ^ -(a & 1)) & (values[(b >> 1) * WORDS + i] ^ -(b & 1));
        }
      }
      this.hashes[node] = hashRuns(values, node * WORDS);
    }
    this.simulated = aig.size;
  }
}

/** The value of every node in 32 runs, in which the inputs that `fixed` leaves out are random. */
export function simulateAround(aig: Aig, fixed: ReadonlyMap<number, boolean>, random: Random): Int32Array {
  const values = new Int32Array(aig.size);
  for (let node = 1; node < aig.size; node++) {
    const [a, b] = [aig.left[node], aig.right[node]];
    if (aig.isGate(node)) values[node] = (values[a >> 1] ^ -(a & 1)) & (values[b >> 1] ^ -(b & 1));
    else values[node] = fixed.has(node) ? -Number(fixed.get(node)) : random();
  }
  return values;
}

/** Lists of things by the signature of a function, whatever its polarity. */
export class SignatureIndex<T> {
  private readonly lists = new Map<number, T[]>();

  add(signature: number, item: T): void {
    const list = this.lists.get(eitherPolarity(signature));
    if (list) list.push(item);
    else this.lists.set(eitherPolarity(signature), [item]);
  }

  get(signature: number): readonly T[] {
    return this.lists.get(eitherPolarity(signature)) ?? NOTHING;
  }
}

const NOTHING: readonly never[] = [];
