// What one cycle does to the local variables of an attempt.
import * as t from '../term/build.ts';
import type { Term } from '../term/term.ts';
import { substitution } from '../term/walk.ts';
import { type Guard, mapAtoms } from './guard.ts';

const LOCAL = /^\$local\d+\./;

/** A local variable of a property. `number` tells apart those that have one name. */
export function localVariable(name: string, number: number, width: number): Term {
  return t.variable(`$local${number}.${name}`, width);
}

export const isLocal = ({ name }: Term): boolean => LOCAL.test(name);
export const localName = ({ name }: Term): string => name.replace(LOCAL, '');

/** New values of local variables, as terms over their values at the start of the cycle. */
export type Updates = ReadonlyMap<Term, Term>;

export const NO_UPDATES: Updates = new Map();

const reader = (updates: Updates): ((term: Term) => Term) => substitution((variable) => updates.get(variable));

export function guardAfter(updates: Updates, guard: Guard): Guard {
  return updates.size === 0 ? guard : mapAtoms(guard, reader(updates));
}

/** `first`, then `second`, within one cycle. */
export function compose(first: Updates, second: Updates): Updates {
  if (first.size === 0 || second.size === 0) return first.size === 0 ? second : first;
  const read = reader(first);
  const both = new Map(first);
  for (const [local, value] of second) both.set(local, read(value));
  return both;
}

export function updatesKey(updates: Updates): string {
  return [...updates]
    .map(([local, value]) => `${local.id}=${value.id}`)
    .sort()
    .join();
}
