import { expect, test } from 'vitest';
import { Deadline, Stopped } from '../../../src/base/deadline.ts';
import { makeBcube } from '../../../src/solver/bcube/bcube.ts';
import { addCube, mayPrune } from '../../../src/solver/bcube/cubes.ts';
import { Order, priority } from '../../../src/solver/bcube/order.ts';
import { preprocess } from '../../../src/solver/bcube/preprocess.ts';
import { Search } from '../../../src/solver/bcube/search.ts';
import { loadSat } from '../../../src/solver/sat/cadical.ts';

const scale = Number(process.env.BITPROOF_TEST_SCALE ?? 1);
const variants = [{}, { pruning: 'supercube' }, { pruning: 'none' }, { restarts: true }];
const never = new Deadline();

function generator(seed) {
  let state = seed;
  const below = (n) => {
    state = (state * 48271) % 0x7fffffff;
    return state % n;
  };
  const literal = (variables) => (1 + below(variables)) * (below(2) ? 1 : -1);
  const clause = (variables, length) => Array.from({ length }, () => literal(variables));
  return { below, clause };
}

/** The clauses which say that an odd number of these literals is true. */
function parity(literals) {
  const signs = Array.from({ length: 2 ** literals.length }, (_, mask) => literals.map((_, i) => (mask >> i) & 1));
  const even = signs.filter((bits) => bits.reduce((a, b) => a ^ b) === 0);
  return even.map((bits) => literals.map((literal, i) => (bits[i] ? -literal : literal)));
}

function pigeons(holes) {
  const birds = Array.from({ length: holes + 1 }, (_, bird) =>
    Array.from({ length: holes }, (_, hole) => bird * holes + hole + 1),
  );
  const apart = birds.flatMap((a, i) => birds.slice(0, i).flatMap((b) => a.map((_, hole) => [-a[hole], -b[hole]])));
  return [...birds, ...apart];
}

const satisfies = (clauses, isTrue) => clauses.every((clause) => clause.some(isTrue));
const inner = (clause) => clause.map((literal) => 2 * (Math.abs(literal) - 1) + (literal < 0 ? 1 : 0));

function hasModel(clauses, variables) {
  const rows = Array.from({ length: 2 ** variables }, (_, row) => row);
  return rows.some((row) => satisfies(clauses, (literal) => ((row >> (Math.abs(literal) - 1)) & 1) === +(literal > 0)));
}

function solved(sat, clauses) {
  for (const clause of clauses) sat.addClause(clause);
  const answer = sat.solve();
  if (answer === 'sat') expect(satisfies(clauses, (literal) => sat.value(literal))).toBe(true);
  sat.dispose();
  return answer;
}

test('priorities and phases are those of HyperSAT', () => {
  expect([priority(3, 1), priority(0, 0), priority(2, 2), priority(4, 0)]).toEqual([24, 1, 9, 37]);
  const order = new Order();
  order.grow(2);
  for (const literal of [0, 0, 1, 1, 2, 2, 2, 3]) order.bump(literal);
  expect(order.next(new Int32Array(4))).toBe(3);
});

test('the guard keeps the only model of (x)(a | !x)(y)', () => {
  const [x] = inner([2]);
  expect(mayPrune([[[x]]], x)).toBe(false);
  expect(mayPrune([[[x]]], x ^ 1)).toBe(true);
  for (const options of variants) expect(solved(makeBcube(never, options), [[2], [1, -2], [3]])).toBe('sat');
});

test('a supercube keeps what the cubes share, and a B-cube keeps them apart', () => {
  const collected = (room) => {
    const cubes = [];
    for (const cube of [
      [2, 4],
      [2, 6],
      [2, 4, 8],
    ])
      addCube(cubes, cube, room);
    return cubes;
  };
  expect(collected(1)).toEqual([[2]]);
  expect(collected(8)).toEqual([
    [2, 4],
    [2, 6],
  ]);
});

test('preprocessing applies each of its rules', () => {
  const simplified = (clauses, mayBePure = false) => preprocess(clauses.map(inner), 6, () => mayBePure, never);
  expect(simplified([[1], [-1, 2], [-2, 3, 4], [4, 3], [5, -5]])).toMatchObject({ units: [0, 2], clauses: [[4, 6]] });
  expect(
    simplified([
      [1, 2, 3],
      [1, 2, -3],
    ]).clauses,
  ).toEqual([[0, 2]]);
  expect(
    simplified(
      [
        [1, 2],
        [-2, 3],
        [2, -3, 4],
      ],
      true,
    ).clauses,
  ).toEqual([]);
  expect(simplified([...parity([1, 2]), ...parity([2, 3]), ...parity([1, 3])]).clauses).toEqual([[]]);
  expect(simplified([...parity([1, 2]), [2, 3]])).toMatchObject({ clauses: [[1, 4]] });
  expect(simplified(parity([1, 2, -3, 4]))).toMatchObject({ clauses: [], equivalences: [{ length: 4 }] });
});

