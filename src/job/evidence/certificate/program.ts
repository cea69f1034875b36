// Certificates for programs. The engines keep neither their unwinding nor their proof, so both are made again here.
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { type Deadline, Stopped } from '../../../base/deadline.ts';
import { type Problem, propertiesOf } from '../../../engine/engine.ts';
import { withDifferences } from '../../../engine/loops/differences.ts';
import { findInvariant } from '../../../engine/loops/invariant.ts';
import { programToSystem } from '../../../exec/system/index.ts';
import { Unfit } from '../../../exec/system/unfit.ts';
import { Unwinder } from '../../../exec/unwind.ts';
import type { Goal, System } from '../../../model/system.ts';
import { schedule } from '../../../run/schedule.ts';
import { loadSolver } from '../../../solver/load.ts';
import * as t from '../../../term/build.ts';
import { variablesOf } from '../../../term/walk.ts';
import { type Derivation, Derivations } from './derivations.ts';
import type { Premise } from './induction.ts';

type ProgramProblem = Problem & { kind: 'program' };

/** The program as a system without states whose goals are its properties, if the unwinding of `wanted` comes to an end. */
export async function unwound(
  problem: ProgramProblem,
  wanted: number[],
  deadline: Deadline,
): Promise<System | undefined> {
  const { program, effort } = problem;
  const chosen = new Set(wanted);
  const wants = (property: number): boolean => chosen.has(property);
  const unwinder = new Unwinder(program, { ...effort, makeSolver: await loadSolver(deadline), deadline, wants });
  const { ledger, memory, reach } = unwinder.machine;
  const mayComeLater = (): boolean => {
    const ahead = reach.properties(ledger.endings.filter(({ kind }) => kind === 'postponed').map(({ frame }) => frame));
    return wanted.some((property) => property >= program.properties.length || ahead.has(property));
  };
  try {
    while (!unwinder.pass() && mayComeLater()) await yieldToEvents();
  } catch (error) {
    if (error instanceof Stopped) return undefined;
    throw error;
  } finally {
    unwinder.oracle.reset();
  }
  const bads = propertiesOf(problem).map(() => t.FALSE);
  for (const { property, when } of ledger.failures) if (wants(property)) bads[property] = t.or(bads[property], when);
  const layout = t.all(memory.addresses.axioms(bads, new Set(), new Set()));
  return {
    name: program.entry,
    inputs: variablesOf([...bads, layout]),
    states: [],
    constraints: layout === t.TRUE ? [] : [{ holds: layout, name: 'objects do not overlap' }],
    fairness: [],
    goals: propertiesOf(problem).map((property, k): Goal => ({ kind: 'safety', property, bad: bads[k] })),
    signals: [],
  };
}

/** The program as a system that steps from one loop head to the next, and proofs about that. */
export async function stepwise(
  { program }: ProgramProblem,
  wanted: number[],
  resources: { deadline: Deadline; jobs: number },
): Promise<{ system: System; premise: Premise; derivations: Derivation[] } | undefined> {
  const { deadline } = resources;
  try {
    const stepped = programToSystem(program, { deadline, wants: (property) => wanted.includes(property) });
    const { system } = stepped;
    const invariant = findInvariant(stepped, await loadSolver(deadline), deadline);
    const constraints = [...system.constraints, { holds: invariant, name: 'the invariants of the loops' }];
    const helped = withDifferences({ ...system, constraints });
    const derivations = new Derivations();
    const effort = { only: wanted, engines: ['induction', 'ic3'] };
    await schedule({ kind: 'system', system: helped.system, effort }, resources, {
      finding: (finding, engine) => finding.kind === 'proved' && derivations.note(finding, engine),
      progress: () => {},
      fault: () => {},
    });
    const premise = {
      facts: [invariant, ...helped.equations],
      states: helped.system.states.slice(system.states.length),
    };
    return { system, premise, derivations: derivations.all };
  } catch (error) {
    if (error instanceof Stopped || error instanceof Unfit) return undefined;
    throw error;
  }
}
