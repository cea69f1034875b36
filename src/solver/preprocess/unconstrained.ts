// Unconstrained terms. If a variable occurs once, under an operator by which it can give any result, that whole term
// is as free as a variable, and its other arguments drop out. This repeats upward. See Brummayer, "Efficient SMT
// Solving for Bit-Vectors and the Extensional Theory of Arrays".
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';
import { type Definition, type Pass, usersOf, withArgs } from './pass.ts';

/** What stands for the term, and the values of its free arguments that make it so. */
type Freed = [replacement: Term, ...definitions: Definition[]];

/** By Newton's iteration. Precondition: the constant is odd. */
function inverse({ width, value }: Term): Term {
  let result = 1n;
  for (let bits = 1; bits < width; bits *= 2) result = BigInt.asUintN(width, result * (2n - value * result));
  return t.constant(width, result);
}

/** `x < y` can be made false always, and true unless the other side is at the end of the range. */
function freeComparison({ op }: Term, [a, b]: readonly Term[], isFirst: boolean, result: Term): Freed {
  const least = t.constant(a.width, op === 'slt' ? 1n << BigInt(a.width - 1) : 0n);
  const [x, other, end] = isFirst ? [a, b, least] : [b, a, t.not(least)];
  return [t.and(result, t.ne(other, end)), [x, t.ite(result, end, other)]];
}

function freeTerm(term: Term, args: readonly Term[], free: readonly boolean[]): Freed | undefined {
  const [a, b, c] = args;
  const [x, other] = free[0] ? [a, b] : [b, a];
  const result = t.fresh('free', term.width, term.indexWidth);
  const by = (...definitions: Definition[]): Freed => [result, ...definitions];
  const both = free[0] && free[1];
  switch (term.op) {
    case 'not':
      return by([a, t.not(result)]);
    case 'xor':
      return by([x, t.xor(result, other)]);
    case 'add':
      return by([x, t.sub(result, other)]);
    case 'sub':
      return by([x, free[0] ? t.add(result, b) : t.sub(a, result)]);
    case 'mul':
      if (both) return by([a, result], [b, t.constant(b.width, 1)]);
      return other.value & 1n ? by([x, t.mul(result, inverse(other))]) : undefined;
    case 'and':
    case 'or':
      return both ? by([a, result], [b, result]) : undefined;
    case 'udiv':
    case 'sdiv':
      return both && a.width > 1 ? by([a, result], [b, t.constant(b.width, 1)]) : undefined;
    case 'urem':
    case 'srem':
    case 'shl':
    case 'lshr':
    case 'ashr':
      return both ? by([a, result], [b, t.zero(b.width)]) : undefined;
    case 'eq':
      return a.indexWidth === 0 ? by([x, t.ite(result, other, t.not(other))]) : undefined;
    case 'ult':
    case 'slt':
      return freeComparison(term, args, free[0], result);
    case 'concat':
      return both ? by([a, t.extract(result, term.width - 1, b.width)], [b, t.resize(result, b.width)]) : undefined;
    case 'extract':
      return by([a, t.shl(t.zext(result, a.width), t.constant(a.width, term.low))]);
    case 'ite':
      if (free[1] && free[2]) return by([b, result], [c, result]);
      return free[0] && (free[1] || free[2]) ? by([a, t.bool(free[1])], [free[1] ? b : c, result]) : undefined;
    case 'select':
      return free[0] ? by([a, t.fill(a.indexWidth, result)]) : undefined;
    case 'store':
      return free[0] && free[2] ? by([a, result], [c, t.select(result, b)]) : undefined;
    default:
      return undefined;
  }
}

export const unconstrained: Pass = (conditions, definitions) => {
  const terms = postOrder(conditions);
  const users = usersOf(terms);
  const roots = new Set(conditions);
  /** The given terms that are, or have become, a variable which nothing else stands for. */
  const variables = new Set<Term>();
  const isFree = (arg: Term): boolean => variables.has(arg) && users.get(arg)?.length === 1 && !roots.has(arg);
  const done = new Map<Term, Term>();
  for (const term of terms) {
    const args = term.args.map((arg) => done.get(arg) as Term);
    const freed = term.args.some(isFree) ? freeTerm(term, args, term.args.map(isFree)) : undefined;
    const [replacement, ...made] = freed ?? [withArgs(term, args)];
    definitions.push(...made);
    done.set(term, replacement);
    if (term.op === 'var' || (freed && replacement.op === 'var')) variables.add(term);
  }
  return conditions.map((condition) => done.get(condition) as Term);
};
