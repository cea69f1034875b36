// Seeded random terms. Arguments are drawn from the last few terms and their parts, so that patterns with repeated
// subterms, which rewrite rules look for, come up often.
import * as t from '../../src/term/build.ts';
import { evaluator } from '../../src/term/evaluate.ts';
import { intern } from '../../src/term/term.ts';
import { ArrayValue, mask } from '../../src/term/value.ts';

export const SCALE = Number(process.env.BITPROOF_TEST_SCALE ?? 1);

export function seededRandom(seed) {
  let state = seed;
  const below = (limit) => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % limit;
  };
  const pick = (items) => items[below(items.length)];
  const bits = (width) => {
    let value = 0n;
    for (let i = 0; i < width; i += 16) value = (value << 16n) | BigInt(below(1 << 16));
    return value & mask(width);
  };
  /** Favours corner values. */
  const value = (width) => pick([0n, 1n, mask(width), 1n << BigInt(below(width)), bits(width), bits(width)]);
  return { below, pick, bits, value };
}

/** An evaluator under a random assignment. */
export function randomEvaluator(random) {
  return evaluator(({ width, indexWidth }) => {
    if (indexWidth === 0) return random.value(width);
    const cells = Array.from({ length: 4 }, () => [random.value(indexWidth), random.value(width)]);
    return new ArrayValue(indexWidth, random.value(width), new Map(cells));
  });
}

const BINARY = ['and', 'or', 'xor', 'add', 'sub', 'mul', 'udiv', 'urem', 'sdiv', 'srem', 'shl', 'lshr', 'ashr'];
const OTHERS = [
  'not',
  'eq',
  'ult',
  'slt',
  'concat',
  'extract',
  'zext',
  'sext',
  'ite',
  'select',
  'store',
  'fill',
  'copy',
];
const OPS = [...BINARY, ...OTHERS];

/** `count` terms, each over earlier ones and exactly as written: no rule has touched them. */
export function randomTerms(random, count, widths = [1, 2, 4]) {
  const { below, pick } = random;
  const ops = Array.from({ length: 2 + below(4) }, () => pick(OPS));
  const [indexWidth, cellWidth] = [pick(widths), pick(widths)];
  const terms = [];
  const draw = (width, index = 0) => {
    const fits = (term) => term.width === width && term.indexWidth === index;
    const recent = terms
      .slice(-4)
      .flatMap((term) => [term, term, ...term.args])
      .filter(fits);
    if (index === 0 && below(4) === 0) return t.constant(width, random.value(width));
    return recent.length > 0 && below(6) > 0
      ? pick(recent)
      : t.variable(`v${below(2)}_${width}_${index}`, width, index);
  };
  const make = (op, width, args, index = 0, low = 0) => intern({ op, width, indexWidth: index, args, low });
  const array = () => draw(cellWidth, indexWidth);
  const index = () => draw(indexWidth);
  const next = (op, width) => {
    const part = 1 + below(Math.max(1, width - 1));
    if (BINARY.includes(op)) return make(op, width, [draw(width), draw(width)]);
    if (op === 'eq' || op === 'ult' || op === 'slt') return make(op, 1, [draw(width), draw(width)]);
    if (op === 'ite' && ops.includes('store')) return make(op, cellWidth, [draw(1), array(), array()], indexWidth);
    if (op === 'ite') return make(op, width, [draw(1), draw(width), draw(width)]);
    if (op === 'select') return make(op, cellWidth, [array(), index()]);
    if (op === 'store') return make(op, cellWidth, [array(), index(), draw(cellWidth)], indexWidth);
    if (op === 'fill') return make(op, cellWidth, [draw(cellWidth)], indexWidth);
    if (op === 'copy') return make(op, cellWidth, [array(), index(), array(), index(), index()], indexWidth);
    if (op === 'not' || width === 1) return make('not', width, [draw(width)]);
    if (op === 'concat') return make(op, width, [draw(part), draw(width - part)]);
    if (op === 'extract') return make(op, part, [draw(width)], 0, below(width - part + 1));
    return make(op, width, [draw(part)]);
  };
  const usual = pick(widths);
  while (terms.length < count) terms.push(next(pick(below(8) ? ops : OPS), below(3) ? usual : pick(widths)));
  return terms;
}
