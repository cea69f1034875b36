// `check`: do the assertions hold?
import { type Effort, type Problem, propertiesOf } from '../engine/engine.ts';
import type { Property } from '../model/property.ts';
import type { Result } from '../model/result.ts';
import type { SystemWitness } from '../model/system.ts';
import { warmUp } from '../run/threads.ts';
import { decide, isShown, type Policy, replay } from './decide.ts';
import { gather, load } from './load/index.ts';
import type { Dialect, Loaded } from './load/loaded.ts';
import type { CheckOptions, EffortOptions } from './options.ts';
import { resetAdvice } from './reset-advice.ts';
import { type Listener, openSession, verifying } from './session.ts';

export function runCheck(
  files: string[],
  options: CheckOptions & { replay?: string },
  listener: Listener,
  dialect: Dialect = {},
): Promise<Result> {
  return verifying(options, listener, async (session) => {
    warmUp();
    // `--property` slices a program, and the run of a slice lacks values that a native build asks for.
    const reading = options.replay === undefined ? options : { ...options, properties: undefined };
    const loaded = await load(files, reading, session, dialect);
    const problem = problemOf(loaded, options, dialect);
    const witnesses = new Map<number, unknown>();
    const policy: Policy = {
      ...dialect,
      ...loaded.policy,
      properties: options.properties,
      replay: (property, witness) => {
        const trace = replay(problem, property, witness);
        witnesses.set(property, witness);
        return trace;
      },
      rerun: async (run) => {
        const { replayOfCheck } = await import('./evidence/replay/index.ts');
        return replayOfCheck(problem, run, await gather(files, options, session, dialect));
      },
    };
    const result = await decide(problem, session, policy);
    const advice = problem.kind === 'system' && options.reset === undefined ? resetAdvice(problem.system, result) : [];
    return {
      ...result,
      notes: [...(loaded.notes ?? []), ...result.notes, ...advice],
      witness: witnessText(loaded, problem, result, witnesses),
    };
  });
}

export async function listProperties(
  files: string[],
  options: CheckOptions,
  listener: Listener,
  dialect: Dialect,
): Promise<Property[]> {
  const loaded = await load(files, options, openSession(options, listener), dialect);
  return propertiesOf(problemOf(loaded, options, dialect)).filter(isShown);
}

export function effortOf({ bound, unwind, engines }: EffortOptions, dialect: Dialect = {}): Effort {
  // The engines count as CBMC does, for which a loop of n rounds needs n + 1.
  const cap = unwind === undefined || dialect.countsLoopTests ? unwind : unwind + 1;
  return { bound: bound ?? dialect.defaultBound, unwind: cap, engines, unwindSet: dialect.unwindSet };
}

function problemOf(loaded: Loaded, options: EffortOptions, dialect: Dialect): Problem {
  const effort = effortOf(options, dialect);
  return loaded.kind === 'system'
    ? { kind: 'system', system: loaded.system, effort }
    : { kind: 'program', program: loaded.program, effort };
}

function witnessText(
  { witness }: Loaded,
  problem: Problem,
  result: Result,
  witnesses: Map<number, unknown>,
): string | undefined {
  if (!witness) return undefined;
  const statuses = new Map(result.properties.map(({ name, status }) => [name, status]));
  const outcome = (name: string, goal: number): Parameters<typeof witness>[1] =>
    (witnesses.get(goal) as SystemWitness | undefined) ?? (statuses.get(name) === 'proved' ? 'proved' : 'unknown');
  return propertiesOf(problem)
    .map(({ name }, goal) => (statuses.has(name) ? witness(goal, outcome(name, goal)) : ''))
    .join('');
}
