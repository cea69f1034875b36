// Expressions of slang's tree as terms.
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { COMPARISONS } from '../../expr/operators.ts';
import { bitsAt } from '../netlist/netlist.ts';
import { addressOf, children, isName, isSelect, isStep, type Node, nameOf, textField } from '../slang/tree.ts';
import { type Type, wordOf, wordsOf } from '../slang/types.ts';
import { keyedPattern, packStream, replicate } from './aggregates.ts';
import { assignTo, INCOMING, runAssignment } from './assign.ts';
import { constantTerm, isTrue } from './constants.ts';
import type { Variable } from './design.ts';
import { declareInterfaceSignal } from './hierarchy.ts';
import { BINARY, matchesPattern, type Operand, UNARY } from './operators.ts';
import type { Process } from './process.ts';
import { applyReal, isReal, roundReal } from './real.ts';
import { type Reader, readWord, selectFrom, selectionOf, wordAt } from './select.ts';
import { callSubroutine } from './subroutine.ts';
import { callSystem, freeFunction } from './system-calls.ts';

export function evaluate(process: Process, node: Node): Term {
  const term = process.bindings?.get(node) ?? constantOf(process, node) ?? compute(process, node);
  process.observed?.set(node, term);
  return term;
}

/** The truth of the condition of an `if`, a loop or an assertion. A constant X is false there. */
export function holds(process: Process, node: Node): Term {
  return node.constant === undefined ? t.nonZero(evaluate(process, node)) : t.bool(isTrue(node.constant));
}

/** The type of a node, which must have a fixed number of bits. */
export function sizedType(process: Process, node: Node): Type {
  const type = process.design.typeOf(node);
  if (type.kind !== 'other') return type;
  const name = isName(node) ? nameOf(node.symbol) : node.subroutine && nameOf(node.subroutine);
  const message = `${name ? `'${name}'` : 'an expression'} has type ${type.name}, which is supported only in constants`;
  throw process.unsupported(message, name, 'Use a bit vector, or hide this code behind `ifndef FORMAL.');
}

export function variableOf(process: Process, node: Node): Variable {
  sizedType(process, node);
  const variable = process.design.variableAt(node.symbol);
  if (variable) return variable;
  if (!process.design.symbols.has(addressOf(node.symbol))) return declareInterfaceSignal(process, node);
  const name = nameOf(node.symbol);
  throw process.unsupported(
    `'${name}' is no signal that can be used here`,
    name,
    'Use a variable or a net outside any black box.',
  );
}

function constantOf({ design }: Process, node: Node): Term | undefined {
  return node.constant === undefined ? undefined : constantTerm(node.constant, design.typeOf(node), design.netlist);
}

const callsUser = ({ kind, subroutine }: Node): boolean => kind === 'Call' && /^\d+ /.test(subroutine);

function compute(process: Process, node: Node): Term {
  if (isName(node) || isSelect(node)) return readerOf(process, node)(0, sizedType(process, node).width);
  const each = (nodes: Node[]): Term[] => nodes.map((inner) => evaluate(process, inner));
  switch (node.kind) {
    case 'Conversion':
      return convert(process, node);
    case 'UnaryOp':
      return isStep(node) ? step(process, node) : UNARY[node.op](evaluate(process, node.operand));
    case 'BinaryOp':
      return binary(process, node);
    case 'ConditionalOp':
      return conditional(process, node);
    case 'Inside':
      return isInside(process, operandOf(process, node.left), node.rangeList);
    case 'Dist':
      return isInside(
        process,
        operandOf(process, node.left),
        node.items.map(({ value }) => value),
      );
    case 'Concatenation':
      // A replication by zero has no type.
      return t.concatAll(each(node.operands.filter(({ type }) => type !== 'void')));
    case 'Replication':
      return replicate(evaluate(process, node.concat), sizedType(process, node).width);
    case 'SimpleAssignmentPattern':
    case 'ReplicatedAssignmentPattern':
      return replicate(t.concatAll(each(node.elements)), sizedType(process, node).width);
    case 'StructuredAssignmentPattern':
      return keyedPattern(process, node);
    case 'Streaming':
      return packStream(process, node);
    case 'MinTypMax':
      return evaluate(process, node.selected);
    case 'Assignment':
      return runAssignment(process, node);
    case 'LValueReference':
    case 'EmptyArgument':
      return process.bindings?.get(INCOMING) ?? process.design.netlist.unknown(sizedType(process, node).width);
    case 'Call':
      return callsUser(node) ? callSubroutine(process, node) : callSystem(process, node);
    case 'AssertionInstance':
      if (node.body.kind === 'Simple') return evaluate(process, node.body.expr);
  }
  sizedType(process, node);
  throw process.unsupported(
    `an expression of kind ${node.kind} is not supported`,
    undefined,
    'Write it in another way.',
  );
}

function readerOf(process: Process, node: Node): Reader {
  const of =
    (term: Term): Reader =>
    (low, width) =>
      bitsAt(term, low, width);
  const constant = constantOf(process, node);
  if (constant) return of(constant);
  if (isSelect(node)) {
    const word = wordAt(process, node);
    if (word) return of(readWord(process, word));
    return selectFrom(process, readerOf(process, node.value), selectionOf(process, node));
  }
  if (!isName(node)) return of(evaluate(process, node));
  const bound = process.bindings?.get(addressOf(node.symbol)) ?? namedValue(process, node);
  if (bound) return of(bound);
  const variable = variableOf(process, node);
  return (low, width) => process.read(variable, low, width);
}

