// Terms as expressions of Verilog. Every operand is unsigned and as wide as its context, so nothing is ever extended.
// A signed operation stands in braces, which shield it from that context.
import type { Syntax } from '../../../model/system/listing.ts';
import type { Op, Term } from '../../../term/term.ts';
import { mask } from '../../../term/value.ts';

export const literal = (width: number, value: bigint): string =>
  value < 10n ? `${width}'d${value}` : `${width}'h${value.toString(16)}`;

const SYMBOLS: Partial<Record<Op, string>> = {
  and: '&',
  or: '|',
  xor: '^',
  add: '+',
  sub: '-',
  mul: '*',
  shl: '<<',
  lshr: '>>',
  eq: '==',
  ult: '<',
};

const DIVISION = /^[us](div|rem)$/;

export const verilogSyntax: Omit<Syntax, 'define'> = {
  isTight: ({ op }) => /^(const|concat|extract|zext|sext|ashr|select)$/.test(op),
  named: ({ op, args }) => (op === 'extract' || op === 'sext' || DIVISION.test(op) ? args : []),
  expression(term, text) {
    const { op, width, low, args } = term;
    const [a, b, c] = args.map(text);
    if (DIVISION.test(op)) return division(term, a, b);
    switch (op) {
      case 'const':
        return literal(width, term.value);
      case 'not':
        return `~${a}`;
      case 'slt':
        return `$signed(${a}) < $signed(${b})`;
      case 'ashr':
        return `{$signed(${a}) >>> ${b}}`;
      case 'concat':
        return `{${a}, ${b}}`;
      case 'extract':
        return `${a}[${width > 1 ? `${low + width - 1}:` : ''}${low}]`;
      case 'zext':
        return `{${literal(width - args[0].width, 0n)}, ${a}}`;
      case 'sext':
        return `{{${width - args[0].width}{${args[0].width > 1 ? `${a}[${args[0].width - 1}]` : a}}}, ${a}}`;
      case 'ite':
        return `${a} ? ${b} : ${c}`;
      case 'select':
        return `${a}[${b}]`;
      default:
        return `${a} ${SYMBOLS[op]} ${b}`;
    }
  },
};

/** Verilog divides by zero to X, and SMT-LIB to a number. */
function division({ op, width, args: [, divisor] }: Term, a: string, b: string): string {
  const symbol = op.endsWith('div') ? '/' : '%';
  const result = op.startsWith('s') ? `{$signed(${a}) ${symbol} $signed(${b})}` : `${a} ${symbol} ${b}`;
  if (divisor.op === 'const' && divisor.value !== 0n) return result;
  const [zero, one, ones] = [0n, 1n, mask(width)].map((value) => literal(width, value));
  const byZero = symbol === '%' ? a : op === 'udiv' ? ones : `($signed(${a}) < $signed(${zero}) ? ${one} : ${ones})`;
  return `${b} == ${zero} ? ${byZero} : ${result}`;
}
