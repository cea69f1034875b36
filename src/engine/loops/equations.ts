// The linear equations that some words of one width have always satisfied, modulo two to that width (Müller-Olm and
// Seidl, "Analysis of Modular Arithmetic"). A new state gives up one equation, and uses it to repair the others.
import * as t from '../../term/build.ts';
import type { Evaluator } from '../../term/evaluate.ts';
import type { Term } from '../../term/term.ts';

/** One coefficient for each word, and then a constant. Their sum is zero. */
type Row = bigint[];

/** An equation with larger coefficients is most likely an accident, and is hard on the solver. */
const LARGEST_COEFFICIENT = 1024n;
const LARGEST_MULTIPLIER = 16n;

const lowestBit = (value: bigint): bigint => value & -value;
const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

export class Equations {
  private readonly words: Term[];
  private readonly width: number;
  private rows: Row[];

  constructor(words: Term[]) {
    this.words = words;
    this.width = words[0].width;
    const size = words.length + 1;
    this.rows = Array.from({ length: size }, (_, row) => Array.from({ length: size }, (_, k) => (k === row ? 1n : 0n)));
  }

  include(evaluate: Evaluator): void {
    const point = [...this.words.map((word) => evaluate(word) as bigint), 1n];
    const sum = (row: Row): bigint =>
      this.wrap(row.reduce((total, coefficient, k) => total + coefficient * point[k], 0n));
    this.rows = this.eliminate(this.rows, sum).others;
  }

  conditions(): Term[] {
    return this.solved().flatMap((row) => {
      const small = this.withSmallCoefficients(row);
      if (!small) return [];
      const side = (sign: bigint): Term =>
        this.words.reduce(
          (sum, word, k) =>
            sign * small[k] > 0n ? t.add(sum, t.mul(word, t.constant(this.width, sign * small[k]))) : sum,
          t.constant(this.width, sign > 0n ? small[this.words.length] : 0n),
        );
      return t.eq(side(1n), side(-1n));
    });
  }

  private wrap(value: bigint): bigint {
    return BigInt.asIntN(this.width, value);
  }

  /** `a / b`, where b has no more trailing zeros than a. */
  private divide(a: bigint, b: bigint): bigint {
    const odd = b / lowestBit(b);
    let inverse = odd;
    for (let exact = 3; exact < this.width; exact *= 2) inverse = this.wrap(inverse * (2n - odd * inverse));
    return this.wrap((a / lowestBit(b)) * inverse);
  }

  private cancel(row: Row, pivot: Row, measure: (row: Row) => bigint): Row {
    const factor = this.divide(measure(row), measure(pivot));
    return row.map((coefficient, k) => this.wrap(coefficient - factor * pivot[k]));
  }

  /** Takes out one row, and makes a linear measure zero in all the others. */
  private eliminate(rows: Row[], measure: (row: Row) => bigint): { pivot?: Row; others: Row[] } {
    const broken = rows.filter((row) => measure(row) !== 0n);
    if (broken.length === 0) return { others: rows };
    const pivot = broken.reduce((best, row) => (lowestBit(measure(row)) < lowestBit(measure(best)) ? row : best));
    return { pivot, others: rows.filter((row) => row !== pivot).map((row) => this.cancel(row, pivot, measure)) };
  }

  /** The same equations, each solved for a word that the others do not mention. */
  private solved(): Row[] {
    let [done, rest]: Row[][] = [[], this.rows];
    for (const column of this.words.keys()) {
      const measure = (row: Row): bigint => row[column];
      const { pivot, others } = this.eliminate(rest, measure);
      if (!pivot || measure(pivot) % 2n === 0n) continue;
      const inverse = this.divide(1n, measure(pivot));
      done = [...done.map((row) => this.cancel(row, pivot, measure)), pivot.map((value) => this.wrap(value * inverse))];
      rest = others;
    }
    return done;
  }

  private withSmallCoefficients(row: Row): Row | undefined {
    for (let multiplier = 1n; multiplier < LARGEST_MULTIPLIER; multiplier += 2n) {
      const scaled = row.map((value) => this.wrap(value * multiplier));
      if (scaled.slice(0, -1).every((value) => magnitude(value) <= LARGEST_COEFFICIENT)) return scaled;
    }
    return undefined;
  }
}
