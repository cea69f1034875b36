// An initial value may read other states. This finds an order in which to work them out.
import type { Term } from '../../term/term.ts';
import { variablesOf } from '../../term/walk.ts';
import type { State } from '../system.ts';

/** The states, each after those that its `init` reads. Those that depend on a circle are left out. */
export function initOrder(states: readonly State[]): State[] {
  const readers = new Map(states.map(({ variable }): [Term, State[]] => [variable, []]));
  const waiting = new Map<State, number>();
  for (const state of states) {
    const read = state.init && state.init.op !== 'const' ? variablesOf([state.init]) : [];
    waiting.set(state, read.filter((variable) => readers.get(variable)?.push(state)).length);
  }
  const order = states.filter((state) => waiting.get(state) === 0);
  for (const { variable } of order) {
    for (const reader of readers.get(variable) ?? []) {
      const left = (waiting.get(reader) as number) - 1;
      waiting.set(reader, left);
      if (left === 0) order.push(reader);
    }
  }
  return order;
}

/** A state whose initial value cannot be worked out, because it depends on a circle of them. */
export function circularInit(states: readonly State[]): State | undefined {
  const ordered = new Set(initOrder(states));
  return states.find((state) => !ordered.has(state));
}
