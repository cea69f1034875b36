import { describe, expect, test } from 'vitest';
import { replaySystem } from '../../../src/model/system/replay.ts';
import { sliceSystem } from '../../../src/model/system/slice.ts';
import { withInit, withReset } from '../../../src/model/system/transform.ts';
import { Unroller } from '../../../src/model/system/unroll.ts';
import * as t from '../../../src/term/build.ts';
import { termCount } from '../../../src/term/term.ts';
import { enumerate, never, systemOf } from '../../support/systems.js';

const [go, count, idle] = [t.variable('go', 1), t.variable('count', 2), t.variable('idle', 1)];
const memory = t.variable('ram', 8, 12);
const is = (value) => t.eq(count, t.constant(2, value));
const counter = { variable: count, init: t.zero(2), next: t.add(count, t.zext(go, 2)) };
const signal = (value, role, more) => ({ name: value.name, value, role, signed: false, ...more });

const system = systemOf({
  inputs: [go],
  states: [
    counter,
    { variable: idle, init: t.FALSE, next: t.not(idle) },
    { variable: memory, next: t.store(memory, t.zext(count, 12), t.constant(8, 9)) },
  ],
  constraints: [{ name: 'no overflow', holds: t.not(t.and(go, is(2))) }],
  goals: [
    {
      ...never('below two', is(2)),
      operands: [{ text: 'count', value: count, type: { kind: 'integer', signed: true } }],
    },
    { ...never('moves on'), kind: 'liveness', justice: [is(1)] },
  ],
  signals: [
    signal(go, 'input'),
    signal(count, 'register'),
    signal(idle, 'register'),
    signal(memory, 'memory', { words: { first: 100, count: 4096 } }),
  ],
});

const run = (values, loopStart) => ({
  start: new Map(),
  inputs: values.map((value) => new Map([['go', BigInt(value)]])),
  loopStart,
});

describe('replay', () => {
  test('gives waves, the words of a memory that were touched, and operands', () => {
    const { waveform, failure } = replaySystem(system, 0, run([1, 1, 0]));
    expect(waveform.waves.map(({ name, relevant, values }) => `${name} ${relevant} ${values}`)).toEqual([
      'go true 1,1,0',
      'count true 0,1,2',
      'idle false 0,1,0',
      'ram[100] false 0,9,9',
      'ram[101] false 0,0,9',
      'ram[102] false 0,0,0',
    ]);
    expect(failure).toMatchObject({ cycle: 2, operands: [{ text: 'count', value: '-2', width: 2 }] });
  });

  test('takes a lasso that closes on the states that matter', () => {
    expect(replaySystem(system, 1, run([1, 0], 1)).waveform.loopStart).toBe(1);
  });

  test.each([
    [0, run([1, 0, 0]), /nothing fails in cycle 2/],
    [0, run([1, 1, 1]), /no overflow fails in cycle 2/],
    [1, run([1, 0]), /no loop/],
    [1, run([0, 0], 1), /misses a justice/],
    [1, run([1, 1], 1), /count does not return/],
  ])('refuses a wrong witness %#', (goal, witness, message) => {
    expect(() => replaySystem(system, goal, witness)).toThrow(message);
  });

  test('refuses an unfair lasso', () => {
    expect(() => replaySystem({ ...system, fairness: [go] }, 1, run([1, 0], 1))).toThrow(/fairness/);
  });
});

test('a slice keeps only the cone of influence', () => {
  expect(sliceSystem(system, [0]).states).toEqual([counter]);
});

test('unrolling folds constants, does not recurse, and builds terms in proportion to the cycles', () => {
  const unroller = new Unroller(system);
  expect(unroller.at(idle, 50_001)).toBe(t.TRUE);
  const before = termCount();
  unroller.at(count, 1000);
  expect(termCount() - before).toBeLessThan(10_000);
});

describe('--init and --reset', () => {
  const reached = (states, transform, bad) =>
    enumerate(transform(systemOf({ inputs: [go], states, goals: [never('p', bad)] }))).reached[0];
  const still = { variable: count, next: count };

  test.each([
    ['declared', still, 0],
    ['zero', still, Infinity],
    ['zero', { ...still, init: t.ones(2) }, 0],
    ['zero', { ...still, role: 'helper' }, 0],
    ['any', { ...still, init: t.zero(2) }, 0],
    ['any', { ...still, init: t.zero(2), role: 'monitor' }, Infinity],
  ])('--init %s, case %#', (init, state, expected) => {
    expect(reached([state], (given) => withInit(given, init), is(3))).toBe(expected);
  });

  test('reset is true in cycle 0 only, and properties count from cycle 1', () => {
    const state = { variable: count, next: t.ite(go, t.add(count, t.constant(2, 1)), t.zero(2)) };
    const reset = (given) => withReset(given, t.not(go), '!go');
    expect([0, 1, 3].map((value) => reached([state], reset, is(value)))).toEqual([1, 2, 4]);
    expect(reached([state], reset, t.not(go))).toBe(Infinity);
  });

  test('a monitor starts no attempt in the cycle of the reset', () => {
    const seen = { variable: idle, init: t.FALSE, next: go, role: 'monitor' };
    expect(reached([seen], (given) => withReset(given, go, 'go'), idle)).toBe(Infinity);
    expect(reached([{ ...seen, role: 'helper' }], (given) => withReset(given, go, 'go'), idle)).toBe(1);
  });
});
