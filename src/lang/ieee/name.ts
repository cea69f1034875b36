// The names of the built-in references: `add`, `f16_mul`, `e4m3_fma`, `f32_to_i64`.
import { usageError } from '../../base/diagnostic.ts';
import { suggest } from '../../base/suggest.ts';
import type { IntegerType } from '../../term/float/convert.ts';
import { BFLOAT16, BINARY16, BINARY32, BINARY64, BINARY128, type Format, X87 } from '../../term/float/format.ts';

export type NumberType = Format | IntegerType;

export const isFormat = (type: NumberType): type is Format => 'exponentBits' in type;

export const FORMATS = new Map([
  ['f16', BINARY16],
  ['f32', BINARY32],
  ['f64', BINARY64],
  ['f128', BINARY128],
  ['bf16', BFLOAT16],
  ['x87', X87],
]);

const MOST = { exponentBits: 30, bits: 1024 };

export function typeNamed(given: string): NumberType {
  const name = given.replace(/^binary/, 'f').replace(/^bfloat/, 'bf');
  const [, exponentBits, fractionBits] = (/^e(\d+)m(\d+)$/.exec(name) ?? []).map(Number);
  if (exponentBits >= 2 && exponentBits <= MOST.exponentBits && fractionBits >= 1 && fractionBits <= MOST.bits) {
    return { exponentBits, fractionBits };
  }
  const width = Number(/^(?:i|ui?)(\d+)$/.exec(name)?.[1]);
  const type = width >= 1 && width <= MOST.bits ? { width, signed: name[0] === 'i' } : FORMATS.get(name);
  if (type) return type;
  throw usageError(
    `no number format is named '${given}'`,
    `Choose from ${[...FORMATS.keys()].join(', ')}; eEmM for E exponent bits (2 to ${MOST.exponentBits}) and M fraction bits; iN and uN for integers.`,
  );
}

export type Reference = { from: NumberType; to: NumberType } | { operation: string; format?: Format };

export function parseReference(name: string, operations: readonly string[]): Reference {
  const [first, second, third, ...rest] = name.toLowerCase().split('_');
  if (second === 'to' && third && rest.length === 0) {
    const [from, to] = [typeNamed(first), typeNamed(third)];
    if (isFormat(from) || isFormat(to)) return { from, to };
    throw usageError(
      `ieee:${name} converts no float`,
      'One of its two formats must be a float, as in ieee:i32_to_f32.',
    );
  }
  const operation = second ?? first;
  if (third !== undefined || !operations.includes(operation)) {
    const hint = `${suggest(operation, operations)} A conversion is named as in ieee:f32_to_i32.`;
    throw usageError(`there is no reference ieee:${name}`, hint);
  }
  const format = second === undefined ? undefined : typeNamed(first);
  if (format === undefined || isFormat(format)) return { operation, format };
  throw usageError(`'${first}' is no floating-point format`, `Name one as in ieee:f32_${operation}.`);
}
