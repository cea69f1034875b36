// Verilog without the formal code that Icarus Verilog cannot read. Concurrent assertions and their declarations are
// blanked, so lines keep their numbers, and each `bind` becomes the instance that it stands for.

/** True while the bench has let the design settle. An immediate assertion would otherwise fire on glitches. */
export const SETTLED = 'bitproof_replay.settled';

const TOKEN = /\/\/.*|\/\*[\s\S]*?\*\/|"(?:\\[\s\S]|[^"\\\n])*"|`define\b(?:\\\n|.)*|\\\S+|[\w$`]+|\S/g;
const SAMPLED = /^\$(past|stable|changed|rose|fell|sampled|initstate|anyconst|anyseq|allconst|allseq|global_clock)$/;
const DIRECTIVE = /^(assert|assume|cover|restrict)$/;
const DECLARATION = /^(property|sequence|clocking|covergroup)$/;
const OPENING = /^([([{]|begin|case[xz]?)$/;
const CLOSING = /^([)\]}]|end|endcase)$/;
/** After these a statement or an item must follow, so one that is dropped leaves an empty block. */
const NEEDS_BODY = /^([):*]|else|always|always_comb|initial|default)$/;

interface Token {
  text: string;
  from: number;
  to: number;
}

export interface Simulable {
  /** By file. */
  texts: Map<string, string>;
  /** The formal functions that are left, outside assertions. */
  leftOver: string[];
}

export function simulable(sources: Map<string, string>): Simulable {
  const editors = Array.from(sources, ([file, text]) => ({ file, editor: new Editor(text) }));
  for (const { editor } of editors) editor.strip();
  for (const { target, instance } of editors.flatMap(({ editor }) => editor.binds)) {
    for (const { editor } of editors) editor.addToModule(target, instance);
  }
  return {
    texts: new Map(editors.map(({ file, editor }) => [file, editor.result()])),
    leftOver: [...new Set(editors.flatMap(({ editor }) => editor.leftOver))],
  };
}

class Editor {
  readonly binds: { target: string; instance: string }[] = [];
  readonly leftOver: string[] = [];
  private readonly source: string;
  private readonly tokens: Token[];
  private readonly edits: Token[] = [];

