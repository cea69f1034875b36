// A precedence-climbing parser (Pratt, "Top Down Operator Precedence") for C expressions with Verilog's literals and
// selects. A temporal language adds its operators through a `Grammar`, and gets them back as nodes of the same tree.
import { limits } from '../../base/limits.ts';
import { scan, type Token } from './scan.ts';
import { type Expr, errorAt, type Source, type Span } from './syntax.ts';

export interface Infix {
  /** A higher power binds tighter. */
  power: number;
  rightToLeft?: boolean;
}

export interface Grammar {
  symbols?: string[];
  infix?: Record<string, Infix>;
  /** Parses an operand that starts with a token of the language's own, or leaves the parser as it was. */
  prefix?: (parser: Parser) => Expr | undefined;
  /** Likewise for what follows an operand and is not an infix operator. */
  suffix?: (parser: Parser, left: Expr, power: number) => Expr | undefined;
}

/** The powers between `IMPLICATION` and `CONDITIONAL`, and those below, are free for temporal operators. */
export const IMPLICATION = 10;
export const CONDITIONAL = 50;
const UNARY = 70;
const DEEPEST = limits.nesting.most;

const INFIX = new Map<string, Infix>([
  ['->', { power: IMPLICATION, rightToLeft: true }],
  ['<->', { power: IMPLICATION, rightToLeft: true }],
  ...['||', '&&', '|', '^ ~^ ^~', '&', '== != === !==', '< <= > >=', '<< >> <<< >>>', '+ -', '* / %'].flatMap(
    (ops, level) => ops.split(' ').map((op): [string, Infix] => [op, { power: CONDITIONAL + 1 + level }]),
  ),
]);
const PREFIX = new Set('! ~ - + & | ^ ~& ~| ~^ ^~'.split(' '));
const TYPE_WORD = /^(signed|unsigned|char|short|int|long|bool|_Bool|float|double|u?int(8|16|32|64)_t)$/;

export function parseExpression(source: Source, grammar: Grammar = {}): Expr {
  const parser = new Parser(source, grammar);
  const expr = parser.expression();
  if (parser.peek().kind !== 'end') throw parser.unexpected('an operator');
  return expr;
}

export class Parser {
  private readonly tokens: Token[];
  private readonly grammar: Grammar;
  private position = 0;
  private depth = 0;

  constructor(source: Source, grammar: Grammar) {
    this.tokens = scan(source, grammar.symbols ?? []);
    this.grammar = grammar;
  }

  peek(ahead: number = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== 'end') this.position++;
    return token;
  }

  accept(text: string): boolean {
    if (this.peek().text !== text) return false;
    this.next();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`'${text}'`);
  }

  word(): string {
    if (this.peek().kind !== 'word') throw this.unexpected('a name');
    return this.next().text.replace(/^\\/, '');
  }

  unexpected(wanted: string): Error {
    const token = this.peek();
    const found = token.kind === 'end' ? 'the end' : `'${token.text}'`;
    return errorAt(token, `expected ${wanted}, found ${found}`, token.text === '=' ? "To compare, write '=='." : '');
  }

  /** From the start of `first` to the end of the last token taken. */
  since({ source, start }: Span): Span {
    return { source, start, end: this.tokens[this.position - 1].end };
  }

  /** An expression whose operators all bind tighter than `power`. */
  expression(power: number = 0): Expr {
    const outerDepth = this.depth;
    let left: Expr | undefined;
    for (;;) {
      // Whoever reads the tree recurses on it, so a long chain counts as much as deep nesting.
      if (++this.depth > DEEPEST)
        throw errorAt(
          this.peek(),
          `this expression is too deep: the limit on nesting is ${DEEPEST}`,
          'Split it into several.',
        );
      const longer: Expr | undefined = left ? this.extended(left, power) : this.operand();
      if (!longer) break;
      left = longer;
    }
    this.depth = outerDepth;
    return left as Expr;
  }

  private extended(left: Expr, power: number): Expr | undefined {
    const own = this.grammar.suffix?.(this, left, power);
    if (own) return own;
    const op = this.peek().text;
    if (op === '?' && power < CONDITIONAL) {
      this.next();
      const whenTrue = this.expression();
      this.expect(':');
      const whenFalse = this.expression(CONDITIONAL - 1);
      return { ...this.since(left), kind: 'conditional', condition: left, whenTrue, whenFalse };
    }
    const { infix: added = {} } = this.grammar;
    const infix = Object.hasOwn(added, op) ? added[op] : INFIX.get(op);
    if (!infix || infix.power <= power) return undefined;
    this.next();
    const right = this.expression(infix.rightToLeft ? infix.power - 1 : infix.power);
    return { ...this.since(left), kind: 'binary', op, left, right };
  }

  private operand(): Expr {
    const own = this.grammar.prefix?.(this);
    if (own) return own;
    const first = this.peek();
    if (PREFIX.has(first.text)) {
      this.next();
      const operand = this.expression(UNARY);
      return { ...this.since(first), kind: 'unary', op: first.text, operand };
    }
    const type = this.castType();
    if (!type) return this.selected(this.primary());
    const operand = this.expression(UNARY);
    return { ...this.since(first), kind: 'cast', type, operand };
  }

  private castType(): string | undefined {
    let words = 0;
    while (TYPE_WORD.test(this.peek(words + 1).text)) words++;
    if (this.peek().text !== '(' || words === 0 || this.peek(words + 1).text !== ')') return undefined;
    const tokens = Array.from({ length: words + 2 }, () => this.next().text);
    return tokens.slice(1, -1).join(' ');
  }

  private primary(): Expr {
    const first = this.peek();
    if (first.literal) return { ...this.since(this.next()), ...first.literal };
    if (this.accept('(')) {
      const inner = this.expression();
      this.expect(')');
      return { ...inner, ...this.since(first) };
    }
    if (this.accept('{')) return this.concatenation(first);
    if (first.kind !== 'word') throw this.unexpected('a value');
    const name = this.word();
    if (!this.accept('(')) return { ...this.since(first), kind: 'name', name };
    const args = this.accept(')') ? [] : this.list(this.expression(), ')');
    return { ...this.since(first), kind: 'call', name, args };
  }

  /** The rest of `{a, b}` or `{n{a, b}}`, after the brace and perhaps after `head`. */
  concatenation(brace: Span, head: Expr = this.expression()): Expr {
    const times = this.accept('{') ? head : undefined;
    const parts = this.list(times ? this.expression() : head, '}');
    if (times) this.expect('}');
    return { ...this.since(brace), kind: 'concat', parts, times };
  }

  private list(head: Expr, closer: string): Expr[] {
    const items = [head];
    while (this.accept(',')) items.push(this.expression());
    this.expect(closer);
    return items;
  }

  private selected(base: Expr): Expr {
    for (let object = base; ; ) {
      if (this.accept('.')) {
        const name = this.word();
        object = { ...this.since(base), kind: 'member', object, name };
      } else if (this.accept('[')) {
        const left = this.expression();
        const mode = ([':', '+:', '-:'] as const).find((text) => this.accept(text));
        const slice = mode && ({ kind: 'slice', object, mode, left, right: this.expression() } as const);
        this.expect(']');
        object = { ...this.since(base), ...(slice ?? { kind: 'index', object, index: left }) };
      } else return object;
    }
  }
}
