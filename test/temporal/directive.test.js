import { expect, test } from 'vitest';
import { withReset } from '../../src/model/system/transform.ts';
import { addDirective } from '../../src/temporal/directive.ts';
import * as ops from '../../src/temporal/operators.ts';
import { localVariable } from '../../src/temporal/updates.ts';
import * as t from '../../src/term/build.ts';
import { failuresOn, inputsOnly } from '../support/waves.js';

const [a, b, data] = [t.variable('a', 1), t.variable('b', 1), t.variable('data', 4)];
const saved = localVariable('saved', 0, 4);
const weak = (sequence) => ops.matches(sequence, false);
const capture = { op: 'assign', sequence: ops.bool(a), local: saved, value: data };

function monitored(kind, formula, rest = {}) {
  const system = inputsOnly({ a: 1, b: 1, data: 4 });
  addDirective(system, { kind, property: { name: 'p', description: '' }, formula, ...rest });
  return system;
}

const sizeOf = ({ states, inputs }) => ({
  bits: states.reduce((sum, { variable }) => sum + variable.width, 0),
  free: inputs.length - 3,
});

test.each([
  ['a |-> b', ops.holds(b), 0, 0],
  ['a |=> b', ops.next(ops.holds(b)), 1, 0],
  ['a |-> ##[1:8] b', weak(ops.delayed(1, 8, ops.bool(b))), 8, 0],
  ['a |-> ##5000 b', weak(ops.delayed(5000, 5000, ops.bool(b))), 5000, 0],
  ['a |-> ##[1:2000] b', weak(ops.delayed(1, 2000, ops.bool(b))), 2000, 0],
  ['a |-> a until b', ops.until(ops.holds(a), ops.holds(b), false), 1, 0],
  ['a |-> s_eventually b', ops.eventually(ops.holds(b)), 2, 1],
])('the monitor of %s is small', (_, consequent, bits, free) => {
  expect(sizeOf(monitored('assert', ops.implication(ops.bool(a), consequent)))).toEqual({ bits, free });
});

test('an assertion keeps one copy of a local variable', () => {
  const system = monitored('assert', ops.implication(capture, weak(ops.delayed(1, 8, ops.bool(t.eq(data, saved))))));
  expect(sizeOf(system)).toEqual({ bits: 8 + 4, free: 1 });
  expect(system.goals.map(({ property }) => property.kind)).toEqual(['assertion', 'trigger']);
});

test('an assumption whose attempts meet with different values reaches a limit', () => {
  const system = monitored('assume', ops.implication(capture, ops.always(ops.holds(t.ule(saved, data)))));
  expect(failuresOn(system, { a: '1110', data: '3349' })['p.locals']).toEqual([2]);
});

test('a trigger needs the innermost antecedent, in an attempt that is not disabled', () => {
  const inner = ops.implication(ops.bool(b), ops.holds(t.FALSE));
  const system = monitored('assert', ops.implication(ops.stepAfter(ops.bool(a)), inner), { disabled: t.bit(data, 0) });
  expect(failuresOn(system, { a: '1010100', b: '0101001', data: '1000000' })['p.trigger.1']).toEqual([3]);
});

test('an endpoint is true in each cycle in which its sequence ends', () => {
  const variable = t.variable('ended', 1);
  const endpoints = [{ variable, sequence: ops.delay(ops.bool(a), 1, 2, ops.bool(b)) }];
  const system = monitored('cover', ops.holds(variable), { endpoints });
  expect(failuresOn(system, { a: '100010', b: '011100' }).p).toEqual([1, 2]);
});

test('a local variable that is not set on every path is refused', () => {
  const antecedent = { op: 'either', left: capture, right: ops.bool(b) };
  const formula = ops.implication(antecedent, ops.next(ops.holds(t.eq(data, saved))));
  expect(() => monitored('assert', formula)).toThrow("'saved' may be read before it is set");
});

test.each([
  ['assume', [0]],
  ['assert', [1]],
])('under a reset, the one attempt of an initial %s starts in cycle %j', (kind, cycles) => {
  const system = withReset(monitored(kind, ops.holds(b), { once: true }), a, 'a');
  expect(failuresOn(system, { a: '100', b: '000' }).p).toEqual(cycles);
});
