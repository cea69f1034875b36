// Reads the types that slang prints, such as `logic signed[7:0]$[0:3]`. Every type of fixed size is laid out as one
// vector, with the leftmost element or the first member in the most significant bits.
import { addressOf, type Node, textField } from './tree.ts';

export interface Member {
  name: string;
  type: Type;
  low: number;
}

export type Type = {
  width: number;
  signed: boolean;
  fourState: boolean;
  /** The values of an enum, as slang prints them. */
  enumerators?: string[];
} & (
  | { kind: 'scalar' }
  | { kind: 'array'; packed: boolean; element: Type; left: number; right: number }
  | { kind: 'struct'; members: Member[] }
  /** A real, a string, a class, a queue and so on. Its width is 0. */
  | { kind: 'other'; name: string }
);

export type ArrayType = Extract<Type, { kind: 'array' }>;

export const lengthOf = ({ left, right }: ArrayType): number => Math.abs(left - right) + 1;
export const lowestIndex = ({ left, right }: ArrayType): number => Math.min(left, right);

/** The unpacked dimensions of a type, outermost first. */
export function dimensionsOf(type: Type): ArrayType[] {
  return type.kind === 'array' && !type.packed ? [type, ...dimensionsOf(type.element)] : [];
}

/** What is left of a type without its unpacked dimensions. */
export function wordOf(type: Type): Type {
  return dimensionsOf(type).at(-1)?.element ?? type;
}

/** Each word of an unpacked array by rising index: its suffix, such as `[1][0]`, and where its bits begin. */
export function wordsOf(type: Type): { suffix: string; low: number }[] {
  if (type.kind !== 'array' || type.packed) return [{ suffix: '', low: 0 }];
  const inner = wordsOf(type.element);
  return Array.from({ length: lengthOf(type) }, (_, i) => lowestIndex(type) + i).flatMap((index) => {
    const base = Math.abs(index - type.right) * type.element.width;
    return inner.map(({ suffix, low }) => ({ suffix: `[${index}]${suffix}`, low: base + low }));
  });
}

/** The suffix of the word of an unpacked array in which a bit lies. */
export function suffixAt(type: Type, bit: number): string {
  if (type.kind !== 'array' || type.packed) return '';
  const { left, right, element } = type;
  const index = right + Math.sign(left - right) * Math.floor(bit / element.width);
  return `[${index}]${suffixAt(element, bit % element.width)}`;
}

const other = (name: string): Type => ({ kind: 'other', name, width: 0, signed: false, fourState: false });

function arrayOf(element: Type, left: number, right: number, packed: boolean): Type {
  if (element.kind === 'other') return element;
  const width = element.width * (Math.abs(left - right) + 1);
  const { signed, fourState } = element;
  return { kind: 'array', packed, element, left, right, width, signed: packed && signed, fourState };
}

const INTEGER_WIDTHS: Record<string, number> = { byte: 8, shortint: 16, int: 32, longint: 64, integer: 32, time: 64 };

function builtIn(name: string, signing: string | undefined): Type {
  const fourState = ['logic', 'reg', 'integer', 'time'].includes(name);
  const width = INTEGER_WIDTHS[name];
  const signed = signing ? signing === 'signed' : width !== undefined && name !== 'time';
  const scalar: Type = { kind: 'scalar', width: 1, signed, fourState };
  if (width) return arrayOf(scalar, width - 1, 0, true);
  return fourState || name === 'bit' ? scalar : other(name);
}

function structOf(fields: { name: string; type: Type }[], union: boolean, signed: boolean): Type {
  const unsized = fields.find(({ type }) => type.kind === 'other');
  if (unsized) return unsized.type;
  const widths = fields.map(({ type }) => type.width);
  const width = widths.reduce((a, b) => (union ? Math.max(a, b) : a + b));
  let high = width;
  const members = fields.map((field) => {
    high -= field.type.width;
    return { ...field, low: union ? 0 : high };
  });
  return { kind: 'struct', members, width, signed, fourState: fields.some(({ type }) => type.fourState) };
}

/** The dotted name that follows a link or a struct's members. It ends where a dimension or a member's name begins. */
const TYPE_NAME = /(?:[^[ $;]|\$(?!\[)|\[-?\d+\])*/y;

export class Types {
  private readonly parsed = new Map<string, Type>();
  private readonly symbols: Map<number, Node>;

  constructor(symbols: Map<number, Node>) {
    this.symbols = symbols;
  }

  of(text: string): Type {
    let type = this.parsed.get(text);
    if (!type) {
      type = this.parse({ text, at: 0 });
      this.parsed.set(text, type);
    }
    return type;
  }

  private parse(cursor: Cursor): Type {
    let type = this.parseElement(cursor);
    for (const [left, right] of ranges(cursor).reverse()) type = arrayOf(type, left, right, true);
    if (!take(cursor, /\$/y)) return type;
    for (const [left, right] of ranges(cursor).reverse()) type = arrayOf(type, left, right, false);
    return take(cursor, /(\[[^\]]*\])+/y) ? other('dynamic array') : type;
  }

  private parseElement(cursor: Cursor): Type {
    const link = take(cursor, /\d+ /y);
    if (link) return this.follow(addressOf(link[0]), take(cursor, TYPE_NAME)?.[0] ?? '');
    const struct = take(cursor, /(struct|union)( packed)?( signed)?( tagged)?\{/y);
    if (!struct) {
      const [, name = cursor.text, signing] = take(cursor, /(\w+)(?: (signed|unsigned)\b)?/y) ?? [];
      return builtIn(name, signing);
    }
    const fields: { name: string; type: Type }[] = [];
    while (!take(cursor, /\}/y)) {
      const type = this.parse(cursor);
      const name = take(cursor, / ([^;]*);/y)?.[1];
      if (name === undefined) return other(cursor.text);
      fields.push({ name, type });
    }
    take(cursor, TYPE_NAME);
    return struct[4] ? other('tagged union') : structOf(fields, struct[1] === 'union', struct[3] !== undefined);
  }

  private follow(address: number, name: string): Type {
    const symbol = this.symbols.get(address);
    if (symbol?.kind === 'TypeAlias') return this.of(textField(symbol, 'target'));
    if (symbol?.kind === 'EnumType') {
      return { ...this.of(symbol.baseType), enumerators: symbol.members?.map((member) => textField(member, 'value')) };
    }
    return symbol?.kind === 'TypeParameter' ? this.of(symbol.type) : other(name);
  }
}

interface Cursor {
  text: string;
  at: number;
}

function take(cursor: Cursor, pattern: RegExp): RegExpExecArray | null {
  pattern.lastIndex = cursor.at;
  const match = pattern.exec(cursor.text);
  if (match) cursor.at = pattern.lastIndex;
  return match;
}

function ranges(cursor: Cursor): [left: number, right: number][] {
  const found: [number, number][] = [];
  for (;;) {
    const match = take(cursor, /\[(-?\d+):(-?\d+)\]/y);
    if (!match) return found;
    found.push([Number(match[1]), Number(match[2])]);
  }
}
