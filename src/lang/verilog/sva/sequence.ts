// SVA's sequences, and the conditions at their leaves.
import * as ops from '../../../temporal/operators.ts';
import type { Sequence } from '../../../temporal/syntax.ts';
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { type Node, visit } from '../slang/tree.ts';
import { type Assignment, assignmentsOf, type Context, clockedBy, clockOf, enter, refuse, tickOf } from './context.ts';
import { type Assertion, type AssertionOf, boundsOf, instanceIn, type Repetition } from './tree.ts';

/** True where the sampled value of the expression is true. */
export function readCondition(expression: Node, context: Context): Term {
  const { site, bound, found } = context;
  bindEndpoints(expression, context);
  const clock = clockOf(context);
  for (const operand of site.operands(expression, clock, bound)) {
    if (!found.operands.some(({ text }) => text === operand.text)) found.operands.push(operand);
  }
  return site.sampled(site.holds(expression, clock, bound));
}

function bindEndpoints(expression: Node, context: Context): void {
  const { bound, found } = context;
  visit(expression, (node) => {
    if (node.kind !== 'Call' || !['triggered', 'matched'].includes(node.subroutine) || !node.arguments) return true;
    if (node.subroutine === 'matched') {
      refuse(context, "'.matched' is not supported", "Use '.triggered', or join the two sequences with ##1.");
    }
    const sequence = readSequence({ kind: 'Simple', expr: node.arguments[0] }, context);
    const variable = t.variable(`$triggered.${found.endpoints.length}`, 1);
    found.endpoints.push({ variable, sequence: { op: 'clocked', tick: tickOf(context), sequence } });
    bound.set(node, variable);
    return false;
  });
}

export function readSequence(node: Assertion, context: Context): Sequence {
  switch (node.kind) {
    case 'Simple':
      return readSimple(node, context);
    case 'SequenceConcat': {
      const [first, ...rest] = node.elements;
      if (first.max !== 0) tickOf(context);
      return rest.reduce(
        (left, element) => ops.delay(left, ...boundsOf(element), readSequence(element.sequence, context)),
        ops.delayed(...boundsOf(first), readSequence(first.sequence, context)),
      );
    }
    case 'SequenceWithMatch':
      return repeated(withMatchItems(readSequence(node.expr, context), node.matchItems, context), node.repetition);
    case 'FirstMatch':
      return withMatchItems({ op: 'firstMatch', sequence: readSequence(node.seq, context) }, node.matchItems, context);
    case 'Binary':
      return readBinary(node, context);
    case 'Clocking':
      return underClock(node.expr, clockedBy(context, node.clocking));
    default:
      return refuse(context, 'a property stands where a sequence must', 'Use only sequence operators here.');
  }
}

function underClock(node: Assertion, context: Context): Sequence {
  const sequence = readSequence(node, context);
  return { op: 'clocked', tick: tickOf(context), sequence };
}

function readSimple({ expr, repetition }: AssertionOf<'Simple'>, context: Context): Sequence {
  const instance = instanceIn(expr);
  if (instance) {
    const { context: inside, initial } = enter(instance, context);
    const body =
      inside.clock === context.clock ? readSequence(instance.body, inside) : underClock(instance.body, inside);
    return repeated(initial.length > 0 ? ops.delay(setting(initial), 0, 0, body) : body, repetition);
  }
  tickOf(context);
  const condition = readCondition(expr, context);
  if (repetition?.kind === 'GoTo') return ops.goTo(condition, ...boundsOf(repetition));
  if (repetition?.kind === 'Nonconsecutive') return ops.nonconsecutive(condition, ...boundsOf(repetition));
  return repeated(ops.bool(condition), repetition);
}

function repeated(sequence: Sequence, repetition: Repetition | undefined): Sequence {
  return repetition ? ops.repeat(sequence, ...boundsOf(repetition)) : sequence;
}

/** Makes the assignments at each match of `sequence`, or else at once. */
export function setting(assignments: Assignment[], sequence: Sequence = ops.bool(t.TRUE)): Sequence {
  return assignments.reduce<Sequence>(
    (inner, assignment) => ({ op: 'assign', sequence: inner, ...assignment }),
    sequence,
  );
}

function withMatchItems(sequence: Sequence, items: Node[], context: Context): Sequence {
  const assignments = items.flatMap((item) => assignmentsOf(item, context));
  return setting(assignments, sequence);
}

function readBinary(node: AssertionOf<'Binary'>, context: Context): Sequence {
  const [left, right] = [readSequence(node.left, context), readSequence(node.right, context)];
  switch (node.op) {
    case 'Or':
      return { op: 'either', left, right };
    case 'And':
      return { op: 'both', left, right };
    case 'Intersect':
      return { op: 'intersect', left, right };
    case 'Within':
      return ops.within(left, right);
    case 'Throughout':
      return { op: 'intersect', left: ops.repeat(left, 0, Infinity), right };
    default:
      return refuse(context, 'a property stands where a sequence must', 'Use only sequence operators here.');
  }
}

/** A clock that changes within a chain of delays also applies to what follows the chain. */
export function contextAfter(node: Assertion, context: Context): Context {
  const last = node.kind === 'SequenceConcat' ? node.elements.at(-1)?.sequence : undefined;
  return last?.kind === 'Clocking' ? contextAfter(last.expr, clockedBy(context, last.clocking)) : context;
}
