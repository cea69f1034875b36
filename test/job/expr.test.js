import { expect, test } from 'vitest';
import { expr } from '../../src/job/index.ts';
import { bitproof } from '../support/cli.js';

const modes = { s: 'satisfiable', t: 'tautology', ad: 'always-defined', au: 'always-undefined' };
const wrap = { allowOverflow: true };
const shift = (guard) => `(x>=0 && x<=100 && ${guard}y<32)?(x>>y):(x|y)`;

test.each([
  ['ad', '(y!=0)?(x/y):x', 'no', {}, { x: '-2147483648', y: '-1' }],
  ['ad', '(y!=0)?(x/y):x', 'no', { bits: 8 }, { x: '-128', y: '-1' }],
  ['ad', '(y!=0)?(x/y):x', 'yes', wrap],
  ['s', 'x+y==62 && x-6==4*(y-6)', 'yes', {}, { x: '46', y: '16' }],
  ['s', 'x+y==62 && x-6==4*(y-6) && x!=46', 'no', { bits: 8, ...wrap }],
  ['t', 'x+y==y+x', 'no'],
  ['t', 'x+y==y+x', 'yes', wrap],
  ['t', '(x+1)!=(-2147483647-1)', 'no', {}, { x: '2147483647' }],
  ['t', '(x^x)==0', 'yes'],
  ['t', '(x^y)==((x|y)&~(x&y))', 'yes'],
  ['t', '(x/0)||1', 'yes'],
  ['t', '(x1 == (x^y) && y1 == (x1^y) && x2 == (x1^y1)) => (x2 == y && y1 == x)', 'yes'],
  ['t', '(x/0)!=3', 'no'],
  ['s', 'x/0', 'no'],
  ['s', '!((x^y)==(~x^~y))', 'no'],
  ['ad', shift('y>=0 && '), 'yes'],
  ['ad', shift(''), 'no'],
  ['ad', '(x/0)&&0', 'yes'],
  ['au', '-3>>x', 'yes'],
  ['au', '((x-y)&(x+y)*(-3>>x))==0', 'yes'],
  ['au', 'x/y', 'no'],
  ['s', 'x > 9223372036854775806', 'yes', { bits: 64 }, { x: '9223372036854775807' }],
  ['s', 'a && !b && (__proto__ <=> a)', 'yes', {}, JSON.parse('{"a": "1", "b": "0", "__proto__": "1"}')],
])('-%s %s is %s', async (mode, text, answer, options = {}, assignment = undefined) => {
  const report = await expr(text, { mode: modes[mode], jobs: 1, ...options });
  expect(report.answer).toBe(answer);
  expect(report.assignment !== undefined).toBe((answer === 'yes') === (mode === 's'));
  if (assignment) expect(report.assignment).toEqual(assignment);
});

test('B-cubing decides an expression, and an aborted one is unknown', async () => {
  expect(await expr('x * x == 49 && x < 0', { bits: 8, solver: 'bcube' })).toMatchObject({ assignment: { x: '-7' } });
  expect(await expr('x', { signal: AbortSignal.abort() })).toMatchObject({ answer: 'unknown', reason: 'interrupted' });
});

test("the command takes C32SAT's flags and prints its lines", async () => {
  const run = (...args) => bitproof(['expr', ...args]);
  const piped = run('-t', '-allow-overflow', '-disallow-overflow', '-8bits');
  piped.child.stdin.end('x + 1 !=\r\n-127 - 1\r\n');
  expect(await piped).toMatchObject({ code: 0, stdout: 'FORMULA IS NOT TAUTOLOGICAL\nCOUNTER-EXAMPLE:\nx = 127\n' });
  expect((await run('-au', '-3>>x')).stdout).toBe('THE RESULT OF THE FORMULA IS ALWAYS UNDEFINED (C99)\n');
  expect((await run('-dump-cnf', 'a&&b')).stdout).toBe('p cnf 3 4\n3 0\n-3 1 0\n-3 2 0\n-1 -2 3 0\n');
  expect(await run('x +* 2')).toMatchObject({ code: 2, stderr: expect.stringContaining('expression:1:4: error') });
});
