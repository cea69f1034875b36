// Values of terms in a few hundred runs. Fields of zeros and of ones are common among them, since those are where
// designs differ in how they prepare an operand.
import { evaluator } from '../../term/evaluate.ts';
import type { Term } from '../../term/term.ts';
import { ArrayValue } from '../../term/value.ts';
import type { Samples } from './relate.ts';
import { type Random, randomWords } from './signatures.ts';

const RUNS = 128;
const UNIFORM_RUNS = 16;

/** Stretches of random bits, zeros and ones. */
function fieldValue(width: number, random: Random, uniform: boolean): bigint {
  let value = 0n;
  for (let filled = 0; filled < width; ) {
    const length = 1 + ((random() >>> 0) % 24);
    const bits = uniform ? random() : [0, 0, -1, random(), random()][(random() >>> 0) % 5];
    value = (value << BigInt(length)) | BigInt.asUintN(length, BigInt(bits));
    filled += length;
  }
  return BigInt.asUintN(width, value);
}

export function sampler(): Samples {
  const random = randomWords(3);
  const runs = Array.from({ length: RUNS }, (_, run) =>
    evaluator(({ width, indexWidth }) => {
      const value = fieldValue(width, random, run < UNIFORM_RUNS);
      return indexWidth > 0 ? new ArrayValue(indexWidth, value) : value;
    }),
  );
  const known = new Map<Term, bigint[]>();
  return (term) => {
    if (!known.has(term))
      known.set(
        term,
        runs.map((evaluate) => evaluate(term) as bigint),
      );
    return known.get(term) as bigint[];
  };
}
