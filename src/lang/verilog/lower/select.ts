// Elements, part-selects and members, on either side of an assignment. What lies outside the declared range reads as a
// free value, and a write to it is lost.
import * as t from '../../../term/build.ts';
import { boundsOf, plainTruth } from '../../../term/interval.ts';
import { isArray, type Term } from '../../../term/term.ts';
import { bitLength } from '../../../term/value.ts';
import { shift } from '../../expr/operators.ts';
import { applyWrite, bitsAt, joinUp } from '../netlist/netlist.ts';
import { isName, type Node, nameOf } from '../slang/tree.ts';
import { dimensionsOf, lengthOf, lowestIndex } from '../slang/types.ts';
import { readInteger } from './constants.ts';
import type { Variable } from './design.ts';
import { evaluate, sizedType } from './expression.ts';
import type { Operand } from './operators.ts';
import type { Process } from './process.ts';

/** Gives some bits of a value without building the rest. */
export type Reader = (low: number, width: number) => Term;

/** A select of `count` elements. The least significant of them is element `direction * (index - origin)`, from 0 up. */
interface Selection {
  index: Operand;
  origin: number;
  direction: 1 | -1;
  count: number;
  /** The elements of the whole, and the bits of each. */
  length: number;
  stride: number;
}

/** Where a select starts, in bits, if `when` holds. It may stick out at either end. */
interface Position {
  when: Term;
  low: number;
}

export function selectionOf(process: Process, node: Node): Selection {
  const whole = sizedType(process, node.value);
  const { width } = sizedType(process, node);
  if (node.kind === 'MemberAccess') {
    const member = whole.kind === 'struct' ? whole.members.find(({ name }) => name === nameOf(node.member)) : undefined;
    if (!member) throw new Error(`no member ${node.member} in ${node.value.type}`);
    const index = { term: t.constant(32, member.low), signed: false };
    return { index, origin: 0, direction: 1, count: width, length: whole.width, stride: 1 };
  }
  const [left, right, stride] =
    whole.kind === 'array' ? [whole.left, whole.right, whole.element.width] : [whole.width - 1, 0, 1];
  const count = width / stride;
  const direction = left >= right ? 1 : -1;
  const { kind, selectionKind } = node;
  const first = kind === 'ElementSelect' ? node.selector : selectionKind === 'Simple' ? node.right : node.left;
  const startsHigh = selectionKind === (direction === 1 ? 'IndexedDown' : 'IndexedUp');
  const origin = right + (startsHigh ? direction * (count - 1) : 0);
  return { index: indexOf(process, first), origin, direction, count, length: whole.width / stride, stride };
}

function indexOf(process: Process, node: Node): Operand {
  const constant = node.constant === undefined ? undefined : readInteger(node.constant);
  // An index that is X lies outside every range.
  if (constant && (constant.x | constant.z) !== 0n) return { term: t.constant(64, 2 ** 40), signed: false };
  const term = evaluate(process, node);
  const signed = sizedType(process, node).signed && plainTruth(t.signBit(term)) !== false;
  return { term: term.op === 'zext' ? term.args[0] : term, signed };
}

/** The values that an index can take, or more. */
function rangeOf({ term, signed }: Operand): [min: number, max: number] {
  const value = Number(signed ? BigInt.asIntN(term.width, term.value) : term.value);
  if (term.op === 'const') return [value, value];
  const { min, max } = boundsOf(term);
  return signed ? [-(2 ** (term.width - 1)), 2 ** (term.width - 1) - 1] : [Number(min), Number(max)];
}

/** Each place at which the select overlaps the whole. */
export function positionsOf({ index, origin, direction, count, length, stride }: Selection): Position[] {
  const [min, max] = rangeOf(index);
  const ends = [1 - count, length - 1].map((element) => origin + direction * element);
  const positions: Position[] = [];
  for (let value = Math.max(min, Math.min(...ends)); value <= Math.min(max, Math.max(...ends)); value++) {
    const when = t.eq(index.term, t.constant(index.term.width, value));
    if (plainTruth(when) !== false) positions.push({ when, low: direction * (value - origin) * stride + 0 });
  }
  return positions;
}

