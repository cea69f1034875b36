import { expect, test } from 'vitest';
import { Deadline } from '../../../src/base/deadline.ts';
import { startRace } from '../../../src/job/solve/race.ts';
import * as t from '../../../src/term/build.ts';
import { solveText } from '../../support/solve.js';

test('the prover answers a query in another thread, with a model or a proof', { timeout: 60_000 }, async () => {
  const [x, y, z] = ['x', 'y', 'z'].map((name) => t.variable(name, 32));
  const race = (condition) => startRace([condition], { deadline: new Deadline(), jobs: 1 }).ended;
  expect(await race(t.ne(t.mul(x, t.add(y, z)), t.add(t.mul(x, y), t.mul(x, z))))).toBe('unsat');
  expect((await race(t.eq(t.mul(x, t.constant(32, 3)), t.constant(32, 21))))(x)).toBe(7n);
});

test('a later query that is hard as it stands is simplified too', { timeout: 60_000 }, async () => {
  const script = `(declare-const x (_ BitVec 32)) (declare-const y (_ BitVec 32)) (check-sat)
    (assert (distinct (bvmul x (bvadd x y)) (bvadd (bvmul x x) (bvmul y x)))) (check-sat)`;
  expect((await solveText(script)).lines).toEqual(['sat', 'unsat']);
});

test('a solver that the user names gives the answers and the values', { timeout: 60_000 }, async () => {
  const script = `(declare-const x (_ BitVec 8)) (assert (= (bvmul x x x) #x1b)) (check-sat) (get-value (x))
    (assert (! (bvugt x #x03) :named large)) (check-sat) (get-unsat-core)`;
  expect((await solveText(script, { solver: 'z3' })).lines).toEqual(['sat', '((x #x03))', 'unsat', '(large)']);
});
