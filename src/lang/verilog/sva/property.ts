// SVA's property operators.
import * as ops from '../../../temporal/operators.ts';
import type { Formula } from '../../../temporal/syntax.ts';
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import type { Node } from '../slang/tree.ts';
import { type Context, clockedBy, enter, refuse, tickOf } from './context.ts';
import { contextAfter, readCondition, readSequence, setting } from './sequence.ts';
import { type Assertion, type AssertionOf, boundsOf, type Instance, instanceIn, isSequence } from './tree.ts';

export interface PropertyContext extends Context {
  /** Whether a sequence that stands as a property must match. It must in a cover, and need not elsewhere. */
  strong: boolean;
  /** Takes the condition of a `disable iff`, which the language allows only around the whole property. */
  disable(condition: Term): void;
}

export function readProperty(node: Assertion, context: PropertyContext): Formula {
  if (isSequence(node)) return ops.matches(readSequence(node, context), context.strong);
  switch (node.kind) {
    case 'Simple':
      return readInstance(instanceIn(node.expr) as Instance, context);
    case 'StrongWeak':
      return ops.matches(readSequence(node.expr, context), node.strength === 'strong');
    case 'Unary':
      return readUnary(node, context);
    case 'Binary':
      return readBinary(node, context);
    case 'Clocking':
      return underClock(node.expr, context, clockedBy(context, node.clocking));
    case 'Abort': {
      const condition = readCondition(node.condition, context);
      const formula = readProperty(node.expr, context);
      return { op: 'abort', accept: node.action === 'accept', synchronous: node.isSync, condition, formula };
    }
    case 'Conditional':
      tickOf(context);
      return ops.ifElse(
        readCondition(node.condition, context),
        readProperty(node.if, context),
        node.else && readProperty(node.else, context),
      );
    case 'Case':
      return readCase(node, context);
    case 'DisableIff': {
      const formula = readProperty(node.expr, context);
      context.disable(readDisable(node.condition, context));
      return formula;
    }
    default:
      return refuse(context, 'this property has an error', 'Check it with a simulator.');
  }
}

/** Like any condition, but its operands explain no failure. */
export function readDisable(condition: Node, context: Context): Term {
  return readCondition(condition, { ...context, found: { ...context.found, operands: [] } });
}

/** `node` under the clock of `inner`. */
function underClock(node: Assertion, outer: PropertyContext, inner: Context): Formula {
  const formula = readProperty(node, { ...outer, clock: inner.clock });
  return inner.clock === outer.clock ? formula : { op: 'clocked', tick: tickOf(inner), formula };
}

function readInstance(instance: Instance, context: PropertyContext): Formula {
  const { context: inside, initial } = enter(instance, context);
  const formula = underClock(instance.body, context, inside);
  return initial.length > 0 ? ops.followedBy(setting(initial), formula) : formula;
}

function readUnary({ op, expr, min, max = min }: AssertionOf<'Unary'>, context: PropertyContext): Formula {
  if (op === 'Not') return ops.not(readProperty(expr, context));
  tickOf(context);
  const formula = readProperty(expr, context);
  const strong = op.startsWith('S');
  if (op.endsWith('NextTime')) return ops.next(formula, min ?? 1, strong);
  const bounds = boundsOf({ min: min ?? 0, max: max ?? '$' });
  return (op.endsWith('Always') ? ops.always : ops.eventually)(formula, ...bounds, strong);
}

function readBinary({ op, left, right }: AssertionOf<'Binary'>, context: PropertyContext): Formula {
  if (op.includes('Overlapped')) {
    const antecedent = readSequence(left, context);
    const sequence = op.startsWith('Non') ? ops.stepAfter(antecedent) : antecedent;
    const consequent = underClock(right, context, contextAfter(left, context));
    return (op.endsWith('Implication') ? ops.implication : ops.followedBy)(sequence, consequent);
  }
  if (op.includes('Until')) tickOf(context);
  const [a, b] = [readProperty(left, context), readProperty(right, context)];
  if (op === 'And') return ops.and(a, b);
  if (op === 'Or') return ops.or(a, b);
  if (op === 'Iff') return ops.iff(a, b);
  if (op === 'Implies') return { op: 'implies', left: a, right: b };
  if (op.includes('Until')) return ops.until(a, b, op.startsWith('S'), op.endsWith('With'));
  return refuse(context, `'${op.toLowerCase()}' needs sequences`, 'Use only sequence operators in its operands.');
}

function readCase({ expr, items, defaultCase }: AssertionOf<'Case'>, context: PropertyContext): Formula {
  tickOf(context);
  const arms: Formula[] = [];
  let unmatched = t.TRUE;
  for (const { expressions, body } of items) {
    const selected = t.any(expressions.map((item) => readCondition(caseEquality(expr, item), context)));
    arms.push(ops.provided(t.and(unmatched, selected), readProperty(body, context)));
    unmatched = t.and(unmatched, t.not(selected));
  }
  if (defaultCase) arms.push(ops.provided(unmatched, readProperty(defaultCase, context)));
  return { op: 'and', parts: arms };
}

function caseEquality(left: Node, right: Node): Node {
  return { kind: 'BinaryOp', op: 'CaseEquality', type: 'bit', left, right } as Node;
}
