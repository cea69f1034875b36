// Checks a model of the gates against the meaning of arrays. Only the open reads and equalities on which the truth of
// the formula rests are looked at. The outcome is contents for the array variables, or lemmas that rule the model out.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Literal } from '../aig/aig.ts';
import type { Blaster } from '../aig/blast.ts';
import type { Valuation } from '../aig/valuation.ts';
import { wordValue } from '../aig/words.ts';
import { Contents, type Place } from './contents.ts';
import { mendRanges } from './ranges.ts';
import { copied, pastOtherWrites, type Reads, read } from './reads.ts';

/** What is known of one equality of arrays from earlier models. */
export interface Instances {
  /** That the sides differ at some index. */
  differ?: Term;
  /** That the sides agree, for each index at which this was needed. */
  agree: Set<Term>;
}

/** Equal arrays are compared cell by cell over the ranges that were copied into them, up to this many cells. */
const LONGEST_COPY = 1n << 8n;

export class ArrayCheck {
  readonly lemmas = new Set<Term>();
  readonly contents = new Contents();
  /** False if some read or equality was wrong, or could not be checked. */
  consistent = true;
  private readonly blaster: Blaster;
  private readonly reads: Reads;
  private readonly valuation: Valuation;
  private readonly instances: Map<Term, Instances>;
  private readonly relevant = new Set<Term>();
  private readonly pending: Term[] = [];
  private readonly values = new Map<Term, bigint>();
  private readonly equalities: Term[] = [];
  private closedSeen = 0;

  constructor(blaster: Blaster, reads: Reads, valuation: Valuation, instances: Map<Term, Instances>) {
    this.blaster = blaster;
    this.reads = reads;
    this.valuation = valuation;
    this.instances = instances;
  }

  run(roots: Iterable<Literal>): void {
    for (const root of roots) this.valuation.justify(root, this.note);
    // Comparing arrays looks at more terms, whose reads must be settled before the comparison counts.
    do {
      for (let term = this.nextTerm(); term; term = this.nextTerm()) {
        if (term.op === 'select') this.checkRead(term);
        else this.checkEquality(term);
      }
      if (this.consistent) this.joinEqualArrays();
    } while (this.pending.length > 0 || this.closedSeen < this.reads.closed.length);
  }

  /** The gates do not show which closed reads matter, so all of them count. */
  private nextTerm(): Term | undefined {
    return this.closedSeen < this.reads.closed.length ? this.reads.closed[this.closedSeen++] : this.pending.pop();
  }

  private readonly note = (input: number): void => {
    const owner = this.reads.owners.get(input);
    if (!owner || this.relevant.has(owner)) return;
    this.relevant.add(owner);
    this.pending.push(owner);
  };

  /** The term's value in the model. Whatever it rests on becomes relevant. */
  private valueOf(term: Term): bigint {
    if (term.op === 'const') return term.value;
    let value = this.values.get(term);
    if (value === undefined) {
      const word = this.blaster.bits(term);
      for (const bit of word) this.valuation.justify(bit, this.note);
      value = wordValue(word, this.valuation.isTrue);
      this.values.set(term, value);
    }
    return value;
  }

  /** Follows a read down to the value written or to the cell of a variable. No index stands for any untouched one. */
  private resolve(top: Term, at: Term | undefined, visit?: (array: Term, index: Term) => void): bigint | Place {
    let index = at;
    let address = index && this.valueOf(index);
    for (let array = top; ; ) {
      if (array.op === 'var') return { array, index, address };
      if (index) visit?.(array, index);
      const [first, second, third] = array.args;
      if (array.op === 'fill') return this.valueOf(first);
      if (array.op === 'ite') array = this.valueOf(first) ? second : third;
      else if (array.op === 'store') {
        if (this.valueOf(second) === address) return this.valueOf(third);
        array = index ? pastOtherWrites(first, index) : first;
      } else {
        const range = index && copied(array, index);
        const inside = range !== undefined && this.valueOf(range.inside) === 1n;
        array = inside ? third : first;
        if (inside) [index, address] = [range.from, this.valueOf(range.from)];
      }
    }
  }

  private checkRead(term: Term): void {
    const [array, index] = term.args;
    const value = this.valueOf(term);
    const end = this.resolve(array, index);
    const cell = typeof end === 'bigint' ? undefined : this.contents.claim(end, value, term);
    if ((cell ? cell.value : end) === value) return;
    this.consistent = false;
    this.unfoldPath(term);
    if (!cell || typeof end === 'bigint') return;
    this.unfoldPath(cell.reader);
    const [here, there] = [end.index as Term, cell.index];
    if (here === there) return;
    this.lemmas.add(t.implies(t.eq(here, there), t.eq(read(end.array, here), read(end.array, there))));
  }

