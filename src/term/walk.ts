// Traversals. Terms can be millions deep, so none of these recurses.
import { rebuild } from './build.ts';
import type { Term } from './term.ts';

/** Every term under `roots` that is not yet in `seen`, arguments first. Adds them to `seen`. */
export function postOrder(roots: Iterable<Term>, seen: Set<Term> = new Set()): Term[] {
  const order: Term[] = [];
  const stack: Term[] = [];
  for (const root of roots) {
    stack.push(root);
    while (stack.length > 0) {
      const depth = stack.length;
      const term = stack[depth - 1];
      if (!seen.has(term)) {
        for (const arg of term.args) if (!seen.has(arg)) stack.push(arg);
        if (stack.length > depth) continue;
        seen.add(term);
        order.push(term);
      }
      stack.pop();
    }
  }
  return order;
}

export function variablesOf(roots: Iterable<Term>): Term[] {
  return postOrder(roots).filter((term) => term.op === 'var');
}

export type Substitution = (term: Term) => Term;

/**
 * Replaces variables, all at once, and rewrites on the way up. Each term is visited once over all calls, and the
 * dead side of an `ite` whose condition folds is not visited at all. Put a term in `done` to replace that too.
 */
export function substitution(
  replace: (variable: Term) => Term | undefined,
  done: Map<Term, Term> = new Map(),
): Substitution {
  const lookUp = (term: Term): Term | undefined => (term.op === 'const' ? term : done.get(term));
  return (root) => {
    const stack = [root];
    while (stack.length > 0) {
      const depth = stack.length;
      const term = stack[depth - 1];
      if (lookUp(term)) {
        stack.pop();
        continue;
      }
      if (term.op === 'var') {
        done.set(term, replace(term) ?? term);
        continue;
      }
      const first = lookUp(term.args[0]);
      if (!first) stack.push(term.args[0]);
      else if (term.op === 'ite' && first.op === 'const') {
        const side = term.args[first.value ? 1 : 2];
        const result = lookUp(side);
        if (result) done.set(term, result);
        else stack.push(side);
      } else {
        const args = term.args.map(lookUp);
        for (let i = 1; i < args.length; i++) if (!args[i]) stack.push(term.args[i]);
        if (stack.length > depth) continue;
        done.set(term, args.every((arg, i) => arg === term.args[i]) ? term : rebuild(term, args as Term[]));
      }
    }
    return lookUp(root) as Term;
  };
}
