// The Spear format of Babić: one declaration, equation or predicate a line, and the query is their conjunction.
import { inputError } from '../../base/diagnostic.ts';
import { readText } from '../../base/source.ts';
import * as t from '../../term/build.ts';
import type { BinaryOp, Term } from '../../term/term.ts';

export interface SpearQuery {
  assertions: Term[];
  variables: Map<string, Term>;
  /** The format leaves a division by zero undefined, so a model that has one deserves a warning. */
  divisors: { line: number; term: Term }[];
}

interface Token {
  text: string;
  fail(message: string): never;
}

/** `width` is that of the line's output. A string says what is wrong. */
type Operator = [arity: number, apply: (args: Term[], width: number) => Term | string];

const WIDEST = 64;

function alike(op: (a: Term, b: Term) => Term | string): Operator {
  return [2, ([a, b]) => (a.width === b.width ? op(a, b) : 'needs operands of one type')];
}

const arithmetic = (op: BinaryOp): Operator => alike((a, b) => t.binary(op, a, b));

function shift(op: BinaryOp): Operator {
  const apply = ([a, amount]: Term[]): Term | string => {
    if (amount.width !== 8) return 'needs an amount of type i8';
    const wide = Math.max(a.width, 8);
    return t.resize(t.binary(op, t.resize(a, wide, op === 'ashr'), t.zext(amount, wide)), a.width);
  };
  return [2, apply];
}

function extension(signed: boolean): Operator {
  return [1, ([a], width) => (width > a.width ? t.resize(a, width, signed) : 'needs an output wider than its operand')];
}

function extract([a, low, high]: Term[]): Term | string {
  if ([low, high].some(({ op, width }) => op !== 'const' || width !== 8)) return 'needs constants of type i8 as bounds';
  if (low.value >= high.value || high.value > a.width) return `needs low < high <= ${a.width}`;
  return t.extract(a, Number(high.value) - 1, Number(low.value));
}

const PREDICATES: Record<string, Operator> = {
  '&': alike(t.and),
  '|': alike(t.or),
  '^': alike(t.xor),
  '~': [1, ([a]) => t.not(a)],
  '=>': alike((a, b) => (a.width === 1 ? t.implies(a, b) : 'needs operands of type i1')),
  '=': alike(t.eq),
  '/=': alike(t.ne),
  ule: alike(t.ule),
  uge: alike((a, b) => t.ule(b, a)),
  ult: alike(t.ult),
  ugt: alike((a, b) => t.ult(b, a)),
  sle: alike(t.sle),
  sge: alike((a, b) => t.sle(b, a)),
  slt: alike(t.slt),
  sgt: alike((a, b) => t.slt(b, a)),
  ite: [
    3,
    ([c, a, b]) => (c.width === 1 && a.width === b.width ? t.ite(c, a, b) : 'needs an i1, then two of one type'),
  ],
};

const OPERATORS = new Map<string, Operator>(
  Object.entries({
    ...PREDICATES,
    '+': arithmetic('add'),
    '-': arithmetic('sub'),
    '*': arithmetic('mul'),
    '/u': arithmetic('udiv'),
    '/s': arithmetic('sdiv'),
    '%u': arithmetic('urem'),
    '%s': arithmetic('srem'),
    '<<': shift('shl'),
    '>>a': shift('ashr'),
    '>>l': shift('lshr'),
    trun: [1, ([a], width) => (width < a.width ? t.resize(a, width) : 'needs an output narrower than its operand')],
    sext: extension(true),
    zext: extension(false),
    conc: [2, ([a, b]) => (a.width + b.width <= WIDEST ? t.concat(a, b) : `gives more than ${WIDEST} bits`)],
    extr: [3, extract],
  } satisfies Record<string, Operator>),
);

/** The two halves of `something:type`. */
function typed(token: Token, form: string): [string, number] {
  const [, text, width] =
    /^([^:]+):i([1-9]\d*)$/.exec(token.text) ?? token.fail(`expected ${form}:iN, not '${token.text}'`);
  return Number(width) <= WIDEST ? [text, Number(width)] : token.fail(`the types are i1 to i${WIDEST}`);
}

function declare(token: Token, { variables }: SpearQuery): void {
  const [name, width] = typed(token, 'name');
  if (!/^[A-Za-z]\w*$/.test(name) || OPERATORS.has(name)) token.fail(`'${name}' cannot be the name of a variable`);
  if (variables.has(name)) token.fail(`'${name}' is already declared`);
  variables.set(name, t.variable(name, width));
}

function operand(token: Token, { variables }: SpearQuery): Term {
  if (/^[A-Za-z]/.test(token.text)) return variables.get(token.text) ?? token.fail(`'${token.text}' is not declared`);
  const [digits, width] = typed(token, 'number');
  return /^\d+$/.test(digits) ? t.constant(width, BigInt(digits)) : token.fail('a constant is an unsigned decimal');
}

function constrain([command, ...tokens]: Token[], line: number, query: SpearQuery): void {
  const isPredicate = command.text === 'p';
  if (tokens.length < (isPredicate ? 1 : 2)) command.fail('this line has no operator');
  const output = isPredicate ? t.TRUE : operand(tokens[0], query);
  const [op, ...operands] = tokens.slice(isPredicate ? 0 : 1);
  const [arity, apply] = OPERATORS.get(op.text) ?? op.fail(`unknown operator '${op.text}'`);
  if (isPredicate && !(op.text in PREDICATES)) op.fail(`'${op.text}' is no predicate; use a c line`);
  if (operands.length !== arity) op.fail(`'${op.text}' takes ${arity} operands, not ${operands.length}`);
  const args = operands.map((token) => operand(token, query));
  const given = apply(args, output.width);
  const result = typeof given === 'string' ? op.fail(`'${op.text}' ${given}`) : given;
  if (result.width !== output.width) op.fail(`'${op.text}' gives i${result.width} where i${output.width} is needed`);
  if (/^[/%][us]$/.test(op.text)) query.divisors.push({ line, term: args[1] });
  query.assertions.push(t.eq(output, result));
}

export function readSpear(file: string, text: string = readText(file)): SpearQuery {
  const query: SpearQuery = { assertions: [], variables: new Map(), divisors: [] };
  let hasVersion = false;
  text.split('\n').forEach((content, index) => {
    const tokens = [...content.split('#')[0].matchAll(/\S+/g)].map(
      (match): Token => ({
        text: match[0],
        fail: (message) => {
          throw inputError(message, { file, line: index + 1, column: match.index + 1 });
        },
      }),
    );
    if (tokens.length === 0) return;
    const [command, ...rest] = tokens;
    const whole = tokens.map((token) => token.text).join(' ');
    if (!hasVersion) hasVersion = whole === 'v 1.0' || command.fail("a Spear file starts with 'v 1.0'");
    else if (command.text === 'd') for (const token of rest) declare(token, query);
    else if (command.text === 'c' || command.text === 'p') constrain(tokens, index + 1, query);
    else if (!/^e [01]$/.test(whole)) command.fail("expected 'e 0', 'e 1', or a line that starts with d, c or p");
  });
  if (!hasVersion) throw inputError("a Spear file starts with 'v 1.0'", { file, line: 1, column: 1 });
  return query;
}
