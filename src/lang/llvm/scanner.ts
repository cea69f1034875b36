// The tokens of one line of LLVM IR. A name keeps its sigil and a string its quotes, so a token is just its text.
import { Unsupported } from './ir.ts';

const QUOTE = 34;
const SEMICOLON = 59;
const SPACE = 32;

const punctuation = new Uint8Array(128);
for (const character of '()[]{}<>,=*:|') punctuation[character.charCodeAt(0)] = 1;

const closers: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

export class Scanner {
  /** The token under the cursor; empty at the end. */
  token = '';
  private readonly text: string;
  private position = 0;

  constructor(text: string) {
    this.text = text;
    this.next();
  }

  /** Returns the token under the cursor, and moves on. */
  next(): string {
    const { text, token } = this;
    let start = this.position;
    while (text.charCodeAt(start) <= SPACE) start++;
    const end = text.charCodeAt(start) === SEMICOLON ? start : tokenEnd(text, start);
    this.token = text.slice(start, end);
    this.position = end;
    return token;
  }

  accept(token: string): boolean {
    if (this.token !== token) return false;
    this.next();
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.unexpected();
  }

  unexpected(): Unsupported {
    return new Unsupported(`the LLVM construct '${this.token}' is not supported`);
  }

  /** Items with commas between them, up to and including `closer`. */
  list<T>(closer: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.accept(closer)) {
      if (items.length > 0) this.expect(',');
      items.push(item());
    }
    return items;
  }

  /** Skips one token, or a whole bracket with what it holds. */
  skip(): void {
    if (this.token === '') throw this.unexpected();
    const closer = closers[this.next()];
    if (typeof closer === 'string') while (!this.accept(closer)) this.skip();
  }

  /** The text from the cursor on. */
  rest(): string {
    return this.text.slice(this.position - this.token.length);
  }
}

function tokenEnd(text: string, start: number): number {
  if (punctuation[text.charCodeAt(start)]) return start + 1;
  for (let end = start; end < text.length; end++) {
    const code = text.charCodeAt(end);
    if (code === QUOTE) return text.indexOf('"', end + 1) + 1 || text.length;
    if (code <= SPACE || punctuation[code]) return end;
  }
  return text.length;
}

/** The bytes between the quotes of a token. */
export function unquote(token: string): string {
  return token
    .slice(token.indexOf('"') + 1, -1)
    .replace(/\\(\\|[0-9A-F]{2})/gi, (_, code) => (code === '\\' ? code : String.fromCharCode(parseInt(code, 16))));
}

/** A name without its sigil. The byte 1 in front of a name only tells the back end not to decorate it. */
export function nameOf(token: string): string {
  return token[1] === '"' ? unquote(token).replace('\x01', '') : token.slice(1);
}
