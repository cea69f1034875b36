// LLVM IR, as far as Clang emits it without optimisation. Bodies, initial values and metadata are parsed on demand,
// since a program reaches little of what its headers bring along.

export type Type =
  | { kind: 'integer'; bits: number }
  | { kind: 'float'; bits: number; name: string }
  | { kind: 'pointer' }
  | { kind: 'array' | 'vector'; length: number; element: Type }
  | { kind: 'struct'; fields: Type[]; packed: boolean }
  | { kind: 'void' };

export const VOID: Type = { kind: 'void' };
export const POINTER: Type = { kind: 'pointer' };
export const integer = (bits: number): Type => ({ kind: 'integer', bits });

export type Value = { type: Type } & Passing &
  (
    | { kind: 'local'; name: string }
    | { kind: 'global'; global: Global }
    /** An integer, or the encoding of a float. */
    | { kind: 'bits'; bits: bigint }
    /** `undefined` stands for both `undef` and `poison`. */
    | { kind: 'zero' | 'undefined' }
    | { kind: 'aggregate'; elements: Value[] }
    /** A character for each byte. */
    | { kind: 'string'; text: string }
    | { kind: 'expression'; expression: Instruction }
    | { kind: 'metadata'; text: string }
    | { kind: 'asm'; text: string; constraints: string }
  );

/** Marks a pointer argument that stands for a struct. */
export interface Passing {
  /** The callee gets a copy of what it points to. */
  byValue?: Type;
  /** The callee leaves its result there. */
  forResult?: Type;
  /** It is a C++ reference, or `this`. */
  referred?: boolean;
}

export type Parameter = Value & { kind: 'local' };

/** One shape for all opcodes. The callee of a call is its first argument. */
export interface Instruction {
  op: string;
  result?: string;
  /** Of the result. */
  type: Type;
  args: Value[];
  /** Where a terminator goes, or where the arguments of a phi come from. A switch lists its default first. */
  labels: string[];
  /** What an `alloca` holds, or what a `getelementptr` steps over. */
  element?: Type;
  /** The predicate of a comparison, the operation of an `atomicrmw`, or the text of an `unknown` instruction. */
  detail?: string;
  indices?: number[];
  align?: number;
  volatile?: boolean;
  /** How many arguments of a call match declared parameters. The others are variadic. */
  fixed?: number;
  /** Metadata: the place in the source, and the variable or label that a `declare` or `label` introduces. */
  debug?: string;
  variable?: string;
  /** For a call: the callee is declared never to return. */
  noReturn?: boolean;
  /** Emitted for a sanitizer, not for the user's code. */
  sanitizer?: boolean;
  /** For a `guard`: the number and the debug place of the sanitizer trap that it stands for. */
  trap?: { code: number; debug?: string };
}

export interface BasicBlock {
  label: string;
  /** The last is the terminator. */
  instructions: Instruction[];
}

/** Of two definitions of one name, a `strong` one wins over a `common` one, and that over a `weak` one. */
export type Linkage = 'internal' | 'strong' | 'common' | 'weak';

interface Symbol {
  name: string;
  module: Module;
  linkage: Linkage;
  debug?: string;
  align?: number;
}

export interface IrFunction extends Symbol {
  kind: 'function';
  returns: Type;
  parameters: Parameter[];
  variadic: boolean;
  /** Parses the body afresh. Absent from a declaration. */
  body?: () => BasicBlock[];
}

export interface IrVariable extends Symbol {
  kind: 'variable';
  type: Type;
  constant: boolean;
  /** Absent from a declaration. */
  initial?: () => Value;
}

export interface IrAlias extends Symbol {
  kind: 'alias';
  target: () => Value;
}

export type Global = IrFunction | IrVariable | IrAlias;

export interface Module {
  dataLayout: string;
  triple: string;
  globals: Map<string, Global>;
  namedType(name: string): Type;
  /** The text of each node, by its name: `!12`. */
  metadata: Map<string, string>;
  /** The groups of attributes that hold `noreturn`, by name: `#3`. */
  noReturn: Set<string>;
  /** The labels whose address is taken. The one at position i has the address i + 1. */
  labels: string[];
}

export function isDefined(global: Global): boolean {
  return global.kind === 'alias' || (global.kind === 'function' ? global.body : global.initial) !== undefined;
}

export function terminatorOf(block: BasicBlock): Instruction {
  return block.instructions[block.instructions.length - 1];
}

/** The name of the function that a direct call calls; else empty. */
export function calleeName({ op, args }: Instruction): string {
  return op === 'call' && args[0].kind === 'global' ? args[0].global.name : '';
}

/** The signed value of an integer constant. */
export function integerValue(value: Value): bigint | undefined {
  if (value.type.kind !== 'integer') return undefined;
  if (value.kind === 'bits') return BigInt.asIntN(value.type.bits, value.bits);
  return value.kind === 'zero' ? 0n : undefined;
}

/** The text of a string literal, given its address. */
export function stringAt(value: Value | undefined): string | undefined {
  if (value?.kind !== 'global' || value.global.kind !== 'variable') return undefined;
  const initial = value.global.initial?.();
  return initial?.kind === 'string' ? fromUtf8(initial.text).replace(/\0.*/s, '') : undefined;
}

export function fromUtf8(bytes: string): string {
  return Buffer.from(bytes, 'latin1').toString('utf8');
}

/** Thrown for a construct that has no model. The instruction that holds it becomes an `unsupported` check. */
export class Unsupported extends Error {
  readonly hint: string;

  constructor(what: string, hint: string = 'Replace it with plain C, perhaps under #ifdef __BITPROOF__.') {
    super(what);
    this.hint = hint;
  }
}
