import { expect, test } from 'vitest';
import { lowerC32sat } from '../../../src/lang/c32sat/lower.ts';
import { parseC32sat } from '../../../src/lang/c32sat/parse.ts';
import { printC32sat } from '../../../src/lang/c32sat/print.ts';
import { evaluator } from '../../../src/term/evaluate.ts';

const lower = (text, allowOverflow = false) => lowerC32sat(parseC32sat(text, 'e'), { bits: 8, allowOverflow });

function resultOf({ value, isUndefined }, values = {}) {
  const evaluate = evaluator(({ name }) => BigInt.asUintN(8, BigInt(values[name])));
  return evaluate(isUndefined) ? 'U' : Number(BigInt.asIntN(8, evaluate(value)));
}

test('each arithmetic operator agrees with exact arithmetic', () => {
  const exact = {
    '+': (a, b) => a + b,
    '-': (a, b) => a - b,
    '*': (a, b) => a * b,
    '/': (a, b) => (b === 0 ? 'U' : Math.trunc(a / b)),
    '%': (a, b) => (b === 0 ? 'U' : a % b),
    '<<': (a, b) => (b < 0 || b > 7 ? 'U' : a * 2 ** b),
    '>>': (a, b) => (b < 0 || b > 7 || a < 0 ? 'U' : a >> b),
    '<': (a, b) => +(a < b),
    '>=': (a, b) => +(a >= b),
  };
  const samples = [-128, -127, -64, -12, -2, -1, 0, 1, 2, 6, 7, 8, 11, 63, 64, 127];
  const pairs = samples.flatMap((a) => samples.map((b) => ({ a, b })));
  for (const [operator, compute] of Object.entries(exact)) {
    for (const wraps of [false, true]) {
      const fitted = (value) => (value !== 'U' && (wraps || (value << 24) >> 24 === value) ? (value << 24) >> 24 : 'U');
      const meaning = lower(`a ${operator} b`, wraps);
      expect(
        pairs.map((pair) => resultOf(meaning, pair)),
        operator,
      ).toEqual(pairs.map(({ a, b }) => fitted(compute(a, b))));
    }
  }
});

test.each(
  Object.entries({
    '1/0 && 0': 0,
    '0 && 1/0': 0,
    '1/0 && 1': 'U',
    '1/0 || 2': 1,
    '0 || 1/0': 'U',
    '0 => 1/0': 1,
    '1/0 => 5': 1,
    '1 => 1/0': 'U',
    '1/0 <=> 1': 'U',
    '2 <=> 3': 1,
    '!(1/0)': 'U',
    '0 * (1/0)': 'U',
    '1 ? 2 : 1/0': 2,
    '0 ? 2 : 1/0': 'U',
    '1/0 ? 3 : 3': 3,
    '1/0 ? 3 : 4': 'U',
    '1/0 ? 1/0 : 1/0': 'U',
    '-(-127-1)': 'U',
    '0 => 0 => 0': 0,
    '8 - 4 - 2': 2,
    '1 + 2 * 3 << 1': 14,
    '1 | 6 ^ 3 & 2 == 2': 7,
    '1 || 0 && 0': 1,
    '1 || 0 => 0': 0,
    '0 => 0 ? 5 : 6': 5,
    '- ~ !0': 2,
  }),
)('%s is %s', (text, expected) => expect(resultOf(lower(text))).toBe(expected));

test('a variable that is only a truth value takes one bit', () => {
  const widths = lower('(a && !b => c + d) ? (d || e) : f').variables.map(({ name, width }) => name + width);
  expect(widths).toEqual(['a1', 'b1', 'c8', 'd8', 'e1', 'f8']);
});

test('prints the top-level connectives on their own lines, and keeps the meaning', () => {
  const print = (text) => printC32sat(parseC32sat(text, 'e'));
  expect(print('(a||b)&&(c||d)&&(e||!f)')).toBe('(a || b)\n&&\n(c || d)\n&&\n(e || !f)\n');
  expect(print('a-(b-c)-(- -d)*(e?f:g)')).toBe('a - (b - c) - (-(-d) * (e ? f : g))\n');
});

test('reads any depth', () => {
  expect(resultOf(lower(`${'(~'.repeat(50_000)}1${')'.repeat(50_000)}`))).toBe(1);
});

test.each([
  ['', 1, 'not the end'],
  ['+x', 1, "not '+'"],
  ['x = 1', 3, "not '='"],
  ['x--y', 2, "not '--'"],
  ['(x', 1, 'never closed'],
  ['x)', 2, 'has no ('],
  ['a ? b', 6, 'the : of'],
  ['(a : b)', 4, 'has no ?'],
  ['a ? b : c ? d : e', 11, 'needs parentheses'],
  ['a ? b ? c : d : e', 7, 'needs parentheses'],
  ['007', 1, 'no decimal'],
  ['x + 128', 5, 'does not fit'],
  ['f(x)', 2, "not '('"],
])('refuses %j at column %i', (text, column, message) => {
  expect(() => lower(text)).toThrow(
    expect.objectContaining({ message: expect.stringContaining(message), location: { file: 'e', line: 1, column } }),
  );
});
