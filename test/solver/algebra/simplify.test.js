import { describe, expect, test } from 'vitest';
import { simplifyArithmetic } from '../../../src/solver/algebra/index.ts';
import { finish } from '../../../src/solver/miter/work.ts';
import { prove } from '../../../src/solver/prove.ts';
import * as t from '../../../src/term/build.ts';
import { evaluatorOver } from '../../../src/term/evaluate.ts';
import { postOrder } from '../../../src/term/walk.ts';
import { dividers } from '../../support/dividers.js';
import {
  bitsOf,
  finalAdders,
  fullAdders,
  multiplier,
  partialProducts,
  product,
  trees,
  wordOf,
} from '../../support/multipliers.js';
import { SCALE } from '../../support/terms.js';
import { fromParts, lshr, operands, shl, sum, tools } from './support.js';

const simplify = (goal) => simplifyArithmetic([goal], tools);
const provesEqual = (x, y) => simplify(t.ne(x, y)).conditions.includes(t.FALSE);

function expectRefuted(x, y) {
  const { witness } = simplify(t.ne(x, y));
  expect(witness && evaluatorOver(witness)(t.ne(x, y))).toBe(1n);
}

const [a, b, c] = operands(32);

describe('words', () => {
  test.each(Object.keys(fromParts))('a product from parts: %s', (name) => {
    const [circuit, plain] = fromParts[name](a, b);
    expect(provesEqual(circuit, plain)).toBe(true);
    expectRefuted(fromParts[name](t.or(a, t.constant(32, 1 << 10)), b)[0], plain);
  });

  test('association and distribution at a high degree', () => {
    const [x, y, z] = operands(64);
    const square = (word) => t.mul(word, word);
    const left = t.mul(square(square(t.add(x, y))), t.sub(z, x));
    const inner = sum(square(x), shl(t.mul(y, x), 1), square(y));
    expect(provesEqual(left, t.sub(t.mul(inner, t.mul(z, inner)), t.mul(t.mul(x, inner), inner)))).toBe(true);
    expectRefuted(left, t.add(t.mul(inner, t.mul(z, inner)), t.mul(t.mul(x, inner), inner)));
  });

  test('a remainder from its quotient', () => {
    expect(provesEqual(t.sub(a, t.mul(b, t.sdiv(a, b))), t.srem(a, b))).toBe(true);
    expectRefuted(t.sub(a, t.mul(b, t.udiv(a, b))), t.srem(a, b));
  });

  test('operands that are equal only in meaning, swapped and of another width', () => {
    const magnitude = t.ite(t.signBit(a), t.neg(a), a);
    const byMask = t.sub(t.xor(a, t.sext(t.signBit(a), 32)), t.sext(t.signBit(a), 32));
    expect(provesEqual(product(magnitude, b), t.resize(product(b, byMask, false, 80), 64))).toBe(true);
  });

  test('rounds of SHA-256, with the sums in carry-save form', () => {
    const rotate = (word, amount) => t.or(lshr(word, amount), shl(word, 32 - amount));
    const sigma = (word, ...amounts) => amounts.map((amount) => rotate(word, amount)).reduce(t.xor);
    const carrySave = (...words) => {
      while (words.length > 2) {
        const [parity, carry] = fullAdders.shared(...words.splice(0, 3));
        words.push(parity, shl(carry, 1));
      }
      return sum(...words);
    };
    const model = ([a, b, c, d, e, f, g, h], w, k) => {
      const first = sum(h, sigma(e, 6, 11, 25), t.xor(t.and(e, f), t.and(t.not(e), g)), k, w);
      const second = t.add(sigma(a, 2, 13, 22), [t.and(a, b), t.and(a, c), t.and(b, c)].reduce(t.xor));
      return [t.add(first, second), a, b, c, t.add(d, first), e, f, g];
    };
    const design =
      (turn) =>
      ([a, b, c, d, e, f, g, h], w, k) => {
        const shared = [w, k, t.xor(g, t.and(e, t.xor(f, g))), h, sigma(e, 25, turn, 6)];
        const next = carrySave(fullAdders.majority(a, b, c)[1], ...shared, sigma(a, 22, 2, 13));
        return [next, a, b, c, carrySave(...shared, d), e, f, g];
      };
    const run = (round) => {
      let state = [...'abcdefgh'].map((name) => t.variable(`sha.${name}`, 32));
      for (let i = 0; i < 3; i++)
        state = round(state, t.variable(`sha.w${i}`, 32), t.constant(32, 0x428a2f98 * (i + 1)));
      return t.concatAll(state);
    };
    expect(provesEqual(run(model), run(design(11)))).toBe(true);
    expectRefuted(run(model), run(design(12)));
  });
});

