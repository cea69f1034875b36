// A PSL expression as a formula.
import type { Operand } from '../../model/system.ts';
import * as ops from '../../temporal/operators.ts';
import type { Formula, Sequence } from '../../temporal/syntax.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { lowerCondition, lowerConstant, operandsOf } from '../expr/lower.ts';
import type { SignalScope } from '../expr/signals.ts';
import { type Expr, type ExprOf, errorAt } from '../expr/syntax.ts';
import { isSequence, isTemporal } from './grammar.ts';

export interface Context {
  scope: SignalScope;
  /** The fewest cycles from the start of the attempt to the expression at hand. */
  offset: number;
  /** What the leaves have turned out to need: the values to show, and the cycles that `prev` reads before the start. */
  found: { operands: Operand[]; history: number };
}

const MOST_INSTANCES = 4096;

const later = (context: Context, cycles: number): Context => ({ ...context, offset: context.offset + cycles });

function lowerLeaf(expr: Expr, { scope, offset, found }: Context): Term {
  if (isTemporal(expr)) throw errorAt(expr, 'this must be a condition on one cycle');
  const { result, history } = scope.measure(() => lowerCondition(expr, scope));
  found.history = Math.max(found.history, history - offset);
  for (const operand of operandsOf(expr, scope)) {
    if (!found.operands.some(({ value }) => value === operand.value)) found.operands.push(operand);
  }
  return result;
}

/** A sequence that stands as a formula is weak unless `strong` says otherwise. */
export function lowerFormula(expr: Expr, context: Context, strong: boolean = false): Formula {
  if (expr.kind === 'binary' && (expr.op === '->' || isTemporal(expr))) return lowerBinary(expr, context);
  if (!isTemporal(expr)) return ops.holds(lowerLeaf(expr, context));
  if (isSequence(expr)) return ops.matches(lowerSequence(expr, context), strong);
  if (expr.kind === 'call') return lowerPrefix(expr, context);
  if (expr.kind === 'unary' && expr.op === '!') return ops.not(lowerFormula(expr.operand, context));
  throw errorAt(expr, 'this operator needs a value, not a temporal formula');
}

function lowerBinary(expr: ExprOf<'binary'>, context: Context): Formula {
  const { op, left, right } = expr;
  if (op === '|->' || op === '|=>' || (op === '->' && !isTemporal(left))) {
    const antecedent = lowerSequence(left, context);
    const sequence = op === '|=>' ? ops.stepAfter(antecedent) : antecedent;
    return ops.implication(sequence, lowerFormula(right, later(context, Math.max(shortest(sequence) - 1, 0))));
  }
  if (op.endsWith('abort')) {
    const [formula, condition] = [lowerFormula(left, context), lowerLeaf(right, context)];
    return { op: 'abort', accept: true, synchronous: op === 'sync_abort', condition, formula };
  }
  const [a, b] = [lowerFormula(left, context), lowerFormula(right, context)];
  const [strong, inclusive] = [op.includes('!'), op.endsWith('_')];
  if (op.startsWith('until')) return ops.until(a, b, strong, inclusive);
  if (op.startsWith('before')) return ops.until(ops.not(b), a, strong, !inclusive);
  if (op === '->') return { op: 'implies', left: a, right: b };
  if (op === '<->') return ops.iff(a, b);
  if (op === '&&') return ops.and(a, b);
  if (op === '||') return ops.or(a, b);
  const hint = isSequence(expr)
    ? 'Put braces around the sequence.'
    : 'Put the whole comparison inside the parentheses.';
  throw errorAt(expr, `'${op}' cannot join temporal formulas`, hint);
}

function lowerRange(bounds: Expr[], whenAbsent: [number, number], { scope }: Context): [min: number, max: number] {
  if (bounds.length === 0) return whenAbsent;
  const [min, max = min] = bounds.map((bound) =>
    bound.kind === 'name' && bound.name === 'inf' ? Infinity : lowerConstant(bound, scope),
  );
  if (min < 0 || min > max || min === Infinity) throw errorAt(bounds[0], 'a range must rise, from zero or more');
  return [min, max];
}