/** `direction * (index - origin)`, and whether that is from 0 to `length - 1`. Only then is it exact. */
function offsetOf(index: Operand, origin: number, direction: number, length: number): { offset: Term; inside: Term } {
  const { term, signed } = index;
  const [min, max] = rangeOf(index);
  const [first, last] = direction > 0 ? [origin, origin + length - 1] : [origin - length + 1, origin];
  const atMost = signed ? t.sle : t.ule;
  const above = first <= min ? t.TRUE : first > max ? t.FALSE : atMost(t.constant(term.width, first), term);
  const below = last >= max ? t.TRUE : last < min ? t.FALSE : atMost(term, t.constant(term.width, last));
  const [narrow, start] = [t.resize(term, indexWidthFor(length), signed), t.constant(indexWidthFor(length), origin)];
  return { offset: direction > 0 ? t.sub(narrow, start) : t.sub(start, narrow), inside: t.and(above, below) };
}

export const indexWidthFor = (words: number): number => Math.max(1, bitLength(BigInt(words - 1)));

/** The reader of a select, given the reader of the whole. */
export function selectFrom(process: Process, whole: Reader, selection: Selection): Reader {
  const { index, origin, direction, count, length, stride } = selection;
  const unknown = (width: number): Term => process.design.netlist.unknown(width);
  const padded: Reader = (low, width) => {
    const [from, end] = [Math.max(low, 0), Math.min(low + width, length * stride)];
    if (from >= end) return unknown(width);
    const [below, above] = [from - low, low + width - end].map((missing) => (missing > 0 ? [unknown(missing)] : []));
    return joinUp([...below, whole(from, end - from), ...above]);
  };
  const lows = positionsOf(selection).map(({ low }) => low);
  if (lows.length === 0) return (_, width) => unknown(width);
  if (index.term.op === 'const') return (low, width) => padded(lows[0] + low, width);
  const [lowest, highest] = [lows[0], lows[lows.length - 1]].sort((a, b) => a - b);
  const span = (highest - lowest) / stride + 1;
  const { offset, inside } = offsetOf(index, origin + (direction * lowest) / stride, direction, span);
  return (low, width) => {
    const value =
      stride === 1
        ? bitsAt(shift('lshr', padded(lowest, span + count - 1), offset), low, width)
        : multiplex(offset, span, (element) => padded(lowest + element * stride + low, width));
    return inside === t.TRUE ? value : t.ite(inside, value, unknown(width));
  };
}

/** A tree of choices on the bits of `selector`, which is below `count`. */
function multiplex(selector: Term, count: number, choice: (value: number) => Term): Term {
  let level = Array.from({ length: count }, (_, value) => choice(value));
  for (let bit = 0; level.length > 1; bit++) {
    const [lower, high] = [level, t.bit(selector, bit)];
    level = lower.flatMap((even, i) => (i % 2 ? [] : [t.ite(high, lower[i + 1] ?? even, even)]));
  }
  return level[0];
}

export interface Word {
  memory: Variable;
  index: Term;
  inside: Term;
}

/** The word of a memory that `node` selects, if it selects one. */
export function wordAt(process: Process, node: Node): Word | undefined {
  const selectors: Node[] = [];
  let base = node;
  for (; base.kind === 'ElementSelect'; base = base.value) selectors.unshift(base.selector);
  const memory = isName(base) ? process.design.variableAt(base.symbol) : undefined;
  if (!memory || !isArray(memory.value)) return undefined;
  const dimensions = dimensionsOf(memory.type);
  if (dimensions.length !== selectors.length) return undefined;
  const width = memory.value.indexWidth;
  let [index, inside] = [t.zero(width), t.TRUE];
  for (const [i, dimension] of dimensions.entries()) {
    const step = offsetOf(indexOf(process, selectors[i]), lowestIndex(dimension), 1, lengthOf(dimension));
    index = t.add(t.mul(index, t.constant(width, lengthOf(dimension))), t.resize(step.offset, width));
    inside = t.and(inside, step.inside);
  }
  return { memory, index, inside };
}

/** The contents of a memory after so many of a process's blocking writes, by the list of those. */
const contents = new WeakMap<object, { array: Term; applied: number }>();

export function readWord(process: Process, { memory, index, inside }: Word): Term {
  const { netlist } = process.design;
  process.touch(memory);
  const writes = (!process.sampling && process.memoryWrites.get(memory)?.blocking) || [];
  const blank = (): Term => netlist.frozen(`${memory.name}$start`, memory.value, { startsUnknown: true });
  const known = contents.get(writes) ?? { array: process.isBlank(memory) ? blank() : memory.value, applied: 0 };
  contents.set(writes, known);
  while (known.applied < writes.length) known.array = applyWrite(known.array, writes[known.applied++]);
  const word = t.select(known.array, index);
  return inside === t.TRUE ? word : t.ite(inside, word, netlist.unknown(word.width));
}
