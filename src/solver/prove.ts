// One hard query, from words down to cases: algebra on the arithmetic, abstraction of the products and quotients that
// remain, then sweeping and splitting on the gates.
import type { Term } from '../term/term.ts';
import { zeroValue } from '../term/value.ts';
import { simplifyArithmetic, type Tools } from './algebra/index.ts';
import { Circuit, type Model } from './circuit.ts';
import { prepare } from './miter/case.ts';
import type { Miter, Pattern } from './miter/miter.ts';
import { Random } from './miter/simulate.ts';
import { CaseTree, type Crew, casesBy } from './miter/tree.ts';
import type { Work, Workbench } from './miter/work.ts';

export interface ProveOptions extends Tools {
  /** Conditions by which to split. The inputs that meet none are a further case. */
  cases?: readonly Term[];
  crew?: Crew;
}

/** `unknown` where arrays need many rounds of lemmas, for which the incremental solver is the better tool. */
export type Proof = Model | 'unsat' | 'unknown';

const MOST_LEMMA_ROUNDS = 8;

/** Can the conditions hold together? */
export function* prove(given: readonly Term[], options: ProveOptions): Work<Proof> {
  const { conditions, witness } = simplifyArithmetic(given, options);
  if (witness) return (variable) => witness.get(variable.name) ?? zeroValue(variable);
  yield;
  return yield* proveOnGates(conditions, options);
}

function* proveOnGates(conditions: readonly Term[], options: ProveOptions): Work<Proof> {
  const { deadline, makeSat } = options;
  const circuit = new Circuit(deadline);
  const { aig, blaster } = circuit;
  const roots = conditions.map((condition) => blaster.literal(condition));
  const cases = (options.cases ?? []).map((condition) => blaster.literal(condition));
  for (let round = 0, lemmas: Term[] = []; round < MOST_LEMMA_ROUNDS; round++) {
    const goal = aig.all(roots.concat(lemmas.map((lemma) => blaster.literal(lemma))));
    const whole: Miter = { aig, care: [], goal };
    const bench: Workbench = { deadline, makeSat, random: new Random(), batches: [] };
    const pattern = yield* satisfy(casesBy(whole, cases), bench, options.crew);
    if (!pattern) return 'unsat';
    const trueInputs = aig.inputs.filter((_, position) => pattern[position] === 1);
    const reading = circuit.interpret(trueInputs, () => roots);
    if ('model' in reading) return reading.model;
    if (reading.lemmas.length === 0) break;
    lemmas = lemmas.concat(reading.lemmas);
  }
  return 'unknown';
}

function* satisfy(cases: readonly Miter[], bench: Workbench, crew?: Crew): Work<Pattern | undefined> {
  const prepared: Miter[] = [];
  for (const miter of cases) {
    const result = yield* prepare(miter, bench);
    if (!('aig' in result)) return result;
    prepared.push(result);
  }
  const tree = new CaseTree(prepared, bench, crew);
  yield* tree.run();
  return tree.found;
}
