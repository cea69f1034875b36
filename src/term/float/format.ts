// Binary floating-point formats of IEEE 754. A float is a bit-vector: sign, biased exponent, fraction.
import * as t from '../build.ts';
import type { Term } from '../term.ts';

export interface Format {
  exponentBits: number;
  fractionBits: number;
  /** The leading bit of the significand is stored too, above the fraction, as on the x87. */
  explicitLead?: boolean;
}

export const BINARY16: Format = { exponentBits: 5, fractionBits: 10 };
export const BINARY32: Format = { exponentBits: 8, fractionBits: 23 };
export const BINARY64: Format = { exponentBits: 11, fractionBits: 52 };
export const BINARY128: Format = { exponentBits: 15, fractionBits: 112 };
export const BFLOAT16: Format = { exponentBits: 8, fractionBits: 7 };
export const X87: Format = { exponentBits: 15, fractionBits: 63, explicitLead: true };

export const widthOf = (format: Format): number =>
  1 + format.exponentBits + format.fractionBits + (format.explicitLead ? 1 : 0);
export const precisionOf = (format: Format): number => format.fractionBits + 1;
export const biasOf = (format: Format): number => 2 ** (format.exponentBits - 1) - 1;

/** The format of a source type. No format with a hidden bit has the x87's field widths. */
export function formatWith({ exponentBits, fractionBits }: Format): Format {
  return exponentBits === 15 && (fractionBits === 63 || fractionBits === 64) ? X87 : { exponentBits, fractionBits };
}

/** A float taken apart. Each class is a truth value. */
export interface Fields {
  sign: Term;
  /** Biased, and 1 for subnormals and zeros, which is their true scale. */
  exponent: Term;
  fraction: Term;
  /** The fraction below its leading bit. */
  significand: Term;
  /** The exponent field and the fraction. Its unsigned order is that of the absolute values. */
  magnitude: Term;
  zero: Term;
  subnormal: Term;
  normal: Term;
  infinite: Term;
  nan: Term;
  signalling: Term;
}

export function unpack(format: Format, value: Term): Fields {
  const { exponentBits, fractionBits } = format;
  const magnitude = format.explicitLead ? hideLead(format, value) : t.extract(value, value.width - 2, 0);
  const field = t.extract(magnitude, magnitude.width - 1, fractionBits);
  const fraction = t.extract(magnitude, fractionBits - 1, 0);
  const lowest = t.isZero(field);
  const highest = t.eq(field, t.ones(exponentBits));
  const empty = t.isZero(fraction);
  const nan = t.and(highest, t.not(empty));
  return {
    sign: t.signBit(value),
    exponent: t.or(field, t.zext(lowest, exponentBits)),
    fraction,
    significand: t.concat(t.not(lowest), fraction),
    magnitude,
    zero: t.and(lowest, empty),
    subnormal: t.and(lowest, t.not(empty)),
    normal: t.not(t.or(lowest, highest)),
    infinite: t.and(highest, empty),
    nan,
    signalling: t.and(nan, t.not(t.signBit(fraction))),
  };
}

/** The x87 takes a missing leading bit as a signalling NaN, and a leading bit under exponent 0 as under exponent 1. */
function hideLead({ exponentBits, fractionBits }: Format, value: Term): Term {
  const field = t.extract(value, value.width - 2, fractionBits + 1);
  const lead = t.bit(value, fractionBits);
  const exponent = t.ite(t.isZero(field), t.zext(lead, exponentBits), field);
  return t.ite(
    t.or(lead, t.isZero(field)),
    t.concat(exponent, t.extract(value, fractionBits - 1, 0)),
    t.concat(t.ones(exponentBits), t.constant(fractionBits, 1)),
  );
}

/** The float with this sign and this magnitude, as `Fields` has them. */
export function pack({ fractionBits, explicitLead }: Format, sign: Term, magnitude: Term): Term {
  if (!explicitLead) return t.concat(sign, magnitude);
  const field = t.extract(magnitude, magnitude.width - 1, fractionBits);
  return t.concatAll([sign, field, t.nonZero(field), t.extract(magnitude, fractionBits - 1, 0)]);
}

export function signedZero(format: Format, sign: Term): Term {
  return t.concat(sign, t.zero(widthOf(format) - 1));
}

export function infinity(format: Format, sign: Term): Term {
  return pack(format, sign, t.concat(t.ones(format.exponentBits), t.zero(format.fractionBits)));
}

export function quietNan(format: Format, sign: Term, payload: Term = t.zero(format.fractionBits)): Term {
  const quietBit = t.constant(format.fractionBits, 1n << BigInt(format.fractionBits - 1));
  return pack(format, sign, t.concat(t.ones(format.exponentBits), t.or(payload, quietBit)));
}

export function withSign(value: Term, sign: Term): Term {
  return t.concat(sign, t.extract(value, value.width - 2, 0));
}

export const negate = (value: Term): Term => withSign(value, t.not(t.signBit(value)));
export const absolute = (value: Term): Term => withSign(value, t.FALSE);
