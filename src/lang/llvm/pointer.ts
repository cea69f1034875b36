// Arithmetic, casts and order on pointers.
import * as pointers from '../../model/program/pointer.ts';
import { OBJECT_BITS } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Builder } from './builder.ts';

const { objectOf, offsetOf, plainAddress } = pointers;

export const sameObject = (a: Term, b: Term): Term => t.eq(objectOf(a), objectOf(b));

export function advance(pointer: Term, bytes: Term | number): Term {
  const distance = typeof bytes === 'number' ? t.constant(pointer.width - OBJECT_BITS, bytes) : bytes;
  return distance === t.zero(distance.width) ? pointer : pointers.advance(pointer, distance);
}

export function toInteger(builder: Builder, value: Term): Term {
  if (objectOf(value) === t.zero(OBJECT_BITS)) return offsetOf(value);
  return builder.yields(value.width - OBJECT_BITS, (target) => ({ op: 'toInteger', target, value }));
}

/** Precondition: `value` is as wide as an offset. */
export function toPointer(builder: Builder, value: Term): Term {
  if (value.op === 'const') return plainAddress(value);
  return builder.yields(value.width + OBJECT_BITS, (target) => ({ op: 'toPointer', target, value }));
}

/** Within one object this is arithmetic on offsets. Addresses, which cost the solver much more, are only the fallback. */
export function difference(builder: Builder, a: Term, b: Term): Term {
  return builder.choose(
    t.not(sameObject(a, b)),
    () => t.sub(toInteger(builder, a), toInteger(builder, b)),
    () => t.sub(offsetOf(a), offsetOf(b)),
  );
}

/** Offsets compare as signed numbers, so that a loop may step just below the start of its array, as on a machine. */
export function isBelow(builder: Builder, a: Term, b: Term): Term {
  const plain = t.isZero(objectOf(a));
  return builder.choose(
    t.not(sameObject(a, b)),
    () => t.ult(toInteger(builder, a), toInteger(builder, b)),
    () => t.ite(plain, t.ult(offsetOf(a), offsetOf(b)), t.slt(offsetOf(a), offsetOf(b))),
  );
}
