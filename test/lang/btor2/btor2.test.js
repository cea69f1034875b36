import { describe, expect, test } from 'vitest';
import { readBtor2 } from '../../../src/lang/btor2/read.ts';
import { writeBtor2Witness } from '../../../src/lang/btor2/witness.ts';
import { writeBtor2 } from '../../../src/lang/btor2/write.ts';
import { firstCycle } from '../../../src/model/system/simulate.ts';
import { variablesOf } from '../../../src/term/walk.ts';
import { enumerate, failureOf, mutations, randomSystem, runEngine, systemOf } from '../../support/systems.js';
import { randomEvaluator, randomTerms, SCALE, seededRandom } from '../../support/terms.js';

const read = (text) => readBtor2('model.btor2', text);

const MEMORY = `; fails once a free state points at a cell that holds 2
1 sort bitvec 1
2 sort bitvec 2
3 sort array 1 2
4 input 1 go ; a comment
5 state 3 cells
6 next 3 5 5
7 zero 1
8 state 1 pointer
9 init 1 8 7
10 read 2 5 8
11 constd 2 -2
12 eq 1 10 11
13 and 1 12 8
14 constraint -4
15 bad 13 found
`;

describe('operators', () => {
  const signed = (n) => (n > 3 ? n - 8 : n);
  const outside = (n, low) => n < low || n > low + 7;
  const words = {
    not: (a) => ~a,
    inc: (a) => a + 1,
    dec: (a) => a - 1,
    neg: (a) => -a,
    nand: (a, b) => ~(a & b),
    nor: (a, b) => ~(a | b),
    xnor: (a, b) => ~(a ^ b),
    rol: (a, b) => (a << (b % 3)) | (a >> (3 - (b % 3))),
    ror: (a, b) => (a >> (b % 3)) | (a << (3 - (b % 3))),
    sll: (a, b) => a << b,
    srl: (a, b) => a >> b,
    sra: (a, b) => signed(a) >> b,
    udiv: (a, b) => (b ? a / b : 7),
    srem: (a, b) => (b ? signed(a) % signed(b) : a),
    smod: (a, b) => (b ? signed(a) - signed(b) * Math.floor(signed(a) / signed(b)) : a),
  };
  const bits = {
    redand: (a) => a === 7,
    redor: (a) => a !== 0,
    redxor: (a) => a ^ (a >> 1) ^ (a >> 2),
    neq: (a, b) => a !== b,
    sgt: (a, b) => signed(a) > signed(b),
    sgte: (a, b) => signed(a) >= signed(b),
    slte: (a, b) => signed(a) <= signed(b),
    ugt: (a, b) => a > b,
    ugte: (a, b) => a >= b,
    ulte: (a, b) => a <= b,
    uaddo: (a, b) => outside(a + b, 0),
    usubo: (a, b) => outside(a - b, 0),
    umulo: (a, b) => outside(a * b, 0),
    saddo: (a, b) => outside(signed(a) + signed(b), -4),
    ssubo: (a, b) => outside(signed(a) - signed(b), -4),
    smulo: (a, b) => outside(signed(a) * signed(b), -4),
    sdivo: (a, b) => b !== 0 && outside(signed(a) / signed(b), -4),
  };

  test.each(Object.entries({ ...words, ...bits }))('%s', (name, expected) => {
    const [sort, mask] = name in bits ? [1, 1] : [2, 7];
    const head = '1 sort bitvec 1\n2 sort bitvec 3\n3 input 2 a\n4 input 2 b\n';
    const system = read(`${head}5 ${name} ${sort} 3 ${expected.length > 1 ? 4 : ''}\n6 output 5`);
    for (let code = 0; code < 64; code++) {
      const [a, b] = [code & 7, code >> 3];
      const { value } = firstCycle(system, new Map(), new Map(Object.entries({ a: BigInt(a), b: BigInt(b) })));
      expect(Number(value(system.signals.at(-1).value)), `${a}, ${b}`).toBe(expected(a, b) & mask);
    }
  });
});

describe('reading', () => {
  test('a state without next is free in later cycles, and its witness says so', async () => {
    const system = read(MEMORY);
    const { witness } = (await runEngine('bmc', system)).find(({ kind }) => kind === 'reached');
    const text = writeBtor2Witness(system, 0, witness);
    expect(text).toMatch(
      /^sat\nb0\n#0\n(0 .*\n)*0 \[1\] 10 cells#0\n@0\n0 0 go@0\n#1\n1 1 pointer#1\n@1\n0 0 go@1\n\.\n$/,
    );
  });

  test('two states of one name stay two states', () => {
    const system = read('1 sort bitvec 1\n2 state 1 x\n3 state 1 x\n4 neq 1 2 3\n5 bad 4\n');
    expect(enumerate(system).reached).toEqual([0]);
  });

  test.each([
    ['3 frob 1', /unknown keyword "frob"/],
    ['3 constructor 1', /unknown keyword/],
    ['2 input 1', /id 2 is used twice/],
    ['3 not 1 7', /defines node 7/],
    ['3 not 2 2', /defines sort 2/],
    ['3 add 1 2', /line ends where/],
    ['3 eq 1 2 2', /declares bitvec 4, but has bitvec 1/],
    ['3 ite 1 2 2 2', /ite takes a single bit/],
    ['3 slice 1 2 4 1', /has no bits 4 to 1/],
    ['3 consth 1 1f', /does not fit/],
    ['3 const 1 12', /expected binary digits/],
    ['3 bad 2', /must be a single bit/],
    ['3 sort bitvec 0', /width must be/],
    ['3 init 1 2 -2', /in a circle/],
    ['3 input 1 a b', /unexpected "b"/],
  ])('refuses %j', (line, message) => {
    const error = failureOf(() => read(`1 sort bitvec 4\n2 state 1\n${line}\n`));
    expect(error.message).toMatch(message);
    expect(error.location).toEqual({ file: 'model.btor2', line: 3 });
  });

  test('a damaged file is read or refused, and never a fault', () => {
    const texts = [MEMORY, writeBtor2(randomSystem(1, { liveness: true, indexWidth: 2 }))];
    const errors = texts.flatMap((text) => mutations(text, 300 * SCALE).map((bad) => failureOf(() => read(bad))));
    expect(new Set(errors.map((error) => error?.name))).toEqual(new Set([undefined, 'UserError']));
  });
});

describe('writing', () => {
  test('systems round-trip', () => {
    for (let seed = 0; seed < 9 * SCALE; seed++) {
      const system = randomSystem(seed, [{}, { liveness: true }, { indexWidth: 1 }][seed % 3]);
      expect(enumerate(read(writeBtor2(system))), `seed ${seed}`).toEqual(enumerate(system));
    }
  });

  test('every operator keeps its value', () => {
    const random = seededRandom(7);
    for (let round = 0; round < 100 * SCALE; round++) {
      const terms = randomTerms(random, 12).filter(({ indexWidth }) => indexWidth === 0);
      const inputs = variablesOf(terms);
      const signals = terms.map((value, i) => ({ name: `o${i}`, value, role: 'output' }));
      const again = read(writeBtor2(systemOf({ inputs, signals })));
      const expected = randomEvaluator(random);
      const { value } = firstCycle(again, new Map(), new Map(inputs.map((input) => [input.name, expected(input)])));
      const outputs = again.signals.filter(({ role }) => role === 'output');
      expect(outputs.map((output) => value(output.value))).toEqual(terms.map((term) => expected(term)));
    }
  });
});
