// The theory of floating-point numbers, over the terms of IEEE 754. SMT-LIB has one NaN, and no flags. Where it leaves
// a result open, that result is a cell of an array variable, so equal operands still give equal results.
import * as t from '../../term/build.ts';
import { add, subtract } from '../../term/float/add.ts';
import { type Comparison, compare, extreme } from '../../term/float/compare.ts';
import { convert, fromInteger, roundToIntegral, toInteger } from '../../term/float/convert.ts';
import { divide, remainder, squareRoot } from '../../term/float/divide.ts';
import {
  type Environment,
  type Outcome,
  RISCV,
  type RoundingMode,
  roundingTerm,
} from '../../term/float/environment.ts';
import * as float from '../../term/float/format.ts';
import { fusedMultiplyAdd, multiply } from '../../term/float/multiply.ts';
import { round } from '../../term/float/round.ts';
import type { Term } from '../../term/term.ts';
import { bitLength } from '../../term/value.ts';
import { alike, bits, type Call, chained, checkSorts, mismatch, type Operator, truth } from './call.ts';
import { ScriptError } from './scan.ts';
import { canonical, checkedWidth, type FloatSort, floatSort, REAL, ROUNDING, type Typed } from './sorts.ts';

/** In the order of `ROUNDING_MODES`. */
export const ROUNDING_NAMES: [RoundingMode, short: string, long: string][] = [
  ['rne', 'RNE', 'roundNearestTiesToEven'],
  ['rtz', 'RTZ', 'roundTowardZero'],
  ['rdn', 'RTN', 'roundTowardNegative'],
  ['rup', 'RTP', 'roundTowardPositive'],
  ['rmm', 'RNA', 'roundNearestTiesToAway'],
];

/** RISC-V never copies a NaN operand, so every NaN result is the canonical one. */
const environmentOf = (rounding: Term): Environment => ({ ...RISCV, rounding });

function operands(call: Call, count: number, most?: number): [FloatSort, Term[]] {
  const terms = alike(call, 'float', count, most);
  return [call.args[0].sort as FloatSort, terms];
}

/** The rounding mode that comes first, and the call without it. */
function rounded(call: Call): [Environment, Call] {
  const [mode, ...args] = call.args;
  if (mode?.sort !== ROUNDING) throw mismatch(call, 'a rounding mode first');
  return [environmentOf(mode.term), { ...call, args, name: `after its rounding mode, ${call.name}` }];
}

type Arithmetic = (format: float.Format, environment: Environment, ...terms: Term[]) => Outcome;

function arithmetic(count: number, op: Arithmetic): Operator {
  return (call) => {
    const [environment, rest] = rounded(call);
    const [sort, terms] = operands(rest, count);
    return { sort, term: op(sort.format, environment, ...terms).value };
  };
}

function signOperator(op: (value: Term) => Term): Operator {
  return (call) => {
    const [sort, [value]] = operands(call, 1);
    return { sort, term: t.ite(float.unpack(sort.format, value).nan, value, op(value)) };
  };
}

function relation(holds: (comparison: Comparison) => Term): Operator {
  return (call) => {
    const [{ format }, terms] = operands(call, 2, Infinity);
    return truth(t.all(chained(terms, (a, b) => holds(compare(format, a, b)))));
  };
}

function classifier(holds: (fields: float.Fields) => Term): Operator {
  return (call) => {
    const [{ format }, [value]] = operands(call, 1);
    return truth(holds(float.unpack(format, value)));
  };
}

function unspecified({ name }: Call, sort: FloatSort, width: number, index: Term): Term {
  return t.select(t.variable(`|${name} ${sort.text} ${width}`, width, index.width), index);
}

function extremum(pick: 'minimum' | 'maximum'): Operator {
  return (call) => {
    const [sort, [a, b]] = operands(call, 2);
    const [x, y] = [a, b].map((value) => float.unpack(sort.format, value));
    const eitherZero = float.signedZero(sort.format, unspecified(call, sort, 1, x.sign));
    const { value } = extreme(sort.format, RISCV, [a, b], { pick, nan: 'ignored' });
    return { sort, term: t.ite(t.all([x.zero, y.zero, t.xor(x.sign, y.sign)]), eitherZero, value) };
  };
}

function toBits(signed: boolean): Operator {
  return (call) => {
    const [environment, rest] = rounded(call);
    const [sort, [value]] = operands(rest, 1);
    const width = checkedWidth(call.indices[0], call.place);
    const result = toInteger(sort.format, environment, value, { width, signed });
    const open = unspecified(call, sort, width, t.concat(environment.rounding, value));
    return bits(t.ite(t.signBit(result.flags), open, result.value));
  };
}

function fromRatio(format: float.Format, environment: Environment, [top, bottom]: [bigint, bigint]): Term {
  if (top === 0n) return float.signedZero(format, t.FALSE);
  const magnitude = top < 0n ? -top : top;
  const shift = float.precisionOf(format) + 3 + bitLength(bottom);
  const scaled = magnitude << BigInt(shift);
  const sticky = ((scaled / bottom) << 1n) | (scaled % bottom === 0n ? 0n : 1n);
  const exponent = t.constant(64, float.biasOf(format) + bitLength(sticky) - 2 - shift);
  const significand = t.constant(bitLength(sticky), sticky);
  return round(format, environment, { sign: t.bool(top < 0n), exponent, significand }).value;
}

