// Building pointers and taking them apart, as terms and as concrete values.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { type Layout, OBJECT_BITS } from '../program.ts';

export const pointerWidth = ({ pointerBits }: Layout): number => OBJECT_BITS + pointerBits;

export const objectOf = (pointer: Term): Term => t.extract(pointer, pointer.width - 1, pointer.width - OBJECT_BITS);

export const offsetOf = (pointer: Term): Term => t.extract(pointer, pointer.width - OBJECT_BITS - 1, 0);

export function objectPointer(layout: Layout, object: number, offset: number | bigint = 0): Term {
  return t.constant(pointerWidth(layout), joinPointer(layout, object, BigInt(offset)));
}

/** A pointer into no object. */
export const plainAddress = (address: Term): Term => t.concat(t.zero(OBJECT_BITS), address);

export const advance = (pointer: Term, bytes: Term): Term =>
  t.concat(objectOf(pointer), t.add(offsetOf(pointer), bytes));

export function joinPointer({ pointerBits }: Layout, object: number, offset: bigint): bigint {
  return (BigInt(object) << BigInt(pointerBits)) | BigInt.asUintN(pointerBits, offset);
}

export function splitPointer({ pointerBits }: Layout, pointer: bigint): { object: number; offset: bigint } {
  return { object: Number(pointer >> BigInt(pointerBits)), offset: BigInt.asUintN(pointerBits, pointer) };
}
