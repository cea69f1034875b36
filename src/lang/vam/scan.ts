// VAM text to S-expressions. Operators such as `[..]` and `|` are plain atoms here, which they are not in SMT-LIB.
import { inputError } from '../../base/diagnostic.ts';
import { checkLimit } from '../../base/limits.ts';
import type { Location } from '../../base/location.ts';

export interface Form {
  kind: 'list' | 'atom' | 'string';
  /** Of a string, without its quotes. */
  text: string;
  items: Form[];
  location: Required<Location>;
}

const TOKEN = /\s+|;.*|[()]|"[^"]*"?|[^\s()";]+/g;

export function scan(source: string, file: string): Form {
  const top: Form = { kind: 'list', text: '', items: [], location: { file, line: 1, column: 1 } };
  const open = [top];
  let [line, lineStart] = [1, 0];
  for (const { 0: text, index } of source.matchAll(TOKEN)) {
    const location = { file, line, column: index - lineStart + 1 };
    const add = (kind: Form['kind'], content: string): Form => {
      const form = { kind, text: content, items: [], location };
      open[open.length - 1].items.push(form);
      return form;
    };
    if (text === '(') checkLimit('nesting', open.push(add('list', '')) - 1, location);
    else if (text === ')') {
      if (open.pop() === top) throw inputError('this ) closes nothing', location);
    } else if (text[0] === '"') {
      if (text.length < 2 || !text.endsWith('"')) throw inputError('this string is never closed', location);
      add('string', text.slice(1, -1));
    } else if (!/^[\s;]/.test(text)) add('atom', text);
    if (text.includes('\n'))
      [line, lineStart] = [line + text.split('\n').length - 1, index + text.lastIndexOf('\n') + 1];
  }
  if (open.length > 1) throw inputError('this ( is never closed', open[open.length - 1].location);
  const [model = top, extra] = top.items;
  if (headOf(model) !== 'model') throw inputError('expected (model NAME ...)', model.location);
  if (extra) throw inputError('this lies outside the model', extra.location, 'Look for a surplus ) before it.');
  return model;
}

export const headOf = ({ items }: Form): string => (items[0]?.kind === 'atom' ? items[0].text : '');

/** Decimal, or hexadecimal or binary as C or SMT-LIB writes them. */
export function integerOf({ text }: Form): bigint | undefined {
  return /^(-?\d+|[0#]x[\da-f]+|[0#]b[01]+)$/i.test(text) ? BigInt(text.replace('#', '0')) : undefined;
}

export function countOf(form: Form, what: string, least: number): number {
  const value = integerOf(form);
  if (value !== undefined && value >= least) return Number(value);
  throw inputError(`expected ${what}, a whole number from ${least} up`, form.location);
}

export function widthOf(form: Form): number {
  const width = countOf(form, 'a width', 1);
  checkLimit('width', width, form.location);
  return width;
}

/** What follows the head of a list of this `shape`. */
export function argumentsOf(form: Form, shape: string, least: number, most: number = least): Form[] {
  const args = form.items.slice(1);
  if (args.length < least || args.length > most) throw inputError(`expected ${shape}`, form.location);
  return args;
}
