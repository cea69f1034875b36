// A rule looks only a bounded distance into its arguments, and builds a bounded number of terms for each part of a
// concatenation. So building a term is cheap, and a shared term is never unfolded into a tree.
import type { Rule } from '../rewrite.ts';
import { arithmeticRules } from './arithmetic.ts';
import { arrayRules } from './array.ts';
import { bitwiseRules } from './bitwise.ts';
import { comparisonRules } from './comparison.ts';
import { iteRules } from './ite.ts';
import { sliceRules } from './slice.ts';

/** Every rule, in the order in which they are tried. A function, because rules and builders import each other. */
export function allRules(): Rule[] {
  return [...bitwiseRules, ...arithmeticRules, ...comparisonRules, ...sliceRules, ...iteRules, ...arrayRules];
}
