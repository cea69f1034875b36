// Choices. An operator moves into the branches of an `ite` only if that is a small tree at whose leaves it vanishes.
import * as t from '../build.ts';
import { type Rule, rewrite } from '../rewrite.ts';
import { isConstant, type Term } from '../term.ts';
import { isSmallChoice, opposite, sibling } from './match.ts';

/** How many nested `ite`s an operator may move into. */
const MOST_CHOICES = 15;

function mapChoice(term: Term, atLeaf: (leaf: Term) => Term): Term {
  if (term.op !== 'ite') return atLeaf(term);
  return t.ite(term.args[0], mapChoice(term.args[1], atLeaf), mapChoice(term.args[2], atLeaf));
}

/** Whether that slice of the term is a constant or a whole part, as the object and the offset of a pointer are. */
function hasField(term: Term, low: number, width: number): boolean {
  if (term.op !== 'concat' && term.op !== 'zext') return term.op === 'const';
  const boundary = term.args[term.op === 'concat' ? 1 : 0].width;
  if (term.op === 'zext' && low >= boundary) return true;
  return low === 0 ? width === boundary : low === boundary && low + width === term.width;
}

/** The side of `branch` that is taken when `condition` has the value `holds`. */
function decide(branch: Term, condition: Term, holds: boolean): Term {
  if (branch.op !== 'ite') return branch;
  const inner = branch.args[0];
  const implied = inner === condition || (condition.op === (holds ? 'and' : 'or') && sibling(condition, inner));
  return implied ? branch.args[holds ? 1 : 2] : branch;
}

export const iteRules: Rule[] = [
  // c ? x : x = x. A constant condition is folded before any rule runs.
  { name: 'ite-same', ops: ['ite'], apply: (_, _c, a, b) => (a === b ? a : undefined) },
  // ~c ? x : y = c ? y : x
  { name: 'ite-not', ops: ['ite'], apply: (_, c, a, b) => (c.op === 'not' ? t.ite(c.args[0], b, a) : undefined) },
  // c ? (c ? x : y) : z = c ? x : z, also where the outer condition is c & d
  {
    name: 'ite-nested',
    ops: ['ite'],
    apply: (_, c, a, b) => {
      const then = decide(a, c, true);
      const otherwise = decide(b, c, false);
      return then === a && otherwise === b ? undefined : t.ite(c, then, otherwise);
    },
  },
  // On one bit, c ? x : 0 = c & x, c ? 1 : x = c | x, c ? ~x : x = c ^ x
  {
    name: 'ite-boolean',
    ops: ['ite'],
    apply: ({ width, indexWidth }, c, a, b) => {
      if (width > 1 || indexWidth > 0) return undefined;
      if (a === t.TRUE || a === c) return t.or(c, b);
      if (b === t.FALSE || b === c) return t.and(c, a);
      if (a === t.FALSE || opposite(a, c)) return t.and(t.not(c), b);
      if (b === t.TRUE || opposite(b, c)) return t.or(t.not(c), a);
      return opposite(a, b) ? t.xor(c, b) : undefined;
    },
  },
  // c ? (d ? x : y) : y = (c & d) ? x : y, c ? x : (d ? x : y) = (c | d) ? x : y
  {
    name: 'ite-shared-branch',
    ops: ['ite'],
    apply: (_, c, a, b) => {
      if (a.op === 'ite' && a.args[2] === b) return t.ite(t.and(c, a.args[0]), a.args[1], b);
      return b.op === 'ite' && b.args[1] === a ? t.ite(t.or(c, b.args[0]), a, b.args[2]) : undefined;
    },
  },
  // x = y ? x : y = y
  {
    name: 'ite-equal',
    ops: ['ite'],
    apply: (_, c, a, b) => (c.op === 'eq' && sibling(c, a) === b ? b : undefined),
  },
  // c ? (h : x) : (h : y) = h : (c ? x : y), so that two pointers into one object still name it
  {
    name: 'ite-shared-part',
    ops: ['ite'],
    apply: (_, c, a, b) => {
      if (a.op !== 'concat' || b.op !== 'concat') return undefined;
      if (a.args[0] === b.args[0]) return t.concat(a.args[0], t.ite(c, a.args[1], b.args[1]));
      return a.args[1] === b.args[1] ? t.concat(t.ite(c, a.args[0], b.args[0]), a.args[1]) : undefined;
    },
  },
  // c ? zext(x) : zext(y) = zext(c ? x : y)
  {
    name: 'ite-extension',
    ops: ['ite'],
    apply: ({ width }, c, a, b) => {
      if ((a.op !== 'zext' && a.op !== 'sext') || a.op !== b.op || a.args[0].width !== b.args[0].width)
        return undefined;
      return t.resize(t.ite(c, a.args[0], b.args[0]), width, a.op === 'sext');
    },
  },
  // (c ? k : m) + n = c ? k + n : m + n, for constants and any such operator
  {
    name: 'fold-choice',
    ops: [
      'not',
      'and',
      'or',
      'xor',
      'add',
      'sub',
      'mul',
      'udiv',
      'urem',
      'sdiv',
      'srem',
      'shl',
      'lshr',
      'ashr',
      'eq',
      'ult',
      'slt',
      'zext',
      'sext',
    ],
    apply: ({ op, width, args }, a, b) => {
      const choice = a.op === 'const' ? b : args.length === 1 || b.op === 'const' ? a : undefined;
      if (!choice || !isSmallChoice(choice, MOST_CHOICES, isConstant)) return undefined;
      const argsAt = (leaf: Term): Term[] => args.map((arg) => (arg === choice ? leaf : arg));
      return mapChoice(choice, (leaf) => rewrite(op, width, 0, argsAt(leaf)));
    },
  },
  // (c ? (x : y) : (u : v))[high part] = c ? x : u
  {
    name: 'extract-choice',
    ops: ['extract'],
    apply: ({ low, width }, a) => {
      if (a.op !== 'ite' || !isSmallChoice(a, MOST_CHOICES, (leaf) => hasField(leaf, low, width))) return undefined;
      return mapChoice(a, (leaf) => t.extract(leaf, low + width - 1, low));
    },
  },
  // (c ? k : m) : (c ? n : p) = c ? (k : n) : (m : p), which puts the bytes of a choice of constants together again
  {
    name: 'concat-choices',
    ops: ['concat'],
    apply: (_, a, b) => {
      if (a.op !== 'ite' || b.op !== 'ite' || a.args[0] !== b.args[0]) return undefined;
      if (!isSmallChoice(a, 1, isConstant) || !isSmallChoice(b, 1, isConstant)) return undefined;
      return t.ite(a.args[0], t.concat(a.args[1], b.args[1]), t.concat(a.args[2], b.args[2]));
    },
  },
];
