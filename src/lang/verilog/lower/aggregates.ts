// Assignment patterns and streaming concatenations.
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { bitsAt } from '../netlist/netlist.ts';
import { type Node, nameOf } from '../slang/tree.ts';
import { lengthOf, type Type } from '../slang/types.ts';
import { readInteger } from './constants.ts';
import { evaluate, sizedType } from './expression.ts';
import type { Process } from './process.ts';

/** `term` as often as it takes to fill `width` bits. */
export function replicate(term: Term, width: number): Term {
  if (term.width === 1) return t.sext(term, width);
  return t.concatAll(Array.from({ length: width / term.width }, () => term));
}

/** A pattern with keys, such as `'{valid: 1, default: 0}`. */
export function keyedPattern(process: Process, node: Node): Term {
  const given = new Map<string, Node>();
  for (const { member, expr } of node.memberSetters ?? []) given.set(nameOf(member), expr);
  for (const { index, expr } of node.indexSetters ?? []) given.set(`${readInteger(index.constant ?? '')?.ones}`, expr);
  return t.concatAll(
    elementsOf(sizedType(process, node)).map(([key, element]) => {
      const expression = given.get(key);
      return expression ? evaluate(process, expression) : unkeyed(process, node, element);
    }),
  );
}

/** From the left. */
function elementsOf(type: Type): [key: string, type: Type][] {
  if (type.kind === 'struct') return type.members.map((member) => [member.name, member.type]);
  if (type.kind !== 'array') return [];
  const step = type.left <= type.right ? 1 : -1;
  return Array.from({ length: lengthOf(type) }, (_, i) => [`${type.left + step * i}`, type.element]);
}

/** The value of an element that no key names: by its type, else by `default`, else element by element. */
function unkeyed(process: Process, pattern: Node, type: Type): Term {
  const matches = (other: string): boolean => JSON.stringify(process.design.types.of(other)) === JSON.stringify(type);
  const byType = pattern.typeSetters?.findLast((setter) => matches(setter.type));
  if (byType) return evaluate(process, byType.expr);
  const fallback = pattern.defaultSetter;
  const simple = type.kind === 'scalar' || (type.kind === 'array' && type.packed && type.element.kind === 'scalar');
  if (!fallback || !(simple || matches(fallback.type))) {
    return t.concatAll(elementsOf(type).map(([, element]) => unkeyed(process, pattern, element)));
  }
  const value = evaluate(process, fallback);
  if (fallback.kind === 'UnbasedUnsizedIntegerLiteral') return replicate(t.bit(value, 0), type.width);
  if (value.width < type.width && /^(Unary|Binary|Conditional)Op$/.test(fallback.kind)) {
    const message = 'the default of this pattern is an operation narrower than the elements';
    throw process.unsupported(message, 'default', "Cast it to the elements' type.");
  }
  return t.resize(value, type.width, sizedType(process, fallback).signed);
}

export const widthOf = (process: Process, node: Node): number =>
  node.kind === 'Streaming' ? streamWidth(process, node) : sizedType(process, node).width;

export function streamWidth(process: Process, { streams }: Node): number {
  if (streams.some(({ withExpr }) => withExpr)) {
    throw process.unsupported("a stream with 'with' is not supported", 'with', 'Select the elements beforehand.');
  }
  return streams.reduce((sum, { operand }) => sum + widthOf(process, operand), 0);
}

/** The sizes of the blocks that `<<` reverses, in the order in which they are streamed. The last may be short. */
function blocksOf(width: number, sliceSize: number): number[] {
  const size = sliceSize || width;
  return Array.from({ length: Math.ceil(width / size) }, (_, i) => Math.min(size, width - i * size));
}

export function packStream(process: Process, node: Node): Term {
  const blocks = blocksOf(streamWidth(process, node), node.sliceSize);
  const whole = t.concatAll(node.streams.map(({ operand }) => evaluate(process, operand)));
  return t.concatAll(blocks.map((size, i) => bitsAt(whole, i * blocks[0], size)));
}

export function unpackStream(process: Process, node: Node, value: Term): [operand: Node, value: Term][] {
  const blocks = blocksOf(value.width, node.sliceSize);
  const whole = t.concatAll(blocks.map((size, i) => bitsAt(value, value.width - i * blocks[0] - size, size)).reverse());
  let high = whole.width;
  return node.streams.map(({ operand }) => {
    const width = widthOf(process, operand);
    high -= width;
    return [operand, bitsAt(whole, high, width)];
  });
}
