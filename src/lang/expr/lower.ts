// An expression's tree to a term, by the width rules of Verilog or of C.
import { suggest } from '../../base/suggest.ts';
import type { Operand } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import { isArray, isConstant, type Term } from '../../term/term.ts';
import { BIT_FUNCTIONS } from './bits.ts';
import { ARITHMETIC, COMPARISONS, CONNECTIVES, REDUCTIONS, shift } from './operators.ts';
import {
  commonFormat,
  formatOf,
  negateReal,
  REAL_FUNCTIONS,
  REAL_TYPES,
  realIsZero,
  realLiteral,
  realOperation,
  realToInteger,
  toReal,
} from './real.ts';
import type { Scope, Typed } from './scope.ts';
import { selectBits, selectElement, selectMember } from './select.ts';
import { type Expr, type ExprOf, errorAt, type IntegerLiteral, textOf } from './syntax.ts';
import { castSize, commonSize, literalSize, type Size } from './widths.ts';

/** An operand whose own size is known, but which Verilog evaluates at the size of its context. */
interface Sized extends Size {
  at(size: Size): Term;
  /** Set for a float, which has no other size than its own. */
  real?: Typed;
}

export function lowerValue(expr: Expr, scope: Scope): Typed {
  const known = resolved(expr, scope);
  if (known) return known;
  switch (expr.kind) {
    case 'name':
      if (expr.name === 'true' || expr.name === 'false') return truth(t.bool(expr.name === 'true'));
      throw unknownName(expr, expr.name, scope);
    case 'member':
      return selectMember(expr, objectOf(expr, scope));
    case 'index':
      return selectElement(expr, objectOf(expr, scope), lowerInteger(expr.index, scope), scope);
    case 'slice':
      return lowerSlice(expr, scope);
    case 'call':
      return lowerCall(expr, scope);
    case 'concat':
      return lowerConcat(expr, scope);
    case 'cast':
      return lowerCast(expr, scope);
    case 'integer':
      return lowerLiteral(expr, scope);
    case 'real':
      return realLiteral(expr.value, expr.single);
    default:
      return alone(sized(expr, scope));
  }
}

/** True where the expression is not zero. */
export function lowerCondition(expr: Expr, scope: Scope): Term {
  const value = lowerScalar(expr, scope);
  const format = formatOf(value);
  return format ? t.not(realIsZero(format, value)) : t.nonZero(value.term);
}

export function lowerConstant(expr: Expr, scope: Scope): number {
  const { term, signed } = lowerInteger(expr, scope);
  if (!isConstant(term)) throw errorAt(expr, 'this must be a constant');
  return Number(signed ? BigInt.asIntN(term.width, term.value) : term.value);
}

/** The parts that explain the value of a condition: what its comparisons compare, and what its connectives join. */
export function operandsOf(expr: Expr, scope: Scope): Operand[] {
  if (expr.kind === 'unary' && expr.op === '!') return operandsOf(expr.operand, scope);
  if (expr.kind === 'binary' && (expr.op in CONNECTIVES || expr.op in COMPARISONS)) {
    return [...operandsOf(expr.left, scope), ...operandsOf(expr.right, scope)];
  }
  const { term, type } = lowerValue(expr, { ...scope, free: undefined });
  return isConstant(term) || isArray(term) ? [] : [{ text: textOf(expr), value: term, type }];
}

const truth = (term: Term): Typed => ({ term, signed: false });

function lowerScalar(expr: Expr, scope: Scope): Typed {
  const value = lowerValue(expr, scope);
  if (isArray(value.term)) throw errorAt(expr, `'${textOf(expr)}' is a memory`, 'Select one word, as in mem[0].');
  return value;
}

function lowerInteger(expr: Expr, scope: Scope): Typed {
  const value = lowerScalar(expr, scope);
  if (formatOf(value)) throw errorAt(expr, `'${textOf(expr)}' is not an integer`);
  return value;
}

