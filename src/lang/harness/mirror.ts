// The struct that mirrors the design: the instructions that refresh its fields, and those that drive inputs from it.
import { inputError } from '../../base/diagnostic.ts';
import type { Location } from '../../base/location.ts';
import { objectPointer } from '../../model/program/pointer.ts';
import type { Hardware, Instruction, Layout } from '../../model/program.ts';
import { mapTerms } from '../../model/system/transform.ts';
import type { System } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import { isArray, type Term } from '../../term/term.ts';
import { substitution } from '../../term/walk.ts';
import type { Binding } from './fields.ts';

export interface Mirror {
  refresh: Instruction[];
  drive: Instruction[];
  watches: Hardware['watches'];
}

export interface Place {
  object: number;
  layout: Layout;
  location?: Location;
}

/** Makes each bit of these ports an input of its own, so that C can drive some bits and leave the others free. */
export function splitInputs(system: System, bindings: Binding[]): System {
  const ports = bindings.filter(({ signal, part }) => part !== undefined && system.inputs.includes(signal.value));
  const bitsOf = (port: Term): Term[] =>
    Array.from({ length: port.width }, (_, i) => t.variable(`${port.name}#${i}`, 1));
  const split = new Set(ports.map(({ signal }) => signal.value));
  if (split.size === 0) return system;
  const joined = substitution((variable) =>
    split.has(variable) ? t.concatAll(bitsOf(variable).reverse()) : undefined,
  );
  return {
    ...mapTerms(system, joined),
    inputs: system.inputs.flatMap((input) => (split.has(input) ? bitsOf(input) : [input])),
  };
}

/** The part of the design that a field mirrors. */
function mirrored({ signal: { value }, part }: Binding): Term {
  if (part === undefined) return value;
  return isArray(value) ? t.select(value, t.constant(value.indexWidth, part)) : t.bit(value, part);
}

/** `value` as a field of this size holds it. */
export function fieldValue(value: Term, { bits, boolean, signal, part }: Binding): Term {
  const signed = signal.signed && (part === undefined || isArray(signal.value));
  return boolean ? t.zext(t.bit(value, 0), bits) : t.resize(value, bits, signed);
}

export function mirror(bindings: Binding[], system: System, place: Place, hold: boolean): Mirror {
  const inputs = new Set(system.inputs);
  const ports = new Map(
    system.signals.filter(({ role }) => role === 'input' || role === 'clock').map((port) => [port.name, port]),
  );
  const fields = bindings.map((binding) => {
    const isInput = ports.has(binding.signal.name) && inputs.has(mirrored(binding));
    return isInput ? inputField(binding, place, hold) : outputField(binding, place);
  });
  return {
    refresh: fields.flatMap(({ refresh }) => refresh),
    drive: fields.flatMap(({ drive }) => drive),
    watches: fields.flatMap(({ watches }) => watches),
  };
}

/** The whole bytes that a field touches. */
function storageOf({ offset, bits }: Binding, { object, layout }: Place) {
  const first = Math.floor(offset / 8);
  const width = 8 * (Math.ceil((offset + bits) / 8) - first);
  const access = { address: objectPointer(layout, object, first), pointer: false, checks: {} };
  const old = t.variable(`old${width}`, width);
  return {
    first,
    old,
    /** Of the field's lowest bit. */
    shift: layout.bigEndian ? width - bits - (offset % 8) : offset % 8,
    load: { op: 'load', target: old, ...access } satisfies Instruction,
    store: (value: Term): Instruction => ({ op: 'store', value, ...access }),
  };
}

function sampleOf(binding: Binding): { sample: Instruction; value: Term } {
  // With a register for each field, a slice can tell them apart.
  const target = t.variable(`sampled at ${binding.offset}`, binding.bits);
  return { sample: { op: 'sample', target, value: fieldValue(mirrored(binding), binding) }, value: target };
}

function outputField(binding: Binding, place: Place): Mirror {
  const { old, shift, load, store } = storageOf(binding, place);
  const { sample, value } = sampleOf(binding);
  if (old.width === binding.bits) return { refresh: [sample, store(value)], drive: [], watches: [] };
  const placed = (bits: Term): Term => t.shl(t.zext(bits, old.width), t.constant(old.width, shift));
  const merged = t.or(t.and(old, t.not(placed(t.ones(binding.bits)))), placed(value));
  return { refresh: [sample, load, store(merged)], drive: [], watches: [] };
}

function inputField(binding: Binding, place: Place, hold: boolean): Mirror {
  const { first, old, load, store } = storageOf(binding, place);
  if (binding.bitField) {
    // C writes a bit-field together with its neighbours, which would then count as driven.
    throw inputError(
      `the field for the input ${binding.signal.name} is a bit-field`,
      place.location,
      'Give it a type of its own, such as _Bool or unsigned _BitInt(N).',
    );
  }
  const input = mirrored(binding);
  const { sample, value } = sampleOf(binding);
  const flag = t.variable(`written ${input.name}`, 1);
  const saved = t.variable('saved', 1);
  return {
    // The refresh is a write too, but not one of C's.
    refresh: [
      { op: 'assign', target: saved, value: flag },
      sample,
      load,
      store(t.ite(flag, old, value)),
      { op: 'assign', target: flag, value: saved },
    ],
    drive: [load, { op: 'drive', input, value: t.resize(old, input.width, binding.signed), when: flag, hold }],
    watches: [{ object: place.object, offset: first, size: old.width / 8, flag }],
  };
}