function lowerPrefix({ name, args: [operand, ...rest] }: ExprOf<'call'>, context: Context): Formula {
  const strong = name.endsWith('!');
  switch (name) {
    case '!':
      return ops.matches(lowerSequence(operand, context), true);
    case 'always':
      return ops.always(lowerFormula(operand, context));
    case 'never':
      return ops.always(ops.not(lowerFormula(operand, context, true)));
    case 'eventually!':
      return ops.eventually(lowerFormula(operand, context, true));
    case 'forall':
      return lowerForall(operand, rest, context);
    case 'next_event':
    case 'next_event!': {
      const sequence = ops.goTo(lowerLeaf(rest[0], context), ...lowerRange(rest.slice(1), [1, 1], context));
      return { op: 'suffix', sequence, matches: 'every', strong, consequent: lowerFormula(operand, context) };
    }
    default: {
      const [min, max] = lowerRange(rest, [1, 1], context);
      if (min !== max && !name.includes('_'))
        throw errorAt(rest[0], "'next' takes one number", 'Use next_a or next_e.');
      const formula = lowerFormula(operand, later(context, min));
      return (name.startsWith('next_e') ? ops.eventually : ops.always)(formula, min, max, strong);
    }
  }
}

function lowerForall(body: Expr, [variable, ...bounds]: Expr[], context: Context): Formula {
  const [min, max] = lowerRange(bounds, [0, Infinity], context);
  if (variable.kind !== 'name' || max - min >= MOST_INSTANCES) {
    throw errorAt(variable, `'forall' takes a name that is not defined yet, and at most ${MOST_INSTANCES} values`);
  }
  const instances = Array.from({ length: max - min + 1 }, (_, i) => {
    const value = { term: t.constant(32, min + i), signed: true };
    const resolve = (path: string) => (path === variable.name ? value : context.scope.resolve(path));
    return lowerFormula(body, { ...context, scope: { ...context.scope, resolve } });
  });
  return { op: 'and', parts: instances };
}

function lowerSequence(expr: Expr, context: Context): Sequence {
  if (!isSequence(expr)) return ops.bool(lowerLeaf(expr, context));
  if (expr.kind === 'binary') {
    const left = lowerSequence(expr.left, context);
    const step = expr.op === ';' ? 1 : 0;
    const follows = expr.op === ';' || expr.op === ':';
    const right = lowerSequence(expr.right, follows ? later(context, Math.max(shortest(left) + step - 1, 0)) : context);
    if (follows) return ops.delay(left, step, step, right);
    if (expr.op === 'within') return ops.within(left, right);
    return { op: expr.op === '|' ? 'either' : expr.op === '&' ? 'both' : 'intersect', left, right };
  }
  const { name, args } = expr as ExprOf<'call'>;
  const [operand, ...bounds] = args;
  if (name === '{') return lowerSequence(operand, context);
  if (name === '[->') return ops.goTo(lowerLeaf(operand, context), ...lowerRange(bounds, [1, 1], context));
  if (name === '[=') return ops.nonconsecutive(lowerLeaf(operand, context), ...lowerRange(bounds, [1, 1], context));
  return ops.repeat(lowerSequence(operand, context), ...lowerRange(bounds, [name === '[+' ? 1 : 0, Infinity], context));
}

/** No match has fewer cycles. */
function shortest(sequence: Sequence): number {
  switch (sequence.op) {
    case 'bool':
      return 1;
    case 'delay':
      return Math.max(shortest(sequence.left) + sequence.min - 1 + shortest(sequence.right), 0);
    case 'repeat':
      return sequence.min * shortest(sequence.sequence);
    case 'either':
      return Math.min(shortest(sequence.left), shortest(sequence.right));
    case 'both':
    case 'intersect':
      return Math.max(shortest(sequence.left), shortest(sequence.right));
    default:
      return shortest(sequence.sequence);
  }
}
