// SAT sweeping. Simulation proposes pairs of equal nodes; from the inputs up, a SAT solver proves each pair and merges
// it, or finds a pattern that splits it and many others. Each proof is easy because the logic below is already shared.
// After Kuehlmann, "Dynamic Transition Relation Simplification for Bounded Property Checking", and Mishchenko,
// Chatterjee, Brayton and Eén, "Improvements to Combinational Equivalence Checking".
//
// Nodes need only be equal where the care conditions hold. Those conditions keep their own gates, unswept: merging
// there would assume what they are meant to say.
import { type Literal, TRUE } from '../aig/aig.ts';
import type { SatOptions } from '../sat/cadical.ts';
import { Classes } from './classes.ts';
import { compact, gatesUnder, type Miter, type Pattern, Rebuild, rootsOf } from './miter.ts';
import { type Found, Search } from './search.ts';
import { type Batch, lowestLane, neighbours, patternAt, Simulator } from './simulate.ts';
import type { Work, Workbench } from './work.ts';

export interface SweepBudget {
  /** For each pair. */
  conflicts: number;
  /** How many pairs may use that up. What lies above a hard pair is rarely easier, so the rest get only a glance. */
  failures: number;
  /** How many glances may fail before the sweep ends. */
  glances: number;
}

const GLANCE_CONFLICTS = 10;
/** A hard pair among many easy ones is a stray, so this many proofs make up for one failure. */
const PROOFS_PER_FAILURE = 1000;
/** Each counterexample costs a pass over the graph. This bounds them all together, in nodes. */
const MOST_SIMULATION = 300_000_000;
const SAT_OPTIONS: SatOptions = { inprocessing: false };
const KEPT_BATCHES = 256;
/** A solver over a large graph is replaced after so many calls, so that it holds only the cones at hand. */
const RECYCLE = { nodes: 20_000, calls: 1000 };

/** A smaller miter, or a pattern that satisfies this one. Precondition: some pattern of `batches` meets its care. */
export function* sweep(
  miter: Miter,
  batches: readonly Batch[],
  bench: Workbench,
  budget: SweepBudget,
): Work<Miter | Pattern> {
  const sweeper = new Sweeper(miter, bench, budget);
  try {
    return yield* sweeper.run(batches);
  } finally {
    sweeper.search.sat.dispose();
  }
}

class Sweeper {
  search: Search;
  private readonly miter: Miter;
  private readonly bench: Workbench;
  private readonly budget: SweepBudget;
  private readonly rebuild: Rebuild;
  private readonly care: Literal[];
  private readonly simulator: Simulator;
  private readonly classes: Classes;
  /** Set for the nodes whose pair was too hard, and for the comparisons over them. */
  private readonly undecided: Uint8Array;
  private failures = 0;
  private simulated = 0;
  private calls = 0;
  private found?: Pattern;

  constructor(miter: Miter, bench: Workbench, budget: SweepBudget) {
    this.miter = miter;
    this.bench = bench;
    this.budget = budget;
    this.rebuild = new Rebuild(miter.aig);
    this.care = this.rebuild.copy(miter.care);
    this.search = this.newSearch();
    this.simulator = new Simulator(miter.aig, rootsOf(miter));
    this.classes = new Classes(miter.aig.size);
    this.undecided = new Uint8Array(miter.aig.size);
  }

  *run(batches: readonly Batch[]): Work<Miter | Pattern> {
    const { miter, rebuild, classes } = this;
    for (const batch of batches.concat(this.bench.batches)) this.simulate(batch);
    this.simulated = 0;
    for (const node of miter.aig.inputs.concat(gatesUnder(miter.aig, [miter.goal]))) {
      if (this.found) break;
      if (miter.aig.isGate(node)) rebuild.images[node] = rebuild.gate(node);
      if (this.failures >= this.budget.failures + this.budget.glances || this.simulated > MOST_SIMULATION) continue;
      if (classes.candidate(node) === undefined || !(yield* this.merge(node))) classes.lead(node);
    }
    return this.found ?? compact({ aig: rebuild.aig, care: this.care, goal: rebuild.image(miter.goal) });
  }

  private newSearch(): Search {
    return new Search(this.rebuild.aig, this.care, this.bench, SAT_OPTIONS);
  }

  private simulate(batch: Batch): void {
    const { simulator, miter } = this;
    simulator.run(batch);
    this.simulated += miter.aig.size;
    const lanes = simulator.lanesOfAll(miter.care);
    this.classes.refine(simulator.values, lanes);
    const hits = lanes & simulator.lanes(miter.goal);
    if (hits !== 0) this.found ??= patternAt(batch, lowestLane(hits));
  }

  /** Whether the node has been proved equal to an earlier one, and replaced by it. */
  private *merge(node: number): Work<boolean> {
    const { rebuild, classes, undecided } = this;
    const { aig } = this.miter;
    for (let other = classes.candidate(node); other !== undefined; other = classes.candidate(node)) {
      if (rebuild.images[node] === rebuild.image(other)) return true;
      const overUndecided = aig.isGate(node) && (undecided[aig.left[node] >> 1] || undecided[aig.right[node] >> 1]);
      const hopeless = other <= TRUE && overUndecided;
      const found = hopeless ? 'unknown' : yield* this.differ(rebuild.images[node], rebuild.image(other));
      if (found === 'unsat') rebuild.images[node] = rebuild.image(other);
      if (found === 'unknown') undecided[node] = 1;
      if (typeof found === 'string') return found === 'unsat';
      this.learn(found);
    }
    return false;
  }

  private *differ(a: Literal, b: Literal): Work<Found> {
    yield;
    if (++this.calls % RECYCLE.calls === 0 && this.rebuild.aig.size > RECYCLE.nodes) {
      this.search.sat.dispose();
      this.search = this.newSearch();
    }
    const conflicts = this.failures + 1 <= this.budget.failures ? this.budget.conflicts : GLANCE_CONFLICTS;
    const [x, y] = this.search.cnf.literals([a, b]);
    for (const sign of [1, -1]) {
      if (b <= TRUE && sign === (b === TRUE ? 1 : -1)) continue;
      const found = yield* this.search.run(conflicts, [-sign * y, sign * x]);
      if (found === 'unknown') this.failures++;
      if (found !== 'unsat') return found;
      this.search.sat.addClause([sign * y, -sign * x]);
    }
    this.failures = Math.max(0, this.failures - 1 / PROOFS_PER_FAILURE);
    return 'unsat';
  }

  /** A pattern that splits one pair has neighbours that split others. */
  private learn(pattern: Pattern): void {
    const { batches, random } = this.bench;
    const positions = this.search.cnf.inputs.map((node) => node - 1);
    const batch = neighbours(pattern, positions, random);
    batches[batches.length < KEPT_BATCHES ? batches.length : random.below(KEPT_BATCHES)] = batch;
    this.simulate(batch);
  }
}
