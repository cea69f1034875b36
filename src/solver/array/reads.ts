// Large arrays never become gates; their reads do. A read is unfolded over the writes beneath it and compared with
// earlier reads, while that stays cheap. Otherwise it is left open: a word of new inputs, which lemmas tie down only if
// a model gets it wrong. After Brummayer and Biere, "Lemmas on Demand for the Extensional Theory of Arrays".
import * as t from '../../term/build.ts';
import { intern, isArray, type Sort, type Term } from '../../term/term.ts';
import type { Aig } from '../aig/aig.ts';
import { bitCount, inputWord, type Recipe } from '../aig/blast.ts';
import { choose, equal, type Word } from '../aig/words.ts';
import { choice, isConstantWrite, lookUp, type Table, tableAt } from './table.ts';

export interface ArrayLimits {
  /** Arrays of up to so many cells and bits are blasted whole. */
  wholeCells: number;
  wholeBits: number;
  /** Roughly how many multiplexers and comparator bits may go into unfolding reads before a model asks for it. */
  eagerBits: number;
  /** How many steps of unfolding each further read earns. */
  stepsPerRead: number;
}

export const ARRAY_LIMITS: ArrayLimits = { wholeCells: 32, wholeBits: 2048, eagerBits: 20_000, stepsPerRead: 4 };

/** The read as it stands. Rewriting could walk down the writes, which is the very work being rationed here. */
export function read(array: Term, index: Term): Term {
  return intern({ op: 'select', width: array.width, indexWidth: 0, args: [array, index], low: 0 });
}

/** For a read of a `copy`: whether the index is in the copied range, and where in the source it then lies. */
export function copied({ args: [, start, , sourceStart, count] }: Term, index: Term): { inside: Term; from: Term } {
  const distance = t.sub(index, start);
  return { inside: t.ult(distance, count), from: t.add(sourceStart, distance) };
}

/** The entries of a table need no comparators, and are mostly constants. */
const TABLE_DISCOUNT = 4;

const stepCost = (array: Sort): number => array.width + array.indexWidth;

/** A read of a variable that agrees, by its gates, with all such reads before it. */
interface Cell {
  index: Word;
  value: Word;
}

export class Reads {
  /** The reads of variables that were not left open. */
  readonly closed: Term[] = [];
  /** The open read or array equality to which each input node belongs. */
  readonly owners = new Map<number, Term>();
  /** Reads that are, or will be once blasted, equal to their unfolding. */
  private readonly unfolded = new Set<Term>();
  /** Reads that an unfolding brought in. */
  private readonly inner = new Set<Term>();
  /** For each variable, its cells: all of them, and those whose index is not a constant. */
  private readonly cells = new Map<Term, { all: Cell[]; symbolic: Cell[] }>();
  private readonly aig: Aig;
  private readonly limits: ArrayLimits;
  private credit: number;
  private lastTable?: Table & { top: Term };

  constructor(aig: Aig, limits: ArrayLimits) {
    this.aig = aig;
    this.limits = limits;
    this.credit = limits.eagerBits;
  }

  isWhole(sort: Sort): boolean {
    return 2 ** sort.indexWidth <= this.limits.wholeCells && bitCount(sort) <= this.limits.wholeBits;
  }

  /** For the bit-blaster: what stands for a read of a large array, or for an equality of two. */
  intercept(term: Term): Word | Term | Recipe | undefined {
    if (term.op !== 'select' && term.op !== 'eq') return undefined;
    const [array] = term.args;
    if (!isArray(array) || this.isWhole(array)) return undefined;
    if (term.op === 'eq') return this.leaveOpen(term);
    if (!this.inner.has(term)) this.credit += this.limits.stepsPerRead * stepCost(array);
    if (array.op === 'var') return { needs: term.args[1], build: (index) => this.readVariable(term, index) };
    if (!this.unfolded.has(term) && !this.pay(this.priceOfUnfolding(term))) return this.leaveOpen(term);
    this.unfolded.add(term);
    return this.unfold(term);
  }

  /** Has this read unfolded by one step. If it is already open, returns the lemma that does so. */
  demand(term: Term, isBlasted: boolean): Term | undefined {
    if (this.unfolded.has(term)) return undefined;
    this.unfolded.add(term);
    return isBlasted ? t.eq(term, this.unfold(term)) : undefined;
  }

  /** Each round of lemmas costs a whole SAT call, so after one it pays to be more eager. */
  renewCredit(): void {
    this.credit += this.limits.eagerBits;
  }

  private pay(price: number): boolean {
    if (this.credit < price) return false;
    this.credit -= price;
    return true;
  }

  private priceOfUnfolding({ args: [array, index] }: Term): number {
    const table = this.tableFor(array, index);
    if (table) return (table.entries.length * array.width) / TABLE_DISCOUNT;
    const isFree = array.op === 'fill' || (array.op === 'store' && t.eq(index, array.args[1]).op === 'const');
    return isFree ? 0 : stepCost(array);
  }

  private tableFor(array: Term, index: Term): Table | undefined {
    if (index.op === 'const' || !isConstantWrite(array) || !isConstantWrite(array.args[0])) return undefined;
    if (this.lastTable?.top !== array) this.lastTable = { top: array, ...tableAt(array) };
    return this.lastTable;
  }

  private leaveOpen(term: Term): Word {
    const word = inputWord(this.aig, term);
    for (const bit of word) this.owners.set(bit >> 1, term);
    return word;
  }

  /** The value of an earlier read with the same index, or else a new one: the encoding of Bryant, German and Velev. */
  private readVariable(term: Term, index: Word): Word {
    const { aig } = this;
    const [array, at] = term.args;
    const cells = this.cells.get(array) ?? { all: [], symbolic: [] };
    this.cells.set(array, cells);
    const earlier = at.op === 'const' ? cells.symbolic : cells.all;
    if (!this.pay(earlier.length * stepCost(array))) return this.leaveOpen(term);
    const value = earlier.reduceRight(
      (otherwise, cell) => choose(aig, equal(aig, index, cell.index), cell.value, otherwise),
      inputWord(aig, term),
    );
    cells.all.push({ index, value });
    if (at.op !== 'const') cells.symbolic.push({ index, value });
    this.closed.push(term);
    return value;
  }

  private unfold({ args: [top, index] }: Term): Term {
    const below = (array: Term, at: Term): Term => {
      const term = read(array, at);
      this.inner.add(term);
      return term;
    };
    const table = this.tableFor(top, index);
    if (table) {
      const { has, value } = lookUp(table.entries, index);
      return choice(has, value, below(table.base, index));
    }
    const [first, second, third] = top.args;
    switch (top.op) {
      case 'fill':
        return first;
      case 'ite':
        return choice(first, below(second, index), below(third, index));
      case 'copy': {
        const { inside, from } = copied(top, index);
        return choice(inside, below(third, from), below(first, index));
      }
      default:
        return choice(t.eq(index, second), third, below(pastOtherWrites(first, index), index));
    }
  }
}

/** Skips the writes to other constant addresses, without a term for each. */
export function pastOtherWrites(top: Term, index: Term): Term {
  let array = top;
  while (index.op === 'const' && isConstantWrite(array) && array.args[1] !== index) {
    array = array.args[0];
  }
  return array;
}
