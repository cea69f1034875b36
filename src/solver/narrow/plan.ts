// Where a narrowed search starts: how many bits of each variable are free, and which branches it tries first. A term
// is hard to control if costly operators lie below it, and hard to observe if they lie above; larger scores are harder.
import * as t from '../../term/build.ts';
import { isArray, type Op, type Term } from '../../term/term.ts';
import { bitLength } from '../../term/value.ts';
import { postOrder } from '../../term/walk.ts';

/** The low `bits` bits of a variable are free, and all above them are ones if `negative`, else zeros. */
export interface Encoding {
  bits: number;
  negative: boolean;
}

export interface Plan {
  encodings: Map<Term, Encoding>;
  /** For the selectors of choices, the easiest first: the condition that takes the easier branch. */
  path: Term[];
}

const COSTS: Partial<Record<Op, number>> = {
  ...{ not: 0, extract: 0, concat: 0, zext: 0, sext: 0, const: 0, var: 0 },
  ...{ add: 3, sub: 3, ult: 2, slt: 2, eq: 2, shl: 5, lshr: 5, ashr: 5, select: 5 },
  ...{ mul: 20, udiv: 30, urem: 30, sdiv: 30, srem: 30 },
};
const LONGEST_PATH = 8;

const costOf = ({ op }: Term): number => COSTS[op] ?? 1;
const isComparison = ({ op }: Term): boolean => op === 'eq' || op === 'ult' || op === 'slt';

export const easyWidth = (width: number): number => Math.min(Math.max(Math.ceil(width / 6), 6), width);

function controllability(terms: readonly Term[]): (term: Term) => number {
  const scores = new Map<Term, number>();
  const scoreOf = (term: Term): number => scores.get(term) as number;
  for (const term of terms) {
    const [first = 0, second = 0, third = 0] = term.args.map(scoreOf);
    scores.set(
      term,
      costOf(term) + Math.max(first, term.op === 'ite' ? Math.min(second, third) : Math.max(second, third)),
    );
  }
  return scoreOf;
}

function observability(terms: readonly Term[], control: (term: Term) => number): Map<Term, number> {
  const scores = new Map<Term, number>();
  for (const term of terms.toReversed()) {
    const above = (scores.get(term) ?? 0) + costOf(term);
    term.args.forEach((arg, i) => {
      const score = above + (term.op === 'ite' && i > 0 ? control(term.args[0]) : 0);
      scores.set(arg, Math.min(score, scores.get(arg) ?? Infinity));
    });
  }
  return scores;
}

/** How likely each truth value is to hold, from the comparisons at the frontier of the Boolean logic upward. */
function likelihood(terms: readonly Term[]): (condition: Term) => number {
  const chances = new Map<Term, number>();
  const chanceOf = (term: Term): number => chances.get(term) ?? 0.5;
  for (const term of terms.filter(({ width }) => width === 1)) {
    const { op, args } = term;
    const [p, q] = args.map(chanceOf);
    if (op === 'not') chances.set(term, 1 - p);
    if (op === 'and') chances.set(term, p * q);
    if (op === 'or') chances.set(term, p + q - p * q);
    if (op === 'eq' && args.every((arg) => arg.op !== 'var')) chances.set(term, 2 ** -args[0].width);
  }
  return chanceOf;
}

function coverConstants(terms: readonly Term[], encodings: Map<Term, Encoding>): void {
  for (const { args } of terms.filter(isComparison)) {
    const [constant, other] = args[0].op === 'const' ? args : args.toReversed();
    const encoding = constant.op === 'const' && encodings.get(other);
    if (!encoding) continue;
    const value = BigInt.asIntN(constant.width, constant.value);
    encoding.negative ||= value < 0n;
    encoding.bits = Math.max(encoding.bits, bitLength(value < 0n ? ~value : value));
  }
}

export function planFor(conditions: readonly Term[]): Plan {
  const terms = postOrder(conditions);
  const control = controllability(terms);
  const observe = observability(terms, control);
  const words = terms.filter((term) => term.op === 'var' && term.width > 1 && !isArray(term));
  const scores = words.map((word) => observe.get(word) as number);
  const median = scores.toSorted((a, b) => a - b)[scores.length >> 1];
  const encodings = new Map(
    words.map((word, i) => [word, { bits: scores[i] <= median ? easyWidth(word.width) : 2, negative: false }]),
  );
  coverConstants(terms, encodings);
  const chanceOf = likelihood(terms);
  const choices = new Map<Term, Term>();
  for (const { op, width, args } of terms) {
    if (op !== 'ite' || width === 1 || choices.has(args[0])) continue;
    const [selector, a, b] = args;
    const takesFirst = chanceOf(selector) / (1 + control(a)) >= (1 - chanceOf(selector)) / (1 + control(b));
    choices.set(selector, takesFirst ? selector : t.not(selector));
  }
  const selectors = [...choices].sort(([a], [b]) => control(a) - control(b)).slice(0, LONGEST_PATH);
  return { encodings, path: selectors.map(([, taken]) => taken) };
}
