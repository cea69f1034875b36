// Nodes that no pattern has told apart, up to negation. Each node keeps a hash of all its values so far, so a new
// pattern splits every class in one pass over an array.
import type { Literal } from '../aig/aig.ts';
import { lowestLane } from './simulate.ts';

export class Classes {
  /** Zero for the nodes that have been constant. */
  private readonly hashes: Int32Array;
  /** All ones where the node was true in the first pattern. */
  private readonly phases: Int32Array;
  private seenAny = false;
  /** The hashes as they were when the first leader was sought. They place the leaders in buckets. */
  private keys?: Int32Array;
  /** The latest leader in each bucket, and the one before each leader. */
  private readonly buckets: Int32Array;
  private readonly earlier: Int32Array;

  constructor(size: number) {
    this.hashes = new Int32Array(size);
    this.phases = new Int32Array(size);
    this.earlier = new Int32Array(size);
    this.buckets = new Int32Array(2 << (31 - Math.clz32(size)));
  }

  isEmpty(): boolean {
    return !this.seenAny;
  }

  /** Takes in the values of all nodes in the given lanes. */
  refine(values: Int32Array, lanes: number): void {
    if (lanes === 0) return;
    const { hashes, phases } = this;
    if (!this.seenAny) {
      const lane = lowestLane(lanes);
      for (let node = 0; node < phases.length; node++) phases[node] = -((values[node] >>> lane) & 1);
      this.seenAny = true;
    }
    for (let node = 0; node < hashes.length; node++) {
      const product = Math.imul(hashes[node] ^ ((values[node] ^ phases[node]) & lanes), 0x9e3779b1);
      hashes[node] = product ^ (product >>> 15);
    }
  }

  /** A constant, or the literal of a leader, that may equal `node`. */
  candidate(node: number): Literal | undefined {
    const { hashes, phases, earlier } = this;
    if (hashes[node] === 0) return phases[node] & 1;
    for (let leader = this.buckets[this.bucketOf(node)]; leader !== 0; leader = earlier[leader]) {
      if (hashes[leader] === hashes[node]) return leader * 2 + ((phases[leader] ^ phases[node]) & 1);
    }
    return undefined;
  }

  /** Offers the node to later ones. */
  lead(node: number): void {
    const bucket = this.bucketOf(node);
    this.earlier[node] = this.buckets[bucket];
    this.buckets[bucket] = node;
  }

  private bucketOf(node: number): number {
    this.keys ??= this.hashes.slice();
    return this.keys[node] & (this.buckets.length - 1);
  }
}
