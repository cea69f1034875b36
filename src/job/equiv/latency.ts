// Finds how much later one side gives its results, by random simulation. That is only a guess: it is then proved, as
// one constant for all inputs.
import { type Cycle, firstCycle, nextCycle } from '../../model/system/simulate.ts';
import type { System } from '../../model/system.ts';
import { isArray, type Term } from '../../term/term.ts';
import type { Assignment } from '../../term/value.ts';
import { variablesOf } from '../../term/walk.ts';
import { type Bench, extended, type Setup } from './bench.ts';
import { longestDepth, shortestDepth } from './depth.ts';
import { both, isClocked, type Pair } from './side.ts';

export interface Timing {
  latency: number;
  /** The side that is later by `latency`. */
  late: number;
  /** The cycles that the earlier side needs until its pipeline is full. Its outputs do not count before. */
  filling: number;
  found: boolean;
}

const SAMPLES = 24;
/** How far from the depth of the logic a latency is looked for. */
const SLACK = 8;
const TRIES_A_CYCLE = 20;

const outputsOf = ({ pairing }: Setup, index: number): Term[] => pairing.outputs.map(({ ends }) => ends[index].value);

/** The depth of each side as a pipeline, or undefined where it has feedback. */
export function pipelineDepths(setup: Setup): Pair<number | undefined> {
  return both(setup.sides, ({ system }, index) => longestDepth(system, outputsOf(setup, index)));
}

export function timingOf(bench: Bench): Timing {
  const { sides, protocol, options } = bench;
  const given = options.latency;
  const clocked = both(sides, (side) => isClocked(side) && side.system.clock !== undefined);
  if (protocol.kind === 'transaction') return { latency: given ?? 0, late: 1, filling: 0, found: false };
  const depths = pipelineDepths(bench);
  // Between two machines with feedback, a cycle's delay is a difference, unless the user says otherwise.
  const inStep = !clocked.includes(true) || (!clocked.includes(false) && depths.includes(undefined));
  if (given === undefined && inStep) return { latency: 0, late: 1, filling: 0, found: false };
  const expected = expectedLag(bench);
  const range = Array.from({ length: Math.abs(expected) + SLACK + 1 }, (_, count) => count);
  const lags = (given === undefined ? range : [given]).flatMap((count) => [
    ...(clocked[1] || !clocked[0] ? [count] : []),
    ...(clocked[0] ? [-count] : []),
  ]);
  // A function with feedback may well model each cycle of a design with feedback, whatever the depth of its logic.
  const likeliest = depths.every((depth) => depth === undefined) ? 0 : expected;
  const lag = new Set(lags).size === 1 ? lags[0] : bestLag(bench, lags, likeliest);
  const late = lag < 0 ? 0 : 1;
  const filling = lag !== 0 || given !== undefined ? (depths[1 - late] ?? 0) : 0;
  return { latency: Math.abs(lag), late, filling, found: given === undefined };
}

/** A lag is how many cycles the second side is behind the first. */
function expectedLag(bench: Bench): number {
  const [a, b] = both(bench.sides, (side, index) => {
    const inputs = variablesOf(bench.pairing.inputs.map(({ ends }) => ends[index].value));
    const shared = inputs.filter((input) => bench.wired(input).op !== 'const');
    return isClocked(side) ? shortestDepth(side.system, new Set(shared), outputsOf(bench, index)) : 0;
  });
  return b - a;
}

/** The lag under which most outputs agree. Of equals, the nearest to `expected`. */
function bestLag(bench: Bench, lags: readonly number[], expected: number): number {
  const pieces = bench.pairing.outputs.flatMap((link) => link.pieces.map((ends) => both(extended(ends), bench.wired)));
  const reach = Math.max(...lags.map(Math.abs));
  const history: Pair<unknown>[][] = [];
  for (const { value } of randomRun(bench.system, bench.firstCycle + reach + SAMPLES)) {
    history.push(pieces.map((ends) => both(ends, value)));
  }
  const agreements = (lag: number): number => {
    let count = 0;
    for (let cycle = bench.firstCycle; cycle < bench.firstCycle + SAMPLES; cycle++) {
      const [first, second] = [history[cycle + Math.max(-lag, 0)], history[cycle + Math.max(lag, 0)]];
      count += first.filter(([output], piece) => output === second[piece][1]).length;
    }
    return count;
  };
  const scored = lags.map((lag) => ({ lag, score: agreements(lag) }));
  const best = Math.max(...scored.map(({ score }) => score));
  // Narrow outputs agree by chance, so the depth of the logic stands unless another lag is clearly better.
  const doubt = (SAMPLES * pieces.length - best) / 2;
  const plausible = scored.filter(({ score }) => score >= best - doubt);
  return plausible.sort((a, b) => Math.abs(a.lag - expected) - Math.abs(b.lag - expected))[0].lag;
}

/** Keeps to the assumptions where a few tries can. */
function* randomRun(system: System, cycles: number): Generator<Cycle> {
  let seed = 1n;
  const draw = (width: number): bigint => {
    let bits = 0n;
    for (let have = 0; have < width; have += 32) {
      seed = BigInt.asUintN(64, seed * 6364136223846793005n + 1442695040888963407n);
      bits = (bits << 32n) | (seed >> 32n);
    }
    return BigInt.asUintN(width, bits);
  };
  const words = system.inputs.filter((input) => !isArray(input));
  let previous: Cycle | undefined;
  for (let count = 0; count < cycles; count++) {
    const attempt = (): Cycle => {
      const inputs: Assignment = new Map(words.map(({ name, width }) => [name, draw(width)]));
      return previous ? nextCycle(system, previous, inputs) : firstCycle(system, new Map(), inputs);
    };
    let cycle = attempt();
    for (let tries = 1; tries < TRIES_A_CYCLE && !system.constraints.every(({ holds }) => cycle.value(holds)); tries++)
      cycle = attempt();
    previous = cycle;
    yield cycle;
  }
}
