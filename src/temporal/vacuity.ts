// An implication whose antecedent never matches holds, but says nothing.
import * as t from '../term/build.ts';
import { and, followedBy, holds } from './operators.ts';
import type { Formula } from './syntax.ts';

/** For each innermost implication that `formula` requires, a formula that an attempt satisfies on reaching it. */
export function triggersOf(formula: Formula): Formula[] {
  const orReached = (triggers: Formula[]): Formula[] => (triggers.length > 0 ? triggers : [holds(t.TRUE)]);
  switch (formula.op) {
    case 'suffix': {
      const inner = formula.consequent ? triggersOf(formula.consequent) : [];
      return (formula.implication ? orReached(inner) : inner).map((trigger) => followedBy(formula.sequence, trigger));
    }
    case 'implies':
      return orReached(triggersOf(formula.right)).map((trigger) => and(formula.left, trigger));
    case 'and':
      return formula.parts.flatMap(triggersOf);
    case 'abort':
      return triggersOf(formula.formula).map((trigger) => ({ ...formula, accept: false, formula: trigger }));
    case 'clocked':
      return triggersOf(formula.formula).map((trigger) => ({ ...formula, formula: trigger }));
    default:
      return [];
  }
}
