// Variable substitution. A condition that can be solved for a variable defines it, and the definition takes its place
// everywhere. Both sides of a comparison then often become the same term, and stores meet the reads that they serve.
// See Ganesh and Dill, "A Decision Procedure for Bit-Vectors and Arrays".
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';
import { type Definition, type Pass, usersOf, withArgs } from './pass.ts';

/** How many invertible operators may lie between the equals sign and the variable. */
const DEEPEST = 3;

/** Solves `side = value` for a variable that `isFree`. */
function solve(side: Term, value: Term, isFree: (variable: Term) => boolean, depth: number): Definition | undefined {
  if (side.op === 'var') return isFree(side) ? [side, value] : undefined;
  if (depth === 0) return undefined;
  const [a, b] = side.args;
  const next = (part: Term, rest: () => Term): Definition | undefined =>
    part.op === 'const' || (depth === 1 && part.op !== 'var') ? undefined : solve(part, rest(), isFree, depth - 1);
  switch (side.op) {
    case 'not':
      return next(a, () => t.not(value));
    case 'xor':
      return next(b, () => t.xor(value, a)) ?? next(a, () => t.xor(value, b));
    case 'add':
      return next(b, () => t.sub(value, a)) ?? next(a, () => t.sub(value, b));
    case 'sub':
      return next(a, () => t.add(value, b)) ?? next(b, () => t.sub(a, value));
    case 'extract':
      return a.op === 'var' && value.op === 'const' && isFree(a) ? [a, around(value, side.low, a.width)] : undefined;
    default:
      return undefined;
  }
}

/** A word with `part` at bit `low`, and new variables above and below it. */
function around(part: Term, low: number, width: number): Term {
  const free = (bits: number): Term[] => (bits > 0 ? [t.fresh('slice', bits)] : []);
  return t.concatAll([...free(width - low - part.width), part, ...free(low)]);
}

/** For some variables, a value and the condition that says just that. */
function candidates(conditions: readonly Term[]): Map<Term, { value: Term; source: Term }> {
  const chosen = new Map<Term, { value: Term; source: Term }>();
  const isFree = (variable: Term): boolean => !chosen.has(variable);
  // Plain definitions go first, so that solving a sum never takes away a variable that has one.
  let open = conditions;
  for (const depth of [0, DEEPEST]) {
    open = open.filter((condition) => {
      const [a, b] = condition.op === 'eq' ? condition.args : [t.TRUE, condition];
      const found = solve(b, a, isFree, depth) ?? solve(a, b, isFree, depth);
      if (found) chosen.set(found[0], { value: found[1], source: condition });
      return !found;
    });
  }
  return chosen;
}

/** Builds each term once all that it rests on is built. When only cycles are left, one definition is given up. */
export const substitute: Pass = (conditions, definitions) => {
  const chosen = candidates(conditions);
  if (chosen.size === 0) return conditions;
  const terms = postOrder(conditions.concat([...chosen.values()].map(({ value }) => value)));
  const users = usersOf(terms);
  for (const [variable, { value }] of chosen) if (!users.get(value)?.push(variable)) users.set(value, [variable]);
  const waiting = new Map(terms.map((term) => [term, chosen.has(term) ? 1 : term.args.length]));
  const ready = terms.filter((term) => waiting.get(term) === 0).reverse();
  const done = new Map<Term, Term>();
  const built = (term: Term): Term => done.get(term) as Term;
  const spent = new Set<Term>();
  const undecided = [...chosen.keys()].sort((a, b) => b.id - a.id);
  for (let term = ready.pop() ?? undecided.pop(); term; term = ready.pop() ?? undecided.pop()) {
    if (done.has(term)) continue;
    const candidate = chosen.get(term);
    const value = candidate && done.get(candidate.value);
    if (value) {
      definitions.push([term, value]);
      spent.add(candidate.source);
    }
    done.set(term, value ?? withArgs(term, term.args.map(built)));
    for (const user of users.get(term) ?? []) {
      const left = (waiting.get(user) as number) - 1;
      waiting.set(user, left);
      if (left === 0) ready.push(user);
    }
  }
  return conditions.filter((condition) => !spent.has(condition)).map(built);
};
