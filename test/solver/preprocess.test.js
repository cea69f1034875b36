import { expect, test } from 'vitest';
import { Deadline } from '../../src/base/deadline.ts';
import { loadSolver } from '../../src/solver/load.ts';
import { finish } from '../../src/solver/miter/work.ts';
import { narrow } from '../../src/solver/narrow/narrow.ts';
import { easyWidth, planFor } from '../../src/solver/narrow/plan.ts';
import { constraintOf, solveConstraints } from '../../src/solver/preprocess/intervals.ts';
import { PASSES, preprocess } from '../../src/solver/preprocess/preprocess.ts';
import * as t from '../../src/term/build.ts';
import { evaluator } from '../../src/term/evaluate.ts';
import { randomArrayConditions, randomConditions } from '../support/formulas.js';
import { SCALE, seededRandom } from '../support/terms.js';

const makeSolver = await loadSolver(new Deadline());
const simplified = (conditions, ...passes) => preprocess(conditions, new Deadline(), passes).conditions;
const [x, y, z] = ['x', 'y', 'z'].map((name) => t.variable(name, 8));
const byte = (value) => t.constant(8, value);
const atMost = (a, b) => t.ule(t.add(x, byte(a)), t.add(x, byte(b)));

test.each(Object.keys(PASSES))('%s keeps the answer, and its models carry back', (name) => {
  const random = seededRandom(5);
  for (let round = 0; round < 60 * SCALE; round++) {
    const pool = round % 3 ? randomConditions(random) : randomArrayConditions(random, 6, false);
    const given = Array.from({ length: 1 + random.below(4) }, () => random.pick(pool));
    const { conditions, restore } = preprocess(given, new Deadline(), [name]);
    const solver = makeSolver();
    const answer = solver.check(given);
    expect(solver.check(conditions)).toBe(answer);
    if (answer === 'sat') expect(evaluator(restore((variable) => solver.value(variable)))(t.all(given))).toBe(1n);
    solver.dispose();
  }
});

test('each pass simplifies a formula of its kind', () => {
  const diamond = t.or(t.and(t.eq(x, y), t.eq(y, z)), t.and(t.eq(x, byte(1)), t.eq(z, byte(1))));
  const isLess = t.ult(y, z);
  expect(simplified([t.ite(isLess, t.eq(x, y), t.eq(x, z))], 'branches')).toEqual([t.eq(x, t.ite(isLess, y, z))]);
  expect(simplified([isLess, t.ult(z, t.add(y, byte(1)))], 'normalise')).toEqual([t.FALSE]);
  expect(simplified([t.ne(t.mul(x, t.shl(y, z)), t.shl(t.mul(x, y), z))], 'normalise')).toEqual([t.FALSE]);
  expect(simplified([diamond, t.ne(x, z)], 'equalities')).toEqual([t.FALSE]);
  expect(simplified([t.eq(x, t.mul(y, z)), t.ult(x, t.mul(z, y))], 'substitute')).toEqual([t.FALSE]);
  expect(simplified([t.ult(x, y), t.ne(t.ite(t.ult(x, y), z, x), z)], 'embed')).toEqual([t.FALSE]);
  expect(simplified([t.eq(t.add(x, y), t.mul(x, byte(2))), t.ne(x, y)], 'normalise')).toEqual([t.FALSE]);
  expect(simplified([t.eq(t.add(x, t.mul(y, y)), t.udiv(y, z))], 'unconstrained')[0].op).toBe('var');
});

test('intervals decide the systems of Janota and Wintersteiger', () => {
  expect(simplified([atMost(10, 20), atMost(5, 9), atMost(15, 7)], 'intervals')).toEqual([t.eq(x, byte(246))]);
  expect(simplified([atMost(10, 20), atMost(20, 10)], 'intervals')).toEqual([t.FALSE]);
  expect(simplified([atMost(10, 20), atMost(5, 9), atMost(15, 10)], 'intervals')).toEqual([t.FALSE]);
  expect(simplified([atMost(10, 20), atMost(12, 18)], 'intervals')).toEqual([atMost(10, 20)]);
  const hull = (...given) => {
    const found = solveConstraints(
      4,
      given.map(([inside, low, high]) => ({ inside, low, high })),
    );
    return found && [found.least, found.greatest];
  };
  expect(hull([true, 0n, 3n], [true, 8n, 9n])).toBeUndefined();
  expect([hull([false, 0n, 4n]), hull([false, 4n, 6n]), hull([true, 5n, 5n])]).toEqual([
    [5n, 15n],
    [0n, 15n],
    [5n, 5n],
  ]);
});

test('intervals agree with enumeration at three bits', () => {
  const v = t.variable('v', 3);
  const values = [0n, 1n, 2n, 3n, 4n, 5n, 6n, 7n];
  const sides = values.flatMap((value) => [t.constant(3, value), t.add(v, t.constant(3, value))]);
  const comparisons = sides.flatMap((a) =>
    sides.flatMap((b) => [t.ult, t.ule, t.slt, t.sle, t.ne].map((op) => op(a, b))),
  );
  const all = comparisons.filter((condition) => condition.op !== 'const');
  const solutions = (conditions) => values.filter((value) => evaluator(() => value)(t.all(conditions)) === 1n);
  for (const condition of all) {
    const [, { inside, low, high }] = constraintOf(condition);
    expect(values.filter((value) => (low <= value && value <= high) === inside)).toEqual(solutions([condition]));
  }
  const random = seededRandom(3);
  for (let round = 0; round < 2000 * SCALE; round++) {
    const given = Array.from({ length: 2 + random.below(4) }, () => random.pick(all));
    expect(solutions(simplified(given, 'intervals'))).toEqual(solutions(given));
  }
});

test('a narrowed search starts small, covers constants, and widens until it has a true answer', () => {
  expect([1, 8, 32, 64].map(easyWidth)).toEqual([1, 6, 6, 11]);
  const w = t.variable('w', 32);
  const encodingFor = (value) => planFor([t.slt(w, t.constant(32, value))]).encodings.get(w);
  expect([5, 256, -1000].map(encodingFor)).toEqual([
    { bits: 6, negative: false },
    { bits: 9, negative: false },
    { bits: 10, negative: true },
  ]);
  const search = (...conditions) => finish(narrow(makeSolver(), [], conditions, {}));
  expect(search(t.isZero(t.mul(x, x)), t.nonZero(x))).toMatchObject({ answer: 'sat', rounds: 1 });
  expect(search(t.isZero(t.mul(w, w)), t.nonZero(w))).toMatchObject({
    answer: 'sat',
    widths: [{ first: 6, last: 27 }],
  });
  expect(search(t.ult(x, y), t.ult(y, x)).answer).toBe('unsat');
});
