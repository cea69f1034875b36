// How wide an integer is, and whether it is signed, in C and in Verilog.
import type { Scope } from './scope.ts';
import type { IntegerLiteral } from './syntax.ts';

export interface Size {
  width: number;
  signed: boolean;
}

/** The size at which two operands meet. */
export function commonSize(a: Size, b: Size, { c }: Scope): Size {
  if (!c) return { width: Math.max(a.width, b.width), signed: a.signed && b.signed };
  const width = Math.max(a.width, b.width, c.intBits);
  return { width, signed: [a, b].every((size) => size.signed || size.width < width) };
}

export function literalSize({ value, width, unsigned, decimal, longs }: IntegerLiteral, { c }: Scope): Size {
  if (width) return { width, signed: !unsigned };
  const bits = value.toString(2).length;
  if (!c) {
    // An unsized number grows past 32 bits where it must, to keep its value.
    const signed = !unsigned && (decimal || bits < 32);
    return { width: Math.max(longs > 0 ? 64 : 32, bits + Number(signed)), signed };
  }
  for (const candidate of [c.intBits, c.longBits, 64].slice(longs)) {
    if (!unsigned && bits < candidate) return { width: candidate, signed: true };
    if ((unsigned || !decimal) && bits <= candidate) return { width: candidate, signed: false };
  }
  return { width: bits + Number(!unsigned), signed: !unsigned };
}

/** `type` is one of C's integer types, such as `unsigned long` or `int16_t`. */
export function castSize(type: string, { c = { intBits: 32, longBits: 64 } }: Scope): Size {
  const named: [RegExp, number][] = [
    [/bool/i, 1],
    [/char|int8/, 8],
    [/short|int16/, 16],
    [/int32/, 32],
    [/long long|int64/, 64],
    [/long/, c.longBits],
  ];
  const width = named.find(([pattern]) => pattern.test(type))?.[1] ?? c.intBits;
  return { width, signed: !/unsigned|uint|bool/i.test(type) };
}