test.each(Object.keys(dividers))('a divider is proved: %s', (name) => {
  const [x, y] = operands(name === 'nonRestoring' ? 6 : 8);
  const [quotient, remainder] = dividers[name](x, y);
  const differs = t.or(t.ne(quotient, t.udiv(x, y)), t.ne(remainder, t.urem(x, y)));
  expect(finish(prove([t.nonZero(y), differs], tools))).toBe('unsat');
  expect(finish(prove([t.nonZero(y), t.ne(remainder, t.srem(x, y))], tools))).toBeTypeOf('function');
});

describe('gates', () => {
  const [x, y] = operands(16);
  const everyShape = Object.keys(partialProducts).flatMap((rows) =>
    Object.keys(trees).flatMap((tree) =>
      Object.keys(finalAdders).flatMap((adder) => [false, true].map((signed) => ({ rows, tree, adder, signed }))),
    ),
  );
  const shapes = everyShape.filter((_, i) => SCALE > 1 || i % 23 === 10);

  test.each(shapes)('$rows rows, $tree tree, $adder adder, signed: $signed', (shape) => {
    const [p, q] = SCALE > 1 ? [a, b] : [x, y];
    expect(provesEqual(multiplier(p, q, shape), product(p, q, shape.signed))).toBe(true);
  });

  const booth = { rows: 'booth', tree: 'wallace', adder: 'sklansky' };
  const array = { rows: 'simple', tree: 'array', adder: 'ripple' };

  test('one multiplier against another', () => {
    expect(provesEqual(multiplier(a, b, booth), multiplier(b, a, array))).toBe(true);
  });

  test.each([false, true])('beside the wider product of an overflow check, signed: %s', (signed) => {
    const plain = product(x, y, signed);
    const overflows = t.ne(product(x, y, signed, 128), t.resize(plain, 128, signed));
    const differs = t.ne(multiplier(x, y, { rows: 'booth', tree: 'vector', adder: 'plus', signed }), plain);
    expect(simplify(t.or(overflows, differs)).conditions.includes(t.FALSE)).toBe(true);
  });

  test.each([array, { ...array, tree: 'wallace', adder: 'koggeStone' }])(
    'only the high half, $adder adder',
    (shape) => {
      const high = (word) => t.extract(word, 31, 16);
      expect(provesEqual(high(multiplier(x, y, shape)), high(product(x, y)))).toBe(true);
    },
  );

  test('parts that are added by gates with no carry out', () => {
    const plus = (p, q) => wordOf(finalAdders.koggeStone(bitsOf(p), bitsOf(t.zext(q, p.width))));
    const [al, ah, bl, bh] = [a, b].flatMap((word) => [t.extract(word, 15, 0), t.extract(word, 31, 16)]);
    const low = product(al, bl);
    const middle = plus(product(ah, bl), t.extract(low, 31, 16));
    const high = plus(plus(t.concat(product(ah, bh), t.zero(16)), product(al, bh)), middle);
    expect(provesEqual(t.concat(high, t.resize(low, 16)), product(a, b))).toBe(true);
  });

  test('a signed product from gates that multiply magnitudes', () => {
    const negatedIf = (condition, word) => t.ite(condition, t.neg(word), word);
    const magnitudes = [x, y].map((word) => negatedIf(t.signBit(word), word));
    const gates = multiplier(...magnitudes, { rows: 'simple', tree: 'vector', adder: 'plus' });
    expect(provesEqual(negatedIf(t.xor(t.signBit(x), t.signBit(y)), gates), product(x, y, true))).toBe(true);
  });

  test('a truncated product', () => {
    expect(provesEqual(multiplier(a, b, { ...booth, width: 32 }), t.mul(a, b))).toBe(true);
  });

  test('multiply-accumulate, with the addend in the tree or after it', () => {
    const total = t.variable('total', 72);
    const expected = t.ite(t.bit(c, 0), t.add(total, t.zext(product(a, b), 72)), total);
    const fused = multiplier(a, b, { ...booth, width: 72, addends: [total] });
    expect(provesEqual(t.ite(t.bit(c, 0), fused, total), expected)).toBe(true);
    expect(provesEqual(t.ite(t.bit(c, 0), t.add(t.zext(multiplier(a, b, array), 72), total), total), expected)).toBe(
      true,
    );
  });

  test('a multiplier of significands becomes a product although nothing names one', () => {
    const significand = (word) => t.concat(t.nonZero(t.extract(word, 30, 23)), t.extract(word, 22, 0));
    const gates = multiplier(significand(a), significand(b), booth);
    const { conditions } = simplify(t.eq(gates, t.constant(48, 11584021 * 13107233)));
    expect(postOrder(conditions).length).toBeLessThan(postOrder([gates]).length / 10);
    expect(postOrder(conditions).filter(({ op }) => op === 'mul')).toHaveLength(1);
  });

  test.each([booth, array])('a bug that one operand in 2^32 triggers is found in $rows rows', (shape) => {
    const trigger = t.and(t.eq(a, t.constant(32, 0x9e3779b9)), t.bit(b, 7));
    expectRefuted(multiplier(a, b, { ...shape, addends: [shl(t.zext(trigger, 64), 40)] }), product(a, b));
  });
});
