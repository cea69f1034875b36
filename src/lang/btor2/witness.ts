// The witness format of BTOR2, which btorsim checks: for each cycle the free states after `#`, and the inputs after `@`.
import { closedOnAllStates } from '../../model/system/lasso.ts';
import { goalLabel } from '../../model/system/slice.ts';
import type { System, SystemWitness } from '../../model/system.ts';
import type { Term } from '../../term/term.ts';
import { type Value, zeroValue } from '../../term/value.ts';
import { freeNextOf } from './read.ts';

/** Precondition: `readBtor2` made the system. */
export function writeBtor2Witness(system: System, goal: number, outcome: SystemWitness | 'proved' | 'unknown'): string {
  const label = goalLabel(system, goal);
  if (typeof outcome === 'string') return `${outcome === 'proved' ? 'unsat' : 'unknown'}\n${label}\n`;
  const { start, inputs } = closedOnAllStates(system, outcome);
  const states = system.states.filter(({ role }) => !role);
  const freeNexts = new Set(states.map(({ variable }) => freeNextOf(variable)));
  const ports = system.inputs.filter((input) => !freeNexts.has(input));
  const frames = inputs.flatMap((values, cycle) => {
    const stateLines = states.flatMap(({ variable, init, next }, position) => {
      if (cycle === 0 ? init : !freeNexts.has(next)) return [];
      const value = cycle === 0 ? start.get(variable.name) : inputs[cycle - 1].get(next.name);
      return assignments(position, variable, value, `#${cycle}`);
    });
    const inputLines = ports.flatMap((port, position) =>
      assignments(position, port, values.get(port.name), `@${cycle}`),
    );
    return [stateLines.length > 0 ? [`#${cycle}`] : [], stateLines, [`@${cycle}`], inputLines].flat();
  });
  return [['sat', label], frames, ['.', '']].flat().join('\n');
}

function assignments(position: number, variable: Term, given: Value | undefined, suffix: string): string[] {
  const value = given ?? zeroValue(variable);
  const bits = (number: bigint, width: number): string => number.toString(2).padStart(width, '0');
  const line = (index: string, cell: bigint): string =>
    `${position} ${index}${bits(cell, variable.width)} ${variable.name}${suffix}`;
  if (typeof value === 'bigint') return [line('', value)];
  const { fill, cells } = value.table();
  const lines = Array.from(cells, ([index, cell]) => line(`[${bits(index, variable.indexWidth)}] `, cell));
  return fill === 0n ? lines : [line('[*] ', fill)].concat(lines);
}
