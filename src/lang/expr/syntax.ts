// The tree of an expression as it was written, and errors that point into its text.
import { inputError, type UserError, usageError } from '../../base/diagnostic.ts';
import type { Location } from '../../base/location.ts';

/** Text to parse. `origin` is the flag that carried it, such as `--assume`, or the file that holds it. */
export interface Source {
  text: string;
  origin: { flag: string } | { file: string };
}

export interface Span {
  source: Source;
  start: number;
  end: number;
}

export interface IntegerLiteral {
  kind: 'integer';
  value: bigint;
  /** Set for a sized Verilog literal and for a string of bits. */
  width?: number;
  decimal: boolean;
  unsigned: boolean;
  /** How many times C's suffix `l` is there. */
  longs: number;
}

export type Literal = IntegerLiteral | { kind: 'real'; value: number; single: boolean };

export type Expr = Span &
  (
    | Literal
    | { kind: 'name'; name: string }
    | { kind: 'member'; object: Expr; name: string }
    | { kind: 'index'; object: Expr; index: Expr }
    | { kind: 'slice'; object: Expr; mode: ':' | '+:' | '-:'; left: Expr; right: Expr }
    | { kind: 'unary'; op: string; operand: Expr }
    | { kind: 'binary'; op: string; left: Expr; right: Expr }
    | { kind: 'conditional'; condition: Expr; whenTrue: Expr; whenFalse: Expr }
    | { kind: 'cast'; type: string; operand: Expr }
    | { kind: 'call'; name: string; args: Expr[] }
    | { kind: 'concat'; parts: Expr[]; times?: Expr }
  );

export type ExprOf<Kind extends Expr['kind']> = Extract<Expr, { kind: Kind }>;

export function textOf({ source, start, end }: Span): string {
  return source.text
    .slice(start, end)
    .replace(/\/\/.*/g, '')
    .replace(/\s+/g, ' ');
}

export function locationOf({ source: { text, origin }, start }: Span): Location | undefined {
  if (!('file' in origin)) return undefined;
  const lines = text.slice(0, start).split('\n');
  return { file: origin.file, line: lines.length, column: lines[lines.length - 1].length + 1 };
}

/** An error that quotes the line with a caret under `span`. It is a usage error if the text came from a flag. */
export function errorAt(span: Span, message: string, hint?: string): UserError {
  const { text, origin } = span.source;
  const lineStart = text.slice(0, span.start).lastIndexOf('\n') + 1;
  const [line] = text.slice(lineStart).replaceAll('\t', ' ').split('\n', 1);
  const column = span.start - lineStart;
  const caret = ' '.repeat(column) + '^'.padEnd(Math.min(span.end - span.start, line.length - column), '~');
  const quoted = [line, caret, ...(hint ? [hint] : [])].join('\n  ');
  if ('flag' in origin) return usageError(`${origin.flag}: ${message}`, quoted);
  return inputError(message, locationOf(span), quoted);
}
