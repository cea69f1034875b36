// Slices, concatenations and extensions; `x : y` is x above y. A slice moves down through wiring, and neighbours in a
// concatenation fuse, so a word that is taken apart and put together again is the same term. Extensions move up.
import * as t from '../build.ts';
import type { Rule } from '../rewrite.ts';
import type { Term } from '../term.ts';
import { hasOffset, isValue } from './match.ts';

/** The term of which this is a slice, which is itself unless it is an `extract`. */
const sourceOf = (term: Term): Term => (term.op === 'extract' ? term.args[0] : term);

/** Whether `bit` is the top bit of `word`. */
function isSignOf(bit: Term, word: Term): boolean {
  const inner = word.op === 'sext' ? word.args[0] : word;
  return bit.width === 1 && sourceOf(bit) === sourceOf(inner) && bit.low === inner.low + inner.width - 1;
}

/** `high : low` as one part, if they are constants, neighbouring slices, or a sign and its word. */
function fuse(high: Term, low: Term): Term | undefined {
  const width = high.width + low.width;
  if (high.op === 'const') return low.op === 'const' ? t.concat(high, low) : undefined;
  if (high.op === 'extract' && low.op === 'extract' && high.args[0] === low.args[0]) {
    if (high.low === low.low + low.width) return t.extract(high.args[0], low.low + width - 1, low.low);
  }
  return undefined;
}

/** Descends in a loop, since a bus that was joined bit by bit is as deep as it is wide. */
function sliceOfConcat(whole: Term, from: number, width: number): Term {
  let part = whole;
  let low = from;
  while (part.op === 'concat' && width < part.width) {
    const [upper, lower] = part.args;
    if (low + width <= lower.width) part = lower;
    else if (low >= lower.width) {
      low -= lower.width;
      part = upper;
    } else return t.concat(t.resize(upper, low + width - lower.width), t.extract(lower, lower.width - 1, low));
  }
  return t.extract(part, low + width - 1, low);
}

export const sliceRules: Rule[] = [
  // x[h:l][i:j] = x[l+i:l+j]
  {
    name: 'extract-extract',
    ops: ['extract'],
    apply: ({ low, width }, a) =>
      a.op === 'extract' ? t.extract(a.args[0], a.low + low + width - 1, a.low + low) : undefined,
  },
  // (x : y)[h:l] = x[..] : y[..], or a slice of one of them
  {
    name: 'extract-concat',
    ops: ['extract'],
    apply: ({ low, width }, a) => (a.op === 'concat' ? sliceOfConcat(a, low, width) : undefined),
  },
  // extend(x)[h:l] = extend(x[..])
  {
    name: 'extract-extension',
    ops: ['extract'],
    apply: ({ low, width }, a) => {
      if (a.op !== 'zext' && a.op !== 'sext') return undefined;
      const [inner] = a.args;
      if (low >= inner.width) return a.op === 'zext' ? t.zero(width) : t.sext(t.signBit(inner), width);
      return t.resize(t.extract(inner, Math.min(inner.width, low + width) - 1, low), width, a.op === 'sext');
    },
  },
  // (~x)[h:l] = ~(x[h:l])
  {
    name: 'extract-not',
    ops: ['extract'],
    apply: ({ low, width }, a) => (a.op === 'not' ? t.not(t.extract(a.args[0], low + width - 1, low)) : undefined),
  },
  // (extend(x) + k)[w-1:0] = x + k[w-1:0], where x has w bits: a narrow counter, as C steps it
  {
    name: 'truncate-offset',
    ops: ['extract'],
    apply: ({ low, width }, a) => {
      if (low !== 0 || !hasOffset(a)) return undefined;
      const [base, offset] = a.args;
      const promoted = (base.op === 'zext' || base.op === 'sext') && base.args[0].width === width;
      return promoted ? t.add(base.args[0], t.resize(offset, width)) : undefined;
    },
  },
  // 0 : x = zext(x)
  { name: 'concat-zero', ops: ['concat'], apply: ({ width }, a, b) => (isValue(a, 0n) ? t.zext(b, width) : undefined) },
  // extend(x) : y = extend(x : y)
  {
    name: 'concat-extension',
    ops: ['concat'],
    apply: ({ width }, a, b) =>
      a.op === 'zext' || a.op === 'sext' ? t.resize(t.concat(a.args[0], b), width, a.op === 'sext') : undefined,
  },
  // sign(x) : x = sext(x)
  { name: 'concat-sign', ops: ['concat'], apply: ({ width }, a, b) => (isSignOf(a, b) ? t.sext(b, width) : undefined) },
  // x[h:m+1] : x[m:l] = x[h:l], and k : m is one constant, also next to a third part
  {
    name: 'concat-neighbours',
    ops: ['concat'],
    apply: (_, a, b) => {
      const above = a.op === 'concat' ? fuse(a.args[1], b) : undefined;
      if (above) return t.concat(a.args[0], above);
      const below = b.op === 'concat' ? fuse(a, b.args[0]) : undefined;
      return below ? t.concat(below, b.args[1]) : fuse(a, b);
    },
  },
  // ~x : ~y = ~(x : y)
  {
    name: 'concat-not',
    ops: ['concat'],
    apply: (_, a, b) => (a.op === 'not' && b.op === 'not' ? t.not(t.concat(a.args[0], b.args[0])) : undefined),
  },
  // zext(zext(x)) = sext(zext(x)) = zext(x), sext(sext(x)) = sext(x)
  {
    name: 'extend-extension',
    ops: ['zext', 'sext'],
    apply: ({ op, width }, a) =>
      a.op === 'zext' || a.op === op ? t.resize(a.args[0], width, a.op === 'sext') : undefined,
  },
];
