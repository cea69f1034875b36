// SMT-LIB text to S-expressions. Text may come in pieces, as it does from a pipe, and a command is handed over as soon
// as its last parenthesis has come. Open lists are kept on a stack of their own, so any depth is fine.

export interface Place {
  line: number;
  column: number;
}

/** A `word` is a symbol without bars, which alone can be a reserved word. `text` has no bars and no quotes. */
export interface Expression extends Place {
  kind: 'list' | 'word' | 'quoted' | 'keyword' | 'numeral' | 'decimal' | 'bits' | 'string';
  text: string;
  items: readonly Expression[];
}

/** `unsupported` input is good SMT-LIB that bitproof does not decide; an `untimely` command asks for what is not there. */
export class ScriptError extends Error {
  readonly place: Place;
  readonly kind: 'malformed' | 'unsupported' | 'untimely';

  constructor({ line, column }: Place, message: string, kind: ScriptError['kind'] = 'malformed') {
    super(message);
    this.place = { line, column };
    this.kind = kind;
  }
}

const NO_ITEMS: readonly Expression[] = [];
const BARE = /[^\s()|";]+/y;
const WORD = /^[A-Za-z~!@$%^&*_+=<>.?/-][\w~!@$%^&*+=<>.?/-]*$/;
const LITERALS: [Expression['kind'], RegExp][] = [
  ['word', WORD],
  ['numeral', /^\d+$/],
  ['bits', /^#(b[01]+|x[\da-fA-F]+)$/],
  ['keyword', /^:[\w~!@$%^&*+=<>.?/-]+$/],
  ['decimal', /^\d+\.\d+$/],
];

export class Scanner {
  private text = '';
  private at = 0;
  private line = 1;
  /** Where the line starts in `text`; negative if that was in an earlier piece. */
  private lineStart = 0;
  private readonly open: (Expression & { items: Expression[] })[] = [];
  /** The first bad token of the open command, which is read to its end so that the next one starts afresh. */
  private fault?: ScriptError;

  /** The commands that this piece completes. */
  *feed(piece: string, isLast: boolean): Generator<Expression | ScriptError> {
    this.text = this.text.slice(this.at) + piece;
    this.lineStart -= this.at;
    this.at = 0;
    for (let command = this.next(isLast); command; command = this.next(isLast)) {
      yield this.fault ?? command;
      this.fault = undefined;
    }
    if (!isLast) return;
    const rest = this.text[this.at];
    if (rest) yield new ScriptError(this.place(), `this ${rest} is never closed`);
    else if (this.open.length > 0) yield this.fault ?? new ScriptError(this.open[0], 'this ( is never closed');
  }

  private place(): Place {
    return { line: this.line, column: this.at - this.lineStart + 1 };
  }

  private next(isLast: boolean): Expression | undefined {
    const { text, open } = this;
    while (this.skipBlanks(isLast)) {
      let item: Expression | undefined;
      if (text[this.at] === '(') {
        open.push({ kind: 'list', text: '', items: [], line: this.line, column: ++this.at - this.lineStart });
        continue;
      }
      if (text[this.at] !== ')') item = this.atom(isLast);
      else {
        item = open.pop() ?? this.bad('this ) closes nothing');
        this.at++;
      }
      if (!item || open.length === 0) return item;
      open[open.length - 1].items.push(item);
    }
    return undefined;
  }

  /** False if no token follows in the text so far. */
  private skipBlanks(isLast: boolean): boolean {
    const { text } = this;
    for (; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at);
      if (code === 10) {
        this.line++;
        this.lineStart = this.at + 1;
      } else if (text[this.at] === ';') {
        const end = text.indexOf('\n', this.at);
        if (end < 0 && !isLast) return false;
        this.at = (end < 0 ? text.length : end) - 1;
      } else if (code > 32 && (code < 127 || !/\s/.test(text[this.at]))) return true;
    }
    return false;
  }

  private atom(isLast: boolean): Expression | undefined {
    const { text, at, line } = this;
    if (text[at] === '|' || text[at] === '"') return this.delimited(text[at], isLast);
    BARE.lastIndex = at;
    BARE.test(text);
    const end = BARE.lastIndex;
    if (end === text.length && !isLast) return undefined;
    const token = text.slice(at, end);
    const kind = LITERALS.find(([, pattern]) => pattern.test(token))?.[0];
    const atom = kind
      ? { kind, text: token, items: NO_ITEMS, line, column: at - this.lineStart + 1 }
      : this.bad(`'${token.slice(0, 40)}' is neither a symbol nor a literal`);
    this.at = end;
    return atom;
  }

  private delimited(mark: string, isLast: boolean): Expression | undefined {
    const { text, at } = this;
    const isString = mark === '"';
    let end = text.indexOf(mark, at + 1);
    while (isString && end >= 0 && text[end + 1] === mark) end = text.indexOf(mark, end + 2);
    if (end < 0 || (isString && end === text.length - 1 && !isLast)) return undefined;
    const inner = text.slice(at + 1, end);
    const { line, column } = this.place();
    for (let i = inner.indexOf('\n'); i >= 0; i = inner.indexOf('\n', i + 1)) {
      this.line++;
      this.lineStart = at + i + 2;
    }
    this.at = end + 1;
    const content = isString ? inner.replaceAll('""', '"') : inner;
    return { kind: isString ? 'string' : 'quoted', text: content, items: NO_ITEMS, line, column };
  }

  private bad(message: string): Expression {
    this.fault ??= new ScriptError(this.place(), message);
    return { kind: 'word', text: '', items: NO_ITEMS, ...this.place() };
  }
}

export const isSymbol = ({ kind }: Expression): boolean => kind === 'word' || kind === 'quoted';

/** The reserved word with which a list may start. */
export const headOf = ({ items }: Expression): string => (items[0]?.kind === 'word' ? items[0].text : '');

export function symbolOf(expression: Expression): string {
  if (!isSymbol(expression)) throw new ScriptError(expression, 'expected a symbol');
  return expression.text;
}

export function numberOf(expression: Expression): number {
  if (expression.kind !== 'numeral') throw new ScriptError(expression, 'expected a numeral');
  return Number(expression.text);
}

/** The items of a list that has the shape of `form`, with `length` of them if that is given. */
export function listOf(expression: Expression, form: string, length?: number): readonly Expression[] {
  const { kind, items } = expression;
  if (kind !== 'list' || items.length !== (length ?? items.length))
    throw new ScriptError(expression, `expected ${form}`);
  return items;
}

export const stringText = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** The expression on one line, with its symbols as they were written. */
export function textOf(root: Expression): string {
  let text = '';
  let gap = '';
  const stack: (Expression | undefined)[] = [root];
  while (stack.length > 0) {
    const next = stack.pop();
    if (!next) text += ')';
    else if (next.kind === 'list') {
      text += `${gap}(`;
      stack.push(undefined);
      for (const item of next.items.toReversed()) stack.push(item);
    } else if (next.kind === 'string') text += gap + stringText(next.text);
    else text += next.kind === 'quoted' ? `${gap}|${next.text}|` : gap + next.text;
    gap = next?.kind === 'list' ? '' : ' ';
  }
  return text;
}
