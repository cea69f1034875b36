// Conditions on one cycle, as reduced ordered decision diagrams (Bryant, "Graph-Based Algorithms for Boolean Function
// Manipulation") whose variables are the leaves of a property. A leaf is not looked into, so the diagrams stay tiny,
// and yet they show which edges of an automaton exclude each other. That is what keeps a monitor small.
//
// IEEE 1800 says that a property has failed only if no letters could save it, not even the letter "top" that
// satisfies every leaf. One more variable stands for that letter, so that `a ##1 0` fails in its second cycle.
import * as t from '../term/build.ts';
import { isConstant, type Term } from '../term/term.ts';

export interface Guard {
  id: number;
  /** Absent in the two constants. */
  atom?: Term;
  low: Guard;
  high: Guard;
}

function terminal(id: number): Guard {
  const guard = { id } as Guard;
  return Object.assign(guard, { low: guard, high: guard });
}

export const NEVER: Guard = terminal(0);
export const ALWAYS: Guard = terminal(1);

const TOP = t.variable('$top', 1);
const nodes = new Map<string, Guard>();
const choices = new Map<string, Guard>();

const rank = ({ atom }: Guard): number => (atom === undefined ? Infinity : atom === TOP ? -1 : atom.id);

function node(atom: Term, high: Guard, low: Guard): Guard {
  if (high === low) return low;
  const key = `${atom.id} ${high.id} ${low.id}`;
  const guard = nodes.get(key) ?? { id: nodes.size + 2, atom, high, low };
  nodes.set(key, guard);
  return guard;
}

function choose(condition: Guard, a: Guard, b: Guard): Guard {
  if (!condition.atom || a === b) return condition === ALWAYS ? a : b;
  if (a === ALWAYS && b === NEVER) return condition;
  const key = `${condition.id} ${a.id} ${b.id}`;
  const known = choices.get(key);
  if (known) return known;
  const atom = [a, b].reduce((x, y) => (rank(y) < rank(x) ? y : x), condition).atom as Term;
  const side = (branch: 'high' | 'low'): Guard => {
    const [c, x, y] = [condition, a, b].map((guard) => (guard.atom === atom ? guard[branch] : guard));
    return choose(c, x, y);
  };
  const result = node(atom, side('high'), side('low'));
  choices.set(key, result);
  return result;
}

export const not = (a: Guard): Guard => choose(a, NEVER, ALWAYS);
export const and = (a: Guard, b: Guard): Guard => choose(a, b, NEVER);
export const or = (a: Guard, b: Guard): Guard => choose(a, ALWAYS, b);

export function guardOf(condition: Term): Guard {
  if (isConstant(condition)) return condition === t.TRUE ? ALWAYS : NEVER;
  return condition.op === 'not' ? not(guardOf(condition.args[0])) : node(condition, ALWAYS, NEVER);
}

export const orTop = (guard: Guard): Guard => or(node(TOP, ALWAYS, NEVER), guard);
export const withoutTop = (guard: Guard): Guard => (guard.atom === TOP ? guard.low : guard);

function fold<T>(root: Guard, never: T, always: T, branch: (atom: Term, high: T, low: T) => T): T {
  const done = new Map<Guard, T>([
    [NEVER, never],
    [ALWAYS, always],
  ]);
  const visit = (guard: Guard): T => {
    if (!done.has(guard)) done.set(guard, branch(guard.atom as Term, visit(guard.high), visit(guard.low)));
    return done.get(guard) as T;
  };
  return visit(root);
}

export function mapAtoms(guard: Guard, replace: (atom: Term) => Term): Guard {
  return fold(guard, NEVER, ALWAYS, (atom, high, low) => choose(guardOf(replace(atom)), high, low));
}

export function termOf(guard: Guard, replace: (atom: Term) => Term = (atom) => atom): Term {
  return fold(guard, t.FALSE, t.TRUE, (original, high, low) => {
    const atom = replace(original);
    if (isConstant(high)) return high === t.TRUE ? t.or(atom, low) : t.and(t.not(atom), low);
    if (isConstant(low)) return low === t.TRUE ? t.implies(atom, high) : t.and(atom, high);
    return t.ite(atom, high, low);
  });
}
