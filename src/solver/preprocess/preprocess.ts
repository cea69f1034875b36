// Runs the word-level passes until they change little, and carries a model back through them.
import type { Deadline } from '../../base/deadline.ts';
import * as t from '../../term/build.ts';
import { evaluator } from '../../term/evaluate.ts';
import type { Term } from '../../term/term.ts';
import type { Value } from '../../term/value.ts';
import { postOrder } from '../../term/walk.ts';
import type { Model } from '../circuit.ts';
import { isOn, type Technique } from '../techniques.ts';
import { branches } from './branches.ts';
import { embed } from './embed.ts';
import { equalities } from './equalities.ts';
import { intervals } from './intervals.ts';
import { normalise } from './normalise.ts';
import { conjunctsOf, type Definition, type Pass } from './pass.ts';
import { substitute } from './substitute.ts';
import { unconstrained } from './unconstrained.ts';

export const PASSES = { branches, equalities, substitute, intervals, embed, normalise, unconstrained } satisfies {
  [name in Technique]?: Pass;
};

export type PassName = keyof typeof PASSES;

export interface Preprocessed {
  /** They have a model if and only if the given conditions do. */
  conditions: Term[];
  /** A model of the given conditions, from one of these. */
  restore(model: Model): Model;
}

/** Rounds end after so many, or once they have gone over so many terms in all. */
const EFFORT = { rounds: 12, terms: 200_000 };

export function preprocess(
  given: readonly Term[],
  deadline: Deadline,
  names: readonly PassName[] = Object.keys(PASSES) as PassName[],
): Preprocessed {
  const passes = names.filter(isOn).map((name) => PASSES[name]);
  const definitions: Definition[] = [];
  let conditions = conjunctsOf(given);
  let unchanged = 0;
  for (let round = 0, terms = 0; round < EFFORT.rounds && terms < EFFORT.terms && unchanged < passes.length; round++) {
    terms += postOrder(conditions).length;
    for (const pass of passes) {
      if (unchanged >= passes.length || conditions[0] === t.FALSE) break;
      deadline.check();
      const before = conditions;
      conditions = conjunctsOf(pass(before, definitions));
      const isSame = conditions.length === before.length && conditions.every((condition, i) => condition === before[i]);
      unchanged = isSame ? unchanged + 1 : 0;
    }
  }
  return { conditions, restore: (model) => restore(definitions, model) };
}

function restore(definitions: readonly Definition[], model: Model): Model {
  const values = new Map<Term, Value>();
  const restored: Model = (variable) => values.get(variable) ?? model(variable);
  const evaluate = evaluator(restored);
  for (const [variable, value] of definitions.toReversed()) values.set(variable, evaluate(value));
  return restored;
}
