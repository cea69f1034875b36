// Terms as gates, with the arithmetic laid out for algebra and not for SAT: every sum and product is rows of full
// adders. Where bounds show that a sum cannot overflow, its top bit is linear in that adder's inputs. This is what lets
// a narrow partial result be widened and used in a larger sum.
import type { Deadline } from '../../base/deadline.ts';
import { boundsOf } from '../../term/interval.ts';
import { isArray, type Op, type Term } from '../../term/term.ts';
import { mask } from '../../term/value.ts';
import { postOrder } from '../../term/walk.ts';
import { Aig, FALSE, type Literal, TRUE, withRoom } from '../aig/aig.ts';
import { circuit, inputWord } from '../aig/blast.ts';
import { invert, repeated, signOf, type Word } from '../aig/words.ts';
import { type Cell, cellOf } from './cell.ts';
import { findCompressors } from './compressors.ts';
import { isDivision } from './operation.ts';

/** Bit `bit` of `term` is `literal`. */
export interface Origin {
  term: Term;
  bit: number;
  literal: Literal;
}

/** What is known of the carries at the top of a sum: the one out of it is 0, or 1, or the same as the one into it. */
type Overflow = 'none' | 'always' | 'signed' | undefined;

function overflowOf({ op, width, args }: Term): Overflow {
  const [a, b] = args.map(boundsOf);
  if (op === 'add' ? a.max + b.max <= mask(width) : a.min >= b.max) return op === 'add' ? 'none' : 'always';
  const low = op === 'add' ? a.signedMin + b.signedMin : a.signedMin - b.signedMax;
  const high = op === 'add' ? a.signedMax + b.signedMax : a.signedMax - b.signedMin;
  return low >= ~mask(width - 1) && high <= mask(width - 1) ? 'signed' : undefined;
}

/** The shortest word of which this is the sign extension. */
export function withoutExtension(word: Word): Word {
  return word.slice(0, word.findLastIndex((bit) => bit !== signOf(word)) + 2);
}

const extended = (word: Word, width: number): Word =>
  word.length >= width ? word.slice(0, width) : word.concat(repeated(signOf(word), width - word.length));

/** The gates under `roots` that are not yet in `seen`, fanins first. Adds them to `seen`. */
export function gatesUnder(aig: Aig, roots: Word, seen: Set<number> = new Set()): Int32Array {
  const gates: number[] = [];
  const visit = (literal: Literal): void => {
    if (!aig.isGate(literal >> 1) || seen.has(literal >> 1)) return;
    seen.add(literal >> 1);
    gates.push(literal >> 1);
  };
  roots.forEach(visit);
  for (const gate of gates) {
    visit(aig.left[gate]);
    visit(aig.right[gate]);
  }
  return Int32Array.from(gates).sort();
}

const ARITHMETIC: readonly Op[] = ['add', 'sub', 'mul'];

export class Network {
  readonly aig: Aig;
  /** The bits of each bit-vector term, arguments first. */
  readonly words = new Map<Term, Word>();
  /** The words of new inputs: variables, and whatever is read from an array. */
  readonly sources: Term[] = [];
  /** The first term that has each node as a bit. Gates inside an operator have none. */
  readonly origins = new Map<number, Origin>();
  /** Cells that hold only because nothing overflows. */
  readonly linear = new Map<number, Cell>();
  /** For each node, the position in ARITHMETIC, plus one, of the operator that added it. */
  private operators: Uint8Array = new Uint8Array(0);
  private readonly carriesOut = new Map<Term, Literal>();
  private readonly seen = new Set<Term>();
  private readonly deadline: Deadline;

  /** A `plain` graph keeps adders whole where they share inputs. The other kind folds gates that exclude each other. */
  constructor(deadline: Deadline, plain: boolean = true) {
    this.aig = new Aig({ plain });
    this.deadline = deadline;
  }

  bits(root: Term): Word {
    const terms = postOrder([root], this.seen);
    const compressors = findCompressors(terms);
    for (const term of terms) {
      if (isArray(term)) continue;
      if (term.op === 'mul' || isDivision(term.op)) this.deadline.check();
      const from = this.aig.size;
      const word = this.parityOf(compressors.get(term)) ?? this.blast(term);
      this.operators = withRoom(this.operators, this.aig.size).fill(
        ARITHMETIC.indexOf(term.op) + 1,
        from,
        this.aig.size,
      );
      this.words.set(term, word);
      word.forEach((literal, bit) => {
        if (!this.origins.has(literal >> 1)) this.origins.set(literal >> 1, { term, bit, literal });
      });
    }
    return this.words.get(root) as Word;
  }

