// Names and values as the source has them: `queue.slots[3]`, `-1`, `0.5 (0x3f000000)`, `&buffer[2]`.
import { formatFloat } from '../../term/float/decimal.ts';
import type { SourceType } from '../source-type.ts';
import type { ConcreteMemory, MemoryObject } from './memory.ts';

/** A part of an object that has one value. Offsets and sizes are in bits. */
export interface Scalar {
  name: string;
  type?: SourceType;
  offset: number;
  bits: number;
}

/** The scalars of an object that have a bit from `from` up to `to`, at most `limit` of them. */
export function scalarsOf(
  object: MemoryObject,
  type: SourceType | undefined,
  from: number,
  to: number,
  limit: number,
): Scalar[] {
  const scalars: Scalar[] = [];
  const visit = (name: string, type: SourceType, offset: number, bits: number): void => {
    const open = type.kind === 'array' && !type.length;
    if (offset >= to || (!open && offset + bits <= from) || scalars.length >= limit) return;
    if (type.kind === 'array' && type.element.bits > 0) {
      const step = type.element.bits;
      const end = Math.min(type.length || Infinity, Math.ceil((to - offset) / step));
      for (let k = Math.max(0, Math.floor((from - offset) / step)); k < end && scalars.length < limit; k++) {
        visit(`${name}[${k}]`, type.element, offset + k * step, step);
      }
    } else if (type.kind === 'struct' || type.kind === 'union') {
      // Of a union, the member that the access fits.
      const fitting = type.fields.find((field) => field.type.bits === to - from) ?? type.fields[0];
      for (const field of type.kind === 'union' && fitting ? [fitting] : type.fields) {
        visit(
          field.name ? `${name}.${field.name}` : name,
          field.type,
          offset + field.offset,
          field.bitFieldWidth ?? field.type.bits,
        );
      }
    } else scalars.push({ name, type, offset, bits });
  };
  if (type) visit(object.label, type, 0, type.bits);
  else if (to - from <= 128)
    scalars.push({ name: untypedName(object, from, to - from), offset: from, bits: to - from });
  return scalars;
}

function untypedName({ label, size }: MemoryObject, offset: number, bits: number): string {
  if (BigInt(bits) === 8n * size) return label;
  return offset % bits === 0 ? `${label}[${offset / bits}]` : `${label}+${offset / 8}`;
}

export class Describer {
  private readonly memory: ConcreteMemory;
  /** A heap object has the type of the first pointer that names it. */
  private readonly adopted = new Map<MemoryObject, SourceType>();

  constructor(memory: ConcreteMemory) {
    this.memory = memory;
  }

  typeOf(object: MemoryObject): SourceType | undefined {
    return object.source?.type ?? this.adopted.get(object);
  }

  scalar(object: MemoryObject, { type, offset, bits }: Scalar): string {
    const { memory } = this;
    const first = Math.floor(offset / 8);
    const bytes = memory.bytes(object, BigInt(first), Math.ceil((offset + bits) / 8) - first);
    const holdsPointer = bytes.every((byte) => typeof byte === 'object' && 'pointer' in byte);
    if (bits === memory.layout.pointerBits && (type ? type.kind === 'pointer' : holdsPointer)) {
      return this.pointer(memory.decode(bytes, true), type?.kind === 'pointer' ? type.target : undefined);
    }
    const skipped = memory.layout.bigEndian ? 8 * bytes.length - bits - (offset % 8) : offset % 8;
    return this.value(BigInt.asUintN(bits, memory.decode(bytes, false) >> BigInt(skipped)), bits, type);
  }

  value(value: bigint, width: number, type?: SourceType): string {
    switch (type?.kind) {
      case 'integer': {
        const number = type.signed ? BigInt.asIntN(Math.min(width, type.bits), value) : value;
        return type.enumerators?.get(number) ?? String(number);
      }
      case 'float':
        return `${formatFloat(value, type)} (0x${value.toString(16).padStart(Math.min(width, 80) / 4, '0')})`;
      case 'pointer':
        return this.pointer(value, type.target);
      case 'bool':
      case undefined:
        return String(value);
      default:
        return `0x${value.toString(16)}`;
    }
  }

  private pointer(pointer: bigint, target?: SourceType): string {
    const { object, offset } = this.memory.find(pointer);
    if (!object) return pointer === 0n ? 'NULL' : `0x${offset.toString(16)} (no object)`;
    if (object.region === 'heap' && offset === 0n && target?.bits && target.kind !== 'opaque' && !this.typeOf(object)) {
      const length = Number((8n * object.size) / BigInt(target.bits));
      const array: SourceType = {
        kind: 'array',
        name: `${target.name}[]`,
        element: target,
        length,
        bits: length * target.bits,
      };
      this.adopted.set(object, length <= 1 ? target : array);
    }
    const signed = Number(BigInt.asIntN(this.memory.layout.pointerBits, offset));
    const place = placeName(object.label, this.typeOf(object), 8 * signed, target?.bits);
    return `&${place}${object.dead ? ' (dangling)' : ''}`;
  }
}

/** The outermost part at this offset that has the size of the pointer's target. */
function placeName(name: string, type: SourceType | undefined, offset: number, bits?: number): string {
  if (type?.kind === 'array' && type.element.bits > 0 && !(offset === 0 && type.bits === bits && type.length !== 1)) {
    const index = Math.floor(offset / type.element.bits);
    return placeName(`${name}[${index}]`, type.element, offset - index * type.element.bits, bits);
  }
  if (type?.kind === 'struct' && !(offset === 0 && (!bits || bits >= type.bits))) {
    const field = type.fields.findLast((each) => each.offset <= offset && offset < each.offset + each.type.bits);
    if (field) return placeName(field.name ? `${name}.${field.name}` : name, field.type, offset - field.offset, bits);
  }
  return offset === 0 ? name : `${name} ${offset < 0 ? '-' : '+'} ${Math.abs(offset / 8)} bytes`;
}
