// Each pass over a miter is compared with the truth table of a small random graph.
import { expect, test } from 'vitest';
import { Deadline } from '../../src/base/deadline.ts';
import { Aig, FALSE } from '../../src/solver/aig/aig.ts';
import { compact, restrict, rootsOf } from '../../src/solver/miter/miter.ts';
import { rewrite } from '../../src/solver/miter/rewrite.ts';
import { satisfy } from '../../src/solver/miter/satisfy.ts';
import { Search } from '../../src/solver/miter/search.ts';
import { Random, Simulator, sampler } from '../../src/solver/miter/simulate.ts';
import { sweep } from '../../src/solver/miter/sweep.ts';
import { casesBy } from '../../src/solver/miter/tree.ts';
import { finish, newWorkbench } from '../../src/solver/miter/work.ts';
import { loadSat } from '../../src/solver/sat/cadical.ts';
import { SCALE, seededRandom } from '../support/terms.js';

const makeSat = await loadSat(new Deadline());
const INPUTS = 10;
const everyBatch = Array.from({ length: 2 ** INPUTS / 32 }, (_, high) =>
  Int32Array.from({ length: INPUTS }, (_, i) =>
    i < 5 ? [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000][i] : -((high >> (i - 5)) & 1),
  ),
);

/** Which assignments satisfy the miter, 32 to a word. */
function tableOf(miter) {
  const simulator = new Simulator(miter.aig, rootsOf(miter));
  return everyBatch.map((batch) => {
    simulator.run(batch);
    return simulator.lanesOfAll(rootsOf(miter));
  });
}

const isEmpty = (table) => table.every((word) => word === 0);

function satisfies(miter, pattern) {
  const assignment = pattern.reduce((sum, bit, i) => sum + (bit << i), 0);
  return ((tableOf(miter)[assignment >> 5] >> (assignment & 31)) & 1) === 1;
}

function* randomMiters(count) {
  for (let seed = 0; seed < count * SCALE; seed++) {
    const random = seededRandom(seed);
    const aig = new Aig();
    const literals = Array.from({ length: INPUTS }, () => aig.input());
    const draw = () => random.pick(random.below(2) ? literals : literals.slice(-6)) ^ random.below(2);
    for (let i = 0; i < 60; i++) literals.push(aig[random.pick(['and', 'and', 'xor', 'ite'])](draw(), draw(), draw()));
    const several = (most) => Array.from({ length: random.below(most + 1) }, draw);
    yield { miter: { aig, care: several(2), goal: aig.all([draw(), ...several(9)]) }, several, label: `seed ${seed}` };
  }
}

test('rewriting keeps the function, and removes gates', () => {
  let saved = 0;
  for (const { miter, label } of randomMiters(300)) {
    const [before, after] = [compact(miter), rewrite(compact(miter))];
    expect(tableOf(after), label).toEqual(tableOf(miter));
    saved += before.aig.size - after.aig.size;
  }
  expect(saved).toBeGreaterThan(300);
});

test('the cases of a split are disjoint, and together they are the whole', () => {
  for (const { miter, several, label } of randomMiters(300)) {
    const tables = casesBy(restrict(miter, []), several(3)).map(tableOf);
    const joined = (join) => tables.reduce((a, b) => a.map((word, i) => join(word, b[i])));
    expect(
      joined((a, b) => a | b),
      label,
    ).toEqual(tableOf(miter));
    expect(
      joined((a, b) => a ^ b),
      label,
    ).toEqual(tableOf(miter));
  }
});

test('sweeping from a single pattern, on any budget, finds a true pattern or keeps the function', () => {
  const outcomes = new Set();
  for (const { miter, label } of randomMiters(300)) {
    const bench = newWorkbench(makeSat);
    const search = new Search(miter.aig, miter.care, bench);
    const start = finish(search.run(Infinity));
    search.sat.dispose();
    if (start === 'unsat') continue;
    const batch = Int32Array.from(start, (bit) => -bit);
    const swept = finish(
      sweep(miter, [batch], bench, { conflicts: bench.random.below(3) ** 8, failures: 1, glances: 2 }),
    );
    if ('aig' in swept) expect(tableOf(swept), label).toEqual(tableOf(miter));
    else expect(satisfies(miter, swept), label).toBe(true);
    outcomes.add('aig' in swept);
  }
  expect(outcomes.size).toBe(2);
});

test('the sampler stays within narrow care conditions, and moves about in them', () => {
  const aig = new Aig();
  const inputs = Array.from({ length: 64 }, () => aig.input());
  const miter = { aig, care: [aig.all(inputs.slice(20, 44))], goal: FALSE };
  const next = sampler(miter, new Uint8Array(64).fill(1), new Random());
  const batch = Array.from({ length: 20 }, next).at(-1);
  expect([...batch].map((word) => word === -1)).toEqual(inputs.map((_, i) => i >= 20 && i < 44));
});

test('a whole miter is decided as its truth table says', () => {
  const answers = new Set();
  for (const { miter, several, label } of randomMiters(100)) {
    const pattern = finish(satisfy(miter, several(2), newWorkbench(makeSat)));
    expect(pattern ? satisfies(miter, pattern) : isEmpty(tableOf(miter)), label).toBe(true);
    answers.add(!pattern);
  }
  expect(answers.size).toBe(2);
});
