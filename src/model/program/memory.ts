// The memory of the concrete interpreter: plain bytes, each of which may be part of a stored pointer. It shares no code
// with the symbolic executor, so that a replay checks that executor too.
import type { ArrayValue } from '../../term/value.ts';
import type { Layout, SourceVariable } from '../program.ts';
import { joinPointer, splitPointer } from './pointer.ts';
import type { ProgramWitness } from './witness.ts';

/** A byte that the program has written, one of a stored pointer, or one that was never set and holds a free value. */
export type Byte = number | { pointer: bigint; index: number } | { free: number };

export interface MemoryObject {
  number: number;
  region: 'static' | 'stack' | 'heap';
  size: bigint;
  align: number;
  readOnly: boolean;
  /** Why it is not live, if it is not. */
  dead?: 'freed' | 'out of scope' | 'returned';
  written: Map<bigint, Byte>;
  /** The bytes that `written` does not have. */
  rest(offset: bigint): Byte;
  source?: SourceVariable;
  /** What to call it if it has no name in the source. */
  label: string;
}

/** Longer copies are not spelled out. */
const SHORT = 4096n;

export const zeroBytes = (): Byte => 0;

export const freeBytes =
  (content: ArrayValue | undefined) =>
  (offset: bigint): Byte => ({ free: Number(content?.read(offset) ?? 0n) });

export const byteAt = ({ written, rest }: Pick<MemoryObject, 'written' | 'rest'>, offset: bigint): Byte =>
  written.get(offset) ?? rest(offset);

export const isFree = (byte: Byte): byte is { free: number } => typeof byte === 'object' && 'free' in byte;

export class ConcreteMemory {
  readonly objects = new Map<number, MemoryObject>();
  readonly layout: Layout;
  private readonly addresses: Map<number, bigint>;
  private readonly casts?: ProgramWitness['casts'];
  private nextAddress: bigint;

  /** Without a witness, objects are laid out one after another. */
  constructor(layout: Layout, witness?: ProgramWitness) {
    this.layout = layout;
    this.addresses = new Map(witness?.addresses);
    this.casts = witness?.casts;
    this.nextAddress = 1n << BigInt(layout.pointerBits / 2);
  }

  find(pointer: bigint): { object?: MemoryObject; offset: bigint } {
    const { object, offset } = splitPointer(this.layout, pointer);
    return { object: this.objects.get(object), offset };
  }

  toInteger(pointer: bigint): bigint {
    const { object: number, offset } = splitPointer(this.layout, pointer);
    const object = this.objects.get(number);
    if (object && !this.addresses.has(number)) {
      const align = BigInt(Math.max(1, object.align));
      const address = ((this.nextAddress + align - 1n) / align) * align;
      this.addresses.set(number, address);
      this.nextAddress = address + object.size + 1n;
    }
    return BigInt.asUintN(this.layout.pointerBits, (this.addresses.get(number) ?? 0n) + offset);
  }

  toPointer(integer: bigint): bigint {
    const covers = ([number, address]: [number, bigint]): boolean =>
      integer >= address && integer <= address + (this.objects.get(number)?.size ?? 0n);
    const number = this.casts ? this.casts.get(integer) : [...this.addresses].find(covers)?.[0];
    return number === undefined
      ? integer
      : joinPointer(this.layout, number, integer - (this.addresses.get(number) ?? 0n));
  }

  bytes(object: MemoryObject, offset: bigint, size: number): Byte[] {
    const bytes: Byte[] = [];
    for (let k = 0; k < size; k++) bytes.push(byteAt(object, offset + BigInt(k)));
    return bytes;
  }

  decode(bytes: Byte[], pointer: boolean): bigint {
    const [first] = bytes;
    if (pointer && typeof first === 'object' && 'pointer' in first) {
      const inPlace = (byte: Byte, k: number): boolean =>
        typeof byte === 'object' && 'pointer' in byte && byte.pointer === first.pointer && byte.index === k;
      if (bytes.every(inPlace)) return first.pointer;
    }
    let integer = 0n;
    for (const byte of this.layout.bigEndian ? bytes : bytes.toReversed())
      integer = (integer << 8n) | this.valueOf(byte);
    return pointer && !bytes.every(isFree) ? this.toPointer(integer) : integer;
  }

  write(object: MemoryObject, offset: bigint, size: number, value: bigint, pointer: boolean): void {
    for (let index = 0; index < size; index++) {
      const byte = pointer ? { pointer: value, index } : Number(this.byteOf(value, index, size));
      object.written.set(offset + BigInt(index), byte);
    }
  }

  /** The bytes of an object from `offset` on, as they are now. */
  snapshot(object: MemoryObject, offset: bigint, length: bigint): (k: bigint) => Byte {
    if (length <= SHORT) {
      const bytes = this.bytes(object, offset, Number(length));
      return (k) => bytes[Number(k)];
    }
    const frozen = { written: new Map(object.written), rest: object.rest };
    return (k) => byteAt(frozen, offset + k);
  }

  overwrite(object: MemoryObject, offset: bigint, length: bigint, source: (k: bigint) => Byte): void {
    if (length <= SHORT) {
      for (let k = 0n; k < length; k++) object.written.set(offset + k, source(k));
      return;
    }
    const inside = (at: bigint): boolean => at >= offset && at < offset + length;
    const { rest, written, size } = object;
    for (const at of written.keys()) if (inside(at)) written.delete(at);
    object.rest = length === size ? source : (at) => (inside(at) ? source(at - offset) : rest(at));
  }

  private valueOf(byte: Byte): bigint {
    if (typeof byte === 'number') return BigInt(byte);
    if (isFree(byte)) return BigInt(byte.free);
    return this.byteOf(this.toInteger(byte.pointer), byte.index, this.layout.pointerBits / 8);
  }

  private byteOf(value: bigint, index: number, size: number): bigint {
    return (value >> BigInt(8 * (this.layout.bigEndian ? size - 1 - index : index))) & 0xffn;
  }
}
