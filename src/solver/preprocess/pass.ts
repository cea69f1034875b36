// The shape of every word-level pass, and what they share.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';

/** The value of a variable that a pass took out, in terms of those that it left and those defined later. */
export type Definition = [variable: Term, value: Term];

/** Gives conditions that have a model only if the given ones do, and adds the definitions that turn it into one. */
export type Pass = (conditions: readonly Term[], definitions: Definition[]) => readonly Term[];

/** Each part of the conjunction once, in the order of their age. */
export function conjunctsOf(conditions: readonly Term[]): Term[] {
  const seen = new Set(conditions);
  const parts: Term[] = [];
  for (const term of seen) {
    const [first, second] = term.args;
    if (term.op === 'and') seen.add(first).add(second);
    else if (term.op === 'not' && first.op === 'or') seen.add(t.not(first.args[0])).add(t.not(first.args[1]));
    else if (term === t.FALSE || (term.op === 'not' && seen.has(first))) return [t.FALSE];
    else if (term !== t.TRUE) parts.push(term);
  }
  return parts.sort((a, b) => a.id - b.id);
}

/** The term over other arguments. */
export function withArgs(term: Term, args: readonly Term[]): Term {
  return args.every((arg, i) => arg === term.args[i]) ? term : t.rebuild(term, args);
}

/** The terms that have each term as an argument, once for each such place. */
export function usersOf(terms: readonly Term[]): Map<Term, Term[]> {
  const users = new Map<Term, Term[]>();
  for (const term of terms) {
    for (const arg of term.args) if (!users.get(arg)?.push(term)) users.set(arg, [term]);
  }
  return users;
}
