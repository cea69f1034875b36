import { describe, expect, test } from 'vitest';
import * as t from '../../src/term/build.ts';
import { termCount } from '../../src/term/term.ts';
import { decideProgram } from '../support/program.js';

const byte = (value) => t.constant(8, value);
const [enable, clear, data] = [t.variable('enable', 1), t.variable('clear', 1), t.variable('data', 8)];
const [count, last] = [t.variable('count', 8), t.variable('last', 8)];
const [seen, model, coin] = [t.variable('seen', 8), t.variable('model', 8), t.variable('coin', 1)];
const property = (name) => ({ name, kind: 'assertion', description: name });

/** A counter with an asynchronous clear, and a register for the data. */
function design({ constraints = [], bad } = {}) {
  const cleared = (value) => t.ite(clear, byte(0), value);
  return {
    name: 'top',
    inputs: [enable, clear, data],
    states: [
      { variable: count, init: byte(0), next: cleared(t.add(count, t.zext(enable, 8))), settled: cleared(count) },
      { variable: last, init: byte(0), next: data },
    ],
    constraints: constraints.map((holds) => ({ holds, name: 'rule' })),
    fairness: [],
    goals: bad ? [{ kind: 'safety', bad, property: property('rtl') }] : [],
    signals: [{ name: 'count', value: count, role: 'register', signed: false }],
  };
}

const drive = (input, value, hold = true) => ({ op: 'drive', input, value, when: t.TRUE, hold });
const tick = { op: 'tick' };
const assign = (target, value) => ({ op: 'assign', target, value });
const expectSignal = (signal, holds) => [
  { op: 'sample', target: seen, value: signal },
  { op: 'check', property: 0, condition: holds(seen) },
];
const equals = (value) => (signal) => t.eq(signal, value);
const counting = [drive(clear, t.FALSE), drive(enable, t.TRUE), assign(model, byte(0))];
const step = [tick, assign(model, t.add(model, byte(1)))];

const end = (instructions) => ({ instructions, exit: { op: 'return', values: [] } });
const jump = (instructions, target) => ({ instructions, exit: { op: 'jump', target } });
const toss = (instructions, target, otherwise) => ({
  instructions: [...instructions, { op: 'havoc', target: coin }],
  exit: { op: 'branch', cases: [{ condition: coin, target }], otherwise },
});

function decide(blocks, effort, system = design()) {
  const program = {
    layout: { pointerBits: 32, bigEndian: false },
    entry: 'main',
    procedures: new Map([['main', { name: 'main', parameters: [], blocks }]]),
    objects: [],
    registers: [],
    properties: [property('c')],
    hardware: { system, watches: [] },
  };
  return decideProgram(program, effort);
}
const kinds = ({ verdicts }) => Object.fromEntries(verdicts.map(({ of, kind }) => [of.name, kind]));

describe('inputs', () => {
  test('a driven input holds, and any other is free', async () => {
    const run = (hold) =>
      decide([
        end([drive(clear, t.FALSE), drive(enable, t.TRUE, hold), tick, tick, ...expectSignal(count, equals(byte(2)))]),
      ]);
    expect(kinds(await run(true))).toEqual({ c: 'proved' });
    const { trace } = (await run(false)).failures[0];
    expect(trace.waveform.waves[0].values).toEqual([0n, 1n, 1n]);
    expect(trace.failure.cycle).toBe(2);
  });

  test('an asynchronous clear needs no edge, only that the logic settles', async () => {
    const run = (...pulse) =>
      decide([
        end([
          ...counting,
          tick,
          drive(clear, t.TRUE),
          ...pulse,
          drive(clear, t.FALSE),
          ...expectSignal(count, t.isZero),
        ]),
      ]);
    expect(kinds(await run({ op: 'settle' }))).toEqual({ c: 'proved' });
    expect(kinds(await run())).toEqual({ c: 'reached' });
  });

  test('a constraint binds a free input at once, but a held input cannot hide a failure', async () => {
    const small = (value) => t.ult(value, byte(5));
    expect(kinds(await decide([end(expectSignal(data, small))], {}, design({ constraints: [small(data)] })))).toEqual({
      c: 'proved',
    });
    const once = design({ constraints: [t.or(t.isZero(count), t.not(enable))] });
    const blocks = [end([...counting, tick, ...expectSignal(count, t.isZero), drive(enable, t.FALSE)])];
    expect(kinds(await decide(blocks, {}, once))).toEqual({ c: 'reached' });
  });
});

describe('no empty passes', () => {
  const three = [end([...counting, tick, tick, tick, ...expectSignal(count, equals(byte(3)))])];

  test('an assertion past the bound is unknown', async () => {
    expect(kinds(await decide(three, { bound: 2 }))).toEqual({ c: 'unknown' });
    expect(kinds(await decide(three, { bound: 3 }))).toEqual({ c: 'proved' });
  });

  test("the design's assertions hold for the cycles that the harness steps through", async () => {
    const run = (last) => decide(three, {}, design({ bad: t.eq(count, byte(last)) }));
    expect((await run(4)).verdicts).toContainEqual(expect.objectContaining({ kind: 'holds', depth: 3, final: true }));
    expect(kinds(await run(3))).toMatchObject({ rtl: 'reached' });
  });

  test('the cycle in which every run dies is named', async () => {
    const { remarks } = await decide(three, {}, design({ constraints: [t.ult(count, byte(2))] }));
    expect(remarks).toEqual([{ kind: 'contradiction', cycle: 2, assumptions: ['rule'] }]);
  });
});

describe('waits of any length', () => {
  const waiting = (slip) => [
    jump(counting, 1),
    toss(step, 1, 2),
    toss([tick, assign(model, t.add(model, t.ite(t.eq(model, byte(6)), byte(slip), byte(1))))], 2, 3),
    jump(expectSignal(count, equals(model)), 1),
  ];

  test('paths that meet in different cycles keep their own hardware', async () => {
    expect((await decide(waiting(1), { bound: 12 })).verdicts).toMatchObject([{ kind: 'holds', depth: 12 }]);
    expect(kinds(await decide(waiting(2), { bound: 12 }))).toEqual({ c: 'reached' });
  });

  test('with no bound, induction decides them', async () => {
    expect(kinds(await decide(waiting(1), { engine: 'loops' }))).toEqual({ c: 'proved' });
    expect(kinds(await decide(waiting(2), { engine: 'loops' }))).toEqual({ c: 'reached' });
  });

  test('a free input keeps its value across the head of a loop', async () => {
    const copying = (sampled) => [
      jump([{ op: 'sample', target: model, value: data }], 1),
      jump([tick, ...expectSignal(last, equals(model)), ...sampled], 1),
    ];
    const sample = { op: 'sample', target: model, value: data };
    expect(kinds(await decide(copying([sample]), { engine: 'loops' }))).toEqual({ c: 'proved' });
    expect(kinds(await decide(copying([]), { engine: 'loops' }))).toEqual({ c: 'reached' });
  });

  test('ten times the cycles build about ten times the terms', async () => {
    const built = async (bound) => {
      const before = termCount();
      const blocks = [jump(counting, 1), toss(step, 1, 2), jump([...expectSignal(count, equals(model)), ...step], 1)];
      expect(kinds(await decide(blocks, { bound }))).toEqual({ c: 'holds' });
      return termCount() - before;
    };
    expect(await built(2000)).toBeLessThan(12 * (await built(200)));
  });
});
