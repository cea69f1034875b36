// The floating-point operations by name. An instruction, its intrinsic, its constrained intrinsic and its function in
// the C library share one row.
import * as t from '../../term/build.ts';
import { add, subtract } from '../../term/float/add.ts';
import { compare, extreme } from '../../term/float/compare.ts';
import {
  convert,
  exponentOf,
  fromInteger,
  neighbour,
  roundToIntegral,
  scale,
  toInteger,
} from '../../term/float/convert.ts';
import { divide, remainder, squareRoot } from '../../term/float/divide.ts';
import {
  type Environment,
  type Outcome,
  outcome,
  type RoundingMode,
  roundingTerm,
} from '../../term/float/environment.ts';
import { absolute, type Format, negate, unpack, withSign } from '../../term/float/format.ts';
import { fusedMultiplyAdd, multiply } from '../../term/float/multiply.ts';
import type { Term } from '../../term/term.ts';
import type { FloatCall } from './float.ts';

/** `format` is that of the first operand, or of the result if that operand is an integer. */
type Build = (format: Format, environment: Environment, operands: Term[], call: FloatCall) => Outcome;

/** The kinds of the operands and, after the colon, of the result: `f` for a float and `i` for an integer. */
type Row = [signature: string, build: Build];

const binary = (operate: typeof add): Row => ['ff:f', (format, env, [a, b]) => operate(format, env, a, b)];

const inMode = (environment: Environment, mode?: RoundingMode): Environment =>
  mode ? { ...environment, rounding: roundingTerm(mode) } : environment;

const neverInexact = ({ value, flags }: Outcome): Outcome => ({
  value,
  flags: t.and(flags, t.constant(flags.width, -2)),
});

const integral = (mode?: RoundingMode): Row => [
  'f:f',
  (format, env, [a]) => neverInexact(roundToIntegral(format, inMode(env, mode), a)),
];

const integer = (signed: boolean, mode?: RoundingMode): Row => [
  'f:i',
  (format, env, [a], { result }) => toInteger(format, inMode(env, mode), a, { width: result.width, signed }),
];

const saturating = (signed: boolean): Row => [
  'f:i',
  (format, env, [a], { result: { width } }) => {
    const { value } = toInteger(format, inMode(env, 'rtz'), a, { width, signed });
    return outcome(t.ite(unpack(format, a).nan, t.zero(width), value));
  },
];

const nearestInteger: Row = ['f:i', (...args) => neverInexact(integer(true, 'rmm')[1](...args))];

const pick = (options: Parameters<typeof extreme>[3]): Row => [
  'ff:f',
  (format, env, operands) => extreme(format, env, operands, options),
];

const resized: Row = ['f:f', (from, env, [a], { result }) => convert(from, result.format ?? from, env, a)];

const comparison = (signals: (predicate: string) => boolean): Row => [
  'ff:i',
  (format, _, [a, b], { metadata: [predicate] }) => {
    const { less, equal, greater, unordered, signalling } = compare(format, a, b);
    const relations: Record<string, Term[]> = {
      eq: [equal],
      lt: [less],
      le: [less, equal],
      gt: [greater],
      ge: [greater, equal],
      ne: [less, greater],
      rd: [t.not(unordered)],
      rue: [t.TRUE],
    };
    const holds = t.or(t.any(relations[predicate.slice(1)] ?? []), predicate[0] === 'u' ? unordered : t.FALSE);
    return outcome(holds, { invalid: signals(predicate) ? unordered : signalling });
  },
];

/** The bits of the mask run from the NaNs, through negative infinity and the zeros, to positive infinity. */
function inClass(format: Format, value: Term, mask: Term): Term {
  const x = unpack(format, value);
  const outwards = [x.zero, x.subnormal, x.normal, x.infinite];
  const classes = [
    x.signalling,
    t.and(x.nan, t.not(x.signalling)),
    ...outwards.map((each) => t.and(x.sign, each)).reverse(),
    ...outwards.map((each) => t.and(t.not(x.sign), each)),
  ];
  return t.any(classes.map((each, index) => t.and(each, t.bit(mask, index))));
}

