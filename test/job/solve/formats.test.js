import { expect, test } from 'vitest';
import { solve } from '../../../src/job/solve.ts';
import { bitproof, project } from '../../support/cli.js';
import { solveText } from '../../support/solve.js';

const spear = (text) => solveText(`v 1.0\n${text.replaceAll('; ', '\n')}`, { lang: 'spear' });
const dimacs = (text) => solveText(text, { lang: 'dimacs' });

test.each([
  ['i2', 'trun 43:i32', 3],
  ['i16', 'conc 1:i8 0:i8', 256],
  ['i3', 'extr 22:i8 0:i8 3:i8', 6],
  ['i1', 'extr 22:i8 3:i8 4:i8', 0],
  ['i8', '/s 249:i8 2:i8', 253],
  ['i8', '%s 249:i8 2:i8', 255],
  ['i8', '/s 128:i8 255:i8', 128],
  ['i8', '<< 1:i8 8:i8', 0],
  ['i2', '<< 1:i2 4:i8', 0],
  ['i8', '>>a 128:i8 200:i8', 255],
  ['i8', 'sext 258:i2', 254],
])('Spear: %s %s is %i', async (type, operation, value) => {
  expect(await spear(`d c:${type}; c c ${operation}`)).toEqual({
    ending: 'sat',
    lines: ['s SATISFIABLE', `v c=${value}`],
  });
});

const TWICE = 'd a:i8 b:i8; c a + 1:i8 b; c a - 1:i8 b # an equation';
const square = (
  addend,
) => `d a:i32 e:i32 c:i32 n:i32 m:i32 odd:i1 r:i32; c n + a ${addend}:i32; c m %s a 2:i32; c odd trun m
  c e ite odd n a; c c * e e; c r %s c 4:i32; p /= r 0:i32`;
const FOURTH_POWERS = [...'abc'].map(
  (x) => `d ${x}:i64 ${x}2:i64 ${x}4:i64; c ${x}2 * ${x} ${x}; c ${x}4 * ${x}2 ${x}2`,
);
const shiftAndAdd = (rows) =>
  [
    'd A:i4 B:i4 gold:i4 s0:i4; c gold * A B; p = s0 0:i4',
    ...Array.from(
      { length: rows },
      (_, i) => `d b${i}:i1 m${i}:i4 h${i}:i4 r${i}:i4 s${i + 1}:i4; c b${i} extr B ${i}:i8 ${i + 1}:i8
      c m${i} sext b${i}; c h${i} << A ${i}:i8; c r${i} & h${i} m${i}; c s${i + 1} + s${i} r${i}`,
    ),
    `p /= gold s${rows}`,
  ].join('\n');

test.each([
  ['two definitions', 'sat', `${TWICE}; p = b 128:i8; p = a 129:i8`],
  ['a third solution of them', 'unsat', `${TWICE}; p /= b 128:i8; p /= b 0:i8`],
  ['a sum that does not commute', 'unsat', 'e 1; d a:i64 b:i64 c:i64 d:i64; c c + a b; c d + b a; p /= c d'],
  ['an even square that 4 does not divide', 'unsat', square(1)],
  ['an odd one', 'sat', square(2)],
  ['a sum of fourth powers', 'sat', `${FOURTH_POWERS.join('\n')}; c c4 + a4 b4`],
  ['a fault in a multiplier', 'unsat', shiftAndAdd(4)],
  ['a fault in one that lacks a row', 'sat', shiftAndAdd(3)],
])('Spear: %s is %s', async (_, answer, text) => {
  expect((await spear(text)).ending).toBe(answer);
});

test('the library gives the answers of any format', async () => {
  const folder = project({ 'a.cnf': 'p cnf 1 1\n1 0', 'a.smt2': '(check-sat) (assert false) (check-sat)' });
  expect(await solve(`${folder}/a.cnf`)).toEqual({ answers: ['sat'], output: 's SATISFIABLE\nv 1 0\n' });
  expect((await solve(`${folder}/a.smt2`)).answers).toEqual(['sat', 'unsat']);
});

test('Spear warns of a model that divides by zero', async () => {
  expect((await spear('d a:i8; c a /u 1:i8 0:i8')).lines[2]).toMatch(/^c warning: .* zero in line 3/);
});

test.each([
  ['p => a a', 3, 'type i1'],
  ['c a conc 1:i64 a', 5, 'more than 64'],
  ['c a extr a 1:i8 9:i8', 5, 'low < high <= 8'],
  ['c a trun a', 5, 'narrower'],
  ['p + a a', 3, 'no predicate'],
  ['p = a b', 7, 'not declared'],
  ['d ite:i1', 3, 'cannot be the name'],
  ['d b:i65', 3, 'i1 to i64'],
])('Spear refuses %s', async (line, column, message) => {
  await expect(spear(`d a:i8; ${line}`)).rejects.toMatchObject({
    location: { line: 3, column },
    message: expect.stringContaining(message),
  });
});

test('DIMACS has its lines and exit codes', { timeout: 60_000 }, async () => {
  const folder = project({
    'a.cnf': 'c note\np cnf 3 2\n 1\n2 0\nc more\n-1 0\n%\n0\n',
    'b.CNF': 'p cnf 1 2\n1 0 -1 0',
  });
  expect(await bitproof('solve a.cnf', folder)).toMatchObject({ code: 10, stdout: 's SATISFIABLE\nv -1 2 -3 0\n' });
  expect(await bitproof('solve b.CNF', folder)).toMatchObject({ code: 20, stdout: 's UNSATISFIABLE\n' });
  expect((await dimacs('p cnf 0 0')).lines).toEqual(['s SATISFIABLE\nv 0']);
  expect((await dimacs('p cnf 0 1\n0')).ending).toBe('unsat');
});

test.each([
  ['1 0', 1, 1, 'expected the header'],
  ['p cnf 1 1\n1 2 0', 2, 3, 'variable 2 is beyond'],
  ['p cnf 1 1\n1x 0', 2, 1, 'expected a literal'],
  ['p cnf 1 2\n1 0', 1, 1, 'promises 2 clauses'],
])('DIMACS refuses %j', async (text, line, column, message) => {
  await expect(dimacs(text)).rejects.toMatchObject({
    location: { line, column },
    message: expect.stringContaining(message),
  });
});