const indexedSort = ({ indices, place }: Call): FloatSort => floatSort(indices[0], indices[1], place);

function toFloat(call: Call): Typed {
  const sort = indexedSort(call);
  if (call.args.length === 1) {
    checkSorts(call, [bits(t.zero(sort.width)).sort]);
    return canonical(sort, call.args[0].term);
  }
  const [environment, rest] = rounded(call);
  const { sort: from, term, ratio } = rest.args[0];
  if (rest.args.length === 1 && ratio) return { sort, term: fromRatio(sort.format, environment, ratio) };
  if (from.kind !== 'float') return fromBits(call, true);
  alike(rest, 'float', 1);
  return { sort, term: convert(from.format, sort.format, environment, term).value };
}

function fromBits(call: Call, signed: boolean): Typed {
  const [sort, [environment, rest]] = [indexedSort(call), rounded(call)];
  return { sort, term: fromInteger(sort.format, environment, alike(rest, 'bits', 1)[0], signed).value };
}

function special(value: (format: float.Format, sign: Term) => Term, sign: Term): Operator {
  return (call) => {
    checkSorts(call, []);
    return { sort: indexedSort(call), term: value(indexedSort(call).format, sign) };
  };
}

export const real = (top: bigint, bottom: bigint): Typed => ({ sort: REAL, term: t.FALSE, ratio: [top, bottom] });

/** Enough arithmetic to write any rational constant. */
function ratioOperator(count: number, op: (...parts: bigint[]) => Typed | undefined): Operator {
  return ({ args, place }) => {
    const parts = args.flatMap(({ ratio }) => ratio ?? []);
    const result = args.length === count && parts.length === 2 * count && op(...parts);
    if (!result) throw new ScriptError(place, 'arithmetic on Int and Real is not supported', 'unsupported');
    return result;
  };
}

export const floatConstants: [string, Typed][] = ROUNDING_NAMES.flatMap(([mode, ...names]) =>
  names.map((name): [string, Typed] => [name, { sort: ROUNDING, term: roundingTerm(mode) }]),
);

export const floatOperators: Record<string, Operator> = {
  fp: (call) => {
    const { args } = call;
    if (args.length !== 3 || args.some(({ sort }) => sort.kind !== 'bits') || args[0].sort.width !== 1) {
      throw mismatch(call, 'a sign bit, an exponent and a fraction');
    }
    const sort = floatSort(args[1].sort.width, args[2].sort.width + 1, call.place);
    return canonical(sort, t.concatAll(args.map(({ term }) => term)));
  },
  '+zero _ _': special(float.signedZero, t.FALSE),
  '-zero _ _': special(float.signedZero, t.TRUE),
  '+oo _ _': special(float.infinity, t.FALSE),
  '-oo _ _': special(float.infinity, t.TRUE),
  'NaN _ _': special(float.quietNan, t.FALSE),
  '-': ratioOperator(1, (a, b) => real(-a, b)),
  '/': ratioOperator(2, (a, b, c, d) => (c === 0n ? undefined : c < 0n ? real(-a * d, -b * c) : real(a * d, b * c))),

  'fp.abs': signOperator(float.absolute),
  'fp.neg': signOperator(float.negate),
  'fp.add': arithmetic(2, add),
  'fp.sub': arithmetic(2, subtract),
  'fp.mul': arithmetic(2, (format, environment, a, b) => multiply(format, environment, a, b)),
  'fp.div': arithmetic(2, divide),
  'fp.fma': arithmetic(3, (format, environment, ...terms) => fusedMultiplyAdd(format, environment, terms)),
  'fp.sqrt': arithmetic(1, squareRoot),
  'fp.roundToIntegral': arithmetic(1, roundToIntegral),
  'fp.rem': (call) => {
    const [sort, [a, b]] = operands(call, 2);
    return { sort, term: remainder(sort.format, environmentOf(roundingTerm('rne')), a, b, 'nearest').value };
  },
  'fp.min': extremum('minimum'),
  'fp.max': extremum('maximum'),

  'fp.eq': relation(({ equal }) => equal),
  'fp.lt': relation(({ less }) => less),
  'fp.gt': relation(({ greater }) => greater),
  'fp.leq': relation(({ less, equal }) => t.or(less, equal)),
  'fp.geq': relation(({ greater, equal }) => t.or(greater, equal)),
  'fp.isNormal': classifier(({ normal }) => normal),
  'fp.isSubnormal': classifier(({ subnormal }) => subnormal),
  'fp.isZero': classifier(({ zero }) => zero),
  'fp.isInfinite': classifier(({ infinite }) => infinite),
  'fp.isNaN': classifier(({ nan }) => nan),
  'fp.isNegative': classifier(({ sign }) => sign),
  'fp.isPositive': classifier(({ sign, nan }) => t.not(t.or(sign, nan))),

  'to_fp _ _': toFloat,
  'to_fp_unsigned _ _': (call) => fromBits(call, false),
  'fp.to_ubv _': toBits(false),
  'fp.to_sbv _': toBits(true),
};