  constructor(source: string) {
    this.source = source;
    this.tokens = Array.from(source.matchAll(TOKEN), ({ 0: text, index }) => ({
      text,
      from: index,
      to: index + text.length,
    })).filter(({ text }) => !/^\/[/*]/.test(text));
  }

  strip(): void {
    const open: string[] = [];
    for (let at = 0; at < this.tokens.length; at++) {
      const word = this.word(at);
      if (OPENING.test(word)) open.push(word);
      else if (CLOSING.test(word)) open.pop();
      else if (SAMPLED.test(word)) this.leftOver.push(word);
      else if (word.startsWith('`define')) this.macro(at);
      else if (DIRECTIVE.test(word)) at = this.directive(at, open.at(-1)?.startsWith('case') ?? false);
      else if (DECLARATION.test(word)) at = this.declaration(at);
      else if (word === 'default' && this.word(at + 1) === 'disable')
        at = this.replace(at, this.endOfStatement(at), '');
      else if (word === 'bind' && /^(;|end\w*|`.*|)$/.test(this.word(at - 1)) && /^\w/.test(this.word(at + 1)))
        at = this.bind(at);
    }
  }

  addToModule(name: string, item: string): void {
    const start = this.tokens.findIndex(({ text }, at) => text === name && this.word(at - 1) === 'module');
    const end = start < 0 ? undefined : this.tokens[this.find('endmodule', start)];
    if (end) this.edits.push({ from: end.from, to: end.from, text: `${item} ` });
  }

  result(): string {
    let position = 0;
    const parts = this.edits
      .sort((a, b) => a.from - b.from)
      .flatMap(({ from, to, text }) => {
        const kept = this.source.slice(position, from);
        position = to;
        return [kept, text];
      });
    return parts.join('') + this.source.slice(position);
  }

  private word(at: number): string {
    return this.tokens[at]?.text ?? '';
  }

  private find(word: string, from: number): number {
    let at = from;
    while (at < this.tokens.length && this.word(at) !== word) at++;
    return at;
  }

  private words(first: number, last: number): string[] {
    return this.tokens.slice(first, last + 1).map(({ text }) => text);
  }

  private span(first: number, last: number): string {
    return this.tokens
      .slice(first, last + 1)
      .map(({ text, from }, k) => (k > 0 && from === this.tokens[first + k - 1].to ? text : ` ${text}`))
      .join('');
  }

  private replace(first: number, last: number, text: string): number {
    const [{ from }, { to }] = [this.tokens[first], this.tokens[Math.min(last, this.tokens.length - 1)]];
    this.edits.push({ from, to, text: text + this.source.slice(from, to).replace(/[^\n]/g, '') });
    return last;
  }

  /** The token that closes the bracket or the block that opens here. */
  private closing(from: number): number {
    let at = from;
    for (let depth = 1; depth > 0 && at < this.tokens.length; ) {
      const word = this.word(++at);
      depth += Number(OPENING.test(word)) - Number(CLOSING.test(word));
    }
    return at;
  }

  private withLabel(end: number): number {
    return this.word(end + 1) === ':' ? end + 2 : end;
  }

  private endOfStatement(from: number): number {
    let at = from;
    while (at < this.tokens.length && this.word(at) !== ';') {
      const word = this.word(at);
      if (OPENING.test(word)) at = this.closing(at);
      if (/^(begin|case)/.test(word) && OPENING.test(word)) return this.withLabel(at);
      at++;
    }
    return at;
  }

  private macro(at: number): void {
    const { text } = this.tokens[at];
    const head = /^`define\s+\w+(\([^)]*\))?/.exec(text)?.[0];
    if (head && /\b(assert|assume|cover|restrict)\s+property\b/.test(text))
      this.replace(at, at, head.replace(/\\\n/g, ' '));
  }

  private directive(at: number, inCase: boolean): number {
    if (!/^(\(|#|property|sequence|final)$/.test(this.word(at + 1))) return at;
    const condition = this.closing(this.find('(', at));
    let last = this.word(condition + 1) === 'else' ? condition : this.endOfStatement(condition + 1);
    // After `assert (x);` an `else` belongs to an `if` around it.
    if (this.word(last + 1) === 'else' && !(last === condition + 1 && this.word(last) === ';'))
      last = this.endOfStatement(last + 2);
    const labelled = this.word(at - 1) === ':' && (!inCase || this.word(at - 3) === ':');
    const first = labelled ? at - 2 : at;
    const isKept =
      this.word(at) === 'assert' &&
      this.word(at + 1) === '(' &&
      !this.words(at, condition).some((word) => SAMPLED.test(word));
    if (isKept) return this.replace(first, last, `begin if (${SETTLED})${this.span(at, condition)}; end`);
    return this.replace(first, last, NEEDS_BODY.test(this.word(first - 1)) ? 'begin end' : '');
  }

  private declaration(at: number): number {
    const first = /^(default|global)$/.test(this.word(at - 1)) ? at - 1 : at;
    if (first < at && this.word(at + 2) === ';') return this.replace(first, at + 2, '');
    // In plain Verilog the word may be a name.
    const end = this.find(`end${this.word(at)}`, at);
    return end < this.tokens.length ? this.replace(first, this.withLabel(end), '') : at;
  }

  private bind(at: number): number {
    const last = this.endOfStatement(at);
    if (/^[:.[]$/.test(this.word(at + 2))) this.leftOver.push('bind to single instances');
    else this.binds.push({ target: this.word(at + 1), instance: this.span(at + 2, last) });
    return this.replace(at, last, '');
  }
}
