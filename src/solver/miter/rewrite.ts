// Rewrites small windows of the graph. A gate is replaced by the smallest formula for one of its cuts if that frees
// more gates than it adds, counting those that exist already as free. After Mishchenko, Chatterjee and Brayton,
// "DAG-Aware AIG Rewriting".
//
// It helps a long search, but comes only then: it removes inner signals that sweeping could have matched.
import { FALSE, type Literal } from '../aig/aig.ts';
import { CUT, Cuts, LEAVES, TABLE } from '../aig/cuts.ts';
import { VARIABLE } from '../aig/truth.ts';
import { NO_FORMULA, normal, smallestFormulas } from './formulas.ts';
import { compact, type Miter, Rebuild, rootsOf } from './miter.ts';

/** In place of the literal of a gate that does not exist yet. */
const MISSING = -2;

/** Never larger than the miter given. Precondition: that is compact. */
export function rewrite(miter: Miter): Miter {
  const rewritten = compact(new Rewriter(miter).run());
  return rewritten.aig.size < miter.aig.size ? rewritten : miter;
}

class Rewriter {
  private readonly miter: Miter;
  private readonly rebuild: Rebuild;
  private readonly formulas = smallestFormulas();
  private readonly cuts = new Cuts(8, 1 << 12);
  private readonly fanouts: Int32Array;
  /** The leaves of the cut at hand, and the gates above them that only its root uses. */
  private readonly leaves: number[] = [];
  private readonly freed: number[] = [];
  private added = 0;

  constructor(miter: Miter) {
    const { aig } = miter;
    this.miter = miter;
    this.rebuild = new Rebuild(aig);
    this.fanouts = new Int32Array(aig.size);
    for (const root of rootsOf(miter)) this.fanouts[root >> 1]++;
    for (let node = 1; node < aig.size; node++) if (aig.isGate(node)) this.count(node, 1);
  }

  run(): Miter {
    const { miter, rebuild, cuts } = this;
    const { aig } = miter;
    for (let node = 1; node < aig.size; node++) {
      if (!aig.isGate(node)) continue;
      cuts.compute(node, aig.left[node], aig.right[node], (data, cut) => data[cut]);
      const cut = this.bestCut(node);
      if (cut === undefined) rebuild.images[node] = rebuild.gate(node);
      else {
        this.takeLeaves(cut);
        rebuild.images[node] = this.formula(cuts.data[cut + TABLE], (a, b) => rebuild.aig.and(a, b));
        // Later windows are measured on the old gates, so they must not reach into this one.
        cuts.forget(node);
      }
    }
    return { aig: rebuild.aig, care: miter.care.map(rebuild.image), goal: rebuild.image(miter.goal) };
  }

  private bestCut(node: number): number | undefined {
    const { cuts, freed } = this;
    let best: number | undefined;
    let bestGain = 0;
    for (let i = 0, cut = cuts.first(node); i < cuts.count(node); i++, cut += CUT) {
      const table = cuts.data[cut + TABLE];
      if (this.formulas.size[normal(table)] === NO_FORMULA) continue;
      this.takeLeaves(cut);
      this.free(node);
      this.added = 0;
      if (freed.length > bestGain) this.formula(table, this.probe);
      if (freed.length - this.added > bestGain) [best, bestGain] = [cut, freed.length - this.added];
      for (const gate of freed) this.count(gate, 1);
    }
    return best;
  }

  private takeLeaves(cut: number): void {
    const { data } = this.cuts;
    this.leaves.length = 0;
    for (let i = 0; i < data[cut]; i++) this.leaves.push(data[cut + LEAVES + i]);
  }

  private count(gate: number, change: number): void {
    this.fanouts[this.miter.aig.left[gate] >> 1] += change;
    this.fanouts[this.miter.aig.right[gate] >> 1] += change;
  }

  private free(root: number): void {
    const { freed, fanouts, leaves } = this;
    const { aig } = this.miter;
    const dies = (node: number): boolean => fanouts[node] === 0 && aig.isGate(node) && !leaves.includes(node);
    freed.length = 0;
    freed.push(root);
    for (const gate of freed) {
      this.count(gate, -1);
      if (dies(aig.left[gate] >> 1)) freed.push(aig.left[gate] >> 1);
      if (dies(aig.right[gate] >> 1)) freed.push(aig.right[gate] >> 1);
    }
  }

  /** Looks a gate up without building it, and counts it unless something else keeps it alive. */
  private readonly probe = (a: Literal, b: Literal): Literal => {
    const { aig, images } = this.rebuild;
    const node = a < 0 || b < 0 ? 0 : aig.find(a, b);
    if (node === 0 || this.freed.some((gate) => images[gate] >> 1 === node)) this.added++;
    return node === 0 ? MISSING : node * 2;
  };

  /** The smallest formula for a function of the leaves, put together by `and`. */
  private formula(table: number, and: (a: Literal, b: Literal) => Literal): Literal {
    if (table & 1) return this.formula(normal(table), and) ^ 1;
    if (table === 0) return FALSE;
    const variable = VARIABLE.indexOf(table);
    if (variable >= 0) return this.rebuild.images[this.leaves[variable]];
    const [left, right] = [this.formulas.left[table], this.formulas.right[table]];
    const [a, b] = [this.formula(left, and), this.formula(right, and)];
    if (normal(left & right) === table) return and(a, b) ^ (left & right & 1);
    return and(and(a & ~1, b & ~1) ^ 1, and(a | 1, b | 1) ^ 1) ^ ((a ^ b) & 1);
  }
}
