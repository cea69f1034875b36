import { expect, test } from 'vitest';
import { Deadline } from '../../src/base/deadline.ts';
import { clausesOf } from '../../src/solver/dimacs.ts';
import { loadSolver } from '../../src/solver/load.ts';
import { loadSat } from '../../src/solver/sat/cadical.ts';
import * as t from '../../src/term/build.ts';
import { randomArrayConditions } from '../support/formulas.js';
import { SCALE, seededRandom } from '../support/terms.js';

const deadline = new Deadline();
const makeSat = await loadSat(deadline);

function loaded({ literals }) {
  const sat = makeSat();
  for (const literal of literals) sat.add(literal);
  return sat;
}

test('a model of the clauses gives the variables their values, through the names', () => {
  const x = t.variable('x', 8);
  const clauses = clausesOf(
    [t.eq(t.mul(x, t.add(x, x)), t.constant(8, 98)), t.ult(x, t.constant(8, 9))],
    [x],
    deadline,
  );
  const sat = loaded(clauses);
  expect(sat.solve()).toBe('sat');
  const trueBits = [...clauses.names].filter(([variable]) => sat.value(variable)).map(([, name]) => name);
  expect(trueBits).toEqual(['x[0]', 'x[1]', 'x[2]']);
});

test('clauses for arrays need no lemmas', async () => {
  const solver = (await loadSolver(deadline))();
  for (let seed = 0; seed < 40 * SCALE; seed++) {
    const conditions = randomArrayConditions(seededRandom(seed), 6, false).slice(-4);
    const sat = loaded(clausesOf(conditions, [], deadline));
    expect(sat.solve(), `seed ${seed}`).toBe(solver.check(conditions));
    sat.dispose();
  }
});

test('an equality of huge arrays has no clauses', () => {
  expect(clausesOf([t.eq(t.variable('a', 8, 32), t.variable('b', 8, 32))], [], deadline)).toBeUndefined();
});
