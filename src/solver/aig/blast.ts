// Terms to gates. Each term is blasted once, and the dead side of a choice that folds is not blasted at all.
import type { Deadline } from '../../base/deadline.ts';
import { isArray, type Sort, type Term } from '../../term/term.ts';
import { ArrayValue, type Value } from '../../term/value.ts';
import { type Aig, FALSE, type Literal, TRUE } from './aig.ts';
import { copyCells, fillCells, readCell, writeCell } from './cells.ts';
import type { Word } from './words.ts';
import * as words from './words.ts';

/** How to get the bits of a term from those of another. */
export interface Recipe {
  needs: Term;
  build(bits: Word): Word;
}

export interface BlastOptions {
  deadline?: Deadline;
  /**
   * Asked once for each term but a constant, before its arguments are blasted. It may give the term's bits, an
   * equal term to blast in its place, or a recipe. Otherwise a variable gets new inputs, and an array is blasted whole.
   */
  intercept?(term: Term): Word | Term | Recipe | undefined;
}

/** How many bits a term of this sort blasts to. */
export function bitCount({ width, indexWidth }: Sort): number {
  return width * 2 ** indexWidth;
}

export function inputWord(aig: Aig, sort: Sort): Word {
  return Array.from({ length: bitCount(sort) }, () => aig.input());
}

/** The value of a blasted term, given those of its bits. */
export function decode(sort: Sort, word: Word, isTrue: (literal: Literal) => boolean): Value {
  if (!isArray(sort)) return words.wordValue(word, isTrue);
  const cells = new Map<bigint, bigint>();
  for (let at = 0; at * sort.width < word.length; at++) {
    const cell = words.wordValue(word.slice(at * sort.width, (at + 1) * sort.width), isTrue);
    if (cell !== 0n) cells.set(BigInt(at), cell);
  }
  return new ArrayValue(sort.indexWidth, 0n, cells);
}

const GATES_BETWEEN_CHECKS = 50_000;

export class Blaster {
  readonly aig: Aig;
  /** The bits of every term blasted so far. Put a term here to choose its bits. */
  readonly known = new Map<Term, Word>();
  private readonly options: BlastOptions;
  private nextCheck = 0;

  constructor(aig: Aig, options: BlastOptions = {}) {
    this.aig = aig;
    this.options = options;
  }

  /** The one bit of a truth value. */
  literal(condition: Term): Literal {
    return this.bits(condition)[0];
  }

  bits(root: Term): Word {
    const { known } = this;
    const stack = [root];
    // Beside each term on the stack: nothing before it is first seen, then what to blast for it.
    const plans: (Term | Recipe | undefined)[] = [undefined];
    while (stack.length > 0) {
      const top = stack.length - 1;
      const term = stack[top];
      const plan = plans[top];
      if (known.has(term)) {
        stack.pop();
        plans.pop();
      } else if (plan) {
        const next = plan === term ? this.step(term) : this.follow(plan);
        if ('op' in next) {
          stack.push(next);
          plans.push(undefined);
        } else known.set(term, next);
      } else {
        const given = (term.op === 'const' ? undefined : this.options.intercept?.(term)) ?? term;
        if ('length' in given) known.set(term, given);
        else plans[top] = given;
      }
    }
    return known.get(root) as Word;
  }

  private follow(plan: Term | Recipe): Word | Term {
    if ('op' in plan) return this.known.get(plan) ?? plan;
    const bits = this.known.get(plan.needs);
    return bits ? plan.build(bits) : plan.needs;
  }

  /** The bits of `term`, or an argument that must be blasted first. */
  private step(term: Term): Word | Term {
    const args: Word[] = [];
    for (const arg of term.args) {
      const word = this.known.get(arg);
      if (!word) return arg;
      if (args.length === 0 && word.length === 1 && word[0] <= TRUE) {
        const side = decidedBy(term, word[0]);
        if (side) return this.known.get(side) ?? side;
      }
      args.push(word);
    }
    if (this.aig.size >= this.nextCheck) {
      this.options.deadline?.check();
      this.nextCheck = this.aig.size + GATES_BETWEEN_CHECKS;
    }
    return circuit(this.aig, term, args);
  }
}

/** The argument that `term` equals once its first argument is this constant. */
function decidedBy({ op, args }: Term, first: Literal): Term | undefined {
  if (op === 'ite') return args[first === TRUE ? 1 : 2];
  return (op === 'and' && first === FALSE) || (op === 'or' && first === TRUE) ? args[0] : undefined;
}

/** The gates of one operator, over the bits of its arguments. */
export function circuit(aig: Aig, term: Term, args: readonly Word[]): Word {
  const [a, b, c] = args;
  switch (term.op) {
    case 'const':
      return words.constantWord(term.width, term.value);
    case 'var':
      return inputWord(aig, term);
    case 'not':
      return words.invert(a);
    case 'and':
      return a.map((bit, i) => aig.and(bit, b[i]));
    case 'or':
      return a.map((bit, i) => aig.or(bit, b[i]));
    case 'xor':
      return a.map((bit, i) => aig.xor(bit, b[i]));
    case 'add':
      return words.add(aig, a, b);
    case 'sub':
      return words.subtract(aig, a, b);
    case 'mul':
      return words.multiply(aig, a, b);
    case 'udiv':
      return words.divide(aig, a, b).quotient;
    case 'urem':
      return words.divide(aig, a, b).remainder;
    case 'sdiv':
      return words.signedDivide(aig, a, b).quotient;
    case 'srem':
      return words.signedDivide(aig, a, b).remainder;
    case 'shl':
      return words.shift(aig, a, b, 1, FALSE);
    case 'lshr':
      return words.shift(aig, a, b, -1, FALSE);
    case 'ashr':
      return words.shift(aig, a, b, -1, words.signOf(a));
    case 'eq':
      return [words.equal(aig, a, b)];
    case 'ult':
      return [words.lessThan(aig, a, b)];
    case 'slt':
      return [words.signedLessThan(aig, a, b)];
    case 'concat':
      return b.concat(a);
    case 'extract':
      return a.slice(term.low, term.low + term.width);
    case 'zext':
      return a.concat(words.repeated(FALSE, term.width - a.length));
    case 'sext':
      return a.concat(words.repeated(words.signOf(a), term.width - a.length));
    case 'ite':
      return words.choose(aig, a[0], b, c);
    case 'select':
      return readCell(aig, a, b);
    case 'store':
      return writeCell(aig, a, b, c);
    case 'fill':
      return fillCells(term.indexWidth, a);
    case 'copy':
      return copyCells(aig, args);
  }
}
