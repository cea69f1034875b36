import { describe, expect, test } from 'vitest';
import * as t from '../../../src/term/build.ts';
import { apply } from '../../../src/term/evaluate.ts';
import { add, subtract } from '../../../src/term/float/add.ts';
import { fromInteger, roundToIntegral, scale, toInteger } from '../../../src/term/float/convert.ts';
import { divide, remainder, squareRoot } from '../../../src/term/float/divide.ts';
import { RISCV, ROUNDING_MODES } from '../../../src/term/float/environment.ts';
import { widthOf } from '../../../src/term/float/format.ts';
import { fusedMultiplyAdd, multiply } from '../../../src/term/float/multiply.ts';
import { postOrder } from '../../../src/term/walk.ts';
import { SCALE } from '../../support/terms.js';
import { exactArithmetic } from './exact.js';

/** Operations with more cases than this are tried on an even spread of them. */
const MOST_CASES = 20_480 * SCALE;

const signedValue = (bits, width) => Number(BigInt.asIntN(width, BigInt(bits)));

/** Each has the circuit, its operands (`f` for a float, else an integer's width), and its definition. */
const cases = {
  add: [add, 'ff'],
  subtract: [subtract, 'ff'],
  multiply: [multiply, 'ff'],
  'multiply, operands first': [(...args) => multiply(...args, 'operands'), 'ff', (exact) => exact.multiply],
  divide: [divide, 'ff'],
  squareRoot: [squareRoot, 'f'],
  fusedMultiplyAdd: [(format, env, ...args) => fusedMultiplyAdd(format, env, args), 'fff'],
  'fusedMultiplyAdd, operands first': [
    (format, env, ...args) => fusedMultiplyAdd(format, env, args, 'operands'),
    'fff',
    (exact) => exact.fusedMultiplyAdd,
  ],
  fmod: [(...args) => remainder(...args, 'truncated'), 'ff'],
  remainder: [(...args) => remainder(...args, 'nearest'), 'ff'],
  roundToIntegral: [roundToIntegral, 'f'],
  scale: [scale, 'f8', (exact) => (x, power) => exact.scale(x, signedValue(power, 8))],
  'to signed': [
    (...args) => toInteger(...args, { width: 3, signed: true }),
    'f',
    (exact) => (x) => exact.toInteger(x, -4, 3),
  ],
  'to unsigned': [
    (...args) => toInteger(...args, { width: 3, signed: false }),
    'f',
    (exact) => (x) => exact.toInteger(x, 0, 7),
  ],
  'from signed': [(...args) => fromInteger(...args, true), '7', (exact) => (n) => exact.fromInteger(signedValue(n, 7))],
  'from unsigned': [(...args) => fromInteger(...args, false), '7', (exact) => exact.fromInteger],
};

function compile(root, inputs) {
  const order = postOrder([root], new Set(inputs));
  const slots = new Map([...inputs, ...order].map((term, slot) => [term, slot]));
  const steps = order.map((term) => [term, term.args.map((arg) => slots.get(arg))]);
  return (given) => {
    const values = given.map(BigInt);
    for (const [term, args] of steps) {
      values.push(
        term.op === 'const'
          ? term.value
          : apply(
              term,
              args.map((slot) => values[slot]),
            ),
      );
    }
    return Number(values.at(-1));
  };
}

describe.each([
  [{ exponentBits: 3, fractionBits: 1 }, 'before'],
  [{ exponentBits: 3, fractionBits: 2 }, 'after'],
  [{ exponentBits: 2, fractionBits: 4 }, 'after'],
])('%o, tiny %s rounding', (format, tininess) => {
  test.each(Object.keys(cases))('%s agrees with exact arithmetic', (name) => {
    const [build, kinds, definition = (exact) => exact[name]] = cases[name];
    const widths = [...kinds].map((kind) => (kind === 'f' ? widthOf(format) : Number(kind)));
    const operands = widths.map((width, index) => t.variable(`x${index}`, width));
    const rounding = t.variable('rounding', 3);
    const { value, flags } = build(format, { ...RISCV, tininess, rounding }, ...operands);
    const run = compile(t.concat(value, flags), [rounding, ...operands]);
    const oracles = ROUNDING_MODES.map((mode) => exactArithmetic(format, mode, tininess));
    const total = widths.reduce((count, width) => count << width, oracles.length);
    const wrong = [];
    for (let step = 0; step < Math.min(total, MOST_CASES); step++) {
      const index = (step * 1_000_003) % total;
      const mode = index % oracles.length;
      let rest = Math.floor(index / oracles.length);
      const given = widths.map((width) => {
        const low = rest % (1 << width);
        rest >>= width;
        return low;
      });
      const { decode, operations } = oracles[mode];
      const [bits, raised] = definition(operations)(...given.map((x, at) => (kinds[at] === 'f' ? decode(x) : x)));
      const expected = ((bits & ((1 << value.width) - 1)) << 5) | raised;
      const actual = run([mode, ...given]);
      if (actual !== expected)
        wrong.push(`${ROUNDING_MODES[mode]} ${given}: ${actual >> 5}/${actual & 31}, not ${bits}/${raised}`);
    }
    expect(wrong.slice(0, 5)).toEqual([]);
  });
});
