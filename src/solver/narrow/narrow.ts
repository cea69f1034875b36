// Path-oriented width reduction. Most satisfiable formulas have a model in small numbers, along one easy path. So the
// high bits of the variables and a few selectors are fixed, which cuts off the other branches, and each refutation's core
// says what to set free. After He and Hsiao, "An Efficient Path-oriented Bitvector Encoding Width Computation Algorithm
// for Bit-precise Verification". Every restriction is an assumption, so only a core with none of them is a proof.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Work } from '../miter/work.ts';
import type { Answer, Budget, Solver } from '../solver.ts';
import { type Encoding, planFor } from './plan.ts';

export interface Narrowed {
  /** After `sat` the solver has the model. It is `unknown` if all restrictions are gone and the budget is too small. */
  answer: Answer;
  rounds: number;
  widths: { variable: Term; first: number; last: number }[];
}

function restriction(variable: Term, { bits, negative }: Encoding): Term {
  if (bits >= variable.width) return t.TRUE;
  const high = t.extract(variable, variable.width - 1, bits);
  return t.eq(high, t.constant(high.width, negative ? -1 : 0));
}

/** Pauses after each round. `asserted` are the conditions that the solver has, and `assumed` the others. */
export function* narrow(
  solver: Solver,
  asserted: readonly Term[],
  assumed: readonly Term[],
  budget: Budget,
): Work<Narrowed> {
  const plan = planFor(asserted.concat(assumed));
  const encodings = [...plan.encodings];
  const firsts = encodings.map(([, { bits }]) => bits);
  const flipped = new Set<Term>();
  let { path } = plan;
  for (let rounds = 1; ; rounds++) {
    const limits = encodings.map(([variable, encoding]) => restriction(variable, encoding));
    const restrictions = limits.filter((limit) => limit !== t.TRUE).concat(path);
    const answer = solver.check(assumed.concat(restrictions), budget);
    const core = new Set(answer === 'unsat' ? solver.core() : restrictions);
    if (answer === 'sat' || !restrictions.some((each) => core.has(each))) {
      const widths = encodings.map(([variable, { bits }], i) => ({ variable, first: firsts[i], last: bits }));
      return { answer, rounds, widths };
    }
    // A selector in the core gets one try at its other branch, and is then left free.
    path = path.flatMap((taken) => (!core.has(taken) ? [taken] : flipped.has(taken) ? [] : [t.not(taken)]));
    for (const taken of path) if (core.has(t.not(taken))) flipped.add(taken);
    encodings.forEach(([{ width }, encoding], i) => {
      // With thousands of variables and small cores, widening only the core's would take thousands of rounds.
      if (core.has(limits[i]) || rounds % 8 === 0) encoding.bits = Math.min(width, 2 * encoding.bits + 1);
    });
    yield;
  }
}
