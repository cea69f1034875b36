import { expect, test } from 'vitest';
import * as t from '../../src/term/build.ts';
import { boundsAnalysis, boundsOf, plainTruth } from '../../src/term/interval.ts';
import { randomEvaluator, randomTerms, SCALE, seededRandom } from '../support/terms.js';

test('every value of a term is within its bounds', () => {
  const random = seededRandom(5);
  for (let i = 0; i < 6000 * SCALE; i++) {
    const terms = randomTerms(random, 12, i % 2 ? [1, 3, 4] : [1, 8, 40]).filter((term) => term.indexWidth === 0);
    const evaluate = randomEvaluator(random);
    const nearValue = (term) => {
      if (term.op !== 'var' || random.below(3) === 0) return undefined;
      const [value, known] = [evaluate(term), random.value(term.width)];
      const [min, max] = [value - random.value(2), value + random.value(2)];
      return { min, max, ones: value & known, zeros: ~value & known };
    };
    const analysis = boundsAnalysis(nearValue);
    for (const term of terms) {
      const [value, { min, max, signedMin, signedMax, zeros, ones }] = [evaluate(term), analysis(term)];
      const signed = BigInt.asIntN(term.width, value);
      if (value < min || value > max || signed < signedMin || signed > signedMax || value & zeros || ~value & ones)
        expect.fail(`round ${i}: ${term.op}`);
    }
  }
});

test('bounds settle easy checks, and only those', () => {
  const word = (value) => t.constant(32, value);
  const index = t.urem(t.variable('n', 32), word(10));
  const offset = t.add(t.mul(index, word(12)), word(8));
  expect(boundsOf(offset)).toMatchObject({ min: 8n, max: 116n });
  expect(plainTruth(t.ult(offset, word(120)))).toBe(true);
  expect(plainTruth(t.eq(offset, word(9)))).toBe(false);
  expect(plainTruth(t.ult(offset, word(116)))).toBeUndefined();
  const [a, b] = ['a', 'b'].map((name) => t.sext(t.variable(name, 8), 32));
  expect(boundsOf(t.sub(t.mul(a, b), a))).toMatchObject({ signedMin: -16383n, signedMax: 16512n });
});
