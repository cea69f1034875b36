// Assignments, to a variable, a select, a word of a memory, or a concatenation of those.
import * as t from '../../../term/build.ts';
import { isArray, type Term } from '../../../term/term.ts';
import { bitsAt, type Write } from '../netlist/netlist.ts';
import { addressOf, findNode, isName, isSelect, isStep, type Node, nameOf } from '../slang/tree.ts';
import { wordsOf } from '../slang/types.ts';
import { streamWidth, unpackStream } from './aggregates.ts';
import type { Variable } from './design.ts';
import { evaluate, sizedType, variableOf } from './expression.ts';
import type { Process } from './process.ts';
import { positionsOf, selectionOf, type Word, wordAt } from './select.ts';

/** If `when` holds, bit 0 of the target is bit `low` of the variable, of whose bits only `from` to `end` are in range. */
interface Landing {
  when: Term;
  low: number;
  from: number;
  end: number;
}

interface Place {
  variable: Variable;
  word?: Word;
  landings: Landing[];
}

export function placeOf(process: Process, node: Node): Place {
  const everything = (width: number): Landing[] => [{ when: t.TRUE, low: 0, from: 0, end: width }];
  const word = wordAt(process, node);
  if (word) return { variable: word.memory, word, landings: everything(word.memory.value.width) };
  if (isName(node)) {
    const connection = process.design.symbols.get(addressOf(node.symbol))?.explicitConnection;
    if (connection) return placeOf(process, connection.kind === 'Assignment' ? connection.left : connection);
    const variable = variableOf(process, node);
    return { variable, landings: everything(variable.type.width) };
  }
  if (node.kind === 'Conversion') return placeOf(process, node.operand);
  if (!isSelect(node)) throw process.unsupported(`cannot assign to a ${node.kind}`, undefined, 'Assign to a variable.');
  const outer = placeOf(process, node.value);
  const positions = positionsOf(selectionOf(process, node));
  const { width } = sizedType(process, node);
  const landings = outer.landings.flatMap((landing) =>
    positions.map(({ when, low: offset }) => {
      const low = landing.low + offset;
      const [from, end] = [Math.max(low, landing.from), Math.min(low + width, landing.end)];
      return { when: t.and(landing.when, when), low, from, end };
    }),
  );
  return { ...outer, landings: landings.filter(({ when, from, end }) => when !== t.FALSE && from < end) };
}

/** The targets that an assignment to `node` changes, each with the lowest bit of the value that goes to it. */
export function partsOfTarget(process: Process, node: Node, low: number = 0): { node: Node; low: number }[] {
  if (node.kind === 'Assignment') return partsOfTarget(process, node.left, low);
  if (node.kind !== 'Concatenation' && node.kind !== 'SimpleAssignmentPattern') return [{ node, low }];
  let high = low + sizedType(process, node).width;
  return (node.operands ?? node.elements).flatMap((part) => {
    high -= sizedType(process, part).width;
    return partsOfTarget(process, part, high);
  });
}

export function assignTo(process: Process, target: Node, value: Term, nonBlocking: boolean = false): void {
  if (target.kind === 'Streaming') {
    const width = streamWidth(process, target);
    const parts = unpackStream(process, target, bitsAt(value, value.width - width, width));
    for (const [operand, part] of parts) assignTo(process, operand, part, nonBlocking);
    return;
  }
  if (isName(target) && process.bindings && !process.design.variableAt(target.symbol)) {
    process.bindings.set(addressOf(target.symbol), value);
    return;
  }
  // Every index is evaluated before any part changes.
  const parts = partsOfTarget(process, target).map((part) => ({ ...part, place: placeOf(process, part.node) }));
  for (const { node, low, place } of parts)
    store(process, place, bitsAt(value, low, sizedType(process, node).width), nonBlocking);
}

function store(process: Process, { variable, word, landings }: Place, value: Term, nonBlocking: boolean): void {
  if (process.waited && !variable.local) {
    const message = `an initial block assigns '${variable.name}' after a delay or an event, as a test bench does`;
    throw process.unsupported(message, undefined, 'Leave the test bench out, and constrain the inputs with assume.');
  }
  for (const { when, low, from, end } of landings) {
    const term = bitsAt(value, from - low, end - from);
    if (word) {
      const write = { when: t.and(word.inside, when), value: term, word: { index: word.index, low: from } };
      writeMemory(process, variable, write, nonBlocking);
    } else process.write(variable, [{ low: from, term, written: when }], nonBlocking);
  }
}

export function writeMemory(process: Process, memory: Variable, write: Write, nonBlocking: boolean): void {
  const writes = process.memoryWrites.get(memory) ?? { blocking: [], nonBlocking: [] };
  process.memoryWrites.set(memory, writes);
  const when = t.and(process.reached, write.when);
  if (when !== t.FALSE) writes[nonBlocking ? 'nonBlocking' : 'blocking'].push({ ...write, when });
}

/** Gives the whole of a variable a value. */
export function setVariable(process: Process, variable: Variable, value: Term): void {
  if (!isArray(variable.value)) {
    process.write(variable, [{ low: 0, term: value, written: t.TRUE }]);
    return;
  }
  const { width, indexWidth } = variable.value;
  for (const [index, { low }] of wordsOf(variable.type).entries()) {
    const word = { index: t.constant(indexWidth, index), low: 0 };
    writeMemory(process, variable, { when: t.TRUE, value: bitsAt(value, low, width), word }, false);
  }
}

/** The binding for the target's old value in `a += b`, and for the value that an output port or argument brings. */
export const INCOMING = -1;

/** Runs an `Assignment` node. One that connects an output takes its value from `incoming`. */
export function runAssignment(process: Process, node: Node, incoming?: Term): Term {
  const { left, right, op, isNonBlocking, timingControl } = node;
  if (timingControl && !timingControl.kind.startsWith('Delay')) {
    throw process.unsupported('an assignment waits for an event', undefined, 'Put the event at the top of the block.');
  }
  // Any read of a real or a string is refused, so what is assigned to it cannot matter.
  if (isName(left) && process.design.typeOf(left).kind === 'other') {
    const location = process.design.locate(process.location, nameOf(left.symbol));
    process.design.warn({
      message: `'${nameOf(left.symbol)}' is no bit vector, so assignments to it are left out`,
      location,
    });
    return t.FALSE;
  }
  if (op && findNode(left, (part) => isStep(part) || part.kind === 'Assignment')) {
    throw process.unsupported(
      'the target of a compound assignment has a side effect',
      undefined,
      'Write two statements.',
    );
  }
  const given = op ? evaluate(process, left) : incoming;
  const value = given ? withIncoming(process, given, () => evaluate(process, right)) : evaluate(process, right);
  if (timingControl && process.kind === 'initial') process.waited = true;
  assignTo(process, left, value, isNonBlocking);
  return value;
}

export function withIncoming<T>(process: Process, incoming: Term, action: () => T): T {
  return process.with({ bindings: new Map([...(process.bindings ?? []), [INCOMING, incoming]]) }, action);
}
