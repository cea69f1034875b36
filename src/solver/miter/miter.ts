// A question about gates: can the inputs make all of `care` and `goal` true? Every pass takes one miter to another
// with the same answer for each assignment, and with the same inputs in the same order, so that patterns and
// counterexamples carry over.
import { Aig, FALSE, type Literal, TRUE } from '../aig/aig.ts';

export interface Miter {
  aig: Aig;
  /** Conditions that are easy to meet. A pass may change the goal wherever one of them is false. */
  care: Literal[];
  goal: Literal;
}

/** The value of each input, by position. */
export type Pattern = Uint8Array;

/** Builds a graph from the gates of another. */
export class Rebuild {
  readonly aig = new Aig();
  /** What each old node has become. */
  readonly images: Int32Array;
  private readonly old: Aig;

  constructor(old: Aig) {
    this.old = old;
    this.images = new Int32Array(old.size);
    for (const node of old.inputs) this.images[node] = this.aig.input();
  }

  readonly image = (literal: Literal): Literal => this.images[literal >> 1] ^ (literal & 1);

  /** The gate over the images of its fanins. */
  gate(node: number): Literal {
    return this.aig.and(this.image(this.old.left[node]), this.image(this.old.right[node]));
  }

  copy(roots: readonly Literal[]): Literal[] {
    for (const node of gatesUnder(this.old, roots)) this.images[node] = this.gate(node);
    return roots.map(this.image);
  }
}

/** Fanins first. */
export function gatesUnder(aig: Aig, roots: readonly Literal[]): number[] {
  const reached = new Uint8Array(aig.size);
  for (const root of roots) reached[root >> 1] = 1;
  const gates: number[] = [];
  for (let node = aig.size - 1; node > 0; node--) {
    if (!reached[node] || !aig.isGate(node)) continue;
    reached[aig.left[node] >> 1] = 1;
    reached[aig.right[node] >> 1] = 1;
    gates.push(node);
  }
  return gates.reverse();
}

export const rootsOf = ({ care, goal }: Miter): Literal[] => care.concat(goal);

/** Without the gates that nothing uses. */
export function compact(miter: Miter): Miter {
  const rebuild = new Rebuild(miter.aig);
  const care = rebuild.copy(rootsOf(miter));
  const goal = care.pop() as Literal;
  return {
    aig: rebuild.aig,
    care: care.filter((literal) => literal !== TRUE),
    goal: care.includes(FALSE) ? FALSE : goal,
  };
}

/** The literals that must be true for all of these to be, as far as conjunctions show, these included. */
export function implied(aig: Aig, literals: readonly Literal[]): Set<Literal> {
  const all = new Set(literals);
  for (const literal of all) {
    if (!(literal & 1) && aig.isGate(literal >> 1)) all.add(aig.left[literal >> 1]).add(aig.right[literal >> 1]);
  }
  return all;
}

/** The leaves of the conjunction of `literals`. */
export function conjuncts(aig: Aig, literals: readonly Literal[]): Literal[] {
  return [...implied(aig, literals)].filter((literal) => literal & 1 || !aig.isGate(literal >> 1));
}

/** The case in which `literals` are true. Each is a constant for the gates above it, and its own gates become care. */
export function restrict(miter: Miter, literals: readonly Literal[]): Miter {
  const { aig } = miter;
  const forced = new Map<number, Literal>();
  for (const literal of implied(aig, miter.care.concat(literals))) {
    if (literal === FALSE || forced.has(literal >> 1)) return { aig, care: [], goal: FALSE };
    forced.set(literal >> 1, literal);
  }
  const rebuild = new Rebuild(aig);
  const care: Literal[] = [];
  for (let node = 1; node < aig.size; node++) {
    if (aig.isGate(node)) rebuild.images[node] = rebuild.gate(node);
    const literal = forced.get(node);
    if (literal === undefined) continue;
    care.push(rebuild.image(literal));
    rebuild.images[node] = TRUE ^ (literal & 1);
  }
  return compact({ aig: rebuild.aig, care, goal: rebuild.image(miter.goal) });
}
