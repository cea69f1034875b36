// A program that makes one call of a function. Every scalar that goes in or comes out passes through a register.
import { inputError } from '../../base/diagnostic.ts';
import type { LoweredFunction, SourceParameter } from '../../lang/c/read.ts';
import { objectPointer } from '../../model/program/pointer.ts';
import type { Layout, Program, StaticObject } from '../../model/program.ts';
import type { SourceType } from '../../model/source-type.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { type Cell, cellsOf, Mover, type Shape, shapeOf } from './cell.ts';

export const RESULT = 'return';

/** Something that the function can read or write. */
export interface Place {
  kind: 'value' | 'pointer' | 'global' | 'result';
  shape: Shape;
  /** Of a parameter, the object that is passed. */
  type?: SourceType;
  /** Of a global, its number. */
  object?: number;
}

/** The registers of a cell. */
export interface Registers {
  /** Free, and stored in the cell before the call. Absent for a global that keeps its initial value. */
  given?: Term;
  /** What a global holds once the constructors have run. */
  initial?: Term;
  final?: Term;
}

export interface Call {
  program: Program;
  registers: Map<Cell, Registers>;
}

/** `lengthOf` guesses how many elements a pointer points to, where its declaration does not say. */
export function placesOf(
  { program, signature }: LoweredFunction,
  lengthOf: (name: string, element: SourceType) => number | undefined,
): Place[] {
  const refuse = (what: string): never => {
    throw inputError(
      `${what}, which no port can carry`,
      signature.location,
      `Compare a function that calls ${signature.name} and has only numbers, arrays and structs as arguments.`,
    );
  };
  const checked = (place: Place): Place => {
    const pointer = cellsOf(place.shape).find((cell) => cell.pointer);
    return pointer ? refuse(`${pointer.name} of ${signature.name} is a pointer`) : place;
  };
  const parameter = ({ name, type, length }: SourceParameter): Place => {
    if (type.kind !== 'pointer') return checked({ kind: 'value', shape: shapeOf(name, type), type });
    const element = type.target?.bits
      ? type.target
      : refuse(`${name} of ${signature.name} points to no type of known size`);
    const count = length ?? lengthOf(name, element);
    const whole: SourceType = count
      ? { kind: 'array', name: `${element.name}[${count}]`, bits: count * element.bits, element, length: count }
      : element;
    return checked({ kind: 'pointer', shape: shapeOf(name, whole), type: whole });
  };
  const { parameters, returns } = signature;
  return [
    ...parameters.map(parameter),
    ...(returns ? [checked({ kind: 'result', shape: shapeOf(RESULT, returns), type: returns })] : []),
    ...program.objects.flatMap((object, index): Place[] =>
      object.readOnly || object.size === 0
        ? []
        : [{ kind: 'global', shape: shapeOfObject(object, program.layout), object: index + 1 }],
    ),
  ];
}

/** The compiler's and the runtime's own variables have no type. They are cut into words. */
function shapeOfObject({ source, symbol, size, content }: StaticObject, { pointerBits }: Layout): Shape {
  if (source?.type?.bits === 8 * size) return shapeOf(source.name, source.type);
  const name = source?.name ?? symbol;
  const parts = Array.from({ length: Math.ceil((8 * size) / pointerBits) }, (_, index): Cell => {
    const offset = index * pointerBits;
    const room = Math.min(pointerBits, 8 * size - offset);
    const pointer = content.some((entry) => entry.pointer && 8 * entry.offset === offset);
    return { name: `${name}[${index}]`, offset, room, width: room, signed: false, pointer };
  });
  return { name, array: true, parts };
}

/** The globals among `open` start with any value. */
export function callOf(
  { program, procedure }: LoweredFunction,
  places: readonly Place[],
  open: ReadonlySet<Place>,
): Call {
  const code = new Mover(program.layout);
  const shared = [...program.registers];
  const registers = new Map<Cell, Registers>();
  const register = (cell: Cell, role: keyof Registers, width: number): Term => {
    const variable = t.variable(`${cell.name}:${role}${shared.length}`, width);
    shared.push({ variable, init: role === 'given' ? undefined : t.zero(width) });
    registers.set(cell, { ...registers.get(cell), [role]: variable });
    return variable;
  };
  const save = ({ shape }: Place, base: Term, role: keyof Registers): void => {
    for (const cell of cellsOf(shape)) {
      const value = code.read(base, cell);
      code.instructions.push({ op: 'assign', target: register(cell, role, value.width), value });
    }
  };
  const prepare = (place: Place): Term => {
    const { kind, shape, type, object } = place;
    const base = type
      ? code.allocate(Math.max(type.bits, 8), { name: shape.name, type })
      : objectPointer(program.layout, object ?? 0);
    if (kind === 'global') save(place, base, 'initial');
    if (kind === 'result' || (kind === 'global' && !open.has(place))) return base;
    for (const cell of cellsOf(shape)) if (!cell.pointer) code.write(base, cell, register(cell, 'given', cell.width));
    return base;
  };

  code.instructions.push({ op: 'call', callee: program.entry, args: [], targets: [] });
  const bases = places.map(prepare);
  const wholeWidth = ({ type }: Place): number => Math.max(type?.bits ?? 0, 8);
  const args = places.flatMap((place, index) =>
    place.kind === 'value'
      ? [code.load(bases[index], wholeWidth(place))]
      : place.kind === 'pointer'
        ? [bases[index]]
        : [],
  );
  const result = places.findIndex(({ kind }) => kind === 'result');
  const targets = result < 0 ? [] : [code.temporary(wholeWidth(places[result]))];
  code.instructions.push({ op: 'call', callee: procedure, args, targets });
  if (result >= 0) code.store(bases[result], targets[0]);
  for (const [index, place] of places.entries()) if (place.kind !== 'value') save(place, bases[index], 'final');

  const entry = 'bitproof.equiv';
  const blocks = [{ instructions: code.instructions, exit: { op: 'return' as const, values: [] } }];
  const procedures = new Map(program.procedures).set(entry, { name: entry, parameters: [], blocks, hidden: true });
  return { program: { ...program, entry, procedures, registers: shared }, registers };
}
