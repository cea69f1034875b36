// Sizes, alignments and offsets, as the module's data layout string gives them.
import { type Layout, OBJECT_BITS } from '../../model/program.ts';
import type { Type } from './ir.ts';

export type Scalar = Type & { kind: 'integer' | 'float' | 'pointer' };

/** A value of any type is a list of terms, one for each scalar in it. */
export interface Leaf {
  type: Scalar;
  /** In bytes. */
  offset: number;
}

interface StructLayout {
  offsets: number[];
  size: number;
  align: number;
}

/** What LLVM assumes where the string is silent. */
const DEFAULTS = 'p:64:64-i1:8-i8:8-i16:16-i32:32-i64:32-f16:16-f32:32-f64:64-f128:128-v64:64-v128:128';

export const roundUp = (size: number, align: number): number => Math.ceil(size / align) * align;

export class DataLayout implements Layout {
  readonly pointerBits: number = 64;
  readonly bigEndian: boolean = false;
  /** In bytes, by entry: `i64`, `f80`, `p`. */
  private readonly aligns = new Map<string, number>();
  private readonly structs = new Map<Type, StructLayout>();

  constructor(specification: string) {
    for (const entry of `${DEFAULTS}-${specification}`.split('-')) {
      const [key, first, second] = entry.split(':');
      if (key === 'E') this.bigEndian = true;
      else if (/^[ifv]\d+$/.test(key)) this.aligns.set(key, Number(first) / 8);
      else if (key === 'p' || key === 'p0') {
        this.pointerBits = Number(first);
        this.aligns.set('p', Number(second) / 8);
      }
    }
  }

  /** Of the term that holds it. */
  widthOf(type: Scalar): number {
    return type.kind === 'pointer' ? this.pointerBits + OBJECT_BITS : type.bits;
  }

  /** The bytes that a load or store touches. */
  storeSize(type: Type): number {
    switch (type.kind) {
      case 'integer':
      case 'float':
        return Math.ceil(type.bits / 8);
      case 'pointer':
        return this.pointerBits / 8;
      case 'array':
      case 'vector':
        return type.length * this.sizeOf(type.element);
      case 'struct':
        return this.struct(type).size;
      case 'void':
        return 0;
    }
  }

  /** As `sizeof`. */
  sizeOf(type: Type): number {
    return roundUp(this.storeSize(type), this.alignOf(type));
  }

  alignOf(type: Type): number {
    switch (type.kind) {
      case 'integer': {
        const listed = [8, 16, 32, 64, 128].filter((bits) => this.aligns.has(`i${bits}`));
        return this.aligns.get(`i${listed.find((bits) => bits >= type.bits) ?? listed.at(-1)}`) ?? 1;
      }
      case 'float':
      case 'vector': {
        const size = Math.max(1, this.storeSize(type));
        return this.aligns.get(`${type.kind[0]}${size * 8}`) ?? 2 ** Math.ceil(Math.log2(size));
      }
      case 'pointer':
        return this.aligns.get('p') ?? 1;
      case 'array':
        return this.alignOf(type.element);
      case 'struct':
        return this.struct(type).align;
      case 'void':
        return 1;
    }
  }

  /** Of a field or an element. */
  offsetOf(type: Type, index: number): number {
    if (type.kind === 'struct') return this.struct(type).offsets[index];
    return type.kind === 'array' || type.kind === 'vector' ? index * this.sizeOf(type.element) : 0;
  }

  leavesOf(type: Type, offset: number = 0): Leaf[] {
    if (type.kind === 'void') return [];
    if (type.kind === 'integer' || type.kind === 'float' || type.kind === 'pointer') return [{ type, offset }];
    const members: Type[] = type.kind === 'struct' ? type.fields : new Array(type.length).fill(type.element);
    return members.flatMap((member, index) => this.leavesOf(member, offset + this.offsetOf(type, index)));
  }

  private struct(type: Type & { kind: 'struct' }): StructLayout {
    const known = this.structs.get(type);
    if (known) return known;
    const layout: StructLayout = { offsets: [], size: 0, align: 1 };
    for (const field of type.fields) {
      const align = type.packed ? 1 : this.alignOf(field);
      const offset = roundUp(layout.size, align);
      layout.offsets.push(offset);
      layout.size = offset + this.sizeOf(field);
      layout.align = Math.max(layout.align, align);
    }
    layout.size = roundUp(layout.size, layout.align);
    this.structs.set(type, layout);
    return layout;
  }
}
