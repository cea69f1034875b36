// Comparisons, and the minimum and maximum.
import * as t from '../build.ts';
import type { Term } from '../term.ts';
import { type Conventions, nanCase, type Outcome } from './environment.ts';
import { type Fields, type Format, unpack } from './format.ts';

/** Exactly one of the first four holds. */
export interface Comparison {
  less: Term;
  equal: Term;
  greater: Term;
  unordered: Term;
  /** An operand is a signalling NaN, which makes even a quiet comparison invalid. */
  signalling: Term;
}

/** The order of two numbers, with -0 before +0. */
function precedes(x: Fields, y: Fields): Term {
  const byMagnitude = t.ite(x.sign, t.ult(y.magnitude, x.magnitude), t.ult(x.magnitude, y.magnitude));
  return t.ite(t.xor(x.sign, y.sign), x.sign, byMagnitude);
}

export function compare(format: Format, a: Term, b: Term): Comparison {
  const x = unpack(format, a);
  const y = unpack(format, b);
  const unordered = t.or(x.nan, y.nan);
  const zeros = t.and(x.zero, y.zero);
  const apart = t.not(t.or(unordered, zeros));
  const same = t.and(t.eq(x.sign, y.sign), t.eq(x.magnitude, y.magnitude));
  return {
    less: t.and(apart, precedes(x, y)),
    equal: t.or(zeros, t.and(apart, same)),
    greater: t.and(apart, precedes(y, x)),
    unordered,
    signalling: t.or(x.signalling, y.signalling),
  };
}

/** Equal bits, or two NaNs. Unlike C's `==`, this tells +0 from -0. */
export function sameFloat(format: Format, a: Term, b: Term): Term {
  return t.or(t.eq(a, b), t.and(unpack(format, a).nan, unpack(format, b).nan));
}

/** With `nan: 'ignored'` these are the standard's minimumNumber and maximumNumber, which prefer a number to a NaN. */
export function extreme(
  format: Format,
  conventions: Conventions,
  [a, b]: readonly Term[],
  { pick, nan }: { pick: 'minimum' | 'maximum'; nan: 'ignored' | 'wins' },
): Outcome {
  const x = unpack(format, a);
  const y = unpack(format, b);
  const [eitherNan, notANumber] = nanCase(format, conventions, [x, y]);
  const second = t.or(x.nan, t.and(t.not(y.nan), pick === 'minimum' ? precedes(y, x) : precedes(x, y)));
  const noNumber = nan === 'wins' ? eitherNan : t.and(x.nan, y.nan);
  return { value: t.ite(noNumber, notANumber.value, t.ite(second, b, a)), flags: notANumber.flags };
}
