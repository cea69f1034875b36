// The expression language of Brummayer's C32SAT: C's integer operators over undeclared variables, with => and <=>.
// It is parsed by operator precedence into postfix order, so no later step recurses on its depth.
import { inputError, type UserError } from '../../base/diagnostic.ts';
import type { Location } from '../../base/location.ts';

/** The operands of a node come before it, and the last node is the whole expression. */
export interface Node {
  kind: 'variable' | 'literal' | 'operator';
  /** For `?:`, this is `?`. */
  text: string;
  operands: Node[];
  location: Location;
}

const LEVELS = ['?', '=> <=>', '||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'];
const PRECEDENCE = new Map(LEVELS.flatMap((level, rank) => level.split(' ').map((text) => [text, rank] as const)));
const TOKEN = /\w+|<=>|=>|<<|>>|[<>=!]=|&&|\|\||\+\+|--|\n|\S/gu;
const HINT = "There are no assignments, casts, calls or unary plus; see 'bitproof expr --help'.";

/** How tightly an operator binds; a larger number is tighter. */
export function precedenceOf(text: string, arity: number): number {
  return arity === 1 ? LEVELS.length : (PRECEDENCE.get(text) as number);
}

interface Token {
  text: string;
  location: Location;
}

/** An operator that waits for its last operand. A `(`, and a `?` without its `:`, have arity 0. */
interface Waiting extends Token {
  arity: number;
}

/** The last token is empty. */
function* tokensOf(source: string, file: string): Generator<Token> {
  let [line, lineStart] = [1, 0];
  const at = (index: number): Location => ({ file, line, column: index - lineStart + 1 });
  const text = source.trimEnd();
  for (const match of text.matchAll(TOKEN)) {
    if (match[0] === '\n') [line, lineStart] = [line + 1, match.index + 1];
    else yield { text: match[0], location: at(match.index) };
  }
  yield { text: '', location: at(text.length) };
}

function unexpected({ text, location }: Token, expected: string): UserError {
  return inputError(`expected ${expected}, not ${text ? `'${text}'` : 'the end'}`, location, text ? HINT : undefined);
}

export function parseC32sat(source: string, file: string): Node[] {
  const parser = new Parser();
  let wantsOperand = true;
  for (const token of tokensOf(source, file)) {
    wantsOperand = wantsOperand ? parser.operand(token) : parser.operator(token);
  }
  return parser.nodes;
}

/** Each method takes a token, and returns whether an operand must follow. */
class Parser {
  readonly nodes: Node[] = [];
  private readonly values: Node[] = [];
  private readonly waiting: Waiting[] = [];

  operand(token: Token): boolean {
    const { text, location } = token;
    if (/^[-!~(]$/.test(text)) {
      this.waiting.push({ ...token, arity: text === '(' ? 0 : 1 });
      return true;
    }
    if (!/^\w/.test(text)) throw unexpected(token, 'a variable, a number or (');
    if (/^\d/.test(text) && !/^(0|[1-9]\d*)$/.test(text))
      throw inputError(`'${text}' is no decimal number`, location, 'Write it without a leading zero or a suffix.');
    this.emit({ kind: /^\d/.test(text) ? 'literal' : 'variable', text, operands: [], location });
    return false;
  }

  operator(token: Token): boolean {
    const { text, location } = token;
    const precedence = PRECEDENCE.get(text);
    if (precedence === undefined) return this.close(token);
    this.reduce(Math.max(precedence, 1));
    if (text === '?' && this.waiting.at(-1)?.text === '?')
      throw inputError('a ?: inside another needs parentheses', location);
    this.waiting.push({ ...token, arity: text === '?' ? 0 : 2 });
    return true;
  }

  private close(token: Token): boolean {
    const { text } = token;
    if (text !== ':' && text !== ')' && text !== '') throw unexpected(token, 'an operator');
    this.reduce(0);
    const open = this.waiting.pop();
    if (open?.text === '?' && text !== ':') throw unexpected(token, 'the : of a ?:');
    if (open?.text === '(' && text === '') throw inputError('this ( is never closed', open.location);
    if (text !== '' && open?.text !== (text === ':' ? '?' : '('))
      throw inputError(`this ${text} has no ${text === ':' ? '?' : '('}`, token.location);
    if (open?.text === '?') this.waiting.push({ ...open, arity: 3 });
    return text === ':';
  }

  /** Applies the waiting operators that bind at least this tightly. */
  private reduce(least: number): void {
    for (let top = this.waiting.at(-1); top?.arity; top = this.waiting.at(-1)) {
      const { text, arity, location } = top;
      if (precedenceOf(text, arity) < least) return;
      this.waiting.pop();
      this.emit({ kind: 'operator', text, operands: this.values.splice(-arity), location });
    }
  }

  private emit(node: Node): void {
    this.nodes.push(node);
    this.values.push(node);
  }
}