  /** The sum or product that the node is a gate of, if any. */
  operatorOf(node: number): Op | undefined {
    return this.operators[node] ? ARITHMETIC[this.operators[node] - 1] : undefined;
  }

  /** The next bit up in the term that this bit comes from, negated if this one is. */
  above(literal: Literal): Literal | undefined {
    const origin = literal > TRUE ? this.origins.get(literal >> 1) : undefined;
    const next = origin && this.words.get(origin.term)?.[origin.bit + 1];
    return origin && next !== undefined ? next ^ literal ^ origin.literal : undefined;
  }

  private parityOf(terms: readonly Term[] | undefined): Word | undefined {
    const words = terms?.map((term) => this.words.get(term) as Word);
    return words?.reduce((sum, word) => sum.map((bit, i) => this.aig.xor(bit, word[i])));
  }

  private blast(term: Term): Word {
    if (term.op === 'var' || term.args.some(isArray)) {
      this.sources.push(term);
      return inputWord(this.aig, term);
    }
    const args = term.args.map((arg) => this.words.get(arg) as Word);
    const [a, b] = args;
    if (term.op === 'mul') return this.multiply(a, b);
    if (term.op === 'add' || term.op === 'sub') {
      const { sum, carry } = this.add(a, b, term.op === 'sub', overflowOf(term));
      this.carriesOut.set(term, carry);
      return sum;
    }
    // `x + y < x` is how C asks for a carry.
    const [left, right] = term.args;
    if (term.op === 'ult' && left.op === 'add' && left.args.includes(right)) {
      return [this.carriesOut.get(left) as Literal];
    }
    return circuit(this.aig, term, args);
  }

  private add(a: Word, b: Word, subtract: boolean, overflow: Overflow): { sum: Word; carry: Literal } {
    const { aig } = this;
    const addend = subtract ? invert(b) : b;
    let carry = subtract ? TRUE : FALSE;
    const sum = a.map((bit, i) => {
      const half = aig.xor(bit, addend[i]);
      const output = aig.xor(half, carry);
      if (overflow && i === a.length - 1) this.noteLinear(output, [bit, addend[i], carry], overflow);
      carry = aig.or(aig.and(bit, addend[i]), aig.and(half, carry));
      return output;
    });
    return { sum, carry: overflow === 'none' ? FALSE : overflow === 'always' ? TRUE : carry };
  }

  private noteLinear(output: Literal, inputs: Word, overflow: Overflow): void {
    if (inputs.some((input) => input >> 1 >= output >> 1)) return;
    const value = ([a, b, c]: number[]): number =>
      a + b + c - 2 * (overflow === 'signed' ? c : overflow === 'none' ? 0 : 1);
    this.linear.set(output >> 1, cellOf(output, inputs, value, true));
  }

  /** Both operands count as signed, an unsigned one with 0 as its sign. Each row is one bit wider than it needs. */
  private multiply(x: Word, y: Word): Word {
    const width = x.length;
    // A signed selector costs a subtraction, and that row may lack room for its sign.
    const rows = (word: Word): number =>
      word.filter((bit) => bit !== FALSE).length + (signOf(word) === FALSE ? 0 : width);
    const [p, q] = [withoutExtension(x), withoutExtension(y)];
    const difference = x.findIndex((bit, i) => bit !== y[i]);
    const [a, b] = (rows(p) - rows(q) || x[difference] - y[difference]) < 0 ? [q, p] : [p, q];
    const done: Literal[] = [];
    let high: Word = [FALSE];
    b.forEach((selected, shift) => {
      const length = Math.min(a.length + 1, width - shift);
      const row = extended(a, length).map((bit) => this.aig.and(bit, selected));
      const negative = shift === b.length - 1;
      high = extended(high, length);
      if (selected !== FALSE) high = this.add(high, row, negative, length > a.length ? 'signed' : undefined).sum;
      done.push(high[0]);
      high = high.slice(1);
    });
    return extended(done.concat(high), width);
  }
}
