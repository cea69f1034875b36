// Embedded conditions. What is asserted is true wherever else it occurs, so there it folds away; and a term that is
// asserted equal to a constant is that constant. Each condition itself keeps its top, or nothing would say so.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';
import { type Pass, withArgs } from './pass.ts';

/** The term whose value the condition gives, and that value. */
function factOf(condition: Term): [Term, Term] {
  const [a, b] = condition.args;
  if (condition.op === 'not') return [a, t.FALSE];
  return condition.op === 'eq' && b.op === 'const' ? [a, b] : [condition, t.TRUE];
}

export const embed: Pass = (conditions) => {
  const facts = conditions.map(factOf);
  const known = new Map(facts);
  const done = new Map<Term, Term>();
  const inside = (term: Term): Term =>
    withArgs(
      term,
      term.args.map((arg) => known.get(arg) ?? (done.get(arg) as Term)),
    );
  for (const term of postOrder(conditions)) done.set(term, inside(term));
  return facts.map(([term, value], i) => (done.get(term) === term ? conditions[i] : t.eq(inside(term), value)));
};
