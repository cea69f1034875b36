// Runs a system's monitors on signals that are written as strings, one digit a cycle.
import { cyclesOf } from '../../src/model/system/simulate.ts';
import * as t from '../../src/term/build.ts';

/** A system of nothing but inputs, from their names and widths. */
export function inputsOnly(widths) {
  const signals = Object.entries(widths).map(([name, width]) => ({
    name,
    value: t.variable(name, width),
    role: 'input',
    signed: false,
  }));
  const inputs = signals.map(({ value }) => value);
  return { name: 'top', inputs, states: [], constraints: [], fairness: [], goals: [], signals };
}

/** For each safety goal and each constraint, by name, the cycles in which it is reached or broken. */
export function failuresOn(system, waves) {
  const variableOf = (name) => system.signals.find((signal) => signal.name === name).value.name;
  const inputs = [...Object.values(waves)[0]].map(
    (_, cycle) => new Map(Object.entries(waves).map(([name, wave]) => [variableOf(name), BigInt(`0x${wave[cycle]}`)])),
  );
  const cycles = [...cyclesOf(system, { start: new Map(), inputs })];
  const where = (term) => cycles.flatMap(({ value }, cycle) => (value(term) ? [cycle] : []));
  return Object.fromEntries([
    ...system.goals.filter(({ bad }) => bad).map(({ property, bad }) => [property.name, where(bad)]),
    ...system.constraints.map(({ name, holds }) => [name, where(t.not(holds))]),
  ]);
}
