// Chooses which gates get a CNF variable. Each is defined over a cut of up to four others, picked so that the clauses
// are few, which finds exclusive ors, multiplexers and majorities however they were built. After Eén, Mishchenko and
// Sörensson, "Applying Logic Synthesis for Speeding Up SAT".
import { type Aig, withRoom } from '../aig/aig.ts';
import { CUT, Cuts, LEAVES, TABLE } from '../aig/cuts.ts';
import { ALWAYS, coverOf } from '../aig/truth.ts';

/** A cover of some gates by cuts. It is valid until the next call of `mapCone`. */
export interface Mapping {
  /** The gates and inputs under the roots that had no variable, fanins first. They are numbered from 1. */
  nodes: number[];
  /** The cut of each gate, by its number. Leaves are numbers too; those past `nodes` stand for `boundary`. */
  cuts: Int32Array;
  /** How many roots and chosen cuts use each number. */
  uses: Int32Array;
  /** The nodes with a variable that the gates read. */
  boundary: number[];
}

/** What a variable costs, in clauses. */
const VARIABLE_COST = 1;
const cuts = new Cuts(5, 1 << 14);
const clauseCounts = new Uint8Array(ALWAYS + 1);

// By node, and zero between calls.
let numbers = new Int32Array(1024);
// By number.
let chosen = new Int32Array(1024);
let uses = new Int32Array(1024);
/** The clauses that a gate's cone needs, shared out among its users. */
let flows = new Float32Array(1024);

function areaFlow(data: Int32Array, cut: number): number {
  const table = data[cut + TABLE];
  clauseCounts[table] ||= coverOf(table).length + coverOf(table ^ ALWAYS).length;
  let flow = clauseCounts[table] + VARIABLE_COST;
  for (let i = 0; i < data[cut]; i++) flow += flows[data[cut + LEAVES + i]];
  return flow;
}

/** Covers the cones of `roots`, as far down as nodes that have an entry in `variables`. */
export function mapCone(aig: Aig, roots: readonly number[], variables: Int32Array): Mapping {
  const { nodes, boundary } = numberCone(aig, roots, variables);
  const count = nodes.length + boundary.length;
  chosen = withRoom(chosen, nodes.length * CUT);
  uses = withRoom(uses, count).fill(0, 0, count);
  flows = withRoom(flows, count).fill(0, 0, count);
  const numbered = (literal: number): number => numbers[literal >> 1] * 2 + (literal & 1);
  for (const node of nodes) {
    if (!aig.isGate(node)) continue;
    uses[numbers[aig.left[node] >> 1]]++;
    uses[numbers[aig.right[node] >> 1]]++;
  }
  for (let number = 1; number < nodes.length; number++) {
    const node = nodes[number];
    chosen[number * CUT] = 0;
    if (!aig.isGate(node)) continue;
    cuts.compute(number, numbered(aig.left[node]), numbered(aig.right[node]), areaFlow);
    flows[number] = cuts.best / Math.max(1, uses[number]);
    for (let i = 0, first = cuts.first(number); i < CUT; i++) chosen[number * CUT + i] = cuts.data[first + i];
  }
  uses.fill(0, 0, count);
  for (const root of roots) uses[numbers[root]]++;
  for (let number = nodes.length - 1; number > 0; number--) {
    cuts.forget(number);
    numbers[nodes[number]] = 0;
    for (let i = 0; uses[number] > 0 && i < chosen[number * CUT]; i++) uses[chosen[number * CUT + LEAVES + i]]++;
  }
  for (const node of boundary) numbers[node] = 0;
  return { nodes, cuts: chosen, uses, boundary };
}

function numberCone(aig: Aig, roots: readonly number[], variables: Int32Array): Pick<Mapping, 'nodes' | 'boundary'> {
  numbers = withRoom(numbers, aig.size);
  const found: number[] = [];
  const boundary: number[] = [];
  const visit = (node: number): void => {
    if (numbers[node] !== 0) return;
    numbers[node] = 1;
    (variables[node] === 0 ? found : boundary).push(node);
  };
  roots.forEach(visit);
  for (let i = 0; i < found.length; i++) {
    if (!aig.isGate(found[i])) continue;
    visit(aig.left[found[i]] >> 1);
    visit(aig.right[found[i]] >> 1);
  }
  const nodes = [0];
  for (const node of Int32Array.from(found).sort()) numbers[node] = nodes.push(node) - 1;
  for (let i = 0; i < boundary.length; i++) numbers[boundary[i]] = nodes.length + i;
  return { nodes, boundary };
}
