// The values that a slot has been seen to take at one place. A slot that has only one needs no state. One that has a
// few is read through a choice among them, so that the executor still knows which objects a pointer may name.
import { OBJECT_BITS } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { factsOf } from '../facts.ts';
import { slice, toWord, type Word } from '../word.ts';

/** Some bits of a slot. Without `values` they may be anything. */
interface Part {
  low: number;
  width: number;
  most: number;
  values?: Set<bigint>;
}

const MOST_NUMBERS = 5;
const MOST_OBJECTS = 64;

export class Range {
  readonly variable: Term;
  /** The highest first. */
  private readonly parts: Part[];
  /** The signals of the hardware that it has always equalled. A copy of a signal needs no state either. */
  private signals?: readonly Term[];

  constructor(variable: Term, pointerWidth: number) {
    const part = (low: number, width: number, most: number): Part => ({ low, width, most, values: new Set() });
    const offsetBits = pointerWidth - OBJECT_BITS;
    this.variable = variable;
    if (variable.indexWidth > 0) this.parts = [];
    else if (variable.width !== pointerWidth) this.parts = [part(0, variable.width, MOST_NUMBERS)];
    else this.parts = [part(offsetBits, OBJECT_BITS, MOST_OBJECTS), part(0, offsetBits, MOST_NUMBERS)];
  }

  /** Returns whether the range has grown. */
  include(word: Word): boolean {
    let grown = false;
    for (const part of this.parts) {
      const { values, low, width, most } = part;
      if (!values) continue;
      const bits = slice(word, low, width);
      const found = typeof bits === 'bigint' ? [bits] : factsOf(bits).values;
      const before = values.size;
      for (const value of found ?? []) values.add(value);
      if (!found || values.size > most || values.size === 2 ** width) part.values = undefined;
      grown ||= part.values?.size !== before;
    }
    return grown;
  }

  /** Keeps the signals that pass the test. Returns whether the first has changed. */
  mirrors(candidates: readonly Term[], equals: (signal: Term) => boolean): boolean {
    const first = this.signals?.[0];
    this.signals = (this.signals ?? candidates).filter(
      (signal) => signal.width === this.variable.width && equals(signal),
    );
    return this.signals[0] !== first;
  }

  /** The signal that stands for the slot, unless that is a constant. */
  signal(): Term | undefined {
    return typeof this.word() === 'bigint' ? undefined : this.signals?.[0];
  }

  needsState(): boolean {
    return typeof this.word() !== 'bigint' && !this.signal();
  }

  /** The objects that it may point into, if it is a pointer. */
  objects(): number[] {
    return this.parts.length === 2 ? [...(this.parts[0].values ?? [])].map(Number) : [];
  }

  /** What an invariant may speak of: the whole, or of a pointer its object and its offset. */
  numbers(): Term[] {
    if (!this.needsState() || this.parts.length === 0) return [];
    const terms =
      this.word() === this.variable ? [this.variable] : this.parts.map((part) => decode(this.variable, part));
    return terms.filter(({ op, width }) => op !== 'const' && width <= 64);
  }

  word(): Word {
    if (this.parts.length === 0) return this.variable;
    return toWord(t.concatAll(this.parts.map((part) => decode(this.variable, part))));
  }
}

function decode(variable: Term, { low, width, values }: Part): Term {
  if (!values) return t.extract(variable, low + width - 1, low);
  const [first = 0n, ...others] = values;
  let needed = 1;
  while (new Set([...values].map((value) => BigInt.asUintN(needed, value))).size < values.size) needed++;
  const bits = t.extract(variable, low + needed - 1, low);
  const pick = (rest: Term, value: bigint): Term =>
    t.ite(t.eq(bits, t.constant(needed, value)), t.constant(width, value), rest);
  return others.reduce(pick, t.constant(width, first));
}
