// The functions on bits that SystemVerilog, PSL and the flags share.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Call, Typed } from './scope.ts';

export function bitsOf(term: Term): Term[] {
  return Array.from({ length: term.width }, (_, index) => t.bit(term, index));
}

/** A 32-bit count, from a tree of adders that are no wider than they must be. */
export function countOnes(term: Term): Term {
  const count = (bits: Term): Term => {
    if (bits.width === 1) return bits;
    const half = bits.width >> 1;
    const width = bits.width.toString(2).length;
    const [low, high] = [t.extract(bits, half - 1, 0), t.extract(bits, bits.width - 1, half)];
    return t.add(t.zext(count(low), width), t.zext(count(high), width));
  };
  return t.zext(count(term), 32);
}

export const atMostOneHot = (term: Term): Term => t.isZero(t.and(term, t.sub(term, t.constant(term.width, 1))));
export const oneHot = (term: Term): Term => t.and(t.nonZero(term), atMostOneHot(term));
export const parity = (term: Term): Term => bitsOf(term).reduce(t.xor);

function ofOneValue(apply: (term: Term) => Term, signed: boolean): (call: Call) => Typed {
  return (call) => {
    call.arity(1);
    return { term: apply(call.value(0).term), signed };
  };
}

/** Each may be written with or without a leading `$`. */
export const BIT_FUNCTIONS: Record<string, (call: Call) => Typed> = {
  signed: ofOneValue((term) => term, true),
  unsigned: ofOneValue((term) => term, false),
  countones: ofOneValue(countOnes, true),
  onehot: ofOneValue(oneHot, false),
  onehot0: ofOneValue(atMostOneHot, false),
};
