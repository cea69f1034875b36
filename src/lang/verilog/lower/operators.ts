// The operators of IEEE 1800 on operands that slang has already brought to their final widths.
import * as t from '../../../term/build.ts';
import { plainTruth } from '../../../term/interval.ts';
import type { Term } from '../../../term/term.ts';
import { ARITHMETIC, COMPARISONS, REDUCTIONS, shift } from '../../expr/operators.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { separateUnknowns } from './constants.ts';
import type { Process } from './process.ts';

export const UNARY: Record<string, (a: Term) => Term> = {
  Plus: (a) => a,
  Minus: t.neg,
  BitwiseNot: t.not,
  LogicalNot: t.isZero,
  BitwiseAnd: REDUCTIONS['&'],
  BitwiseOr: REDUCTIONS['|'],
  BitwiseXor: REDUCTIONS['^'],
  BitwiseNand: REDUCTIONS['~&'],
  BitwiseNor: REDUCTIONS['~|'],
  BitwiseXnor: REDUCTIONS['~^'],
};

export interface Operand {
  term: Term;
  signed: boolean;
}

type Binary = (a: Operand, b: Operand, process: Process) => Term;

const plain =
  (operator: (a: Term, b: Term, signed: boolean) => Term): Binary =>
  (a, b) =>
    operator(a.term, b.term, a.signed && b.signed);

const dividing =
  (symbol: string): Binary =>
  (a, b, { design }) =>
    unknownIf(t.isZero(b.term), ARITHMETIC[symbol](a.term, b.term, a.signed && b.signed), design.netlist);

export const BINARY: Record<string, Binary> = {
  Add: plain(t.add),
  Subtract: plain(t.sub),
  Multiply: plain(t.mul),
  Divide: dividing('/'),
  Mod: dividing('%'),
  Power: (a, b, { design }) => power(a, b, design.netlist),
  BinaryAnd: plain(t.and),
  BinaryOr: plain(t.or),
  BinaryXor: plain(t.xor),
  BinaryXnor: plain(ARITHMETIC['~^']),
  Equality: plain(t.eq),
  Inequality: plain(t.ne),
  LessThan: plain(COMPARISONS['<']),
  LessThanEqual: plain(COMPARISONS['<=']),
  GreaterThan: plain(COMPARISONS['>']),
  GreaterThanEqual: plain(COMPARISONS['>=']),
  CaseEquality: (a, b, process) => identical(a, b, process, '==='),
  CaseInequality: (a, b, process) => t.not(identical(a, b, process, '!==')),
  WildcardEquality: (a, b, { design }) => matchesPattern(a.term, b.term, design.netlist),
  WildcardInequality: (a, b, { design }) => t.not(matchesPattern(a.term, b.term, design.netlist)),
  LogicalEquivalence: (a, b) => t.eq(t.nonZero(a.term), t.nonZero(b.term)),
  LogicalShiftLeft: (a, b) => shift('shl', a.term, b.term),
  ArithmeticShiftLeft: (a, b) => shift('shl', a.term, b.term),
  LogicalShiftRight: (a, b) => shift('lshr', a.term, b.term),
  ArithmeticShiftRight: (a, b) => shift(a.signed ? 'ashr' : 'lshr', a.term, b.term),
};

function unknownIf(condition: Term, otherwise: Term, netlist: Netlist): Term {
  return plainTruth(condition) === false ? otherwise : t.ite(condition, netlist.unknown(otherwise.width), otherwise);
}

function power(base: Operand, exponent: Operand, netlist: Netlist): Term {
  const { width } = base.term;
  const one = t.constant(width, 1);
  const result =
    width > 2 && base.term === t.constant(width, 2)
      ? shift('shl', one, exponent.term)
      : bySquaring(base.term, exponent.term);
  if (!exponent.signed || plainTruth(t.signBit(exponent.term)) === false) return result;
  const isUnit = t.or(t.eq(base.term, one), base.signed ? t.eq(base.term, t.ones(width)) : t.FALSE);
  const reciprocal = t.ite(isUnit, t.ite(t.bit(exponent.term, 0), base.term, one), t.zero(width));
  return t.ite(t.signBit(exponent.term), unknownIf(t.isZero(base.term), reciprocal, netlist), result);
}

function bySquaring(base: Term, exponent: Term): Term {
  let [result, square] = [t.constant(base.width, 1), base];
  for (let i = 0; i < exponent.width; i++) {
    result = t.ite(t.bit(exponent, i), t.mul(result, square), result);
    square = t.mul(square, square);
  }
  return result;
}

/** The model has two values, so an operator that can tell X from them is exact only on bits that are never X. */
export function requireTwoValued(term: Term, process: Process, operator: string): void {
  if (term.op === 'const') return;
  const { design, locate } = process;
  const message = `${operator} is used on a signal that may be X or Z, which is a free value here`;
  const hint = `${operator.startsWith('$') ? 'Leave the test out' : 'Use == or !='}, or give each register that feeds it an initial value.`;
  const refusal = (): Error => process.with({ locate }, () => process.unsupported(message, operator, hint));
  design.netlist.twoValued.push({ term, refusal });
}

function identical(a: Operand, b: Operand, process: Process, operator: string): Term {
  const width = Math.max(a.term.width, b.term.width);
  const [left, right] = [a, b].map(({ term }) =>
    separateUnknowns(t.resize(term, width, a.signed && b.signed), process.design.netlist),
  );
  for (const { rest } of [left, right]) requireTwoValued(rest, process, operator);
  return left.x === right.x && left.z === right.z ? t.eq(left.rest, right.rest) : t.FALSE;
}

export function equalExcept(a: Term, b: Term, ignored: bigint): Term {
  const kept = t.constant(a.width, ~ignored);
  return t.eq(t.and(a, kept), t.and(b, kept));
}

/** Equality in which an X or Z of `pattern` matches anything. */
export function matchesPattern(value: Term, pattern: Term, netlist: Netlist): Term {
  const { x, z } = separateUnknowns(pattern, netlist);
  return equalExcept(value, pattern, x | z);
}
