// Runs a witness on the concrete interpreter, so that no counterexample rests on an engine's word.
import type { Term } from '../../term/term.ts';
import { sameValue } from '../../term/value.ts';
import type { Goal, Operand, System, SystemWitness } from '../system.ts';
import type { Failure, Trace } from '../trace.ts';
import { type Cycle, cyclesOf } from './simulate.ts';
import { goalTerms, statesBehind } from './slice.ts';
import { waveformRecorder } from './waveform.ts';

/** The trace of a witness. Throws if the witness does not reach the goal. */
export function replaySystem(system: System, goalIndex: number, witness: SystemWitness): Trace {
  const goal = system.goals[goalIndex];
  const recorder = waveformRecorder(system);
  const last = checkWitness(system, goal, witness, ({ value }) => recorder.record(value));
  const operands = (goal.operands ?? []).flatMap((operand) => shown(operand, last));
  return {
    waveform: recorder.finish(goalTerms(goal), goal.kind === 'liveness' ? witness.loopStart : undefined),
    events: [],
    failure: { cycle: witness.inputs.length - 1, operands, stack: [] },
  };
}

/** Returns the last cycle of the run. Throws if the run breaks a constraint or does not reach the goal. */
export function checkWitness(
  system: System,
  goal: Goal,
  witness: SystemWitness,
  visit?: (cycle: Cycle) => void,
): Cycle {
  const fail = (cause: string): never => {
    throw new Error(`the run found for ${goal.property.name} does not replay: ${cause}`);
  };
  const { loopStart = Infinity } = witness;
  const awaited = new Set(goal.kind === 'liveness' ? [...goal.justice, ...system.fairness] : []);
  let last: Cycle | undefined;
  let entry: Cycle | undefined;
  let index = 0;
  for (last of cyclesOf(system, witness)) {
    for (const { holds, name } of system.constraints) if (!last.value(holds)) fail(`${name} fails in cycle ${index}`);
    if (index === loopStart) entry = last;
    if (entry) for (const term of awaited) if (last.value(term)) awaited.delete(term);
    visit?.(last);
    index++;
  }
  if (!last) return fail('it has no cycle');
  if (goal.kind === 'safety') return last.value(goal.bad) ? last : fail(`nothing fails in cycle ${index - 1}`);
  if (!entry) return fail('it has no loop');
  if (awaited.size > 0) return fail('its loop misses a justice or fairness condition');
  const open = openState(system, goal, entry, last);
  return open ? fail(`${open.name} does not return to its value in cycle ${loopStart}`) : last;
}

/** A state that keeps the loop from closing. Those that nothing in the verdict depends on need not repeat. */
function openState(system: System, goal: Goal, entry: Cycle, last: Cycle): Term | undefined {
  const cone = new Set(statesBehind(system, [...goalTerms(goal), ...system.fairness]));
  return system.states.find(
    ({ variable, next }) => cone.has(variable) && !sameValue(entry.value(variable), last.value(next)),
  )?.variable;
}

function shown({ text, value: term, type }: Operand, cycle: Cycle): Failure['operands'] {
  const value = cycle.value(term);
  if (typeof value !== 'bigint') return [];
  const integer = type?.kind === 'integer' ? type : undefined;
  const number = integer?.signed ? BigInt.asIntN(term.width, value) : value;
  return [{ text, value: integer?.enumerators?.get(number) ?? String(number), width: term.width }];
}
