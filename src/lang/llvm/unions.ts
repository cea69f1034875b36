// `union u v = { .small = 1 };` leaves the rest of a local union unspecified. Clang clears it and GCC 15 does not, so
// a proof may not lean on it: after Clang's code has run, those bytes are made free.
import type { SourceType } from '../../model/source-type.ts';
import { originOf } from './address.ts';
import type { Body } from './body.ts';
import { integerValue, type Value } from './ir.ts';

/** In bytes, from the address that is written. */
export interface Range {
  offset: number;
  size: number;
}

/** A constant initialiser is copied from a global, in which a union is its member followed by an array of zeros. */
export function tailsCopied(body: Body, [to, from]: Value[]): Range[] {
  const type = to.kind === 'local' ? body.variables.get(to.name)?.type : undefined;
  const global = from.kind === 'global' && from.global.name.startsWith('__const.') ? from.global : undefined;
  return type && global?.kind === 'variable' && global.initial ? tailsIn(body, global.initial(), type, 0) : [];
}

function tailsIn(body: Body, value: Value, type: SourceType, start: number): Range[] {
  if (value.kind !== 'aggregate') return [];
  const { layout } = body;
  return value.elements.flatMap((element, index) => {
    const [offset, size] = [layout.offsetOf(value.type, index), layout.sizeOf(element.type)];
    if (type.kind === 'union') return index > 0 ? [{ offset: start + offset, size }] : [];
    const member = membersOf(type, offset * 8).find(
      (each) => each.offset === offset * 8 && each.type.bits === size * 8,
    );
    return member ? tailsIn(body, element, member.type, start + offset) : [];
  });
}

/** Any other initialiser clears the tail by a `memset`, at an address that has no name as the user's would. */
export function tailsCleared(body: Body, [to, , length]: Value[]): Range[] {
  const { base, offset } = originOf(body, to);
  const type = base.kind === 'local' ? body.variables.get(base.name)?.type : undefined;
  const unnamed = to.kind === 'local' && /^\d+$/.test(to.name) && integerValue(length) !== undefined;
  return unnamed && type && offset && isInUnion(type, offset * 8)
    ? [{ offset: 0, size: Number(integerValue(length)) }]
    : [];
}

function isInUnion(type: SourceType, bit: number): boolean {
  if (type.kind === 'union') return type.fields.some((field) => field.type.bits === bit);
  return membersOf(type, bit).some((member) => isInUnion(member.type, bit - member.offset));
}

/** The element or the fields that hold a bit. */
function membersOf(type: SourceType, bit: number): { type: SourceType; offset: number }[] {
  if (type.kind === 'array' && type.element.bits > 0)
    return [{ type: type.element, offset: bit - (bit % type.element.bits) }];
  return type.kind === 'struct'
    ? type.fields.filter((field) => field.offset <= bit && bit < field.offset + field.type.bits)
    : [];
}
