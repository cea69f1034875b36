// What one cycle does to the local variables of an attempt.
import * as t from '../term/build.ts';
import type { Term } from '../term/term.ts';
import { postOrder, type Substitution, substitution } from '../term/walk.ts';
import { type Guard, mapAtoms } from './guard.ts';

const LOCAL = /^\$local\d+\./;

/** A local variable of a property. `number` tells apart those that have one name. */
export function localVariable(name: string, number: number, width: number): Term {
  return t.variable(`$local${number}.${name}`, width);
}

const isLocal = ({ name }: Term): boolean => LOCAL.test(name);
export const localName = ({ name }: Term): string => name.replace(LOCAL, '');

const visited = new Set<Term>();
const readingLocals = new Set<Term>();

/** A leaf may be over most of a design, so all properties together look at each term only once. */
export function readsLocals(term: Term): boolean {
  for (const part of postOrder([term], visited)) {
    if (part.op === 'var' ? isLocal(part) : part.args.some((arg) => readingLocals.has(arg))) readingLocals.add(part);
  }
  return readingLocals.has(term);
}

export function replacingLocals(replace: (local: Term) => Term | undefined): Substitution {
  const substitute = substitution((variable) => (isLocal(variable) ? replace(variable) : undefined));
  return (term) => (readsLocals(term) ? substitute(term) : term);
}

/** New values of local variables, as terms over their values at the start of the cycle. */
export type Updates = ReadonlyMap<Term, Term>;

export const NO_UPDATES: Updates = new Map();

const reader = (updates: Updates): Substitution => replacingLocals((local) => updates.get(local));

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
