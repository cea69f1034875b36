// Real arithmetic on values that are constant once loops are unrolled, as in an `initial` block that fills a sine table.
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import type { Node } from '../slang/tree.ts';
import { conditionOf, evaluate, holds } from './expression.ts';
import type { Process } from './process.ts';

const OPERATORS: Record<string, (a: number, b: number) => number | boolean> = {
  Plus: (a) => a,
  Minus: (a) => -a,
  Add: (a, b) => a + b,
  Subtract: (a, b) => a - b,
  Multiply: (a, b) => a * b,
  Divide: (a, b) => a / b,
  Power: (a, b) => a ** b,
  Equality: (a, b) => a === b,
  Inequality: (a, b) => a !== b,
  LessThan: (a, b) => a < b,
  LessThanEqual: (a, b) => a <= b,
  GreaterThan: (a, b) => a > b,
  GreaterThanEqual: (a, b) => a >= b,
  $itor: (a) => a,
  $sin: Math.sin,
  $cos: Math.cos,
  $tan: Math.tan,
  $atan: Math.atan,
  $atan2: Math.atan2,
  $exp: Math.exp,
  $ln: Math.log,
  $log10: Math.log10,
  $pow: Math.pow,
  $sqrt: Math.sqrt,
  $floor: Math.floor,
  $ceil: Math.ceil,
};

export const isReal = ({ design }: Process, node: Node): boolean => {
  const type = design.typeOf(node);
  return type.kind === 'other' && (type.name === 'real' || type.name === 'realtime');
};

const refusal = (process: Process): Error =>
  process.unsupported('real arithmetic is supported only on constants and loop counters', undefined, 'Use integers.');

/** The value of an operator or function with real operands. A comparison gives 0 or 1. */
export function applyReal(process: Process, node: Node): number {
  const operator = OPERATORS[node.op ?? node.subroutine];
  if (!operator) throw refusal(process);
  const operands = node.arguments ?? (node.operand ? [node.operand] : [node.left, node.right]);
  const [a, b] = operands.map((operand) => realOf(process, operand));
  return Number(operator(a, b));
}

function realOf(process: Process, node: Node): number {
  const known = (term: Term): bigint => {
    if (term.op !== 'const') throw refusal(process);
    return term.value;
  };
  if (!isReal(process, node)) {
    const term = evaluate(process, node);
    return Number(process.design.typeOf(node).signed ? BigInt.asIntN(term.width, known(term)) : known(term));
  }
  if (node.constant !== undefined) return Number(node.constant);
  if (node.kind === 'Conversion') return realOf(process, node.operand);
  if (node.kind !== 'ConditionalOp') return applyReal(process, node);
  return realOf(process, known(conditionOf(process, node, holds)) ? node.left : node.right);
}

/** Rounds to the nearest integer, and away from zero at a half. */
export function roundReal(process: Process, node: Node, width: number): Term {
  const value = realOf(process, node);
  if (!Number.isFinite(value)) return process.design.netlist.unknown(width);
  return t.constant(width, Math.sign(value) * Math.round(Math.abs(value)));
}
