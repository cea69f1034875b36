// Matches the fields of a harness's struct with the signals of the design, by name.
import { inputError } from '../../base/diagnostic.ts';
import type { Location } from '../../base/location.ts';
import { suggest } from '../../base/suggest.ts';
import type { SourceVariable } from '../../model/program.ts';
import type { SourceType } from '../../model/source-type.ts';
import type { Signal, System } from '../../model/system.ts';
import { isArray } from '../../term/term.ts';
import { fieldName } from './header.ts';

/** A variable that the program declares and does not define. */
export interface Extern extends SourceVariable {
  object: number;
}

/** Some bits of the struct, and the part of a signal that they mirror. */
export interface Binding {
  /** From the start of the struct, and the length, in bits. */
  offset: number;
  bits: number;
  /** A `_Bool` holds one bit, whatever its size. */
  boolean: boolean;
  signed: boolean;
  bitField: boolean;
  signal: Signal;
  /** The bit of a vector or the word of a memory, counted from the lowest. Absent for the whole signal. */
  part?: number;
}

interface Design {
  top: string;
  signals: Map<string, Signal>;
  /** With one clock a step is a cycle, and the clock has no value within it. */
  clock?: string;
  location?: Location;
}

export function bindFields(type: SourceType, system: System, location: Location | undefined): Binding[] {
  // A name that C cannot spell goes by the one that a generated header gives it.
  const respelled = system.signals.map(
    (signal) => [signal.name.replace(/[^.[\]]+(?![^[]*\])/g, fieldName), signal] as const,
  );
  const signals = new Map([...respelled, ...system.signals.map((signal) => [signal.name, signal] as const)]);
  return bind('', type, 0, { top: system.name, signals, clock: system.clock?.name, location });
}

function bind(name: string, type: SourceType, offset: number, design: Design, bitFieldWidth?: number): Binding[] {
  const signal = design.signals.get(name);
  const refuse = (cause: string, hint: string): never => {
    throw inputError(`the field ${design.top}.${name} ${cause}`, design.location, hint);
  };
  if (design.clock && (name === design.clock || signal?.role === 'clock')) return [];
  if (type.kind === 'struct' && !signal) {
    return type.fields.flatMap((field) =>
      bind(
        [name, field.name].filter(Boolean).join('.'),
        field.type,
        offset + field.offset,
        design,
        field.bitFieldWidth,
      ),
    );
  }
  if (type.kind === 'array' && !signal && hasElements(name, design)) {
    return elements(type).flatMap((i) => bind(`${name}[${i}]`, type.element, offset + i * type.element.bits, design));
  }
  if (!signal) return refuse(`has no signal in the module ${design.top}`, suggest(name, design.signals.keys()));
  const advice = '`bitproof export --to header` writes a struct that fits the design.';
  const memory = isArray(signal.value);
  if (isScalar(type) && !memory) return [scalarBinding(type, offset, signal, bitFieldWidth)];
  const cells = cellsOf(type);
  if (type.kind !== 'array' || !(memory ? isScalar(cells.type) : cells.type.kind === 'bool')) {
    const wanted = memory
      ? 'a memory, which needs an array of integers'
      : 'a vector, which needs an integer or an array of _Bool';
    return refuse(`has the type ${type.name}, but the signal is ${wanted}`, advice);
  }
  const first = signal.words?.first ?? 0;
  const count = memory ? (signal.words?.count ?? 2 ** signal.value.indexWidth) : signal.value.width;
  // An array that is long enough for it is indexed by address, and any other from the memory's first word.
  const skipped = first > 0 && cells.count === first + count ? first : 0;
  if (cells.count - skipped > count) {
    return refuse(`has ${cells.count} elements, but the signal has only ${count} ${memory ? 'words' : 'bits'}`, advice);
  }
  return Array.from({ length: cells.count - skipped }, (_, part) => ({
    ...scalarBinding(cells.type, offset + (skipped + part) * cells.type.bits, signal),
    part,
  }));
}

export function scalarBinding(type: SourceType, offset: number, signal: Signal, bitFieldWidth?: number): Binding {
  const signed = type.kind === 'integer' && type.signed;
  return {
    offset,
    bits: bitFieldWidth ?? type.bits,
    boolean: type.kind === 'bool',
    signed,
    bitField: bitFieldWidth !== undefined,
    signal,
  };
}

export function isScalar({ kind }: SourceType): boolean {
  return kind === 'integer' || kind === 'bool' || kind === 'float';
}

/** The innermost elements of an array of any rank. */
function cellsOf(type: SourceType): { type: SourceType; count: number } {
  if (type.kind !== 'array') return { type, count: 1 };
  const inner = cellsOf(type.element);
  return { type: inner.type, count: inner.count * (type.length ?? 0) };
}

function elements({ length = 0 }: { length?: number }): number[] {
  return Array.from({ length }, (_, i) => i);
}

/** Whether the name is that of an array of instances, of generate blocks or of separate signals. */
function hasElements(name: string, { signals }: Design): boolean {
  return [...signals.keys()].some((other) => other.startsWith(`${name}[`));
}
