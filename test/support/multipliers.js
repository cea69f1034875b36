// Multipliers as terms, in the shapes that designers give them. A word here is an array of one-bit terms, lowest first.
import * as t from '../../src/term/build.ts';

export const bitsOf = (term) => Array.from({ length: term.width }, (_, i) => t.bit(term, i));
export const wordOf = (bits) => t.concatAll(bits.toReversed());
const shifted = (term, amount) => t.shl(term, t.constant(term.width, amount));

export const fullAdders = {
  shared: (a, b, c) => [t.xor(t.xor(a, b), c), t.or(t.and(a, b), t.and(t.xor(a, b), c))],
  majority: (a, b, c) => [t.xor(a, t.xor(b, c)), t.or(t.or(t.and(a, b), t.and(a, c)), t.and(b, c))],
};

function ripple(x, y, carryIn = t.FALSE) {
  let carry = carryIn;
  const sum = x.map((bit, i) => {
    const [out, next] = fullAdders.shared(bit, y[i], carry);
    carry = next;
    return out;
  });
  return [sum, carry];
}

/** `partner(i, span)` is the column whose group joins that of column i, at each span in turn. */
function prefix(x, y, spans, partner) {
  const half = x.map((bit, i) => t.xor(bit, y[i]));
  let groups = x.map((bit, i) => [t.and(bit, y[i]), half[i]]);
  for (const span of spans) {
    groups = groups.map(([g, p], i, all) => {
      const lower = all[partner(i, span)];
      return lower ? [t.or(g, t.and(p, lower[0])), t.and(p, lower[1])] : [g, p];
    });
  }
  return half.map((bit, i) => (i > 0 ? t.xor(bit, groups[i - 1][0]) : bit));
}

const SPANS = [1, 2, 4, 8, 16, 32, 64];

export const finalAdders = {
  plus: (x, y) => bitsOf(t.add(wordOf(x), wordOf(y))),
  ripple: (x, y) => ripple(x, y)[0],
  koggeStone: (x, y) => prefix(x, y, SPANS, (i, span) => i - span),
  sklansky: (x, y) => prefix(x, y, SPANS, (i, span) => (i & span ? (i & -span) - 1 : -1)),
  brentKung: (x, y) =>
    prefix(x, y, [...SPANS, ...SPANS.toReversed().map((span) => -span)], (i, span) =>
      (i + 1) % (2 * Math.abs(span)) === (span > 0 ? 0 : -span) ? i - Math.abs(span) : -1,
    ),
  carrySelect: (x, y) => {
    const sum = [];
    for (let from = 0, carry = t.FALSE; from < x.length; from += 8) {
      const [low, high] = [t.FALSE, t.TRUE].map((guess) =>
        ripple(x.slice(from, from + 8), y.slice(from, from + 8), guess),
      );
      sum.push(...low[0].map((bit, i) => t.ite(carry, high[0][i], bit)));
      carry = t.ite(carry, high[1], low[1]);
    }
    return sum;
  },
};

/** Each gives rows of `width` bits that add up to the product. */
export const partialProducts = {
  simple: (a, b, width, signed) =>
    bitsOf(b).flatMap((bit, i) => {
      const row = t.and(shifted(t.resize(a, width, signed), i), t.sext(bit, width));
      return signed && i === b.width - 1 ? [t.not(row), t.constant(width, 1)] : [row];
    }),
  booth: (a, b, width, signed) => {
    const wide = t.resize(a, width, signed);
    return boothDigits(b, signed).flatMap(([low, middle, negative], i) => {
      const one = t.xor(low, middle);
      const two = t.and(t.not(one), t.xor(negative, middle));
      const magnitude = t.or(t.and(t.sext(one, width), wide), t.and(t.sext(two, width), shifted(wide, 1)));
      return [t.xor(magnitude, t.sext(negative, width)), t.zext(negative, width)].map((row) => shifted(row, 2 * i));
    });
  },
  boothCase: (a, b, width, signed) => {
    const wide = t.resize(a, width, signed);
    const multiples = [wide, wide, shifted(wide, 1), t.neg(shifted(wide, 1)), t.neg(wide), t.neg(wide)];
    return boothDigits(b, signed).map((digit, i) => {
      const pick = (rest, multiple, code) => t.ite(t.eq(wordOf(digit), t.constant(3, code + 1)), multiple, rest);
      return shifted(multiples.reduce(pick, t.zero(width)), 2 * i);
    });
  },
};

function boothDigits(b, signed) {
  const count = Math.ceil((b.width + (signed ? 0 : 1)) / 2);
  const bits = [t.FALSE, ...bitsOf(t.resize(b, 2 * count, signed))];
  return Array.from({ length: count }, (_, i) => bits.slice(2 * i, 2 * i + 3));
}

function carrySave(a, b, c) {
  const [sum, carry] = fullAdders.majority(a, b, c);
  return [sum, shifted(carry, 1)];
}

function fourToTwo(a, b, c, d) {
  const choose = (select, x, y) => t.or(t.and(select, x), t.and(t.not(select), y));
  const all = t.xor(t.xor(a, b), t.xor(c, d));
  const carryIn = shifted(choose(t.xor(a, b), c, a), 1);
  return [t.xor(all, carryIn), shifted(choose(all, carryIn, d), 1)];
}

function reduceRows(rows, compress) {
  const queue = [...rows];
  while (queue.length > 2) queue.push(...compress(queue));
  return queue.map(bitsOf);
}

/** Each turns rows into two words with the same sum. */
export const trees = {
  array: (rows) =>
    rows
      .slice(2)
      .reduce(([sum, carry], row) => carrySave(sum, carry, row), rows)
      .map(bitsOf),
  vector: (rows) => reduceRows(rows, (queue) => carrySave(...queue.splice(0, 3))),
  compressors: (rows) =>
    reduceRows(rows, (queue) =>
      queue.length > 3 ? fourToTwo(...queue.splice(0, 4)) : carrySave(...queue.splice(0, 3)),
    ),
  wallace: (rows) => {
    const columns = bitsOf(rows[0]).map((_, i) => rows.map((row) => bitOf(row, i)).filter((bit) => bit !== t.FALSE));
    for (const [i, column] of columns.entries()) {
      while (column.length > 2) {
        const [sum, carry] = fullAdders.shared(...column.splice(0, 3));
        column.push(sum);
        columns[i + 1]?.push(carry);
      }
    }
    return [0, 1].map((row) => columns.map((column) => column[row] ?? t.FALSE));
  },
};

/** One bit of a row, as gates over single bits. */
function bitOf(term, i) {
  if (['and', 'or', 'xor'].includes(term.op)) return t.binary(term.op, bitOf(term.args[0], i), bitOf(term.args[1], i));
  const bit = t.bit(term, i);
  return bit.op === 'extract' && bit.args[0] !== term ? bitOf(bit.args[0], bit.low) : bit;
}

export function multiplier(a, b, { rows, tree, adder, signed = false, width = a.width + b.width, addends = [] }) {
  return wordOf(finalAdders[adder](...trees[tree]([...partialProducts[rows](a, b, width, signed), ...addends])));
}

export function product(a, b, signed = false, width = a.width + b.width) {
  return t.mul(t.resize(a, width, signed), t.resize(b, width, signed));
}
