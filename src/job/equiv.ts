// `equiv`: do these two compute the same bits?
import type { PropertyResult, Result } from '../model/result.ts';
import type { SystemWitness } from '../model/system.ts';
import { warmUp } from '../run/threads.ts';
import { decide } from './decide.ts';
import { buildBench, type Setup } from './equiv/bench.ts';
import { counterexample } from './equiv/counterexample.ts';
import { describe } from './equiv/describe.ts';
import { flatten } from './equiv/flatten.ts';
import { pipelineDepths, timingOf } from './equiv/latency.ts';
import { loadSides } from './equiv/load.ts';
import { buildMiter, type Miter, NEVER_COMPARED } from './equiv/miter.ts';
import type { EquivOptions } from './equiv/options.ts';
import { pairPorts } from './equiv/pair.ts';
import { controlPorts, protocolOf } from './equiv/protocol.ts';
import { instantiate, type Pair, type Side } from './equiv/side.ts';
import { type Listener, type Session, verifying } from './session.ts';

export type { EquivOptions };

/** Each side is `FILE[,FILE...][:NAME]` or `ieee:OPERATION`. */
export function runEquiv(first: string, second: string, options: EquivOptions, listener: Listener): Promise<Result> {
  return verifying(options, listener, async (session) => {
    warmUp();
    return compareSides(await loadSides([first, second], options, session), options, session);
  });
}

export async function compareSides(loaded: Pair<Side>, options: EquivOptions, session: Session): Promise<Result> {
  const sides = instantiate(loaded);
  const protocol = protocolOf(sides, options);
  const setup = { sides, protocol, options, pairing: pairPorts(sides, controlPorts(protocol), options) };
  const bench = buildBench(setup, false);
  const again = resetsAgain(setup);
  const miter = buildMiter(again ? buildBench(setup, true) : bench, timingOf(bench));
  const notes = describe(miter, again);
  const result = await decideMiter(miter, session);
  return { ...withoutEmptyPasses(result), notes };
}

/** A later reset is worth trying where both sides have one, and have state that might outlive it. */
function resetsAgain(setup: Setup): boolean {
  const { protocol, options } = setup;
  const bothReset = protocol.resets.every((resets) => resets.length > 0);
  return (
    protocol.kind === 'stream' && bothReset && options.reset === undefined && pipelineDepths(setup).includes(undefined)
  );
}

async function decideMiter(miter: Miter, session: Session): Promise<Result> {
  const { bound, engines, properties } = miter.bench.options;
  const query = await flatten(miter, session.deadline);
  const { system, cases } = query ?? { system: miter.system, cases: miter.bench.cases };
  const effort = { bound, engines, cases: cases.length > 0 ? cases : undefined };
  return decide({ kind: 'system', system, effort }, session, {
    properties,
    original: query && { system: miter.system, run: query.run },
    replay: (goal, witness) => counterexample(miter, goal, witness as SystemWitness),
    rerun: async (run) => (await import('./evidence/replay/sides.ts')).replayOfSides(miter, run),
  });
}

/** Outputs that were never compared are not known to be equal. */
function withoutEmptyPasses(result: Result): Result {
  const isEmpty = ({ vacuous }: PropertyResult): boolean => vacuous?.startsWith(NEVER_COMPARED) === true;
  if (!result.properties.some(isEmpty)) return result;
  const properties = result.properties.map(
    (each): PropertyResult =>
      isEmpty(each) ? { ...each, status: 'unknown', reason: each.vacuous, vacuous: undefined, bound: undefined } : each,
  );
  return { ...result, properties, verdict: result.verdict === 'failed' ? 'failed' : 'inconclusive' };
}
