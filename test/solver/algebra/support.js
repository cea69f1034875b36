import { Deadline } from '../../../src/base/deadline.ts';
import { loadSat } from '../../../src/solver/sat/cadical.ts';
import * as t from '../../../src/term/build.ts';

const deadline = new Deadline();
export const tools = { deadline, makeSat: await loadSat(deadline) };

export const operands = (width, prefix = '') =>
  ['a', 'b', 'c'].map((name) => t.variable(`${prefix}${name}${width}`, width));
export const shl = (word, amount) => t.shl(word, t.constant(word.width, amount));
export const lshr = (word, amount) => t.lshr(word, t.constant(word.width, amount));
export const ashr = (word, amount) => t.ashr(word, t.constant(word.width, amount));
export const lowBits = (word, count) => t.and(word, t.constant(word.width, 2n ** BigInt(count) - 1n));
export const sum = (...words) => words.reduce(t.add);

/** Products from half-width parts. Each gives the circuit and the plain product that it should equal. */
export const fromParts = {
  'promoted, as in C': (a, b) => {
    const half = a.width / 2;
    const [x, y] = [a, b].map((word) => t.zext(word, 2 * a.width));
    const [xl, xh, yl, yh] = [x, y].flatMap((word) => [lowBits(word, half), lshr(word, half)]);
    const middle = t.add(t.mul(xl, yh), t.mul(xh, yl));
    return [sum(t.mul(xl, yl), shl(middle, half), shl(t.mul(xh, yh), a.width)), t.mul(x, y)];
  },
  'signed and sized, as in Verilog': (a, b) => {
    const [width, half] = [a.width, a.width / 2];
    const low = (word) => t.zext(t.resize(word, half), width);
    const high = (word) => t.sext(t.extract(word, width - 1, half), width);
    const middle = t.add(t.sext(t.mul(low(a), high(b)), width + 1), t.sext(t.mul(high(a), low(b)), width + 1));
    const outer = t.concat(t.mul(high(a), high(b)), t.mul(low(a), low(b)));
    return [t.add(outer, shl(t.sext(middle, 2 * width), half)), t.mul(t.sext(a, 2 * width), t.sext(b, 2 * width))];
  },
  truncated: (a, b) => {
    const half = a.width / 2;
    const middle = t.add(t.mul(lshr(a, half), lowBits(b, half)), t.mul(lowBits(a, half), lshr(b, half)));
    return [t.add(t.mul(lowBits(a, half), lowBits(b, half)), shl(middle, half)), t.mul(a, b)];
  },
  'the high half, unsigned': (a, b) => highHalf(a, b, false),
  'the high half, signed': (a, b) => highHalf(a, b, true),
  'with carries found by comparison': (a, b) => {
    const [width, half] = [a.width, a.width / 2];
    const [al, ah, bl, bh] = [a, b].flatMap((word) => [lowBits(word, half), lshr(word, half)]);
    const carryOf = (total, addend) => t.zext(t.ult(total, addend), width);
    const middle = t.add(t.mul(al, bh), t.mul(ah, bl));
    const low = t.add(t.mul(al, bl), shl(middle, half));
    const carries = t.add(shl(carryOf(middle, t.mul(al, bh)), half), carryOf(low, shl(middle, half)));
    const high = sum(t.mul(ah, bh), lshr(middle, half), carries);
    return [t.concat(high, low), t.mul(t.zext(a, 2 * width), t.zext(b, 2 * width))];
  },
  Karatsuba: (a, b) => {
    const half = a.width / 2;
    const [x, y] = [a, b].map((word) => t.zext(word, 2 * a.width));
    const [xl, xh, yl, yh] = [x, y].flatMap((word) => [lowBits(word, half), lshr(word, half)]);
    const [low, high] = [t.mul(xl, yl), t.mul(xh, yh)];
    const middle = t.sub(t.sub(t.mul(t.add(xl, xh), t.add(yl, yh)), low), high);
    return [sum(low, shl(middle, half), shl(high, a.width)), t.mul(x, y)];
  },
  'from magnitudes': (a, b) => {
    const negatedIf = (condition, word) => t.ite(condition, t.neg(word), word);
    const [magnitude] = fromParts.Karatsuba(negatedIf(t.signBit(a), a), negatedIf(t.signBit(b), b));
    const plain = t.mul(t.sext(a, 2 * a.width), t.sext(b, 2 * a.width));
    return [negatedIf(t.xor(t.signBit(a), t.signBit(b)), magnitude), plain];
  },
  "by Booth's additions and subtractions": (a, b) => {
    const [digits, addend] = [t.concat(b, t.FALSE), t.sext(a, a.width + 1)];
    let high = t.zero(a.width);
    const low = Array.from({ length: b.width }, (_, i) => {
      const kept = t.sext(high, a.width + 1);
      const is = (digit) => t.eq(t.extract(digits, i + 1, i), t.constant(2, digit));
      const next = t.ite(is(1), t.add(kept, addend), t.ite(is(2), t.sub(kept, addend), kept));
      high = t.extract(next, a.width, 1);
      return t.bit(next, 0);
    });
    return [t.concatAll([high, ...low.reverse()]), t.mul(t.sext(a, 2 * a.width), t.sext(b, 2 * a.width))];
  },
  'by shifts and conditional additions': (a, b) => {
    let high = t.zero(a.width);
    const low = Array.from({ length: b.width }, (_, i) => {
      const kept = t.zext(high, a.width + 1);
      const next = t.ite(t.bit(b, i), t.add(kept, t.zext(a, a.width + 1)), kept);
      high = t.extract(next, a.width, 1);
      return t.bit(next, 0);
    });
    return [t.concatAll([high, ...low.reverse()]), t.mul(t.zext(a, 2 * a.width), t.zext(b, 2 * a.width))];
  },
};

function highHalf(a, b, signed) {
  const [width, half] = [a.width, a.width / 2];
  const down = (word) => (signed ? ashr : lshr)(word, half);
  const first = t.add(t.mul(down(a), lowBits(b, half)), lshr(t.mul(lowBits(a, half), lowBits(b, half)), half));
  const second = t.add(t.mul(lowBits(a, half), down(b)), lowBits(first, half));
  const whole = t.mul(t.resize(a, 2 * width, signed), t.resize(b, 2 * width, signed));
  return [sum(t.mul(down(a), down(b)), down(first), down(second)), t.extract(whole, 2 * width - 1, width)];
}
