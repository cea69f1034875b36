// Joins the inputs of two sides, bit by bit. One of the joined bits stands for all, so that both sides read the same
// terms, and what they compute alike becomes one term.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';

export class Wiring {
  private readonly inputs: Set<Term>;
  private readonly sources = new Map<Term, Term>();
  private readonly driven = new Set<Term>();

  constructor(inputs: Iterable<Term>) {
    this.inputs = new Set(inputs);
  }

  /** Makes two terms of one width equal. False if some bit cannot be, because neither of its ends is a free input. */
  join(target: Term, source: Term): boolean {
    let joined = true;
    for (let index = 0; index < target.width; index++) {
      const ends = [target, source].map((term) => this.sourceOf(t.bit(term, index)));
      if (ends[0] === ends[1]) continue;
      const [follower, leader] = this.inputOf(ends[0]) ? ends : ends.reverse();
      const input = this.inputOf(follower);
      if (input) {
        this.sources.set(follower, leader);
        this.driven.add(input);
      } else joined = false;
    }
    return joined;
  }

  /** What an input reads. */
  termFor(input: Term): Term {
    if (!this.driven.has(input)) return input;
    return t.concatAll(Array.from({ length: input.width }, (_, index) => this.sourceOf(t.bit(input, index))).reverse());
  }

  private sourceOf(bit: Term): Term {
    let source = bit;
    for (let next = this.sources.get(source); next; next = this.sources.get(source)) source = next;
    return source;
  }

  private inputOf(bit: Term): Term | undefined {
    const whole = bit.op === 'extract' ? bit.args[0] : bit;
    return this.inputs.has(whole) ? whole : undefined;
  }
}
