// One hard query, from words down to cases: algebra on the arithmetic, abstraction of the products and quotients that
// remain, then sweeping and splitting on the gates.
import { Stopped } from '../base/deadline.ts';
import { evaluator } from '../term/evaluate.ts';
import type { Term } from '../term/term.ts';
import { zeroValue } from '../term/value.ts';
import { postOrder } from '../term/walk.ts';
import { abstractArithmetic, simplifyArithmetic, type Tools } from './algebra/index.ts';
import { ARRAY_LIMITS } from './array/reads.ts';
import { Circuit, type Model } from './circuit.ts';
import { satisfy } from './miter/satisfy.ts';
import type { Crew } from './miter/tree.ts';
import { newWorkbench, runFor, type Work } from './miter/work.ts';

export interface ProveOptions extends Tools {
  /** Conditions by which to split. The inputs that meet none are a further case. */
  cases?: readonly Term[];
  crew?: Crew;
}

/** `unknown` where arrays need many rounds of lemmas, for which the incremental solver is the better tool. */
export type Proof = Model | 'unsat' | 'unknown';

/** Algebra cannot pause, so it gets a limit that grows. Between its attempts the gates get a multiple of that time. */
const ALGEBRA = {
  withProducts: { milliseconds: 30_000, gateShare: 1 },
  without: { milliseconds: 2000, gateShare: 4 },
  growth: 3,
};
/** Sweeping sees only what is in the gates, and a lemma costs it a fresh start. */
const EAGER = { ...ARRAY_LIMITS, eagerBits: 10 * ARRAY_LIMITS.eagerBits };
const MOST_ARRAY_ROUNDS = 8;

/** Can the conditions hold together? */
export function* prove(given: readonly Term[], options: ProveOptions): Work<Proof> {
  const hasProducts = postOrder(given).some(({ op }) => op === 'mul');
  const { milliseconds, gateShare } = hasProducts ? ALGEBRA.withProducts : ALGEBRA.without;
  const asGiven = proveAbstractly(given, options);
  try {
    for (let limit = milliseconds; ; limit *= ALGEBRA.growth) {
      const { conditions, witness } = simplifyWithin(given, options, limit) ?? {};
      if (witness) return (variable) => witness.get(variable.name) ?? zeroValue(variable);
      if (conditions?.some((condition, i) => condition !== given[i]))
        return yield* proveAbstractly(conditions, options);
      const proof = yield* runFor(asGiven, conditions ? Infinity : limit * gateShare);
      if (proof) return proof;
    }
  } finally {
    asGiven.return('unknown');
  }
}

function simplifyWithin(
  conditions: readonly Term[],
  { deadline, makeSat }: Tools,
  milliseconds: number,
): ReturnType<typeof simplifyArithmetic> | undefined {
  try {
    return simplifyArithmetic(conditions, { deadline: deadline.within(milliseconds), makeSat });
  } catch (error) {
    if (!(error instanceof Stopped) || deadline.expired()) throw error;
    return undefined;
  }
}

function* proveAbstractly(conditions: readonly Term[], options: ProveOptions): Work<Proof> {
  const abstraction = abstractArithmetic(conditions);
  if (!abstraction) return yield* proveOnGates(conditions, options);
  for (let current = abstraction.conditions; ; ) {
    const proof = yield* proveOnGates(current, options);
    if (typeof proof === 'string') return proof;
    const lemmas = abstraction.refine(evaluator(proof));
    if (lemmas.length === 0) return proof;
    current = current.concat(lemmas);
  }
}

function* proveOnGates(conditions: readonly Term[], options: ProveOptions): Work<Proof> {
  const circuit = new Circuit(options.deadline, EAGER);
  const { aig, blaster } = circuit;
  const roots = conditions.map((condition) => blaster.literal(condition));
  const cases = (options.cases ?? []).map((condition) => blaster.literal(condition));
  for (let round = 0, goal = aig.all(roots); round < MOST_ARRAY_ROUNDS; round++) {
    const pattern = yield* satisfy({ aig, care: [], goal }, cases, newWorkbench(options.makeSat), options.crew);
    if (!pattern) return 'unsat';
    const trueInputs = aig.inputs.filter((_, position) => pattern[position] === 1);
    const reading = circuit.interpret(trueInputs, () => roots);
    if ('model' in reading) return reading.model;
    if (reading.lemmas.length === 0) break;
    goal = aig.and(goal, aig.all(reading.lemmas.map((lemma) => blaster.literal(lemma))));
  }
  return 'unknown';
}
