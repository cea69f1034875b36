import { expect, test } from 'vitest';
import { Aig } from '../../src/solver/aig/aig.ts';
import { Blaster, decode } from '../../src/solver/aig/blast.ts';
import { Valuation } from '../../src/solver/aig/valuation.ts';
import { evaluator } from '../../src/term/evaluate.ts';
import { isArray } from '../../src/term/term.ts';
import { sameValue } from '../../src/term/value.ts';
import { variablesOf } from '../../src/term/walk.ts';
import { randomTerms, SCALE, seededRandom } from '../support/terms.js';

test.each([
  ['narrow terms and whole arrays', [1, 2, 3, 5], 600],
  ['wide terms', [7, 13, 33, 64], 60],
])('the gates of %s compute what the evaluator does', (_, widths, rounds) => {
  for (let seed = 0; seed < rounds * SCALE; seed++) {
    const random = seededRandom(seed);
    const terms = randomTerms(random, 12, widths).filter((term) => variablesOf([term]).every((v) => v.indexWidth < 6));
    const blastable = terms.filter((term) => widths[0] === 1 || !hasArray(term));
    const aig = new Aig();
    const blaster = new Blaster(aig);
    const variables = variablesOf(blastable).map((variable) => blaster.bits(variable));
    const words = blastable.map((term) => blaster.bits(term));
    for (let pattern = 0; pattern < 8; pattern++) {
      const trueInputs = variables.flatMap((word) => {
        const value = random.value(word.length);
        return word.filter((_, i) => (value >> BigInt(i)) & 1n).map((bit) => bit >> 1);
      });
      const { isTrue } = new Valuation(aig, trueInputs);
      const evaluate = evaluator((variable) => decode(variable, blaster.bits(variable), isTrue));
      const wrong = blastable.find((term, i) => !sameValue(decode(term, words[i], isTrue), evaluate(term)));
      expect(wrong?.op, `seed ${seed}`).toBeUndefined();
    }
  }
});

function hasArray(term) {
  return isArray(term) || term.args.some(hasArray);
}

test('the two-level rules keep the function of every gate', () => {
  const random = seededRandom(1);
  for (let round = 0; round < 2000 * SCALE; round++) {
    const aig = new Aig();
    const literals = [aig.input(), aig.input(), aig.input()];
    const tables = [0, 0xaa, 0xcc, 0xf0];
    const tableOf = (literal) => {
      const node = literal >> 1;
      tables[node] ??= tableOf(aig.left[node]) & tableOf(aig.right[node]);
      return tables[node] ^ (literal & 1 ? 0xff : 0);
    };
    for (let i = 0; i < 12; i++) {
      const [a, b] = [0, 1].map(() => random.pick(literals) ^ random.below(2));
      literals.push(aig.and(a, b));
      if (tableOf(literals.at(-1)) !== (tableOf(a) & tableOf(b))) expect.fail(`round ${round}`);
    }
  }
});