/** `a.b[2].c` as a string, if it has only names and literal indices. */
function pathOf(expr: Expr): string | undefined {
  if (expr.kind === 'name') return expr.name;
  const base = 'object' in expr ? pathOf(expr.object) : undefined;
  if (base && expr.kind === 'member') return `${base}.${expr.name}`;
  return base && expr.kind === 'index' && expr.index.kind === 'integer' ? `${base}[${expr.index.value}]` : undefined;
}

function resolved(expr: Expr, scope: Scope): Typed | undefined {
  const path = pathOf(expr);
  return path === undefined ? undefined : scope.resolve(path);
}

/** What `expr` selects from. If no part of a path is known, the error is about the path and not its first name. */
function objectOf(expr: ExprOf<'member' | 'index' | 'slice'>, scope: Scope): Typed {
  const isKnown = (part: Expr): boolean => !!resolved(part, scope) || ('object' in part && isKnown(part.object));
  const path = expr.kind === 'member' && pathOf(expr);
  if (path && !isKnown(expr.object)) throw unknownName(expr, path, scope);
  return lowerValue(expr.object, scope);
}

function unknownName(expr: Expr, name: string, scope: Scope): Error {
  return errorAt(expr, `unknown name '${name}'`, suggest(name, scope.names()));
}

function lowerLiteral(literal: IntegerLiteral, scope: Scope): Typed {
  const { width, signed } = literalSize(literal, scope);
  return { term: t.constant(width, literal.value), signed };
}

function lowerSlice(expr: ExprOf<'slice'>, scope: Scope): Typed {
  const object = objectOf(expr, scope);
  if (isArray(object.term)) throw errorAt(expr, 'a memory has no ranges', 'Select one word, as in mem[0][7:4].');
  const base = lowerInteger(expr.left, scope);
  const right = lowerConstant(expr.right, scope);
  if (expr.mode !== ':') return selectBits(expr, object, base, right, expr.mode === '+:' ? 'up' : 'down', scope);
  const ascending = !!object.range && object.range.left < object.range.right;
  const span = (lowerConstant(expr.left, scope) - right) * (ascending ? -1 : 1);
  if (span < 0) throw errorAt(expr, 'this range runs against the declared one', 'Swap its two ends.');
  return selectBits(expr, object, base, span + 1, ascending ? 'up' : 'down', scope);
}

function lowerCall(expr: ExprOf<'call'>, scope: Scope): Typed {
  const { name, args } = expr;
  const functions = new Map(Object.entries({ ...BIT_FUNCTIONS, ...REAL_FUNCTIONS, ...scope.functions }));
  const apply = functions.get(name) ?? functions.get(name.replace(/^\$/, ''));
  if (!apply) throw errorAt(expr, `unknown function '${name}'`, suggest(name, functions.keys()));
  return apply({
    args,
    arity: (least, most = least) => {
      if (args.length >= least && args.length <= most) return;
      throw errorAt(
        expr,
        `'${name}' takes ${most > least ? `${least} to ` : ''}${most} argument${most === 1 ? '' : 's'}`,
      );
    },
    value: (index, inner = scope) => lowerScalar(args[index], inner),
    constant: (index) => lowerConstant(args[index], scope),
  });
}

function lowerConcat(expr: ExprOf<'concat'>, scope: Scope): Typed {
  const once = t.concatAll(expr.parts.map((part) => lowerInteger(part, scope).term));
  const times = expr.times ? lowerConstant(expr.times, scope) : 1;
  if (times < 1 || times > 1 << 16) throw errorAt(expr, 'a replication count is from 1 to 65536');
  return { term: t.concatAll(new Array(times).fill(once)), signed: false };
}

function lowerCast({ type, operand }: ExprOf<'cast'>, scope: Scope): Typed {
  if (type in REAL_TYPES) return toReal(REAL_TYPES[type], lowerScalar(operand, scope));
  const { width, signed } = castSize(type, scope);
  if (width === 1) return truth(lowerCondition(operand, scope));
  const value = lowerScalar(operand, scope);
  const format = formatOf(value);
  return format
    ? realToInteger(format, value, { width, signed })
    : { term: t.resize(value.term, width, value.signed), signed };
}

