// Identities of not, and, or and xor, at any width. A rule for both `and` and `or` is shown for one of them.
import * as t from '../build.ts';
import type { Rule } from '../rewrite.ts';
import type { Op, Term } from '../term.ts';
import { isOnes, isValue, isWiring, opposite, possibleOnes, sibling, unsignedWidth } from './match.ts';

type Lattice = 'and' | 'or';

const dual = (op: Op): Lattice => (op === 'and' ? 'or' : 'and');
const dominant = (op: Op, width: number): Term => (op === 'and' ? t.zero(width) : t.ones(width));

/** Masks with more runs of equal bits than this stay masks. */
const MOST_RUNS = 8;

/** The bits of `set` where `selector` has ones and those of `clear` elsewhere, if that takes at most `most` slices. */
function interleave(selector: bigint, set: Term, clear: Term, most: number): Term | undefined {
  const runs = selector.toString(2).padStart(set.width, '0').match(/0+|1+/g) as string[];
  if (runs.length > most) return undefined;
  let top = set.width;
  const slices = runs.map((run) => {
    top -= run.length;
    return t.extract(run[0] === '1' ? set : clear, top + run.length - 1, top);
  });
  return t.concatAll(slices);
}

function absorb(op: Op, x: Term, pair: Term): Term | undefined {
  if (pair.op !== 'and' && pair.op !== 'or') return undefined;
  const [p, q] = pair.args;
  if (p === x || q === x) return pair.op === op ? pair : x;
  const rest = opposite(p, x) ? q : opposite(q, x) ? p : undefined;
  return rest && (pair.op === op ? dominant(op, x.width) : t.binary(op as Lattice, x, rest));
}

function absorbNegated(op: Op, x: Term, negated: Term): Term | undefined {
  if (negated.op !== 'not') return undefined;
  const pair = negated.args[0];
  const rest = pair.op === 'and' || pair.op === 'or' ? sibling(pair, x) : undefined;
  return rest && (pair.op === op ? t.binary(op as Lattice, x, t.not(rest)) : dominant(op, x.width));
}

/** g, if the two are g·c and g·~c. */
function commonGuard(a: Term, b: Term): Term | undefined {
  for (let i = 0; i < 2; i++) {
    const rest = sibling(b, a.args[i]);
    if (rest && opposite(rest, a.args[1 - i])) return a.args[i];
  }
  return undefined;
}

export const bitwiseRules: Rule[] = [
  // ~~x = x
  { name: 'not-not', ops: ['not'], apply: (_, a) => (a.op === 'not' ? a.args[0] : undefined) },
  // x & 0 = 0, x & ~0 = x
  {
    name: 'and-or-constant',
    ops: ['and', 'or'],
    apply: ({ op }, a, b) => {
      if (b.op !== 'const') return undefined;
      if (b.value === 0n) return op === 'and' ? b : a;
      return isOnes(b) ? (op === 'and' ? a : b) : undefined;
    },
  },
  // x & x = x, x & ~x = 0
  {
    name: 'and-or-same',
    ops: ['and', 'or'],
    apply: ({ op, width }, a, b) => (a === b ? a : opposite(a, b) ? dominant(op, width) : undefined),
  },
  // x & (x & y) = x & y, x & (x | y) = x, x & (~x & y) = 0, x & (~x | y) = x & y
  { name: 'absorb', ops: ['and', 'or'], apply: ({ op }, a, b) => absorb(op, a, b) ?? absorb(op, b, a) },
  // x & ~(x & y) = x & ~y, x & ~(x | y) = 0
  {
    name: 'absorb-negated',
    ops: ['and', 'or'],
    apply: ({ op }, a, b) => absorbNegated(op, a, b) ?? absorbNegated(op, b, a),
  },
  // (g & c) | (g & ~c) = g, (g & c) & (g & ~c) = 0
  {
    name: 'join-guards',
    ops: ['and', 'or'],
    apply: ({ op, width }, a, b) => {
      const guard = a.op === b.op && (a.op === 'and' || a.op === 'or') ? commonGuard(a, b) : undefined;
      return guard && (a.op === dual(op) ? guard : dominant(op, width));
    },
  },
  // x ^ 0 = x, x ^ ~0 = ~x
  {
    name: 'xor-constant',
    ops: ['xor'],
    apply: (_, a, b) => (isValue(b, 0n) ? a : isOnes(b) ? t.not(a) : undefined),
  },
  // x ^ x = 0, x ^ (x ^ y) = y
  {
    name: 'xor-cancel',
    ops: ['xor'],
    apply: ({ width }, a, b) => {
      if (a === b) return t.zero(width);
      return (a.op === 'xor' ? sibling(a, b) : undefined) ?? (b.op === 'xor' ? sibling(b, a) : undefined);
    },
  },
  // ~x ^ y = ~(x ^ y)
  {
    name: 'xor-not',
    ops: ['xor'],
    apply: (_, a, b) => {
      if (a.op === 'not') return t.not(t.xor(a.args[0], b));
      return b.op === 'not' ? t.not(t.xor(a, b.args[0])) : undefined;
    },
  },
  // (x & k) & m = x & (k & m)
  {
    name: 'gather-constants',
    ops: ['and', 'or', 'xor', 'add', 'mul'],
    apply: (shape, a, b) => {
      if (b.op !== 'const' || a.op !== shape.op || a.args[1].op !== 'const') return undefined;
      return t.rebuild(a, [a.args[0], t.rebuild(a, [a.args[1], b])]);
    },
  },
  // x & 0b0110 = 0 : x[2:1] : 0
  {
    name: 'mask-to-slices',
    ops: ['and'],
    apply: ({ width }, a, b) => (b.op === 'const' ? interleave(b.value, a, t.zero(width), 3) : undefined),
  },
  // (x : 0) | zext(y) = x : y. A constant stays in a sum, as its offset.
  {
    name: 'disjoint-fields',
    ops: ['or', 'xor', 'add'],
    apply: ({ op }, a, b) => {
      if (!isWiring(a) || !isWiring(b) || (op === 'add' && b.op === 'const')) return undefined;
      const ones = possibleOnes(a);
      return (ones & possibleOnes(b)) === 0n ? interleave(ones, a, b, MOST_RUNS) : undefined;
    },
  },
  // zext(x) & zext(y) = zext(x & y)
  {
    name: 'narrow-bitwise',
    ops: ['and', 'or', 'xor'],
    apply: ({ op, width }, a, b) => {
      if (a.op !== 'zext') return undefined;
      const narrow = Math.max(unsignedWidth(a), unsignedWidth(b));
      if (narrow === width) return undefined;
      return t.zext(t.binary(op as Lattice | 'xor', t.resize(a, narrow), t.resize(b, narrow)), width);
    },
  },
];
