// What a register or a memory cell holds. Most of a run is concrete, and a bigint costs neither hashing nor a place in
// the table of terms, which is never emptied. So a word is a term only where it is not a constant.
import * as t from '../term/build.ts';
import { apply } from '../term/evaluate.ts';
import type { Term } from '../term/term.ts';

export type Word = bigint | Term;

export const toWord = (term: Term): Word => (term.op === 'const' ? term.value : term);

export const toTerm = (word: Word, width: number): Term => (typeof word === 'bigint' ? t.constant(width, word) : word);

export function choose(condition: Term, a: Word, b: Word, width: number): Word {
  if (a === b || condition === t.TRUE) return a;
  return condition === t.FALSE ? b : toWord(t.ite(condition, toTerm(a, width), toTerm(b, width)));
}

/** The operator of `term` over these words. */
export function operate(term: Term, args: readonly Word[]): Word {
  let concrete = term.indexWidth === 0;
  for (let i = 0; concrete && i < args.length; i++) concrete = typeof args[i] === 'bigint';
  if (concrete) return apply(term, args as bigint[]) as bigint;
  if (term.op === 'ite' && typeof args[0] === 'bigint') return args[0] ? args[1] : args[2];
  const terms = args.map((arg, i) => toTerm(arg, term.args[i].width));
  return toWord(t.rebuild(term, terms));
}

export function slice(word: Word, low: number, width: number): Word {
  if (typeof word === 'bigint') return BigInt.asUintN(width, word >> BigInt(low));
  return toWord(t.extract(word, low + width - 1, low));
}

export function join(high: Word, highWidth: number, low: Word, lowWidth: number): Word {
  if (typeof high === 'bigint' && typeof low === 'bigint') return (high << BigInt(lowWidth)) | low;
  return toWord(t.concat(toTerm(high, highWidth), toTerm(low, lowWidth)));
}

export function plus(a: Word, b: Word, width: number): Word {
  if (typeof a === 'bigint' && typeof b === 'bigint') return BigInt.asUintN(width, a + b);
  return b === 0n ? a : toWord(t.add(toTerm(a, width), toTerm(b, width)));
}

export function minus(a: Word, b: Word, width: number): Word {
  return typeof b === 'bigint' ? plus(a, -b, width) : toWord(t.sub(toTerm(a, width), b));
}
