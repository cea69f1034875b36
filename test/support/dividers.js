// Dividers as terms, as an iterative design looks once its cycles are unrolled.
import * as t from '../../src/term/build.ts';
import { bitsOf, wordOf } from './multipliers.js';

/** Each gives the quotient and the remainder. */
export const dividers = {
  /** Subtracts in one more bit, and looks at the borrow. */
  borrow: (a, d) => {
    let remainder = t.zero(a.width);
    const quotient = bitsOf(a)
      .toReversed()
      .map((bit) => {
        const shifted = t.concat(remainder, bit);
        const difference = t.sub(shifted, t.zext(d, a.width + 1));
        remainder = t.resize(t.ite(t.signBit(difference), shifted, difference), a.width);
        return t.not(t.signBit(difference));
      });
    return [t.concatAll(quotient), remainder];
  },
  /** Compares, and drops the top bit of the remainder before it shifts. */
  compare: (a, d) => {
    let remainder = t.zero(a.width);
    const quotient = bitsOf(a)
      .toReversed()
      .map((bit) => {
        const shifted = t.resize(t.concat(remainder, bit), a.width);
        const fits = t.ule(d, shifted);
        remainder = t.ite(fits, t.sub(shifted, d), shifted);
        return fits;
      });
    return [t.concatAll(quotient), remainder];
  },
  /** Moves the divisor down instead of the remainder up. */
  aligned: (a, d) => {
    let remainder = a;
    const quotient = [];
    for (let i = a.width - 1; i >= 0; i--) {
      const divisor = t.shl(t.zext(d, 2 * a.width), t.constant(2 * a.width, i));
      quotient[i] = t.ule(divisor, t.zext(remainder, 2 * a.width));
      remainder = t.ite(quotient[i], t.sub(remainder, t.resize(divisor, a.width)), remainder);
    }
    return [wordOf(quotient), remainder];
  },
  nonRestoring: (a, d) => {
    const divisor = t.zext(d, a.width + 2);
    let remainder = t.zero(a.width + 2);
    const quotient = bitsOf(a)
      .toReversed()
      .map((bit) => {
        const shifted = t.resize(t.concat(remainder, bit), a.width + 2);
        remainder = t.ite(t.signBit(remainder), t.add(shifted, divisor), t.sub(shifted, divisor));
        return t.not(t.signBit(remainder));
      });
    return [
      t.concatAll(quotient),
      t.resize(t.ite(t.signBit(remainder), t.add(remainder, divisor), remainder), a.width),
    ];
  },
};