  private unfoldPath({ args: [top, at] }: Term): void {
    this.resolve(top, at, (array, index) => {
      const step = read(array, index);
      const lemma = this.reads.demand(step, this.blaster.known.has(step));
      if (lemma) this.lemmas.add(lemma);
    });
  }

  private checkEquality(equality: Term): void {
    const known = this.instances.get(equality) ?? { agree: new Set() };
    this.instances.set(equality, known);
    if (this.valueOf(equality)) {
      this.equalities.push(equality);
      for (const agreement of known.agree) this.valueOf(agreement);
    } else if (known.differ) this.valueOf(known.differ);
    else {
      known.differ = t.not(agreeAt(equality, t.fresh('differ', equality.args[0].indexWidth)));
      this.lemmas.add(t.or(equality, known.differ));
      this.consistent = false;
    }
  }

  /** Makes the two sides of each true equality agree, at every address that matters and at all the others at once. */
  private joinEqualArrays(): void {
    this.contents.separate();
    for (const indexWidth of new Set(this.equalities.map(({ args }) => args[0].indexWidth))) {
      const equalities = this.equalities.filter(({ args }) => args[0].indexWidth === indexWidth);
      const indices = this.contents.indices(indexWidth);
      const copies: Term[] = [];
      for (const { args } of equalities) for (const side of args) this.addWritten(side, indices, copies);
      if (copies.length > 0) {
        this.joinRanges(equalities, indices, copies);
        continue;
      }
      const joinAt = (index: Term | undefined): boolean =>
        equalities.every(({ args }) => {
          const [a, b] = args.map((side) => this.resolve(side, index));
          for (const end of [a, b]) {
            if (typeof end === 'bigint' || end.address === undefined || indices.has(end.address)) continue;
            indices.set(end.address, end.index as Term);
          }
          return this.contents.join(a, b);
        });
      for (const index of indices.values()) if (!joinAt(index)) this.instantiate(equalities, index);
      let untouched = 0n;
      while (indices.has(untouched)) untouched++;
      if (untouched >> BigInt(indexWidth) === 0n && !joinAt(undefined)) {
        this.instantiate(equalities, t.constant(indexWidth, untouched));
      }
    }
  }

  private joinRanges(equalities: readonly Term[], indices: Map<bigint, Term>, copies: readonly Term[]): void {
    const { indexWidth } = equalities[0].args[0];
    const outcome = mendRanges(equalities, {
      contents: this.contents,
      wordValue: (word) => this.valueOf(word),
      resolve: (array, address) => this.resolve(array, t.constant(indexWidth, address)),
    });
    if (outcome === 'gave up') this.consistent = false;
    if (typeof outcome !== 'bigint') return;
    // A lemma at an index that moves with the copy also rules out the models that only move the copy.
    for (const { args } of copies) this.addWritten(args[2], indices, []);
    const known = [...indices.values()];
    const near = copies
      .flatMap(({ args: [, start, , from, count] }) => [
        start,
        t.add(start, count),
        ...known.map((index) => t.add(start, t.sub(index, from))),
      ])
      .concat(known)
      .flatMap((index) => [index, t.add(index, t.constant(indexWidth, 1))]);
    this.instantiate(
      equalities,
      near.find((index) => this.valueOf(index) === outcome) ?? t.constant(indexWidth, outcome),
    );
  }

  /** Adds the indices that were written to, but collects the copies that are too long for that. */
  private addWritten(top: Term, indices: Map<bigint, Term>, longCopies: Term[]): void {
    const add = (index: Term): void => {
      if (!indices.has(this.valueOf(index))) indices.set(this.valueOf(index), index);
    };
    for (let array = top; array.op !== 'var' && array.op !== 'fill'; ) {
      const [first, second, third] = array.args;
      if (array.op === 'store') add(second);
      if (array.op === 'copy') {
        const count = this.valueOf(array.args[4]);
        if (count > LONGEST_COPY) longCopies.push(array);
        else for (let i = 0; i < count; i++) add(t.add(second, t.constant(second.width, i)));
      }
      array = array.op !== 'ite' ? first : this.valueOf(first) ? second : third;
    }
  }

  private instantiate(equalities: readonly Term[], index: Term): void {
    this.consistent = false;
    for (const equality of equalities) {
      const agreement = agreeAt(equality, index);
      this.instances.get(equality)?.agree.add(agreement);
      this.lemmas.add(t.implies(equality, agreement));
    }
  }
}

function agreeAt({ args: [a, b] }: Term, index: Term): Term {
  return t.eq(read(a, index), read(b, index));
}
