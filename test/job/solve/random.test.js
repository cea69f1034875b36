import { afterEach, expect, test, vi } from 'vitest';
import { PASSES } from '../../../src/solver/preprocess/preprocess.ts';
import { randomScript, solveText } from '../../support/solve.js';
import { SCALE, seededRandom } from '../../support/terms.js';
import { runZ3 } from '../../support/z3.js';

afterEach(() => vi.unstubAllEnvs());

function scriptsWithAnswers(seed, count, theory, checks) {
  const random = seededRandom(seed);
  const scripts = Array.from({ length: count * SCALE }, () => randomScript(random, theory, checks));
  const answers = runZ3(scripts.join('\n')).trim().split('\n');
  expect(new Set(answers)).toEqual(new Set(['sat', 'unsat']));
  return scripts.map((script, i) => [script, answers.slice(i * checks, (i + 1) * checks)]);
}

async function expectAgreement(cases, options) {
  for (const [script, answers] of cases) expect((await solveText(script, options)).lines, script).toEqual(answers);
}

const GET_VALUES = '(get-value (c d x y z w v n i j k r))';
const LIMIT = 60_000 * SCALE;

test.each(['words', 'arrays'])(
  'formulas over %s get the answers of z3, with each pass on and off',
  { timeout: LIMIT },
  async (theory) => {
    const cases = scriptsWithAnswers(1, 30, theory, 1);
    const names = Object.keys(PASSES);
    const allBut = names.map((name) => names.filter((other) => other !== name));
    for (const without of [[], names, ...allBut]) {
      vi.stubEnv('BITPROOF_WITHOUT', without.join());
      await expectAgreement(cases);
    }
    await expectAgreement(cases, { engines: ['narrow'] });
  },
);

test.each(['words', 'arrays', 'floats'])(
  'incremental scripts over %s get the answers of z3',
  { timeout: LIMIT },
  async (theory) => {
    await expectAgreement(scriptsWithAnswers(2, theory === 'floats' ? 4 : 12, theory, 6));
  },
);

test.each(['words', 'floats'])('z3 accepts the models printed for %s', { timeout: LIMIT }, async (theory) => {
  const random = seededRandom(3);
  const pinned = [];
  for (let i = 0; i < 200 * SCALE && pinned.length < 8 * SCALE; i++) {
    const script = randomScript(random, theory, 1, GET_VALUES);
    const { lines } = await solveText(script);
    if (lines[0] !== 'sat') continue;
    const values = lines[1].slice(1, -1).split('\n');
    pinned.push(
      script
        .replace(GET_VALUES, '')
        .replace('(check-sat', `${values.map((pair) => `(assert (= ${pair.trim().slice(1)})`).join('')}$&`),
    );
  }
  expect(pinned.length).toBe(8 * SCALE);
  expect(runZ3(pinned.join('\n'))).toBe('sat\n'.repeat(pinned.length));
});
