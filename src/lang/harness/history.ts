// The view of Clarke, Kroening and Yorav, "Behavioral Consistency of C and Verilog Programs Using Bounded Model
// Checking": an `extern const` array named after a signal holds that signal's value in each cycle. The design runs to
// the bound before C starts.
import { inputError } from '../../base/diagnostic.ts';
import { objectPointer } from '../../model/program/pointer.ts';
import type { Instruction, Layout } from '../../model/program.ts';
import type { Signal } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import { isArray } from '../../term/term.ts';
import { type Extern, isScalar, scalarBinding } from './fields.ts';
import { fieldValue } from './mirror.ts';

export interface History {
  object: number;
  /** In bytes. It ends at the bound, whatever its declaration says, so that a later read is out of bounds. */
  size: number;
  record(cycle: number): Instruction[];
}

export function historyOf(
  { name, type, object, location }: Extern,
  signal: Signal,
  bound: number,
  layout: Layout,
): History {
  if (type?.kind !== 'array' || !isScalar(type.element) || isArray(signal.value)) {
    throw inputError(
      `'${name}' is named after a signal, but cannot hold its values`,
      location,
      `For a vector, declare it as 'extern const unsigned ${name}[];'.`,
    );
  }
  const bytes = type.element.bits / 8;
  const length = Math.min(bound + 1, type.length || Infinity);
  const target = t.variable(`sampled${type.element.bits}`, type.element.bits);
  const sample: Instruction = {
    op: 'sample',
    target,
    value: fieldValue(signal.value, scalarBinding(type.element, 0, signal)),
  };
  const store = (cycle: number): Instruction => ({
    op: 'store',
    address: objectPointer(layout, object, cycle * bytes),
    value: target,
    pointer: false,
    checks: {},
  });
  return { object, size: length * bytes, record: (cycle) => (cycle < length ? [sample, store(cycle)] : []) };
}

export function recordHistories(histories: History[], bound: number): Instruction[] {
  return Array.from({ length: histories.length > 0 ? bound + 1 : 0 }, (_, cycle): Instruction[] => [
    ...(cycle > 0 ? [{ op: 'tick' } as const] : []),
    ...histories.flatMap((history) => history.record(cycle)),
  ]).flat();
}
