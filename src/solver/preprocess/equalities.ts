// Equalities that hold in every case. If each branch of a disjunction makes two words equal, by whatever chain, then
// they are equal; a search on bits would find that again for each combination of branches.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { conjunctsOf, type Pass } from './pass.ts';

/** Larger disjunctions are passed over, which keeps the pass linear. */
const MOST_PARTS = 200;

function isSmall(condition: Term): boolean {
  const parts = new Set([condition]);
  for (const { op, args } of parts) {
    if (parts.size > MOST_PARTS) return false;
    if (op === 'and' || op === 'or' || op === 'not') for (const arg of args) parts.add(arg);
  }
  return true;
}

/** For each word in an equation of this conjunction, one word that stands for all that equal it. */
function classesOf(branch: Term): Map<Term, Term> {
  const classes = new Map<Term, Term>();
  for (const { op, args } of conjunctsOf([branch])) {
    if (op !== 'eq') continue;
    const [kept, joined] = args.map((arg) => classes.get(arg) ?? arg);
    for (const [word, leader] of classes) if (leader === joined) classes.set(word, kept);
    for (const arg of args) classes.set(arg, kept);
  }
  return classes;
}

function commonEqualities(condition: Term): Term[] {
  const isDisjunction = condition.op === 'or' || (condition.op === 'not' && condition.args[0].op === 'and');
  if (!isDisjunction || !isSmall(condition)) return [];
  const branches = conjunctsOf([t.not(condition)]).map((negation) => classesOf(t.not(negation)));
  const firsts = new Map<string, Term>();
  return [...(branches[0]?.keys() ?? [])].flatMap((word) => {
    const key = branches.map((classes) => (classes.get(word) ?? word).id).join();
    const first = firsts.get(key);
    if (!first) firsts.set(key, word);
    return first ? [t.eq(first, word)] : [];
  });
}

export const equalities: Pass = (conditions) => conditions.concat(conditions.flatMap(commonEqualities));
