// What each engine for a System is there for, on systems that are too large to enumerate.
import { describe, expect, test } from 'vitest';
import { Deadline } from '../../src/base/deadline.ts';
import { countRounds } from '../../src/engine/ic3/rounds.ts';
import { Agenda } from '../../src/engine/sequential/agenda.ts';
import { certify } from '../../src/engine/sequential/certify.ts';
import { loadProver } from '../../src/engine/sequential/prover.ts';
import { reduce } from '../../src/engine/sequential/reduce.ts';
import { replaySystem } from '../../src/model/system/replay.ts';
import * as t from '../../src/term/build.ts';
import { never, runEngine, systemOf, verdictsOf } from '../support/systems.js';

const go = t.variable('go', 1);
const count = t.variable('count', 16);
const word = (value) => t.constant(16, value);
const is = (value) => t.eq(count, word(value));
const counter = (step) => ({ variable: count, init: word(0), next: t.add(count, step) });
const still = (variable, init) => ({ variable, init, next: variable });

async function kindsOf(engine, system, options) {
  const verdicts = verdictsOf(system, await runEngine(engine, system, options));
  for (const verdict of verdicts)
    if (verdict?.kind === 'reached') replaySystem(system, verdict.property, verdict.witness);
  return verdicts.map((verdict) => verdict?.kind);
}

test('simulation finds a deep failure under a constraint, but not past the bound', async () => {
  const stop = t.variable('stop', 1);
  const system = systemOf({
    inputs: [go, stop],
    states: [counter(t.zext(go, 16))],
    constraints: [{ name: 'never both', holds: t.not(t.and(go, stop)) }],
    goals: [never('deep', is(3000))],
  });
  expect(await kindsOf('simulation', system)).toEqual(['reached']);
  expect(await kindsOf('simulation', system, { bound: 100, milliseconds: 100 })).toEqual([undefined]);
});

test.each(['bmc', 'ic3', 'induction'])('%s: a hard goal does not starve an easy one', async (engine) => {
  const [a, b] = ['a', 'b'].map((name) => t.variable(name, 32));
  const factors = t.eq(t.mul(t.zext(a, 64), t.zext(b, 64)), t.constant(64, 2n ** 61n - 1n));
  const system = systemOf({
    inputs: [a, b],
    states: [counter(word(1))],
    goals: [never('prime', factors), never('easy', is(5))],
  });
  const onFinding = ({ kind }, deadline) => kind === 'reached' && deadline.stop();
  expect((await kindsOf(engine, system, { onFinding, milliseconds: 120_000 }))[1]).toBe('reached');
});

describe('induction', () => {
  test('proves goals that are inductive only together', async () => {
    const other = t.variable('other', 16);
    const swap = (variable, from) => ({ variable, init: word(0), next: t.ite(go, t.add(from, word(2)), variable) });
    const states = [swap(count, other), { ...swap(other, count), init: word(4) }];
    const system = systemOf({
      inputs: [go],
      states,
      goals: [never('even', t.bit(count, 0)), never('too', t.bit(other, 0))],
    });
    expect(await kindsOf('induction', system)).toEqual(['proved', 'proved']);
  });

  test('needs simple paths where an unreachable state can wait', async () => {
    const next = t.ite(t.or(t.not(go), is(100)), count, t.ite(is(9), word(0), t.add(count, word(1))));
    const system = systemOf({
      inputs: [go],
      states: [{ variable: count, init: word(0), next }],
      goals: [never('p', is(13))],
    });
    const [{ proof }] = verdictsOf(system, await runEngine('induction', system));
    expect(proof.distinct.cycles.length).toBeGreaterThan(0);
  });
});

test('counting rounds proves that a countdown ends, and not that a loop does', async () => {
  const small = t.variable('small', 3);
  const proofsOf = async (next, milliseconds) => {
    const goal = { ...never('ends'), kind: 'liveness', justice: [t.nonZero(small)] };
    const findings = [];
    const context = {
      deadline: new Deadline(),
      isOpen: () => true,
      report: ({ kind }) => findings.push(kind),
      progress() {},
    };
    const system = systemOf({ states: [{ variable: small, next }], goals: [goal] });
    const agenda = new Agenda({ kind: 'system', system, effort: {} }, context);
    const shared = { agenda, reduced: reduce(agenda), makeProver: await loadProver(context), strategy: 'steady' };
    await countRounds(shared, 0, { until: Date.now() + milliseconds }).next();
    return findings;
  };
  const down = t.sub(small, t.constant(3, 1));
  expect(await proofsOf(t.ite(t.isZero(small), small, down), 60_000)).toEqual(['proved']);
  expect(await proofsOf(down, 500)).toEqual([]);
});

