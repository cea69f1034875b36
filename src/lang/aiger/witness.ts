// The witness format of AIGER 1.9, which aigsim checks: a status, the property, the start state and each cycle's inputs.
import { closedOnAllStates } from '../../model/system/lasso.ts';
import { firstCycle } from '../../model/system/simulate.ts';
import { goalLabel } from '../../model/system/slice.ts';
import type { System, SystemWitness } from '../../model/system.ts';

/** Precondition: `readAiger` made the system. */
export function writeAigerWitness(system: System, goal: number, outcome: SystemWitness | 'proved' | 'unknown'): string {
  const label = goalLabel(system, goal);
  if (typeof outcome === 'string') return `${outcome === 'proved' ? 0 : 2}\n${label}\n.\n`;
  const { start, inputs } = closedOnAllStates(system, outcome);
  const first = firstCycle(system, start, inputs[0]);
  const latches = system.states.filter(({ role }) => !role).map(({ variable }) => first.value(variable));
  const cycles = inputs.map((values) => system.inputs.map(({ name }) => values.get(name) ?? 0n).join(''));
  return [['1', label, latches.join('')], cycles, ['.', '']].flat().join('\n');
}
