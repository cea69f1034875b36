// The algebraic part of a hard query: make equal arithmetic one term, so that SAT never has to compare multipliers.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';
import { newAllowance } from './prover.ts';
import { mergeEqualPolynomials } from './ring.ts';
import { type Simplified, sweepWords } from './sweep.ts';
import type { Tools } from './tools.ts';

/** Larger queries are not swept. */
const MOST_GATES = 1_500_000;
/** A round that merges something may bring more into view. */
const MOST_ROUNDS = 4;

/** A generous guess at the gates of one term. */
function gatesOf({ op, width, args }: Term): number {
  if (op === 'mul' || op === 'udiv' || op === 'urem' || op === 'sdiv' || op === 'srem') return 4 * width * width;
  if (op === 'shl' || op === 'lshr' || op === 'ashr') return 16 * width;
  if (op === 'add' || op === 'sub' || op === 'ult' || op === 'slt' || op === 'eq') return 7 * args[0].width;
  return op === 'ite' || op === 'xor' ? 3 * width : op === 'concat' ? width / 16 : width;
}

export function simplifyArithmetic(given: readonly Term[], tools: Tools): Simplified {
  let conditions = [...given];
  const allowance = newAllowance();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (postOrder(conditions).some(({ op }) => op === 'mul')) conditions = mergeEqualPolynomials(conditions);
    if (conditions.includes(t.FALSE)) break;
    if (postOrder(conditions).reduce((sum, term) => sum + gatesOf(term), 0) > MOST_GATES) break;
    const swept = sweepWords(conditions, tools, allowance);
    if (swept.witness || swept.conditions.every((condition, i) => condition === conditions[i])) return swept;
    conditions = swept.conditions;
  }
  return { conditions };
}
