// What an operation depends on beside its operands, and what it gives beside its value. Rounding modes and flags
// are numbered as in RISC-V and Berkeley SoftFloat.
import * as t from '../build.ts';
import type { Term } from '../term.ts';
import { type Fields, type Format, quietNan } from './format.ts';
import { alignLeft } from './significand.ts';

export const ROUNDING_MODES = ['rne', 'rtz', 'rdn', 'rup', 'rmm'] as const;
export type RoundingMode = (typeof ROUNDING_MODES)[number];
export const ROUNDING_BITS = 3;

export const roundingTerm = (mode: RoundingMode): Term => t.constant(ROUNDING_BITS, ROUNDING_MODES.indexOf(mode));

/** From the highest bit of `Outcome.flags` to the lowest. */
export const FLAGS = ['invalid', 'divbyzero', 'overflow', 'underflow', 'inexact'] as const;
export type Flag = (typeof FLAGS)[number];

/** The choices that IEEE 754 leaves to a processor. */
export interface Conventions {
  tininess: 'before' | 'after';
  /** Which NaN operand a NaN result copies: none, the first, or the first signalling one if there is any. */
  propagation: 'none' | 'first' | 'signalling';
  /** The sign of a NaN that copies no operand. */
  negativeNan: boolean;
}

export const RISCV: Conventions = { tininess: 'after', propagation: 'none', negativeNan: false };
export const X86: Conventions = { tininess: 'after', propagation: 'first', negativeNan: true };
export const ARM: Conventions = { tininess: 'before', propagation: 'signalling', negativeNan: false };
export const POWERPC: Conventions = { tininess: 'before', propagation: 'first', negativeNan: false };

export interface Environment extends Conventions {
  /** A position in ROUNDING_MODES. */
  rounding: Term;
}

export interface Outcome {
  value: Term;
  flags: Term;
}

export function roundsAs({ rounding }: Environment, mode: RoundingMode): Term {
  return t.eq(rounding, roundingTerm(mode));
}

export function outcome(value: Term, raised: Partial<Record<Flag, Term>> = {}): Outcome {
  return { value, flags: t.concatAll(FLAGS.map((flag) => raised[flag] ?? t.FALSE)) };
}

/** The outcome of the first case whose condition holds. */
export function firstOf(cases: readonly [Term, Outcome][], otherwise: Outcome): Outcome {
  return cases.reduceRight(
    (rest, [condition, { value, flags }]) => ({
      value: t.ite(condition, value, rest.value),
      flags: t.ite(condition, flags, rest.flags),
    }),
    otherwise,
  );
}

/** The case for `firstOf` in which the result is a NaN: an operand is one, or the operation is `invalid`. */
export function nanCase(
  format: Format,
  { propagation, negativeNan }: Conventions,
  operands: readonly Fields[],
  invalid: Term = t.FALSE,
): [Term, Outcome] {
  const copyFirst = (kind: 'nan' | 'signalling', otherwise: Term): Term =>
    operands.reduceRight(
      (rest, x) => t.ite(x[kind], quietNan(format, x.sign, alignLeft(x.fraction, format.fractionBits)), rest),
      otherwise,
    );
  let value = quietNan(format, t.bool(negativeNan));
  if (propagation !== 'none') value = copyFirst('nan', value);
  if (propagation === 'signalling') value = copyFirst('signalling', value);
  return [
    t.or(invalid, t.any(operands.map((x) => x.nan))),
    outcome(value, { invalid: t.or(invalid, t.any(operands.map((x) => x.signalling))) }),
  ];
}
