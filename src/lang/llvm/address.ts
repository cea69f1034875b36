// Takes address arithmetic apart.
import type { Body } from './body.ts';
import { type Instruction, integerValue, type Type, type Value } from './ir.ts';
import type { DataLayout } from './layout.ts';
import { memberType } from './parse-body.ts';

/** What one index of a `getelementptr` adds, in bytes: the offset of a field, or a multiple of an element's size. */
export type Step = { offset: number } | { index: Value; stride: number };

export function stepsOf({ args, element }: Instruction, layout: DataLayout): Step[] {
  let type: Type = { kind: 'array', length: 0, element: element as Type };
  return args.slice(1).map((index) => {
    const outer = type;
    const position = Number(integerValue(index) ?? 0);
    type = memberType(outer, position);
    return outer.kind === 'struct'
      ? { offset: layout.offsetOf(outer, position) }
      : { index, stride: layout.sizeOf(type) };
  });
}

export interface Origin {
  /** The pointer that the arithmetic starts from. */
  base: Value;
  /** From the base, in bytes, if that is a constant. */
  offset?: number;
  /** The last `getelementptr` that indexes an array. */
  subscript?: Instruction;
}

export function originOf(body: Body, address: Value): Origin {
  const origin: Origin = { base: address, offset: 0 };
  for (let step = body.definitionOf(address); step?.op === 'getelementptr'; step = body.definitionOf(origin.base)) {
    origin.base = step.args[0];
    if (step.result?.startsWith('arrayidx')) origin.subscript ??= step;
    for (const part of stepsOf(step, body.layout)) {
      const bytes = 'offset' in part ? part.offset : Number(integerValue(part.index) ?? Number.NaN) * part.stride;
      origin.offset = origin.offset === undefined || Number.isNaN(bytes) ? undefined : origin.offset + bytes;
    }
  }
  return origin;
}
