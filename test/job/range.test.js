import { join } from 'node:path';
import { expect, test } from 'vitest';
import { range } from '../../src/job/index.ts';
import { bitproof, project } from '../support/cli.js';

const summary = ({ precision, intervals }) => [precision, ...intervals.map((each) => each.join('..'))].join(' ');

function reader(name, text) {
  const file = join(project({ [name]: text }), name);
  return (of, options) => range([file], { of, steps: -1, jobs: 1, ...options });
}

const script = (width, ...assertions) =>
  [
    ...['x', 'y'].map((name) => `(declare-const ${name} (_ BitVec ${width}))`),
    ...assertions.map((each) => `(assert ${each})`),
  ].join('\n');
const paper = script(4, `(or ${[...'1235689cdf'].map((digit) => `(= x #x${digit})`).join(' ')})`);

test('a formula gives its set, signed or not, and a superset or subset on the way', async () => {
  const ask = reader('a.smt2', paper);
  expect(await ask('x')).toMatchObject({ minimum: '1', maximum: '15', steps: 5 });
  expect(summary(await ask('x', { solver: 'bcube' }))).toBe('exact 1..3 5..6 8..9 12..13 15..15');
  expect(summary(await ask('x', { signed: true }))).toBe('exact -8..-7 -4..-3 -1..-1 1..3 5..6');
  expect(summary(await ask('x', { steps: 2 }))).toBe('subset 1..3 15..15');
  expect(summary(await ask('x', { steps: 3 }))).toBe('superset 1..3 5..13 15..15');
  await expect(ask('z')).rejects.toThrow("no variable is named 'z'");
});

test.each([
  [4, ['(= x (bvmul #x2 y))'], 'exact 0..0 2..2 4..4 6..6 8..8 10..10 12..12 14..14'],
  [8, ['(bvule (bvsub x #x02) #x05)'], 'exact 2..7'],
  [8, ['(bvult x y)', '(bvult y x)'], 'exact'],
  [64, ['(distinct x (_ bv1000000000000 64))'], `exact 0..999999999999 1000000000001..${2n ** 64n - 1n}`],
  [32, ['(= x (bvsub #x10000000 y))', '(bvult y #x01000000)'], 'exact 251658241..268435456'],
  [32, ['(= x (bvlshr y #x00000004))'], 'exact 0..268435455'],
])('other variables are projected away at %i bits: %s', async (width, assertions, expected) => {
  expect(summary(await reader('a.smt2', script(width, ...assertions))('x'))).toBe(expected);
});

test('a Spear formula has a range too', async () => {
  const ask = reader('a.sf', 'v 1.0\nd a:i8 b:i8\nc a + 1:i8 b\nc a - 1:i8 b\n');
  expect(summary(await ask('a'))).toBe('exact 1..1 129..129');
});

test('a signal ranges over the reachable states', async () => {
  const ask = reader(
    'a.sv',
    `module top(input clk, input rst, input signed [15:0] sample);
      logic [7:0] count, slow;
      always_ff @(posedge clk) slow <= rst || slow == 50 ? 0 : slow == 40 ? 50 : slow + 1;
      always_ff @(posedge clk) count <= rst ? 3 : count == 9 ? 20 : count == 24 ? 3 : count + 1;
    endmodule`,
  );
  expect(summary(await ask('count', { reset: 'rst' }))).toBe('exact 3..9 20..24');
  expect(await ask('count', { reset: 'rst', bound: 3 })).toMatchObject({ minimum: '3', maximum: '5', bound: 3 });
  expect(summary(await ask('count'))).toBe('exact 0..255');
  // Most of these values lie deeper than the cycles that are unrolled.
  expect(summary(await ask('slow', { reset: 'rst' }))).toBe('exact 0..40 50..50');
  expect(summary(await ask('sample', { assume: ['sample < 100'] }))).toBe('exact -32768..99');
  expect(summary(await ask('count - $past(count)', { reset: 'rst', assume: ['!rst || count == 2'], bound: 9 }))).toBe(
    'exact 1..1 11..11',
  );
});

test('C has the values at return, or those assigned to a local', async () => {
  const ask = reader(
    'a.c',
    `int total;
    void clear(int *p) { *p = 0; }
    int clamp(int v) { return v < -5 ? -5 : v > 100000 ? 100000 : v; }
    int sum(unsigned char n) {
      int kept;
      clear(&kept);
      for (int i = 0; i < n % 8; i++) total += i;
      return kept;
    }`,
  );
  const set = async (name, of, options) => summary(await ask(of, { function: name, ...options }));
  expect(await set('clamp', 'result')).toBe('exact -5..100000');
  expect(await set('clamp', 'result - v', { assume: ['v > -8 && v < 9'] })).toBe('exact 0..2');
  expect(await set('sum', 'i')).toBe('exact 0..7');
  expect(await set('sum', 'total')).toBe('exact 0..1 3..3 6..6 10..10 15..15 21..21');
  expect(await ask('sum::i', { function: 'sum', unwind: 2 })).toMatchObject({
    precision: 'superset',
    reason: expect.stringContaining('--unwind'),
  });
  await expect(set('sum', 'kept')).rejects.toThrow('lives in memory');
});

test('the command prints the minimum, then the maximum, and exits 5 if it cannot finish', async () => {
  const folder = project({ 'a.smt2': paper, 'b.smt2': script(32, '(= x (bvmul #x00000002 y))') });
  expect(await bitproof('range a.smt2 --of x --steps 1', folder)).toMatchObject({
    code: 0,
    stdout: 'minimum: 1\nmaximum: 15\nsuperset: [1, 15]\n',
  });
  const { code, stdout } = await bitproof('range b.smt2 --of x --steps -1 --timeout 1 --json', folder);
  expect({ code, ...JSON.parse(stdout) }).toMatchObject({ code: 5, precision: 'superset', reason: 'timeout' });
});
