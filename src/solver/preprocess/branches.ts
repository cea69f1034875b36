// Definitions by cases. `c ? x = a : x = b` says that `x = (c ? a : b)`, and only in that form can x be substituted.
// A program that was written down statement by statement then becomes a circuit, which sweeping and algebra can work on.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Pass } from './pass.ts';

/** Larger trees of cases are passed over, which keeps the pass linear and its recursion shallow. */
const MOST_PARTS = 400;

/** The variables that the cases might define; none if there are too many cases. */
function candidatesIn(condition: Term): Set<Term> {
  const variables = new Set<Term>();
  const parts = [condition];
  for (const part of parts) {
    if (parts.length > MOST_PARTS) return new Set();
    const { op, args } = part;
    if (op === 'ite' || op === 'and' || op === 'not') parts.push(...args.slice(op === 'ite' ? 1 : 0));
    else for (const each of op === 'eq' || op === 'xor' ? args : [part]) if (each.op === 'var') variables.add(each);
  }
  return variables;
}

/** The value that the condition gives to x without cases. */
function plainValue(condition: Term, x: Term): Term | undefined {
  const isNegated = condition.op === 'not';
  const atom = isNegated ? condition.args[0] : condition;
  if (atom === x) return t.bool(!isNegated);
  const other = atom.args[0] === x ? atom.args[1] : atom.args[1] === x ? atom.args[0] : undefined;
  if (other && atom.op === 'xor') return isNegated ? other : t.not(other);
  return atom.op === 'eq' && !isNegated ? other : undefined;
}

/** Writes the condition as `x = value` and `rest`, which must hold too. */
function split(condition: Term, x: Term): { value: Term; rest: Term } | undefined {
  const [a, b, c] = condition.args;
  if (condition.op === 'ite') {
    const then = split(b, x);
    const otherwise = then && split(c, x);
    if (!then || !otherwise) return undefined;
    return { value: t.ite(a, then.value, otherwise.value), rest: t.ite(a, then.rest, otherwise.rest) };
  }
  if (condition.op === 'and') {
    const left = split(a, x);
    const found = left ?? split(b, x);
    return found && { value: found.value, rest: t.and(found.rest, left ? b : a) };
  }
  const value = plainValue(condition, x);
  return value && { value, rest: t.TRUE };
}

export const branches: Pass = (conditions) =>
  conditions.flatMap((condition) => {
    const equations: Term[] = [];
    let rest = condition;
    for (const x of condition.op === 'ite' ? candidatesIn(condition) : []) {
      const found = split(rest, x);
      if (!found) continue;
      equations.push(t.eq(x, found.value));
      rest = found.rest;
    }
    return [...equations, rest];
  });