/** C extends an operand by its own sign. Verilog extends it by the sign of the whole expression. */
function fixed(value: Typed, scope: Scope): Sized {
  const { term, signed } = value;
  const at = (size: Size): Term => t.resize(term, size.width, scope.c ? signed : size.signed);
  return { width: term.width, signed, at, real: formatOf(value) && value };
}

const alone = (operand: Sized): Typed => operand.real ?? { term: operand.at(operand), signed: operand.signed };

function formatOfEither(a: Sized, b: Sized): ReturnType<typeof commonFormat> {
  return a.real || b.real ? commonFormat(alone(a), alone(b)) : undefined;
}

function operation(size: Size, at: (size: Size) => Term, scope: Scope): Sized {
  return scope.c ? fixed({ term: at(size), signed: size.signed }, scope) : { ...size, at };
}

function sized(expr: Expr, scope: Scope): Sized {
  if (expr.kind === 'unary') return sizedUnary(expr, scope);
  if (expr.kind === 'binary') return sizedBinary(expr, scope);
  if (expr.kind !== 'conditional') return fixed(lowerScalar(expr, scope), scope);
  const condition = lowerCondition(expr.condition, scope);
  const [a, b] = [sized(expr.whenTrue, scope), sized(expr.whenFalse, scope)];
  const format = formatOfEither(a, b);
  if (format) {
    const [x, y] = [toReal(format, alone(a)), toReal(format, alone(b))];
    return fixed({ ...x, term: t.ite(condition, x.term, y.term) }, scope);
  }
  return operation(commonSize(a, b, scope), (size) => t.ite(condition, a.at(size), b.at(size)), scope);
}

function sizedUnary(expr: ExprOf<'unary'>, scope: Scope): Sized {
  const { op, operand } = expr;
  if (op === '!') return fixed(truth(t.not(lowerCondition(operand, scope))), scope);
  if (op in REDUCTIONS) {
    if (scope.c && op === '&') throw errorAt(expr, 'an expression cannot take an address');
    return fixed(truth(REDUCTIONS[op](lowerInteger(operand, scope).term)), scope);
  }
  const apply = { '-': t.neg, '~': t.not, '+': (term: Term): Term => term }[op];
  if (!apply) throw errorAt(expr, `'${op}' gives no value, so it cannot stand here`);
  const a = sized(operand, scope);
  const format = formatOfEither(a, a);
  if (format && op === '~') throw errorAt(expr, "'~' needs an integer");
  if (format) return op === '-' ? fixed(negateReal(format, alone(a)), scope) : a;
  return operation(commonSize(a, a, scope), (size) => apply(a.at(size)), scope);
}

function sizedBinary(expr: ExprOf<'binary'>, scope: Scope): Sized {
  const { op, left, right } = expr;
  if (op in CONNECTIVES) {
    return fixed(truth(CONNECTIVES[op](lowerCondition(left, scope), lowerCondition(right, scope))), scope);
  }
  const [a, b] = [sized(left, scope), sized(right, scope)];
  const format = formatOfEither(a, b);
  if (format) return fixed(realOperation(expr, format, alone(a), alone(b)), scope);
  if (/^(<<<?|>>>?)$/.test(op)) {
    const amount = alone(b).term;
    const keepsSign = op === '>>>' || scope.c !== undefined;
    const kind = (size: Size) => (op[0] === '<' ? 'shl' : keepsSign && size.signed ? 'ashr' : 'lshr');
    return operation(commonSize(a, a, scope), (size) => shift(kind(size), a.at(size), amount), scope);
  }
  const common = commonSize(a, b, scope);
  if (op in COMPARISONS) return fixed(truth(COMPARISONS[op](a.at(common), b.at(common), common.signed)), scope);
  if (!(op in ARITHMETIC)) throw errorAt(expr, `'${op}' gives no value, so it cannot stand here`);
  return operation(common, (size) => ARITHMETIC[op](a.at(size), b.at(size), size.signed), scope);
}
