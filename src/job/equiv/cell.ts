// A C object as scalars at known places, and the instructions that move each between memory and a register.
import { advance, pointerWidth } from '../../model/program/pointer.ts';
import type { Instruction, Layout } from '../../model/program.ts';
import type { SourceType } from '../../model/source-type.ts';
import * as t from '../../term/build.ts';
import { type Format, formatWith, widthOf } from '../../term/float/format.ts';
import type { Term } from '../../term/term.ts';
import { groupOf, type Port } from './port.ts';

export interface Cell {
  name: string;
  /** In bits: where it starts, the room that it takes, and how many of those bits carry its value. */
  offset: number;
  room: number;
  width: number;
  signed: boolean;
  format?: Format;
  pointer?: boolean;
}

export type Shape = Cell | { name: string; array: boolean; parts: Shape[] };

export function shapeOf(name: string, type: SourceType, offset: number = 0, bitField?: number): Shape {
  const cell = { name, offset, room: bitField ?? type.bits, width: bitField ?? type.bits, signed: false };
  switch (type.kind) {
    case 'array': {
      const element = (_: unknown, index: number): Shape =>
        shapeOf(`${name}[${index}]`, type.element, offset + index * type.element.bits);
      return { name, array: true, parts: Array.from({ length: type.length ?? 0 }, element) };
    }
    case 'struct': {
      // Of std::array, only the elements have names that the user knows.
      const [only, second] = type.fields;
      if (only?.type.kind === 'array' && only.name.startsWith('_') && !second) return shapeOf(name, only.type, offset);
      // The fields of an anonymous member or of a base class count as the struct's own.
      const parts = type.fields.flatMap((field) => {
        const shape = shapeOf(
          field.name ? `${name}.${field.name}` : name,
          field.type,
          offset + field.offset,
          field.bitFieldWidth,
        );
        return !field.name && 'parts' in shape ? shape.parts : [shape];
      });
      return { name, array: false, parts };
    }
    case 'bool':
      return { ...cell, width: 1 };
    case 'integer':
      return {
        ...cell,
        width: bitField ?? Number(/_BitInt\((\d+)\)/.exec(type.name)?.[1] ?? type.bits),
        signed: type.signed,
      };
    case 'float': {
      const format = formatWith(type);
      return { ...cell, room: widthOf(format), width: widthOf(format), format };
    }
    default:
      return { ...cell, pointer: type.kind === 'pointer' };
  }
}

export const cellsOf = (shape: Shape): Cell[] => ('parts' in shape ? shape.parts.flatMap(cellsOf) : [shape]);

/** The port of the cells that are `wanted`. An array is taken whole if any of it is. */
export function portOf(
  shape: Shape,
  valueIn: (cell: Cell) => Term,
  wanted: (cell: Cell) => boolean = () => true,
): Port | undefined {
  if (!cellsOf(shape).some(wanted)) return undefined;
  if (!('parts' in shape)) {
    const { name, signed, format, pointer } = shape;
    return pointer ? undefined : { name, value: valueIn(shape), signed, format };
  }
  const parts = shape.parts.flatMap((part) => portOf(part, valueIn, shape.array ? undefined : wanted) ?? []);
  if (parts.length === 0) return undefined;
  return parts.length === 1 && shape.parts.length > 1 ? parts[0] : groupOf(shape.name, parts);
}

/** Writes straight-line code. */
export class Mover {
  readonly instructions: Instruction[] = [];
  private readonly layout: Layout;

  constructor(layout: Layout) {
    this.layout = layout;
  }

  temporary(width: number): Term {
    return t.variable(`equiv.t${this.instructions.length}`, width);
  }

  allocate(bits: number, source?: { name: string; type: SourceType }): Term {
    const target = this.temporary(pointerWidth(this.layout));
    const size = t.constant(this.layout.pointerBits, Math.ceil(bits / 8));
    this.instructions.push({ op: 'allocate', target, size, align: 16, region: 'stack', zeroed: true, source });
    return target;
  }

  load(address: Term, width: number, pointer: boolean = false): Term {
    const target = this.temporary(width);
    this.instructions.push({ op: 'load', target, address, pointer, checks: {} });
    return target;
  }

  store(address: Term, value: Term): void {
    this.instructions.push({ op: 'store', address, value, pointer: false, checks: {} });
  }

  read(base: Term, cell: Cell): Term {
    const { address, width, shift } = this.bytesOf(base, cell);
    if (cell.pointer) return this.load(address, pointerWidth(this.layout), true);
    return t.extract(this.load(address, width), shift + cell.width - 1, shift);
  }

  write(base: Term, cell: Cell, value: Term): void {
    const { address, width, shift } = this.bytesOf(base, cell);
    const parts = [t.resize(value, cell.room, cell.signed)];
    if (width > cell.room) {
      const old = this.load(address, width);
      if (shift + cell.room < width) parts.unshift(t.extract(old, width - 1, shift + cell.room));
      if (shift > 0) parts.push(t.extract(old, shift - 1, 0));
    }
    this.store(address, t.concatAll(parts));
  }

  /** The whole bytes that hold a cell, and where in them it lies. */
  private bytesOf(base: Term, { offset, room }: Cell): { address: Term; width: number; shift: number } {
    const width = 8 * Math.ceil(((offset % 8) + room) / 8);
    return {
      address: advance(base, t.constant(this.layout.pointerBits, Math.floor(offset / 8))),
      width,
      shift: this.layout.bigEndian ? width - room - (offset % 8) : offset % 8,
    };
  }
}
