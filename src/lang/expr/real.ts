// Floating-point operands: C's conversions, arithmetic and comparisons, rounding to nearest with ties to even.
import * as t from '../../term/build.ts';
import { add, subtract } from '../../term/float/add.ts';
import { type Comparison, compare } from '../../term/float/compare.ts';
import { convert, fromInteger, toInteger } from '../../term/float/convert.ts';
import { divide } from '../../term/float/divide.ts';
import { type Environment, type Outcome, RISCV, roundingTerm } from '../../term/float/environment.ts';
import { BINARY32, BINARY64, type Format, formatWith, unpack, widthOf, withSign } from '../../term/float/format.ts';
import { multiply } from '../../term/float/multiply.ts';
import type { Term } from '../../term/term.ts';
import type { Call, Typed } from './scope.ts';
import { type Expr, errorAt, textOf } from './syntax.ts';
import type { Size } from './widths.ts';

const NEAREST: Environment = { ...RISCV, rounding: roundingTerm('rne') };
const TOWARD_ZERO: Environment = { ...RISCV, rounding: roundingTerm('rtz') };

export const REAL_TYPES: Record<string, Format> = { float: BINARY32, double: BINARY64 };

const ARITHMETIC: Record<string, (format: Format, environment: Environment, a: Term, b: Term) => Outcome> = {
  '+': add,
  '-': subtract,
  '*': multiply,
  '/': divide,
};

const COMPARISONS: Record<string, (comparison: Comparison) => Term> = {
  '==': ({ equal }) => equal,
  '!=': ({ equal }) => t.not(equal),
  '<': ({ less }) => less,
  '>': ({ greater }) => greater,
  '<=': ({ less, equal }) => t.or(less, equal),
  '>=': ({ greater, equal }) => t.or(greater, equal),
};

export const formatOf = ({ type }: Typed): Format | undefined =>
  type?.kind === 'float' ? formatWith(type) : undefined;

function real(term: Term, { exponentBits, fractionBits }: Format): Typed {
  return { term, signed: true, type: { kind: 'float', name: 'real', bits: term.width, exponentBits, fractionBits } };
}

export function realLiteral(value: number, single: boolean): Typed {
  const bytes = new DataView(new ArrayBuffer(8));
  if (single) bytes.setFloat32(4, value);
  else bytes.setFloat64(0, value);
  return real(t.constant(single ? 32 : 64, bytes.getBigUint64(0)), single ? BINARY32 : BINARY64);
}

function bitsIn(format: Format, value: Typed): Term {
  const from = formatOf(value);
  if (!from) return fromInteger(format, NEAREST, value.term, value.signed).value;
  const bits = t.resize(value.term, widthOf(from));
  const same = from.exponentBits === format.exponentBits && from.fractionBits === format.fractionBits;
  return same ? bits : convert(from, format, NEAREST, bits).value;
}

export const toReal = (format: Format, value: Typed): Typed => real(bitsIn(format, value), format);

export function realToInteger(format: Format, value: Typed, size: Size): Typed {
  return { term: toInteger(format, TOWARD_ZERO, bitsIn(format, value), size).value, signed: size.signed };
}

export const realIsZero = (format: Format, value: Typed): Term => unpack(format, bitsIn(format, value)).zero;

export function negateReal(format: Format, value: Typed): Typed {
  const bits = bitsIn(format, value);
  return real(withSign(bits, t.not(t.signBit(bits))), format);
}

/** The format in which two operands meet, if either is a float. */
export function commonFormat(a: Typed, b: Typed): Format | undefined {
  const [x, y] = [formatOf(a), formatOf(b)];
  if (!x || !y) return x ?? y;
  const widest = (field: 'exponentBits' | 'fractionBits'): number => Math.max(x[field], y[field]);
  return formatWith({ exponentBits: widest('exponentBits'), fractionBits: widest('fractionBits') });
}

export function realOperation(expr: Expr & { op: string }, format: Format, a: Typed, b: Typed): Typed {
  const [x, y] = [bitsIn(format, a), bitsIn(format, b)];
  if (expr.op in COMPARISONS) return { term: COMPARISONS[expr.op](compare(format, x, y)), signed: false };
  if (expr.op in ARITHMETIC) return real(ARITHMETIC[expr.op](format, NEAREST, x, y).value, format);
  throw errorAt(expr, `'${expr.op}' needs integers`, 'To work on the bits of a float, select them, as in x[31:0].');
}

function ofReal(apply: (format: Format, bits: Term) => Typed): (call: Call) => Typed {
  return (call) => {
    call.arity(1);
    const value = call.value(0);
    const format = formatOf(value);
    if (!format) throw errorAt(call.args[0], `'${textOf(call.args[0])}' is not a floating-point value`);
    return apply(format, bitsIn(format, value));
  };
}

function classTest(test: (fields: ReturnType<typeof unpack>) => Term): (call: Call) => Typed {
  return ofReal((format, bits) => ({ term: test(unpack(format, bits)), signed: false }));
}

export const REAL_FUNCTIONS: Record<string, (call: Call) => Typed> = {
  isnan: classTest(({ nan }) => nan),
  isinf: classTest(({ infinite }) => infinite),
  isfinite: classTest(({ nan, infinite }) => t.not(t.or(nan, infinite))),
  iszero: classTest(({ zero }) => zero),
  issubnormal: classTest(({ subnormal }) => subnormal),
  isnormal: classTest(({ normal }) => normal),
  signbit: classTest(({ sign }) => sign),
  fabs: ofReal((format, bits) => real(withSign(bits, t.FALSE), format)),
};
