// Decides a program whose loops need not end: it becomes a transition system, gets the invariants that are cheap to
// find, and goes to the engines for hardware.
import { programToSystem, type Stepped } from '../../exec/system/index.ts';
import { Unfit } from '../../exec/system/unfit.ts';
import { plainFalsehoods } from '../../model/program/instructions.ts';
import { replayProgram } from '../../model/program/replay.ts';
import type { Program } from '../../model/program.ts';
import type { Goal, System, SystemWitness } from '../../model/system.ts';
import { loadSolver } from '../../solver/load.ts';
import { TRUE } from '../../term/build.ts';
import type { Context, Engine, Finding } from '../engine.ts';
import { DeadEnd } from './dead-end.ts';
import { withDifferences } from './differences.ts';
import { findInvariant } from './invariant.ts';

/** A proof waits so long to hear whether it is an empty one. */
const GRACE_MILLISECONDS = 2000;

export const loops: Engine = async (problem, context) => {
  if (problem.kind !== 'program') return;
  const { program } = problem;
  const { deadline, isOpen } = context;
  context.progress({ phase: 'cutting loops into steps' });
  let stepped: Stepped;
  try {
    stepped = programToSystem(program, { deadline, wants: isOpen });
  } catch (error) {
    if (error instanceof Unfit) return;
    throw error;
  }
  // Without a loop to cut, this would only repeat the query of the merging engine.
  if (stepped.places.length === 1) return;
  const invariant = findInvariant(stepped, await loadSolver(deadline), deadline);
  const constraints = [...stepped.system.constraints];
  if (invariant !== TRUE) constraints.push({ holds: invariant, name: 'the invariants of the loops' });
  await decide(
    program,
    problem.effort.bound,
    { ...stepped, system: withDifferences({ ...stepped.system, constraints }).system },
    context,
  );
};

async function decide(program: Program, bound: number | undefined, stepped: Stepped, context: Context): Promise<void> {
  const { goals } = stepped.system;
  const isLiveness = (property: number): boolean =>
    program.hardware?.system.goals[property - program.properties.length]?.kind === 'liveness';
  const open = [...goals.keys()].filter((property) => context.isOpen(property) && !isLiveness(property));
  const intended = plainFalsehoods(program);
  const watched = open.filter(
    (property) => program.properties[property]?.kind === 'assertion' && !intended.has(property),
  );
  const triggers = watched.map((property): Goal => {
    const parent = goals[property].property;
    const trigger = { ...parent, name: `${parent.name}.reached`, kind: 'trigger', parent: parent.name } as const;
    return { kind: 'safety', bad: stepped.visits(property), property: trigger };
  });
  const deadEnd = new DeadEnd(stepped, triggers[0]?.property.parent);
  const asked = [...open.map((property) => goals[property]), ...triggers];
  const system: System = { ...stepped.system, goals: [...asked, ...deadEnd.goals] };
  const [proved, unreached] = [new Set<number>(), new Set<number>()];
  const stop = new AbortController();
  const release = (property: number): void => {
    if (!proved.delete(property) || stop.signal.aborted || context.deadline.expired()) return;
    const contradiction = unreached.size === watched.length && deadEnd.contradiction();
    if (contradiction) context.report(contradiction);
    context.report({ kind: 'proved', property, unreached: unreached.has(property) });
  };
  const hear = (finding: Finding): void => {
    // The merging engine runs out of paths then, and it can name the assumptions.
    if (finding.kind === 'contradiction') stop.abort();
    if (finding.kind !== 'proved' && finding.kind !== 'reached') return;
    const property = open[finding.property];
    if (finding.property >= asked.length) deadEnd.hear(finding.property - asked.length, finding.kind === 'reached');
    else if (property === undefined) {
      if (finding.kind === 'proved') unreached.add(watched[finding.property - open.length]);
    } else if (finding.kind === 'reached') {
      const witness = stepped.witness(finding.witness as SystemWitness);
      const isLate = bound !== undefined && (replayProgram(program, property, witness).failure.cycle ?? 0) > bound;
      if (!isLate) context.report({ kind: 'reached', property, witness });
    } else {
      proved.add(property);
      setTimeout(release, GRACE_MILLISECONDS, property).unref();
    }
  };
  // The merging engine is a bounded search already, so on few cores there is no room for a second.
  const engines = context.jobs < 4 ? ['induction', 'ic3', 'simulation'] : undefined;
  await context.delegate({ kind: 'system', system, effort: { engines } }, hear, stop.signal);
  for (const property of proved) release(property);
}