const rows: Record<string, Row> = {
  fadd: binary(add),
  fsub: binary(subtract),
  fmul: binary(multiply),
  fdiv: binary(divide),
  'frem fmod': binary((format, env, a, b) => remainder(format, env, a, b, 'truncated')),
  remainder: binary((format, env, a, b) => remainder(format, env, a, b, 'nearest')),
  sqrt: ['f:f', (format, env, [a]) => squareRoot(format, env, a)],
  'fma fmuladd': ['fff:f', (format, env, operands) => fusedMultiplyAdd(format, env, operands)],
  'ldexp scalbn scalbln': ['fi:f', (format, env, [a, power]) => scale(format, env, a, power)],
  fneg: ['f:f', (_, __, [a]) => outcome(negate(a))],
  fabs: ['f:f', (_, __, [a]) => outcome(absolute(a))],
  copysign: ['ff:f', (_, __, [a, b]) => outcome(withSign(a, t.signBit(b)))],
  'minnum minimumnum fmin': pick({ pick: 'minimum', nan: 'ignored' }),
  'maxnum maximumnum fmax': pick({ pick: 'maximum', nan: 'ignored' }),
  minimum: pick({ pick: 'minimum', nan: 'wins' }),
  maximum: pick({ pick: 'maximum', nan: 'wins' }),
  floor: integral('rdn'),
  ceil: integral('rup'),
  trunc: integral('rtz'),
  round: integral('rmm'),
  roundeven: integral('rne'),
  nearbyint: integral(),
  rint: ['f:f', (format, env, [a]) => roundToIntegral(format, env, a)],
  'fpext fptrunc canonicalize': resized,
  fptosi: integer(true, 'rtz'),
  fptoui: integer(false, 'rtz'),
  'fptosi.sat': saturating(true),
  'fptoui.sat': saturating(false),
  'lrint llrint': integer(true),
  'lround llround': nearestInteger,
  sitofp: ['i:f', (format, env, [a]) => fromInteger(format, env, a, true)],
  uitofp: ['i:f', (format, env, [a]) => fromInteger(format, env, a, false)],
  // Where flags are not strict, Clang writes C's `<` and `==` alike as `fcmp`. Only the first signals on a quiet NaN.
  fcmp: comparison((predicate) => /^o[lg]/.test(predicate)),
  'constrained.fcmp': comparison(() => false),
  fcmps: comparison(() => true),
  __bitproof_exponent: [
    'f:i',
    (format, _, [a], { result }) => outcome(t.resize(exponentOf(format, a), result.width, true)),
  ],
  __bitproof_next: ['fi:f', (format, _, [a, upwards]) => neighbour(format, a, t.nonZero(upwards))],
  'is.fpclass': ['fi:i', (format, _, [a, mask]) => outcome(inClass(format, a, mask))],
};

const operations = new Map(Object.entries(rows).flatMap(([names, row]) => names.split(' ').map((name) => [name, row])));

/** The rows that a name may stand for: `sqrt` for `sqrtf` and for `llvm.experimental.constrained.sqrt.f32`. */
function stemsOf(name: string): string[] {
  if (!name.startsWith('llvm.')) return [name, name.replace(/[fl]$/, '')];
  const stem = name.replace(/^llvm\.(experimental\.)?/, '').replace(/(\.(i|b?f)\d+)+$/, '');
  return [stem, stem.replace(/^constrained\./, '')];
}

/** Undefined unless both the name and the kinds of the operands and the result are those of a row. */
export function operationNamed(call: FloatCall): ((environment: Environment) => Outcome) | undefined {
  const { args, result } = call;
  const format = args[0]?.format ?? result.format;
  const row = stemsOf(call.name)
    .map((stem) => operations.get(stem))
    .find(Boolean);
  const kind = (operand: { format?: Format }): string => (operand.format ? 'f' : 'i');
  if (!format || row?.[0] !== `${args.map(kind).join('')}:${kind(result)}`) return undefined;
  const operands = args.map(({ value }) => value);
  return (environment) => row[1](format, environment, operands, call);
}