/** The value of a name that is no variable: an expression of a modport or a clocking block, or a parameter. */
function namedValue(process: Process, node: Node): Term | undefined {
  const { symbols, netlist } = process.design;
  const symbol = symbols.get(addressOf(node.symbol));
  const connection = symbol?.kind === 'ClockVar' && process.sampling ? symbol.initializer : symbol?.explicitConnection;
  if (connection) return evaluate(process, connection.kind === 'Assignment' ? connection.left : connection);
  if (!symbol || !/^(Parameter|Specparam|EnumValue)$/.test(symbol.kind)) return undefined;
  return constantTerm(textField(symbol, 'value'), sizedType(process, node), netlist);
}

function convert(process: Process, node: Node): Term {
  const { width, signed } = sizedType(process, node);
  const free = freeFunction(process, node, width);
  if (free) return free;
  if (isReal(process, node.operand)) return roundReal(process, node.operand, width);
  const value = evaluate(process, node.operand);
  if (node.operand.kind === 'Streaming' && value.width < width) return t.concat(value, t.zero(width - value.width));
  // An assignment widens and changes the sign in two steps. One step that does both is an operand in an unsigned context.
  return t.resize(value, width, signed && process.design.typeOf(node.operand).signed);
}

function step(process: Process, { op, operand }: Node): Term {
  const old = evaluate(process, operand);
  const changed = t.add(old, t.constant(old.width, op.endsWith('increment') ? 1 : -1));
  assignTo(process, operand, changed);
  return op.startsWith('Pre') ? changed : old;
}

export function operandOf(process: Process, node: Node): Operand {
  return { term: evaluate(process, node), signed: process.design.typeOf(node).signed };
}

/** The truth of an operand of `&&` or `?:`, which may be a real constant. An X stays a free value. */
function truthOf(process: Process, node: Node): Term {
  return process.design.typeOf(node).kind === 'other' ? holds(process, node) : t.nonZero(evaluate(process, node));
}

function binary(process: Process, node: Node): Term {
  const { op, left, right } = node;
  const handles = /quality$/.test(op) ? [left, right].map((side) => eventOf(process, side)) : [undefined];
  if (!handles.includes(undefined)) return t.bool((handles[0] === handles[1]) === op.endsWith('Equality'));
  if (op in BINARY && isReal(process, left))
    return t.constant(sizedType(process, node).width, applyReal(process, node));
  if (op in BINARY) return BINARY[op](operandOf(process, left), operandOf(process, right), process);
  const first = truthOf(process, left);
  const needed = op === 'LogicalOr' ? t.not(first) : first;
  const second = onlyIf(process, needed, right, () => truthOf(process, right)) ?? t.FALSE;
  return op === 'LogicalAnd' ? t.and(first, second) : t.or(t.not(needed), second);
}

/** Which event an expression always is: the address of the variable that made it, or 0 for null. */
function eventOf(process: Process, node: Node): number | undefined {
  if (node.constant === 'null') return 0;
  const symbol = node.type === 'event' && isName(node) ? process.design.symbols.get(addressOf(node.symbol)) : undefined;
  if (symbol?.kind !== 'Variable' || !process.design.isNeverAssigned(symbol.addr)) return undefined;
  const isPort = [...process.design.symbols.values()].some(({ internalSymbol }) => internalSymbol === node.symbol);
  return isPort ? undefined : symbol.initializer ? eventOf(process, symbol.initializer) : symbol.addr;
}

function conditional(process: Process, node: Node): Term {
  const condition = conditionOf(process, node, truthOf);
  const side = (when: Term, of: Node): Term | undefined => onlyIf(process, when, of, () => evaluate(process, of));
  const [yes, no] = [side(condition, node.left), side(t.not(condition), node.right)];
  return yes && no ? t.ite(condition, yes, no) : (yes ?? no ?? t.zero(sizedType(process, node).width));
}

export function conditionOf(process: Process, { conditions }: Node, truth: typeof holds): Term {
  if (conditions.some(({ pattern }) => pattern)) {
    throw process.unsupported('pattern matching is not supported', 'matches', 'Compare the members with ==.');
  }
  return t.all(conditions.map(({ expr }) => truth(process, expr)));
}

const effects = new WeakMap<Node, boolean>();

function hasEffects(node: Node): boolean {
  const own = node.kind === 'Assignment' || isStep(node) || callsUser(node);
  const found = effects.get(node) ?? (node.constant === undefined && (own || children(node).some(hasEffects)));
  effects.set(node, found);
  return found;
}

/** Evaluates an operand whose effects count only under a condition. Gives nothing if that never holds. */
function onlyIf(process: Process, condition: Term, node: Node, value: () => Term): Term | undefined {
  if (condition === t.FALSE) return undefined;
  if (!hasEffects(node)) return value();
  let result: Term | undefined;
  const run = (): void => {
    result = value();
  };
  process.choose([{ test: () => condition, run }]);
  return result;
}

export function isInside(process: Process, value: Operand, set: Node[]): Term {
  const { width } = value.term;
  const bounded = (end: Node, comparison: string): Term => {
    if ((end.operand ?? end).kind === 'UnboundedLiteral') return t.TRUE;
    const { term, signed } = operandOf(process, end);
    return COMPARISONS[comparison](value.term, t.resize(term, width, signed), value.signed && signed);
  };
  const contains = (item: Node): Term => {
    if (item.kind === 'ValueRange') {
      if ((item.rangeKind ?? 'Simple') === 'Simple') return t.and(bounded(item.left, '>='), bounded(item.right, '<='));
      throw process.unsupported('a range with a tolerance is not supported', 'inside', 'Write its two ends.');
    }
    const [term, type] = [evaluate(process, item), sizedType(process, item)];
    const words = wordsOf(type).map(({ low }) => t.resize(bitsAt(term, low, wordOf(type).width), width, value.signed));
    return t.any(words.map((word) => matchesPattern(value.term, word, process.design.netlist)));
  };
  return t.any(set.map(contains));
}
