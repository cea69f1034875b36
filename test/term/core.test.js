import { deserialize, serialize } from 'node:v8';
import { describe, expect, test } from 'vitest';
import * as t from '../../src/term/build.ts';
import { evaluator, evaluatorOver } from '../../src/term/evaluate.ts';
import { pack, unpack } from '../../src/term/serial.ts';
import { smtScript } from '../../src/term/smtlib.ts';
import { ArrayValue } from '../../src/term/value.ts';
import { postOrder, substitution, variablesOf } from '../../src/term/walk.ts';
import { randomEvaluator, randomTerms, SCALE, seededRandom } from '../support/terms.js';
import { rawTerm, runZ3, z3Check } from '../support/z3.js';

const [x, y] = [t.variable('x', 32), t.variable('y', 32)];

test('z3 gives random terms the values that the evaluator gives', () => {
  const random = seededRandom(2);
  const queries = Array.from({ length: 200 * SCALE }, (_, i) => {
    const terms = randomTerms(random, 12, i % 2 ? [1, 3, 4] : [1, 9, 70]).filter(({ indexWidth }) => indexWidth === 0);
    const evaluate = randomEvaluator(random);
    const hasValue = (term) => rawTerm('eq', 1, [term, t.literal(term, evaluate(term))]);
    const allRight = terms.map(hasValue).reduce((a, b) => rawTerm('and', 1, [a, b]), t.TRUE);
    return [...variablesOf(terms).map(hasValue), rawTerm('not', 1, [allRight])];
  });
  expect(new Set(z3Check(queries))).toEqual(new Set(['unsat']));
});

test('an ill-sorted term is refused', () => {
  expect(() => t.add(x, t.TRUE)).toThrow(/ill-sorted add/);
  expect(() => t.ite(x, x, y)).toThrow(/ill-sorted ite/);
  expect(() => t.extract(x, 32, 1)).toThrow(/no bits/);
});

test('the side of a choice that is not taken is neither evaluated nor substituted', () => {
  const choice = t.ite(t.variable('c', 1), x, y);
  const asked = [];
  evaluator(({ name }) => BigInt(asked.push(name)))(choice);
  substitution(({ name, width }) => t.constant(width, asked.push(name) & 1))(choice);
  expect(asked).toEqual(['c', 'x', 'c', 'x']);
});

test('a term that is a million deep is walked, evaluated and substituted', () => {
  let deep = x;
  for (let i = 0; i < 500_000; i++) deep = t.not(t.add(deep, y));
  expect(postOrder([deep])).toHaveLength(1_000_002);
  expect(
    evaluatorOver(
      new Map([
        ['x', 5n],
        ['y', 9n],
      ]),
    )(deep),
  ).toBe(5n);
  expect(substitution((variable) => (variable === y ? t.zero(32) : undefined))(deep)).toBe(x);
});

describe('array values', () => {
  test('agree with plain arrays through writes and copies, in every version', () => {
    const random = seededRandom(3);
    const versions = [[new ArrayValue(4, 7n), new Array(16).fill(7n)]];
    for (let i = 0; i < 1500; i++) {
      const [array, cells] = versions.at(-1);
      const [index, value] = [random.bits(4), random.bits(3)];
      if (random.below(80) > 0) versions.push([array.write(index, value), cells.with(Number(index), value)]);
      else {
        const [[source, sourceCells], count] = [random.pick(versions), random.bits(4)];
        const copied = [...cells];
        for (let k = 0n; k < count; k++) copied[(index + k) % 16n] = sourceCells[(value + k) % 16n];
        versions.push([array.copy(index, source, value, count), copied]);
      }
    }
    for (const [array, cells] of versions) expect(cells.map((_, i) => array.read(BigInt(i)))).toEqual(cells);
    const [array, cells] = versions.at(-1);
    const spelled = new ArrayValue(4, 99n, new Map(cells.map((cell, i) => [BigInt(i), cell])));
    expect(array.equals(spelled)).toBe(true);
    expect(array.equals(spelled.write(3n, 8n))).toBe(false);
  });

  test('are equal if every cell is, whatever their fills', () => {
    const [zeros, ones] = [new ArrayValue(1, 0n), new ArrayValue(1, 1n)];
    expect(zeros.write(0n, 1n).equals(ones.write(1n, 0n))).toBe(true);
    expect(zeros.write(0n, 1n).equals(ones)).toBe(false);
  });

  test('are read through a huge copy without spelling it out', () => {
    const source = new ArrayValue(64, 1n).write(2n ** 50n, 9n);
    expect(new ArrayValue(64, 0n).copy(5n, source, 0n, 2n ** 60n).read(2n ** 50n + 5n)).toBe(9n);
  });
});

test('packed data comes back with the same terms, sharing and cycles', () => {
  const shared = { terms: randomTerms(seededRandom(6), 200) };
  const data = { shared, again: shared, map: new Map([[x, new Set([y])]]), array: new ArrayValue(8, 3n).write(1n, 2n) };
  data.self = data;
  const copy = unpack(deserialize(serialize(pack(data))));
  expect(copy.shared.terms.every((term, i) => term === shared.terms[i])).toBe(true);
  expect(copy.again).toBe(copy.shared);
  expect(copy.self).toBe(copy);
  expect(copy.map.get(x).has(y)).toBe(true);
  expect([copy.array.read(0n), copy.array.read(1n)]).toEqual([3n, 2n]);
});

test('any names print as distinct SMT-LIB symbols', () => {
  const names = ['a|b', 'a\\b', 'a%007cb', '%t3', 'bvadd', 'true', '', '@x', 'größe', 'two words', 'line\nbreak', 'n'];
  const variables = [...names.map((name) => t.variable(name, 8)), t.zext(t.variable('n', 7), 8)];
  const numbered = variables.map((variable, i) => t.eq(variable, t.constant(8, i)));
  expect(runZ3(smtScript(numbered)).trim()).toBe('sat');
  expect(runZ3(smtScript([...numbered, t.eq(variables[0], variables[2])])).trim()).toBe('unsat');
});