describe('a memory of 2^32 words', () => {
  const memory = t.variable('ram', 8, 32);
  const [from, to, data, read] = [
    t.variable('from', 32),
    t.variable('to', 32),
    t.variable('data', 8),
    t.variable('read', 8),
  ];
  const ram = (written) =>
    systemOf({
      inputs: [from, to, data],
      states: [
        { variable: memory, init: t.fill(32, t.zero(8)), next: t.store(memory, to, written) },
        { variable: read, init: t.zero(8), next: t.select(memory, from) },
      ],
      goals: [never('small', t.ult(t.constant(8, 9), read))],
    });

  test('ic3 proves a fact about all of its words', async () => {
    expect(await kindsOf('ic3', ram(t.urem(data, t.constant(8, 10))))).toEqual(['proved']);
    expect(await kindsOf('ic3', ram(t.urem(data, t.constant(8, 11))))).toEqual(['reached']);
  });

  test('two copies of it are merged', async () => {
    const system = ram(data);
    const twin = t.variable('twin', 8, 32);
    system.states.push({ ...system.states[0], variable: twin, next: t.store(twin, to, data) });
    system.goals = [never('same', t.ne(t.select(memory, from), t.select(twin, from)))];
    expect(await kindsOf('induction', system)).toEqual(['proved']);
  });
});

test('equal, opposite and constant registers are found, through wide multipliers', () => {
  const [x, y, z, input] = ['x', 'y', 'z', 'input'].map((name) => t.variable(name, 32));
  const system = systemOf({
    inputs: [input],
    states: [
      { variable: x, next: t.mul(x, input) },
      { variable: y, init: x, next: t.mul(y, input) },
      { variable: z, init: t.not(x), next: t.not(t.mul(t.not(z), input)) },
      { variable: count, init: word(5), next: t.ite(t.eq(x, y), count, word(0)) },
    ],
    goals: [never('p', t.and(is(0), t.isZero(z)))],
  });
  const agenda = new Agenda({ kind: 'system', system, effort: {} }, { deadline: new Deadline(), isOpen: () => true });
  const equals = new Map(reduce(agenda).merges.flatMap((merge) => [...merge]));
  expect([y, z, count].map((state) => equals.get(state)?.id)).toEqual([x.id, t.not(x).id, word(5).id]);
});

describe('the second check of a proof', () => {
  const other = t.variable('other', 16);
  const system = systemOf({ states: [counter(word(2)), still(other, word(0))] });
  const check = async (parts) => {
    const makeProver = await loadProver({ deadline: new Deadline() });
    const steps = certify({ system, merges: [], lemmas: [], invariant: [], depth: 1, ...parts }, makeProver, {
      until: Infinity,
    });
    for (;;) {
      const { done, value } = await steps.next();
      if (done) return value;
    }
  };

  test('passes an inductive invariant', async () => {
    expect(await check({ invariant: [t.not(t.bit(count, 0))], merges: [new Map([[other, word(0)]])] })).toBeUndefined();
  });

  test('gives the run on which an invariant fails early', async () => {
    expect((await check({ invariant: [t.not(is(2))], depth: 2 })).inputs).toHaveLength(2);
  });

  test.each([
    [{ invariant: [t.not(is(100))] }, /not inductive/],
    [{ merges: [new Map([[other, count]])] }, /do not stay equal/],
    [{ merges: [new Map([[other, word(1)]])] }, /start out different/],
  ])('rejects a false proof %#', (parts, message) => expect(check(parts)).rejects.toThrow(message));
});

describe('no empty passes', () => {
  const data = t.variable('data', 16);
  const guard = (holds, options) => {
    const constraints = Object.entries(holds).map(([name, term]) => ({ name, holds: term }));
    return runEngine('assumptions', systemOf({ inputs: [go, data], states: [counter(word(1))], constraints }), options);
  };

  test('names just the assumptions that conflict', async () => {
    const findings = await guard({ low: t.ult(data, word(5)), innocent: go, high: t.ult(word(7), data) });
    expect(findings).toEqual([{ kind: 'contradiction', cycle: 0, assumptions: ['low', 'high'] }]);
  });

  test('names the cycle in which every run dies, if that is within the bound', async () => {
    const holds = { early: t.ult(count, word(1000)), innocent: go };
    const dies = [{ kind: 'contradiction', cycle: 1000, assumptions: ['early'] }];
    expect(await guard(holds, { bound: 1000 })).toEqual(dies);
    expect(await guard(holds, { bound: 999 })).toEqual([]);
    expect(await guard(holds)).toEqual(dies);
  });

  test('follows a 16-bit counter to its end', async () => {
    const findings = await guard({ early: t.not(is(65535)) }, { milliseconds: 120_000 });
    expect(findings).toMatchObject([{ cycle: 65535 }]);
  });

  test('is silent where inputs must keep changing', async () => {
    expect(await guard({ follows: t.eq(data, count) }, { bound: 300 })).toEqual([]);
  });
});
