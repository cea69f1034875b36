// A normal form for whole words: a polynomial, modulo two to the power of the width, over the terms that are not
// arithmetic. Terms with the same polynomial become one term, and no other term changes its shape. This settles
// association, distribution, extension and splitting into parts, at degrees that polynomials over bits cannot reach.
import * as t from '../../term/build.ts';
import { boundsOf } from '../../term/interval.ts';
import { isArray, type Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';
import { isConstantForm, keyOf, UNIT } from './form.ts';
import { type Integer, Integers, integer, residue, sum } from './integers.ts';

/** A term with a larger form is an atom itself. */
const MOST_TERMS = 400;
const MOST_TERMS_OF_A_BIT = 16;
const HIGHEST_DEGREE = 48;
/** Once the forms have this many terms in all, no more are made. */
const MOST_WORK = 150_000;

const [ZERO, ONE, MINUS_ONE] = [0n, 1n, -1n].map(integer);
const power = (exponent: number): bigint => 1n << BigInt(exponent);

/** Whether the term picks one value of a few bits, as the cases of a Booth digit do. */
const isDecoder = ({ op, args }: Term): boolean => op === 'eq' && args[1].op === 'const' && args[1].width <= 4;

/** For each term, the positions at which it is sliced or its sign is taken. */
function cutsIn(terms: readonly Term[]): Map<Term, Set<number>> {
  const cuts = new Map<Term, Set<number>>();
  const cut = (term: Term, position: number): void => {
    const [whole, offset] = term.op === 'extract' ? [term.args[0], term.low] : [term, 0];
    cuts.set(whole, (cuts.get(whole) ?? new Set<number>()).add(offset + position));
  };
  for (const term of terms) {
    if (term.op === 'sext') cut(term.args[0], term.args[0].width - 1);
    if (isDecoder(term)) for (let i = 1; i < term.args[0].width; i++) cut(term.args[0], i);
    if (term.op === 'extract') for (const position of [0, term.width]) cut(term, position);
  }
  return cuts;
}

class Ring {
  private readonly integers = new Integers();
  /** An integer that is congruent to each term. */
  private readonly values = new Map<Term, Integer>();
  private readonly owners = new Map<string, Term>();
  private work = 0;

  /** The first term with the same form. If it is an atom, it is one for each part between `cuts`. */
  representative(term: Term, cuts: ReadonlySet<number> | undefined): Term {
    if (isArray(term) || term.op === 'const' || this.work > MOST_WORK) return term;
    if (term.op === 'eq' && !isArray(term.args[0])) {
      const [a, b] = term.args;
      const difference = residue(sum(this.valueOf(a), -1n, this.valueOf(b)).form, a.width);
      if (isConstantForm(difference)) return t.bool(difference.size === 0);
    }
    const value = this.values.get(term) ?? this.expansion(term) ?? this.atoms(term, cuts);
    this.values.set(term, value);
    this.work += value.form.size;
    const form = residue(value.form, term.width);
    if (isConstantForm(form)) return t.constant(term.width, form.get(UNIT) ?? 0n);
    const key = `${term.width}/${keyOf(form)}`;
    if (!this.owners.has(key)) this.owners.set(key, term);
    return this.owners.get(key) as Term;
  }

  private valueOf(term: Term): Integer {
    if (term.op === 'const') return integer(term.width > 1 ? BigInt.asIntN(term.width, term.value) : term.value);
    if (!this.values.has(term)) this.values.set(term, this.atoms(term, undefined));
    return this.values.get(term) as Integer;
  }

  private exactly(term: Term, signed: boolean = false): Integer {
    return this.integers.wrapped(this.valueOf(term), term.width, signed);
  }

  private atoms(term: Term, cuts: ReadonlySet<number> | undefined): Integer {
    const ends = [...new Set([0, term.width, ...(cuts ?? [])])].sort((a, b) => a - b);
    if (ends.length === 2) return this.integers.unknown(boundsOf(term));
    const part = (i: number): Integer => this.integers.unknown({ min: 0n, max: power(ends[i + 1] - ends[i]) - 1n });
    return ends.slice(0, -1).reduce((total, low, i) => sum(total, power(low), part(i)), ZERO);
  }

  private expansion(term: Term): Integer | undefined {
    const value = term.args.some(isArray) ? undefined : this.expand(term);
    const isLogic = term.width === 1 && term.op !== 'extract' && term.op !== 'not' && term.op !== 'ult';
    if (!value || value.form.size > (isLogic ? MOST_TERMS_OF_A_BIT : MOST_TERMS)) return undefined;
    return [...value.form.keys()].every(({ atoms }) => atoms.length <= HIGHEST_DEGREE) ? value : undefined;
  }

  private affords(a: Integer, b: Integer): boolean {
    const cost = a.form.size * b.form.size;
    if (cost > 4 * MOST_TERMS) return false;
    this.work += cost;
    return true;
  }

  private times(a: Integer, b: Integer): Integer | undefined {
    return this.affords(a, b) ? this.integers.product(a, b) : undefined;
  }

  private choice(condition: Term, a: Integer, b: Integer, width: number): Integer | undefined {
    const bit = this.exactly(condition);
    return this.affords(bit, sum(a, -1n, b)) ? this.integers.choice(bit, a, b, width) : undefined;
  }

  private decoded(word: Term, wanted: bigint): Integer | undefined {
    let all: Integer | undefined = ONE;
    for (let i = 0; all && i < word.width; i++) {
      const bit = this.integers.wrapped(this.integers.quotient(this.valueOf(word), i), 1, false);
      all = this.times(all, (wanted >> BigInt(i)) & 1n ? bit : sum(ONE, -1n, bit));
    }
    return all;
  }

  /** A bitwise operator is a choice where one operand has the same bit everywhere. */
  private masked({ op, width, args }: Term): Integer | undefined {
    const bits = args.map((arg) => (arg.op === 'sext' ? arg.args[0] : arg));
    const side = bits.findIndex((bit) => bit.width === 1);
    if (side < 0) return undefined;
    const [word, ones] = width > 1 ? [this.valueOf(args[1 - side]), MINUS_ONE] : [this.exactly(args[1 - side]), ONE];
    const set = op === 'and' ? word : op === 'or' ? ones : sum(ones, -1n, word);
    return this.choice(bits[side], set, op === 'and' ? ZERO : word, width);
  }

  private expand(term: Term): Integer | undefined {
    const { op, width } = term;
    const [a, b, c] = term.args;
    switch (op) {
      case 'add':
      case 'sub':
        return sum(this.valueOf(a), op === 'add' ? 1n : -1n, this.valueOf(b));
      case 'mul':
        return this.times(this.valueOf(a), this.valueOf(b));
      case 'shl':
        return a.op === 'const' ? undefined : this.times(this.valueOf(a), this.valueOf(t.shl(t.constant(width, 1), b)));
      case 'urem':
      case 'srem': {
        const whole = this.times(this.valueOf(op === 'urem' ? t.udiv(a, b) : t.sdiv(a, b)), this.valueOf(b));
        return whole && sum(this.valueOf(a), -1n, whole);
      }
      case 'not':
        return sum(width > 1 ? MINUS_ONE : ONE, -1n, this.valueOf(a));
      case 'extract':
        return this.integers.quotient(this.valueOf(a), term.low);
      case 'zext':
      case 'sext':
        return this.exactly(a, op === 'sext');
      case 'concat':
        return sum(this.exactly(b), power(b.width), this.valueOf(a));
      case 'ult':
        return sum(ZERO, -1n, this.integers.quotient(sum(this.exactly(a), -1n, this.exactly(b)), a.width));
      case 'eq':
        return isDecoder(term) ? this.decoded(a, b.value) : undefined;
      case 'ite':
        return this.choice(a, this.valueOf(b), this.valueOf(c), width);
      case 'and':
      case 'or':
      case 'xor':
        return this.masked(term);
      default:
        return undefined;
    }
  }
}

function merge(roots: readonly Term[], splitsAtoms: boolean): Term[] {
  const terms = postOrder(roots);
  const cuts = cutsIn(splitsAtoms ? terms : []);
  // The widest products come first, so that they are the terms that stay.
  const products = terms.filter(({ op }) => op === 'mul').sort((a, b) => b.width - a.width);
  const ring = new Ring();
  const seen = new Set<Term>();
  const done = new Map<Term, Term>();
  for (const term of postOrder(products.concat(roots))) {
    const args = term.args.map((arg) => done.get(arg) as Term);
    const rebuilt = args.every((arg, i) => arg === term.args[i]) ? term : t.rebuild(term, args);
    // Rewriting may have made new terms on the way.
    for (const made of postOrder(rebuilt.args, seen)) ring.representative(made, undefined);
    seen.add(rebuilt);
    done.set(term, ring.representative(rebuilt, cuts.get(term)));
  }
  return roots.map((root) => done.get(root) as Term);
}

/** Whole atoms keep forms small. Atoms that are split where the design splits them give tighter bounds. */
export function mergeEqualPolynomials(roots: readonly Term[]): Term[] {
  return merge(merge(roots, false), true);
}
