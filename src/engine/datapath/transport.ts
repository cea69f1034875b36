// Cases travel between threads as terms: each gate is a one-bit `and` over the bits of a single variable. The terms
// are built as they stand, since the word-level rules have nothing to add.
import { Aig, type Literal } from '../../solver/aig/aig.ts';
import { Blaster } from '../../solver/aig/blast.ts';
import { constantWord, wordValue } from '../../solver/aig/words.ts';
import { conjuncts, gatesUnder, type Miter, type Pattern } from '../../solver/miter/miter.ts';
import * as t from '../../term/build.ts';
import { intern, type Op, type Term } from '../../term/term.ts';
import type { Assignment } from '../../term/value.ts';

const bit = (op: Op, args: Term[], low: number = 0): Term => intern({ op, width: 1, indexWidth: 0, args, low });

export const inputsOf = ({ aig }: Miter): Term => t.variable('inputs', aig.inputs.length);

/** The conjunction of the care conditions and the goal, in that order. */
export function termOf(miter: Miter): Term {
  const { aig, goal } = miter;
  const inputs = inputsOf(miter);
  const terms: Term[] = new Array(aig.size).fill(t.FALSE);
  const signed = (literal: Literal): Term => (literal & 1 ? bit('not', [terms[literal >> 1]]) : terms[literal >> 1]);
  aig.inputs.forEach((node, position) => {
    terms[node] = bit('extract', [inputs], position);
  });
  for (const node of gatesUnder(aig, miter.care.concat(goal))) {
    terms[node] = bit('and', [signed(aig.left[node]), signed(aig.right[node])]);
  }
  return bit('and', [miter.care.reduce((all, literal) => bit('and', [all, signed(literal)]), t.TRUE), signed(goal)]);
}

export function miterOf(term: Term, inputs: Term): Miter {
  const aig = new Aig();
  const blaster = new Blaster(aig);
  blaster.bits(inputs);
  const [care, goal] = term.args.map((arg) => blaster.literal(arg));
  return { aig, care: conjuncts(aig, [care]), goal };
}

export function assignmentOf(pattern: Pattern, inputs: Term): Assignment {
  return new Map([[inputs.name, wordValue(Array.from(pattern), (value) => value === 1)]]);
}

export function patternOf(assignment: Assignment, inputs: Term): Pattern {
  return Uint8Array.from(constantWord(inputs.width, assignment.get(inputs.name) as bigint));
}
