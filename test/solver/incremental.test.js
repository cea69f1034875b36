import { expect, test } from 'vitest';
import { Deadline, Stopped } from '../../src/base/deadline.ts';
import { ARRAY_LIMITS } from '../../src/solver/array/reads.ts';
import { Circuit } from '../../src/solver/circuit.ts';
import { IncrementalSolver } from '../../src/solver/incremental.ts';
import { loadSolver } from '../../src/solver/load.ts';
import { loadSat } from '../../src/solver/sat/cadical.ts';
import * as t from '../../src/term/build.ts';
import { randomArrayConditions, randomConditions } from '../support/formulas.js';
import { SCALE, seededRandom } from '../support/terms.js';
import { z3Check } from '../support/z3.js';

const deadline = new Deadline();
const makeSat = await loadSat(deadline);
const makeSolver = await loadSolver(deadline);
const solverWith = (limits) => new IncrementalSolver(new Circuit(deadline, { ...ARRAY_LIMITS, ...limits }), makeSat());

const LAZY = { wholeCells: 0, eagerBits: 0, stepsPerRead: 0 };
const MIXED = { wholeCells: 0, eagerBits: 12, stepsPerRead: 1 };

/** Asserts and checks by turns. Models are checked on the spot; returns the sets of conditions found contradictory. */
function runScript(solver, conditions, random, label) {
  const asserted = [];
  const contradictions = [];
  for (let step = 0; step < 5; step++) {
    if (random.below(2)) {
      asserted.push(random.pick(conditions));
      solver.assert(asserted.at(-1));
    }
    const assumptions = Array.from({ length: random.below(5) }, () => random.pick(conditions));
    const answer = solver.check(assumptions);
    expect(answer, label).not.toBe('unknown');
    if (answer === 'unsat') contradictions.push([...asserted, ...solver.core()]);
    else
      expect([...asserted, ...assumptions].map((condition) => solver.value(condition)).includes(0n), label).toBe(false);
  }
  solver.dispose();
  return contradictions;
}

test('incremental scripts over bit-vectors: models hold, and z3 confirms each core', () => {
  const contradictions = [];
  for (let seed = 0; seed < 150 * SCALE; seed++) {
    const random = seededRandom(seed);
    contradictions.push(...runScript(makeSolver(), randomConditions(random), random, `seed ${seed}`));
  }
  expect(new Set(z3Check(contradictions))).toEqual(new Set(['unsat']));
});

test.each([
  ['on demand', LAZY],
  ['partly on demand', MIXED],
  ['eagerly', { wholeCells: 0 }],
])('incremental scripts over arrays unfolded %s: models hold, and z3 confirms each core', (_, limits) => {
  const contradictions = [];
  for (let seed = 0; seed < 100 * SCALE; seed++) {
    const random = seededRandom(seed);
    const conditions = randomArrayConditions(random, random.pick([8, 16]), false);
    contradictions.push(...runScript(solverWith(limits), conditions, random, `seed ${seed}`));
  }
  expect(new Set(z3Check(contradictions))).toEqual(new Set(['unsat']));
});

// z3 4.8 is no oracle here: it gets equalities of constant arrays wrong when the indices are few.
test.each([
  ['on demand', LAZY],
  ['partly on demand', MIXED],
  ['eagerly', { wholeCells: 0 }],
])('copies and small arrays unfolded %s agree with arrays blasted whole', (_, limits) => {
  for (let seed = 0; seed < 150 * SCALE; seed++) {
    const random = seededRandom(seed);
    const conditions = randomArrayConditions(random, 1 + random.below(3), seed % 2 === 0);
    const whole = makeSolver();
    for (const contradiction of runScript(solverWith(limits), conditions, random, `seed ${seed}`)) {
      expect(whole.check(contradiction), `seed ${seed}`).toBe('unsat');
    }
    whole.dispose();
  }
});

test('many reads of a long chain of writes do not each unfold it', () => {
  const word = (name, i) => t.variable(`${name}${i}`, 32);
  let memory = t.variable('memory', 32, 32);
  for (let i = 0; i < 200; i++) memory = t.store(memory, word('address', i), word('data', i));
  const reads = Array.from({ length: 200 }, (_, i) => t.eq(t.select(memory, word('at', i)), word('got', i)));
  const solver = makeSolver();
  expect(solver.check([t.all(reads)])).toBe('sat');
  expect(solver.value(t.all(reads))).toBe(1n);
  expect(solver.size()).toBeLessThan((200 * 200 * 200) / 10);
});

const [x, y] = [t.variable('x', 64), t.variable('y', 64)];
const factoring = [
  t.eq(t.mul(t.zext(x, 128), t.zext(y, 128)), t.constant(128, (2n ** 61n - 1n) * 18446744073709551557n)),
];

test('a budget ends a hard check, and the solver stays usable', () => {
  const solver = makeSolver();
  expect(solver.check(factoring, { conflicts: 10 })).toBe('unknown');
  expect(solver.check(factoring, { milliseconds: 20 })).toBe('unknown');
  expect(solver.check([t.eq(x, t.constant(64, 5))])).toBe('sat');
  expect(solver.value(t.add(x, t.variable('unseen', 64)))).toBe(5n);
});

test('the deadline stops a running check', async () => {
  const solver = (await loadSolver(new Deadline(Date.now() + 300)))();
  expect(() => solver.check(factoring)).toThrow(Stopped);
});

test('a term thirty thousand deep does not fill the stack', () => {
  let parity = t.FALSE;
  for (let i = 0; i < 30_000; i++) parity = t.xor(t.and(parity, t.variable(`keep${i % 7}`, 1)), t.bit(x, i % 64));
  const solver = makeSolver();
  solver.assert(t.eq(x, t.zero(64)));
  expect(solver.check([parity])).toBe('unsat');
});

test('whole arrays are compared after a copy of a billion cells', () => {
  const [a, b, c] = ['a', 'b', 'c'].map((name) => t.variable(`long_${name}`, 8, 32));
  const [i, n] = ['i', 'n'].map((name) => t.variable(`long_${name}`, 32));
  const [word, byte] = [32, 8].map((width) => (value) => t.constant(width, value));
  const copied = t.copy(a, word(0), b, word(1), word(1 << 30));
  const sevens = t.copy(a, i, t.fill(32, byte(7)), word(0), n);
  const isLong = t.ult(word(1 << 20), n);
  const cases = [
    ['sat', t.eq(copied, c), t.eq(t.select(b, word(70_000)), byte(3))],
    ['sat', t.ne(copied, c)],
    ['sat', t.eq(sevens, c), isLong, t.eq(t.select(c, word(5)), byte(1))],
    ['unsat', t.eq(copied, c), t.ne(t.select(b, word(70_001)), t.select(c, word(70_000)))],
    ['unsat', t.eq(sevens, t.fill(32, byte(8))), isLong],
    ['unsat', t.eq(sevens, c), isLong, t.eq(t.select(c, t.add(i, word(9))), byte(1))],
  ];
  for (const [expected, ...conditions] of cases) {
    const solver = makeSolver();
    expect(solver.check(conditions, { conflicts: 5000 })).toBe(expected);
    if (expected === 'sat') expect(solver.value(t.all(conditions))).toBe(1n);
  }
});
