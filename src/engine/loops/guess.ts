// What all the states seen at one place have in common: fixed bits, bounds, orders between words, linear equations.
import * as t from '../../term/build.ts';
import type { Evaluator } from '../../term/evaluate.ts';
import type { Term } from '../../term/term.ts';
import { mask } from '../../term/value.ts';
import { Equations } from './equations.ts';

/** Relations are sought among at most so many words of one width. */
const MOST_RELATED = 16;

interface Observed {
  word: Term;
  first: bigint;
  /** The bits that have always been as in `first`. */
  fixed: bigint;
  /** Signed. */
  min: bigint;
  max: bigint;
}

export class Guess {
  private readonly words: Term[];
  private readonly thresholds: bigint[];
  private observed?: Observed[];
  private orders: Term[];
  private equations: Equations[];
  private readonly dropped = new Set<Term>();

  /** A bound is always next to one of `constants`, so that it cannot creep. */
  constructor(words: Term[], constants: bigint[]) {
    this.words = words;
    this.thresholds = [...new Set(constants.flatMap((value) => [value - 1n, value, value + 1n]))].sort((a, b) =>
      a < b ? -1 : 1,
    );
    const numbers = words.filter(({ width }) => width >= 2);
    const widths = [...new Set(numbers.map(({ width }) => width))];
    const groups = widths.map((width) => numbers.filter((word) => word.width === width).slice(0, MOST_RELATED));
    this.orders = groups.flatMap((group) =>
      group.flatMap((a) => group.flatMap((b) => (a === b ? [] : [t.sle(a, b), t.ule(a, b)]))),
    );
    // A register of the hardware often tracks the low bits of a variable, and an offset a multiple of a narrower index.
    const others = ([{ width }]: Term[]): Term[] =>
      numbers.flatMap((word) => (word.width > width || 2 * word.width === width ? t.resize(word, width, true) : []));
    this.equations = groups.map((group) => new Equations([...group, ...others(group)].slice(0, MOST_RELATED)));
  }

  include(evaluate: Evaluator): void {
    const values = this.words.map((word) => evaluate(word) as bigint);
    this.observed ??= this.words.map((word, k) => {
      const signed = BigInt.asIntN(word.width, values[k]);
      return { word, first: values[k], fixed: mask(word.width), min: signed, max: signed };
    });
    this.observed.forEach((seen, k) => {
      const signed = BigInt.asIntN(seen.word.width, values[k]);
      seen.fixed &= ~(seen.first ^ values[k]);
      if (signed < seen.min) seen.min = signed;
      if (signed > seen.max) seen.max = signed;
    });
    this.orders = this.orders.filter((order) => evaluate(order));
    for (const equations of this.equations) equations.include(evaluate);
  }

  forgetRelations(): void {
    this.orders = [];
    this.equations = [];
  }

  /** Leaves out a condition that is too hard to check. */
  drop(condition: Term): void {
    if (condition === t.FALSE) this.include(() => 0n);
    this.dropped.add(condition);
  }

  conditions(): Term[] {
    if (!this.observed) return [t.FALSE];
    const all = [
      ...this.observed.flatMap((seen) => this.boundsOf(seen)),
      ...this.orders,
      ...this.equations.flatMap((equations) => equations.conditions()),
    ];
    return all.filter((condition) => condition !== t.TRUE && !this.dropped.has(condition));
  }

  private boundsOf({ word, first, fixed, min, max }: Observed): Term[] {
    const constant = (value: bigint): Term => t.constant(word.width, value);
    const fits = (value: bigint): boolean => BigInt.asIntN(word.width, value) === value;
    const low = this.thresholds.findLast((value) => value <= min && fits(value));
    const high = this.thresholds.find((value) => value >= max && fits(value));
    return [
      t.eq(t.and(word, constant(fixed)), constant(first & fixed)),
      low === undefined ? t.TRUE : t.sle(constant(low), word),
      high === undefined ? t.TRUE : t.sle(word, constant(high)),
    ];
  }
}