test('agrees with truth tables', () => {
  const { below, clause } = generator(1);
  for (let round = 0; round < 2000 * scale; round++) {
    const variables = round % 2 ? 4 : 7;
    const clauses = Array.from({ length: below(5 * variables) }, () => clause(variables, 2 + below(3)));
    for (let i = below(3); i > 0; i--) clauses.push(...parity(clause(variables, 2 + below(3))));
    const expected = hasModel(clauses, variables) ? 'sat' : 'unsat';
    expect(solved(makeBcube(never, variants[(round >> 1) % 4]), clauses), JSON.stringify(clauses)).toBe(expected);
  }
});

test('agrees with CaDiCaL on random 3-SAT', async () => {
  const cadical = await loadSat(never);
  const { below, clause } = generator(2);
  for (let round = 0; round < 100 * scale; round++) {
    const variables = 40 + below(60);
    const clauses = Array.from({ length: Math.round(4.25 * variables) }, () => clause(variables, 3));
    expect(solved(makeBcube(never, variants[round % 4]), clauses), `round ${round}`).toBe(solved(cadical(), clauses));
  }
});

// Wrong pruning seldom changes a verdict, but it leaves a hole in the cover. Learning and good decisions forestall
// most pruning, so this search does without them.
test('the certificates of a refutation cover every assignment', async () => {
  const cadical = await loadSat(never);
  const { below, clause } = generator(4);
  const variables = 30;
  const near = (first) => (literal) => Math.sign(literal) * (1 + ((first + Math.abs(literal)) % variables));
  let pruned = 0;
  for (let round = 0; round < 200 * scale; round++) {
    const clauses = Array.from({ length: 290 }, () => clause(8, 4).map(near(below(variables))));
    const search = new Search(variants[round % 2]);
    const [certify, excluded] = [search.certify.bind(search), []];
    search.certify = (decisions, others) => {
      excluded.push([...decisions, ...others].map((literal) => (1 + (literal >> 1)) * (literal & 1 ? 1 : -1)));
      certify(decisions, others);
    };
    search.learner.learn = () => ({ literals: [], dropped: true });
    search.order.next = (values) => {
      const free = Array.from({ length: 2 * variables }, (_, literal) => literal).filter((each) => !values[each]);
      return free[below(free.length)];
    };
    search.grow(variables);
    for (const each of clauses) search.add(inner(each));
    const answer = search.solve([], Infinity, never);
    expect(answer).toBe(solved(cadical(), clauses));
    if (answer === 'unsat' && excluded.length > 0) expect(solved(cadical(), excluded), `round ${round}`).toBe('unsat');
    pruned += search.pruned;
  }
  expect(pruned).toBeGreaterThan(300);
});

test('agrees with CaDiCaL call by call, with assumptions, cores and constraints', async () => {
  const cadical = await loadSat(never);
  const { below, clause } = generator(3);
  for (let round = 0; round < 100 * scale; round++) {
    const [sat, oracle, clauses] = [makeBcube(never, variants[round % 4]), cadical(), []];
    for (let call = 0; call < 10; call++) {
      const added = Array.from({ length: 12 }, () => clause(40, below(12) ? 3 : 2));
      for (const each of added.concat(parity(clause(40, 2 + below(3))))) {
        for (const sink of [sat, oracle]) sink.addClause(each);
        clauses.push(each);
      }
      const [assumptions, constraint] = [clause(40, below(6)), below(3) ? undefined : clause(40, 2)];
      const ask = (solver, literals) => {
        if (constraint) solver.constrain(constraint);
        return solver.solve(literals);
      };
      const answer = ask(sat, assumptions);
      expect(answer).toBe(ask(oracle, assumptions));
      const asked = [...clauses, ...assumptions.map((literal) => [literal]), ...(constraint ? [constraint] : [])];
      if (answer === 'sat') expect(satisfies(asked, (literal) => sat.value(literal))).toBe(true);
      else
        expect(
          ask(
            oracle,
            assumptions.filter((literal) => sat.failed(literal)),
          ),
        ).toBe('unsat');
      for (const literal of clause(40, 4)) if (sat.implied(literal)) expect(oracle.solve([-literal])).toBe('unsat');
    }
    oracle.dispose();
  }
});

test('keeps to its budget and its deadline, and goes on afterwards', () => {
  for (const options of variants) {
    const deadline = new Deadline();
    const sat = makeBcube(deadline, options);
    for (const clause of pigeons(6)) sat.addClause(clause);
    expect(sat.solve([], { conflicts: 10 })).toBe('unknown');
    expect(sat.solve()).toBe('unsat');
    deadline.stop();
    expect(() => sat.solve()).toThrow(Stopped);
  }
});
