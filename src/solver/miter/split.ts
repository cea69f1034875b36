// Chooses a signal to split on. Two datapaths that differ as wholes are often alike within one mode of operation: there
// whole paths go dead, and inner bits of the two sides become equal. Simulation shows this without any proof, so each
// candidate is judged by how many gates would be left in its two cases once sweeping had merged what looks equal.
import { type Aig, type Literal, TRUE } from '../aig/aig.ts';
import { Classes } from './classes.ts';
import { gatesUnder, type Miter, rootsOf } from './miter.ts';
import { type Batch, Simulator } from './simulate.ts';
import type { Work } from './work.ts';

export interface Split {
  literal: Literal;
  /** A guess at the time that the two cases take together, as a share of the time without the split. */
  cost: number;
}

/** The values of all nodes in one batch, and the lanes that meet the care conditions. */
interface Sample {
  values: Int32Array;
  lanes: number;
}

const CANDIDATES = 32;
/** All candidates are judged on a few samples, and the best of them again on all. */
const ROUGH_SAMPLES = 24;
const FINALISTS = 6;
/** Unless one of those costs less than this, the others get their turn too. */
const GOOD_COST = 0.6;
/** Time is taken to grow as this power of the number of gates. */
export const STEEPNESS = 6;
/** The gates of a condition stay in every case below it, unswept. So it may have this many, or this share of all. */
const CONDITION = { gates: 400, share: 1 / 16 };
const MOST_SAMPLED_WORDS = 1 << 23;

export function* chooseSplit(miter: Miter, batches: readonly Batch[]): Work<Split | undefined> {
  const { aig, goal } = miter;
  const samples = samplesOf(miter, batches);
  const nodes = aig.inputs.concat(gatesUnder(aig, [goal]));
  const before = leaders(aig, nodes, samples, TRUE);
  if (!before) return undefined;
  const literals = candidates(aig, nodes, before).map((node) => node * 2);
  const rough = yield* rank(miter, nodes, samples.slice(0, ROUGH_SAMPLES), literals);
  const ordered = rough.map(({ literal }) => literal);
  const finalists = yield* rank(miter, nodes, samples, ordered.slice(0, FINALISTS));
  const others = finalists[0]?.cost > GOOD_COST ? yield* rank(miter, nodes, samples, ordered.slice(FINALISTS)) : [];
  return others[0]?.cost < finalists[0]?.cost ? others[0] : finalists[0];
}

/** The splits on these literals, cheapest first. */
function* rank(
  miter: Miter,
  nodes: readonly number[],
  samples: readonly Sample[],
  literals: readonly Literal[],
): Work<Split[]> {
  const before = leaders(miter.aig, nodes, samples, TRUE) as Int32Array;
  const whole = gatesLeft(miter, before, before);
  const costOf = (literal: Literal): number => {
    const after = leaders(miter.aig, nodes, samples, literal);
    return after ? (gatesLeft(miter, before, after) / whole) ** STEEPNESS : 1;
  };
  const splits: Split[] = [];
  for (const literal of literals) {
    splits.push({ literal, cost: costOf(literal) + costOf(literal ^ 1) });
    yield;
  }
  return splits.sort((a, b) => a.cost - b.cost);
}

function samplesOf(miter: Miter, batches: readonly Batch[]): Sample[] {
  const simulator = new Simulator(miter.aig, rootsOf(miter));
  const samples: Sample[] = [];
  for (const batch of batches) {
    simulator.run(batch);
    const lanes = simulator.lanesOfAll(miter.care);
    if (lanes !== 0) samples.push({ values: simulator.values.slice(), lanes });
    if (samples.length * miter.aig.size > MOST_SAMPLED_WORDS) break;
  }
  return samples;
}

/** The signals that steer the most others, among those that are distinct and close to the inputs. */
function candidates(aig: Aig, nodes: readonly number[], leaderOf: Int32Array): number[] {
  const fanouts = new Int32Array(aig.size);
  for (const node of nodes) {
    if (!aig.isGate(node)) continue;
    fanouts[aig.left[node] >> 1]++;
    fanouts[aig.right[node] >> 1]++;
  }
  const shared = nodes.filter((node) => fanouts[node] > 1 && leaderOf[node] === node);
  const mostGates = Math.max(CONDITION.gates, nodes.length * CONDITION.share);
  const chosen: number[] = [];
  for (const node of shared.sort((a, b) => fanouts[b] - fanouts[a]).slice(0, 8 * CANDIDATES)) {
    if (chosen.length < CANDIDATES && gatesUnder(aig, [node * 2]).length <= mostGates) chosen.push(node);
  }
  return chosen;
}

/** For each node, the first that looks equal to it wherever `condition` holds. Nothing if it never does. */
function leaders(
  aig: Aig,
  nodes: readonly number[],
  samples: readonly Sample[],
  condition: Literal,
): Int32Array | undefined {
  const classes = new Classes(aig.size);
  for (const { values, lanes } of samples) classes.refine(values, lanes & (values[condition >> 1] ^ -(condition & 1)));
  if (classes.isEmpty()) return undefined;
  const leaderOf = new Int32Array(aig.size);
  for (const node of nodes) {
    leaderOf[node] = (classes.candidate(node) ?? node * 2) >> 1;
    if (leaderOf[node] === node) classes.lead(node);
  }
  return leaderOf;
}

/** Pairs that looked equal before the split have already proved too hard, so only new ones count as merged. */
function gatesLeft({ aig, goal }: Miter, before: Int32Array, after: Int32Array): number {
  const reached = new Uint8Array(aig.size);
  reached[goal >> 1] = 1;
  let count = 1;
  for (let node = goal >> 1; node > 0; node--) {
    if (!reached[node] || !aig.isGate(node)) continue;
    if (before[node] === node && after[node] !== node) reached[after[node]] = 1;
    else {
      count++;
      reached[aig.left[node] >> 1] = 1;
      reached[aig.right[node] >> 1] = 1;
    }
  }
  return count;
}
