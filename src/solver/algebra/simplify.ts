// The algebraic part of a hard query: make equal arithmetic one term, so that SAT never has to compare multipliers.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Assignment } from '../../term/value.ts';
import { postOrder } from '../../term/walk.ts';
import { isDivision } from './operation.ts';
import { mergeEqualPolynomials } from './ring.ts';
import { Sweep } from './sweep.ts';
import { type Allowance, newAllowance, type Tools } from './tools.ts';

export interface Simplified {
  /** They have the same models as those given. */
  conditions: Term[];
  /** Values under which all of them hold, if some turned up. */
  witness?: Assignment;
}

/** Larger queries are not swept. */
const MOST_GATES = 1_500_000;
/** A round that leaves at most this share of the gates may have brought more into view. */
const PROGRESS = 0.95;
const MOST_ROUNDS = 5;

/** A rough count of the gates of one term. */
function gatesOf({ op, width, args }: Term): number {
  if (op === 'mul' || isDivision(op)) return 2 * width * width;
  if (op === 'shl' || op === 'lshr' || op === 'ashr') return 16 * width;
  if (op === 'add' || op === 'sub' || op === 'ult' || op === 'slt' || op === 'eq') return 7 * args[0].width;
  return op === 'ite' || op === 'xor' ? 3 * width : op === 'and' || op === 'or' ? width : width / 16;
}

const gatesIn = (conditions: readonly Term[]): number =>
  postOrder(conditions).reduce((sum, term) => sum + gatesOf(term), 0);

function simplifyOn(given: readonly Term[], tools: Tools, allowance: Allowance, plain: boolean): Simplified {
  let conditions = [...given];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (postOrder(conditions).some(({ op }) => op === 'mul')) conditions = mergeEqualPolynomials(conditions);
    const gates = gatesIn(conditions);
    if (conditions.includes(t.FALSE) || gates > MOST_GATES) break;
    const sweep = new Sweep(conditions, tools, allowance, plain);
    sweep.mergeWords();
    const shrank = !sweep.witness && gatesIn(sweep.result()) <= PROGRESS * gates;
    const discovered = !shrank && sweep.discover();
    if (sweep.witness) return { conditions, witness: sweep.witness };
    conditions = sweep.result();
    if (!shrank && !discovered && !(round === 0 && sweep.mergedOperands)) break;
  }
  return { conditions };
}

/** If proofs give up on the gates as they are written, they get another chance on simplified ones. */
export function simplifyArithmetic(given: readonly Term[], tools: Tools): Simplified {
  const allowance = newAllowance();
  const first = simplifyOn(given, tools, allowance, true);
  if (first.witness || !allowance.gaveUp || first.conditions.includes(t.FALSE)) return first;
  return simplifyOn(first.conditions, tools, newAllowance(), false);
}
