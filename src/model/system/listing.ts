// Terms as straight-line code. A term that is used once stands where it is used; any other gets a definition.
import type { Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';

export interface Syntax {
  /** `text` gives an operand that needs no parentheses. */
  expression(term: Term, text: (operand: Term) => string): string;
  /** Whether the expression needs no parentheses either. */
  isTight(term: Term): boolean;
  /** The operands that must be names, because they are repeated or selected from. */
  named(term: Term): readonly Term[];
  /** Writes a definition, and returns its name. */
  define(term: Term, expression: string): string;
}

const LONGEST_EXPRESSION = 60;

/**
 * Defines what the roots need beyond `known`, which has the names of all variables, and gives the expression of each
 * root. The terms among `pinned` are always defined.
 */
export function listTerms(
  roots: readonly Term[],
  known: ReadonlyMap<Term, string>,
  syntax: Syntax,
  pinned: Iterable<Term> = [],
): (root: Term) => string {
  const order = postOrder(roots, new Set(known.keys()));
  const [used, defined] = [new Set<Term>(), new Set(pinned)];
  for (const term of [roots, ...order.map(({ args }) => args)].flat()) (used.has(term) ? defined : used).add(term);
  for (const term of order) for (const operand of syntax.named(term)) defined.add(operand);

  const [names, inline] = [new Map<Term, string>(), new Map<Term, string>()];
  const bare = (term: Term): string => (known.get(term) ?? names.get(term) ?? inline.get(term)) as string;
  const text = (term: Term): string => (inline.has(term) && !syntax.isTight(term) ? `(${bare(term)})` : bare(term));
  for (const term of order) {
    if (term.op === 'var') throw new Error(`the variable ${term.name} has no name`);
    const expression = syntax.expression(term, text);
    if (term.op === 'const' || (!defined.has(term) && expression.length <= LONGEST_EXPRESSION))
      inline.set(term, expression);
    else names.set(term, syntax.define(term, expression));
  }
  return bare;
}
