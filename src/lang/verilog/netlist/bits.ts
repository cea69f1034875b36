// Single bits of word-level terms, for the signals that feed themselves through different bits.
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { joinUp } from './netlist.ts';

const known = new WeakMap<Term, Term[]>();

/** Bit `index` of a term, reading no more bits of its arguments than it depends on. */
export function bitOf(term: Term, index: number): Term {
  const bits = known.get(term) ?? [];
  known.set(term, bits);
  bits[index] ??= narrow(term, index);
  return bits[index];
}

function narrow(term: Term, index: number): Term {
  const [a, b, c] = term.args;
  switch (term.op) {
    case 'not':
      return t.not(bitOf(a, index));
    case 'and':
    case 'or':
    case 'xor':
      return t.binary(term.op, bitOf(a, index), bitOf(b, index));
    case 'ite':
      return t.ite(bitOf(a, 0), bitOf(b, index), bitOf(c, index));
    case 'concat':
      return index < b.width ? bitOf(b, index) : bitOf(a, index - b.width);
    case 'extract':
      return bitOf(a, term.low + index);
    case 'zext':
      return index < a.width ? bitOf(a, index) : t.FALSE;
    case 'sext':
      return bitOf(a, Math.min(index, a.width - 1));
    case 'add':
    case 'sub':
    case 'mul':
      return t.bit(t.binary(term.op, lowBits(a, index + 1), lowBits(b, index + 1)), index);
    default:
      return t.bit(term, index);
  }
}

function lowBits(term: Term, count: number): Term {
  return joinUp(Array.from({ length: count }, (_, i) => bitOf(term, i)));
}
