// Text to tokens: C's and Verilog's literals, names and operators.
import { limits } from '../../base/limits.ts';
import { errorAt, type IntegerLiteral, type Literal, type Source, type Span } from './syntax.ts';

export interface Token extends Span {
  kind: 'literal' | 'word' | 'symbol' | 'string' | 'end';
  text: string;
  literal?: Literal;
}

const SYMBOLS = '<<< >>> === !== <-> -> << >> <= >= == != && || ~& ~| ~^ ^~ +: -:'.split(' ');
const BLANK = /(?:\s|\/\/.*|\/\*[\s\S]*?\*\/)*/y;
const WORD = /[A-Za-z_$][\w$]*(?:::[A-Za-z_][\w$]*)*|\\\S+/y;
const VERILOG_INTEGER = /(\d[\d_]*)?'(s?)([bodh])\s*([\w?]+)/iy;
const REAL = /((?:\d+\.(?!\.)\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)(f?)/iy;
const HEX_REAL = /0x([\da-f]+)\.?([\da-f]*)p([+-]?\d+)(f?)/iy;
const C_INTEGER = /\d\w*/y;
const CHARACTER = /'(\\[nrt0\\']|[^\\'])'/y;
const STRING = /"([^"\n]*)"/y;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', 0: '\0' };
const RADIX_PREFIXES: Record<string, string> = { b: '0b', o: '0o', d: '', h: '0x' };
const WIDEST_LITERAL = limits.width.most;

/** `extraSymbols` are the operators that a language adds; the longest match wins. */
export function scan(source: Source, extraSymbols: readonly string[]): Token[] {
  const symbols = [...SYMBOLS, ...extraSymbols].sort((a, b) => b.length - a.length);
  const tokens: Token[] = [];
  for (let at = 0; ; ) {
    at += matchAt(BLANK, source.text, at)?.[0].length ?? 0;
    if (at === source.text.length) return [...tokens, { kind: 'end', text: '', source, start: at, end: at }];
    const token = tokenAt(source, at, symbols);
    tokens.push(token);
    at = token.end;
  }
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

const LITERALS: [RegExp, (match: RegExpExecArray, span: Span) => Literal | undefined][] = [
  [CHARACTER, ([, text]) => integer(BigInt((text.length > 1 ? (ESCAPES[text[1]] ?? text[1]) : text).charCodeAt(0)))],
  [VERILOG_INTEGER, verilogInteger],
  [
    HEX_REAL,
    ([, whole, part, power, f]) =>
      real(Number(BigInt(`0x${whole}${part}`)) * 16 ** -part.length * 2 ** Number(power), f),
  ],
  [REAL, ([, digits, f]) => real(Number(digits), f)],
  [C_INTEGER, cInteger],
  [STRING, ([, bits]) => (/^[01]+$/.test(bits) ? integer(BigInt(`0b${bits}`), bits.length, true) : undefined)],
];

function tokenAt(source: Source, start: number, symbols: readonly string[]): Token {
  const token = (kind: Token['kind'], text: string): Token => ({ kind, text, source, start, end: start + text.length });
  const symbol = symbols.find((text) => source.text.startsWith(text, start));
  const word = matchAt(WORD, source.text, start)?.[0];
  if (word && word.length >= (symbol?.length ?? 0)) return token('word', word);
  if (symbol) return token('symbol', symbol);
  for (const [pattern, read] of LITERALS) {
    const match = matchAt(pattern, source.text, start);
    if (!match) continue;
    const literal = read(match, token('literal', match[0]));
    return { ...token(literal ? 'literal' : 'string', match[0]), literal };
  }
  return token('symbol', source.text[start]);
}

function integer(value: bigint, width?: number, unsigned: boolean = false): IntegerLiteral {
  return { kind: 'integer', value, width, unsigned, decimal: false, longs: 0 };
}

function real(value: number, suffix: string): Literal {
  return { kind: 'real', value, single: suffix !== '' };
}

function digitsOf(text: string, span: Span): bigint {
  const digits = text.replaceAll('_', '');
  if (!/^(0b[01]+|0o[0-7]+|0x[\da-f]+|\d+)$/i.test(digits)) throw errorAt(span, 'this is not a number');
  return BigInt(digits);
}

function verilogInteger([, size, signed, radix, digits]: RegExpExecArray, span: Span): Literal {
  if (/[xz?]/i.test(digits)) throw errorAt(span, 'a number here cannot have x or z digits', 'Mask the bits instead.');
  const value = digitsOf(RADIX_PREFIXES[radix.toLowerCase()] + digits, span);
  const width = size === undefined ? undefined : Number(digitsOf(size, span));
  if (width === 0 || (width ?? 0) > WIDEST_LITERAL) throw errorAt(span, `a size is from 1 to ${WIDEST_LITERAL}`);
  if (width && value >> BigInt(width)) throw errorAt(span, `this number does not fit in ${width} bits`);
  return integer(value, width, signed === '');
}

function cInteger([text]: RegExpExecArray, span: Span): Literal {
  const suffix = /(u?l{0,2}|l{1,2}u)$/i.exec(text)?.[0].toLowerCase() ?? '';
  const digits = text.slice(0, text.length - suffix.length);
  const value = digitsOf(digits.replace(/^0(?=\d)/, '0o'), span);
  const longs = suffix.replace('u', '').length;
  return { ...integer(value, undefined, suffix.includes('u')), decimal: !/^0./.test(digits), longs };
}
