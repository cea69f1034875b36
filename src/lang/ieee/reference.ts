// The operations of IEEE 754 as circuits with named operands, to compare a design with.
import * as t from '../../term/build.ts';
import { add, subtract } from '../../term/float/add.ts';
import { type Comparison, compare, extreme } from '../../term/float/compare.ts';
import { convert, fromInteger, roundToIntegral, toInteger } from '../../term/float/convert.ts';
import { divide, remainder, squareRoot } from '../../term/float/divide.ts';
import { type Environment, type Outcome, outcome } from '../../term/float/environment.ts';
import { type Format, widthOf } from '../../term/float/format.ts';
import { fusedMultiplyAdd, multiply, type Normalised } from '../../term/float/multiply.ts';
import type { Term } from '../../term/term.ts';
import { isFormat, type NumberType, parseReference } from './name.ts';

export interface Operation {
  operands: NumberType[];
  result: NumberType;
  build(environment: Environment, operands: Term[], normalised: Normalised): Outcome;
}

type Row = (format: Format) => Operation;

const TRUTH = { width: 1, signed: false };

function arithmetic(arity: number, build: (format: Format, ...rest: Parameters<Operation['build']>) => Outcome): Row {
  return (format) => ({ operands: new Array(arity).fill(format), result: format, build: build.bind(null, format) });
}

function predicate(holds: (order: Comparison) => Term, invalid: 'unordered' | 'signalling'): Row {
  return (format) => ({
    operands: [format, format],
    result: TRUTH,
    build: (_, [a, b]) => {
      const order = compare(format, a, b);
      return outcome(holds(order), { invalid: order[invalid] });
    },
  });
}

const rows: Record<string, Row> = {
  add: arithmetic(2, (format, env, [a, b]) => add(format, env, a, b)),
  sub: arithmetic(2, (format, env, [a, b]) => subtract(format, env, a, b)),
  mul: arithmetic(2, (format, env, [a, b], normalised) => multiply(format, env, a, b, normalised)),
  div: arithmetic(2, (format, env, [a, b]) => divide(format, env, a, b)),
  sqrt: arithmetic(1, (format, env, [a]) => squareRoot(format, env, a)),
  fma: arithmetic(3, fusedMultiplyAdd),
  rem: arithmetic(2, (format, env, [a, b]) => remainder(format, env, a, b, 'nearest')),
  rint: arithmetic(1, (format, env, [a]) => roundToIntegral(format, env, a)),
  min: arithmetic(2, (format, env, operands) => extreme(format, env, operands, { pick: 'minimum', nan: 'ignored' })),
  max: arithmetic(2, (format, env, operands) => extreme(format, env, operands, { pick: 'maximum', nan: 'ignored' })),
  eq: predicate(({ equal }) => equal, 'signalling'),
  lt: predicate(({ less }) => less, 'unordered'),
  le: predicate(({ less, equal }) => t.or(less, equal), 'unordered'),
};

function conversion(from: NumberType, to: NumberType): Operation {
  const build: Operation['build'] = (environment, [a]) => {
    if (!isFormat(from)) return fromInteger(to as Format, environment, a, from.signed);
    return isFormat(to) ? convert(from, to, environment, a) : toInteger(from, environment, a, to);
  };
  return { operands: [from], result: to, build };
}

export const bitsOf = (type: NumberType): number => (isFormat(type) ? widthOf(type) : type.width);

/** `usualFormat` is asked where the name gives none. */
export function referenceNamed(name: string, usualFormat: () => Format): Operation {
  const reference = parseReference(name, Object.keys(rows));
  if ('from' in reference) return conversion(reference.from, reference.to);
  return rows[reference.operation](reference.format ?? usualFormat());
}
