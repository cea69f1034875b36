import { describe, expect, test } from 'vitest';
import { UserError } from '../../../src/base/diagnostic.ts';
import { parseFlag } from '../../../src/lang/expr/flags.ts';
import { lowerValue } from '../../../src/lang/expr/lower.ts';
import * as t from '../../../src/term/build.ts';
import { evaluator } from '../../../src/term/evaluate.ts';

const integer = (bits, signed) => ({ kind: 'integer', name: 'int', bits, signed });
const FLOAT = { kind: 'float', name: 'float', bits: 32, exponentBits: 8, fractionBits: 23 };
const values = new Map();

function bits(name, width, value, rest = {}) {
  values.set(t.variable(name, width), BigInt.asUintN(width, BigInt(value)));
  return [name, { term: t.variable(name, width), signed: false, ...rest }];
}

const fields = [
  { name: 'x', offset: 0, type: integer(8, true) },
  { name: 'list', offset: 8, type: { kind: 'array', name: '', bits: 24, length: 3, element: integer(8, false) } },
];
const memory = t.store(t.fill(2, t.constant(8, 7)), t.constant(2, 1), t.constant(8, 0xa5));
const names = new Map([
  bits('u', 8, 200),
  bits('s', 8, -3, { signed: true }),
  bits('i', 3, 2),
  bits('up', 8, 0b1100_0101, { range: { left: 1, right: 8 } }),
  bits('high', 8, 0b1100_0101, { range: { left: 11, right: 4 } }),
  bits('gen[1].fifo.count', 4, 9),
  bits('p', 32, 0x030201ff, { type: { kind: 'struct', name: 'p', bits: 32, fields } }),
  bits('f', 32, 0x3fc00000, { type: FLOAT }),
  bits('nan', 32, 0x7fc00000, { type: FLOAT }),
  ['mem', { term: memory, signed: false, words: { first: 1, count: 3 } }],
]);
const verilog = {
  resolve: (path) => names.get(path),
  names: () => names.keys(),
  free: (width) => t.constant(width, 0x55),
};
const c = { ...verilog, c: { intBits: 32, longBits: 64 } };

function run(text, scope) {
  const { term, signed } = lowerValue(parseFlag('--assume', text), scope);
  const value = evaluator((variable) => values.get(variable))(term);
  return Number(signed ? BigInt.asIntN(term.width, value) : value);
}

test.each([
  ['1 + 2 * 3 << 1', 14],
  ['10 - 3 - 2', 5],
  ['0 ? 1 : 0 ? 2 : 3', 3],
  ['0 -> 0 -> 0', 1],
  ["0x10 + 010 + 0b11 + 8'hF_0 + 'a'", 364],
  ['u[7:6] == "11"', 1],
  ['u[i + 1]', 1],
  ['u[i +: 3]', 2],
  ['u[7 -: 2]', 3],
  ['up[1:4]', 12],
  ['up[i +: 3]', 4],
  ['up[8 -: 3]', 5],
  ['high[7:4]', 5],
  ['gen[1].fifo.count[3]', 1],
  ["{i, {2{1'b1}}}", 11],
  ['mem[i]', 0xa5],
  ['mem[2][7:4]', 10],
  ['mem[i + 2]', 0x55],
  ['mem[i - 2]', 0x55],
  ['p.x', -1],
  ['p.list[i]', 3],
  ['$countones(u) + $onehot(i) + onehot0(u)', 4],
  ['(int8_t)u', -56],
  ['s / 2', -1],
  ['f * 2 == 3 && f > 1.25f && -f < 0x1p-3', 1],
  ['(int)(i ? -f : 7)', -1],
  ['isnan(nan) && nan != nan && !(nan >= f) && !-0.0', 1],
  ['f[30:23]', 127],
])('%s is %d in both languages', (text, expected) => {
  expect([run(text, verilog), run(text, c)]).toEqual([expected, expected]);
});

test.each([
  ['u + u', 144, 400],
  ['u + u == 400', 1, 1],
  ['(u + u) >> 1 == u', 0, 1],
  ['~u', 55, -201],
  ['s < u', 0, 1],
  ['s >> 1', 126, -2],
  ['s >>> 1', -2, -2],
  ['s + 0u', 253, 2 ** 32 - 3],
  ['-1 < 0x80000000', 0, 0],
  ['-1 < 2147483648', 1, 1],
])('%s is %d by the rules of Verilog and %d by those of C', (text, inVerilog, inC) => {
  expect([run(text, verilog), run(text, c)]).toEqual([inVerilog, inC]);
});

describe('errors', () => {
  function errorOf(text) {
    try {
      run(text, verilog);
    } catch (error) {
      expect(error).toBeInstanceOf(UserError);
      return error;
    }
    throw new Error(`${text} was accepted`);
  }

  test('put a caret under an unknown name and suggest the nearest', () => {
    const { kind, message, hint } = errorOf('1 + gen[1].fifo.cuont > 2');
    expect([kind, message]).toEqual(['usage', "--assume: unknown name 'gen[1].fifo.cuont'"]);
    expect(hint.split('\n  ')).toEqual([
      '1 + gen[1].fifo.cuont > 2',
      '    ^~~~~~~~~~~~~~~~~',
      "Did you mean 'gen[1].fifo.count'?",
    ]);
  });

  test.each([
    ['', 'expected a value, found the end'],
    ['u = 1', "expected an operator, found '='"],
    ['(u', "expected ')'"],
    ['u[8]', 'outside the range [7:0]'],
    ['mem[0]', 'outside the range [1:3]'],
    ['u[0:3]', 'runs against'],
    ['u[i:0]', 'must be a constant'],
    ['mem == 0', 'is a memory'],
    ['p.y', "no member 'y'"],
    ["4'd16", 'does not fit'],
    ["4'b1x", 'x or z'],
    ['09', 'not a number'],
    ['f & 1', 'needs integers'],
    ['constructor(u)', 'unknown function'],
    ['$onehot()', 'takes 1 argument'],
    ['('.repeat(5000), 'too deep'],
    [`${'u+'.repeat(5000)}u`, 'too deep'],
  ])('case %#', (text, message) => {
    expect(errorOf(text).message).toContain(message);
  });
});
