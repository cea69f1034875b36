// PSL's operators, added to the expression parser with the precedence of IEEE 1850. Each prefix operator and each
// repetition becomes a call of that name, whose first argument is the operand and whose others are its bounds.
import { type Grammar, IMPLICATION, type Infix, type Parser } from '../expr/parse.ts';
import type { Expr, Span } from '../expr/syntax.ts';

const SUFFIX_IMPLICATION = IMPLICATION + 5;
const BOUNDING = IMPLICATION + 10;
const OCCURRENCE = IMPLICATION + 15;
const ABORT = IMPLICATION + 20;
const SEQUENCE = IMPLICATION + 25;
const REPETITION = IMPLICATION + 30;

const BOUNDING_OPERATORS = ['until', 'before'].flatMap((op) => [op, `${op}!`, `${op}_`, `${op}!_`]);
const REPETITIONS = ['[*', '[+', '[=', '[->'];
const NEXT = /^next(_a|_e|_event)?!?$/;

const infix = (ops: string[], entry: Infix): [string, Infix][] => ops.map((op) => [op, entry]);

const INFIX: Record<string, Infix> = Object.fromEntries([
  ...infix(['|->', '|=>'], { power: SUFFIX_IMPLICATION, rightToLeft: true }),
  ...infix(BOUNDING_OPERATORS, { power: BOUNDING, rightToLeft: true }),
  ...infix(['abort', 'async_abort', 'sync_abort'], { power: ABORT }),
  ...infix(['within'], { power: SEQUENCE + 3 }),
]);

/** After a sequence these join sequences, and bind more loosely than a repetition. */
const SEQUENCE_OPERATORS = new Map([
  ['|', SEQUENCE + 1],
  ['&', SEQUENCE + 2],
  ['&&', SEQUENCE + 2],
]);

export const PSL: Grammar = {
  symbols: [
    ...Object.keys(INFIX),
    ...REPETITIONS,
    ...['..', 'eventually!', 'next!', 'next_a!', 'next_e!', 'next_event!'],
  ],
  infix: INFIX,
  prefix,
  suffix,
};

export function isSequence(expr: Expr): boolean {
  if (expr.kind === 'call') return expr.name === '{' || REPETITIONS.includes(expr.name);
  if (expr.kind !== 'binary') return false;
  if (SEQUENCE_OPERATORS.has(expr.op)) return isSequence(expr.left) || isSequence(expr.right);
  return [';', ':', 'within'].includes(expr.op);
}

/** Whether the expression speaks of more than the present cycle and those before it. */
export function isTemporal(expr: Expr): boolean {
  if (isSequence(expr)) return true;
  if (expr.kind === 'call') return NEXT.test(expr.name) || /^(always|never|eventually!|forall|!)$/.test(expr.name);
  if (expr.kind === 'unary') return isTemporal(expr.operand);
  return expr.kind === 'binary' && (expr.op in INFIX || isTemporal(expr.left) || isTemporal(expr.right));
}

function call(parser: Parser, first: Span, name: string, args: Expr[]): Expr {
  return { ...parser.since(first), kind: 'call', name, args };
}

function prefix(parser: Parser): Expr | undefined {
  const first = parser.peek();
  const name = first.text;
  if (name === '{') return braces(parser);
  if (name === '[*' || name === '[+') return repetition(parser, { ...first, kind: 'name', name: 'true' });
  if (!NEXT.test(name) && !/^(always|never|eventually!|forall)$/.test(name)) return undefined;
  parser.next();
  if (name === 'forall') return forall(parser, first);
  if (!NEXT.test(name)) return call(parser, first, name, [parser.expression(name === 'eventually!' ? OCCURRENCE : 0)]);
  const event = name.startsWith('next_event') ? [parenthesised(parser)] : [];
  if (/^next_[ae]!?$/.test(name) && parser.peek().text !== '[') throw parser.unexpected('a range, such as [1..3]');
  const bounds = parser.accept('[') ? range(parser, ']') : [];
  const closed = event.length + bounds.length > 0 && parser.peek().text === '(';
  return call(parser, first, name, [
    closed ? parenthesised(parser) : parser.expression(OCCURRENCE),
    ...event,
    ...bounds,
  ]);
}

function parenthesised(parser: Parser): Expr {
  parser.expect('(');
  const inner = parser.expression();
  parser.expect(')');
  return inner;
}

/** No, one or two bounds, and the bracket that closes them. */
function range(parser: Parser, closer: string): Expr[] {
  if (parser.accept(closer)) return [];
  const bounds = [parser.expression()];
  if ([':', '..', 'to'].some((text) => parser.accept(text))) bounds.push(parser.expression());
  parser.expect(closer);
  return bounds;
}

/** `forall i in {0:7}: formula` */
function forall(parser: Parser, first: Span): Expr {
  const variable: Expr = { ...parser.peek(), kind: 'name', name: parser.word() };
  parser.expect('in');
  parser.expect('{');
  const bounds = range(parser, '}');
  parser.expect(':');
  return call(parser, first, 'forall', [parser.expression(), variable, ...bounds]);
}

/** A sequence, or else one of Verilog's concatenations. */
function braces(parser: Parser): Expr {
  const brace = parser.next();
  const joined = (op: string, operand: () => Expr): Expr => {
    let left = operand();
    while (parser.accept(op)) {
      const right = operand();
      left = { ...parser.since(left), kind: 'binary', op, left, right };
    }
    return left;
  };
  const inner = joined(';', () => joined(':', () => parser.expression()));
  if ([',', '{'].includes(parser.peek().text)) return parser.concatenation(brace, inner);
  parser.expect('}');
  return call(parser, brace, '{', [inner]);
}

function repetition(parser: Parser, operand: Expr): Expr {
  const name = parser.next().text;
  return call(parser, operand, name, [operand, ...range(parser, ']')]);
}

function suffix(parser: Parser, left: Expr, power: number): Expr | undefined {
  const op = parser.peek().text;
  if (REPETITIONS.includes(op)) return power < REPETITION ? repetition(parser, left) : undefined;
  if (parser.accept('!')) return call(parser, left, '!', [left]);
  const own = SEQUENCE_OPERATORS.get(op);
  if (own === undefined || own <= power || !isSequence(left)) return undefined;
  parser.next();
  const right = parser.expression(own);
  return { ...parser.since(left), kind: 'binary', op, left, right };
}
