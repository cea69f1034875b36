// Hash-consed terms over bit-vectors and arrays of bit-vectors. Equal terms are the same object, so `===` compares
// them and a Map keys on them. A truth value is a bit-vector of width 1. Operators mean what they do in SMT-LIB.
//
// Each thread has one table of terms. Build terms with `build.ts`, which checks sorts and rewrites.

export type BinaryOp =
  'and' | 'or' | 'xor' | 'add' | 'sub' | 'mul' | 'udiv' | 'urem' | 'sdiv' | 'srem' | 'shl' | 'lshr' | 'ashr';

export type Op =
  | 'const'
  | 'var'
  | 'not'
  | BinaryOp
  | 'eq' // of two bit-vectors, or of two arrays
  | 'ult'
  | 'slt'
  | 'concat' // (high, low)
  | 'extract' // `width` bits, from bit `low` up
  | 'zext'
  | 'sext'
  | 'ite' // of bit-vectors or of arrays
  | 'select' // (array, index)
  | 'store' // (array, index, value)
  | 'fill' // (value): the array that holds it everywhere
  | 'copy'; // (array, index, source, sourceIndex, count): `array` with `count` cells taken from `source`

export interface Sort {
  /** Bits of the vector, or of each element of the array. */
  readonly width: number;
  /** Bits of an array's index; 0 for a bit-vector. */
  readonly indexWidth: number;
}

/** An operator applied to its arguments: a term but for its identity. Rewrite rules match on this. */
export interface Shape extends Sort {
  readonly op: Op;
  readonly args: readonly Term[];
  /** The lowest bit that an `extract` takes; else 0. */
  readonly low: number;
}

export class Term implements Shape {
  /** Rises with age, so arguments have smaller ids than the terms over them. */
  readonly id: number;
  readonly op: Op;
  readonly width: number;
  readonly indexWidth: number;
  readonly args: readonly Term[];
  readonly low: number;
  /** The unsigned value of a `const`; else 0. */
  readonly value: bigint;
  /** The name of a `var`; else empty. */
  readonly name: string;
  readonly hash: number;
  /** The next term in the same bucket of the table. */
  chain: Term | undefined;

  constructor(shape: Shape, value: bigint, name: string, hash: number) {
    this.id = count++;
    this.op = shape.op;
    this.width = shape.width;
    this.indexWidth = shape.indexWidth;
    this.args = shape.args;
    this.low = shape.low;
    this.value = value;
    this.name = name;
    this.hash = hash;
    this.chain = undefined;
  }
}

let count = 0;
let buckets: (Term | undefined)[] = new Array(1 << 12).fill(undefined);

/** How many terms this thread has built. Every id is below it. */
export function termCount(): number {
  return count;
}

/** The one term of this shape, with no sort check and no rewriting. */
export function intern(shape: Shape, value: bigint = 0n, name: string = ''): Term {
  const hash = hashOf(shape, value, name);
  const slot = hash & (buckets.length - 1);
  for (let term = buckets[slot]; term; term = term.chain) {
    if (term.hash === hash && sameShape(term, shape) && term.value === value && term.name === name) return term;
  }
  const term = new Term(shape, value, name, hash);
  term.chain = buckets[slot];
  buckets[slot] = term;
  if (count > buckets.length && buckets.length < 1 << 24) grow();
  return term;
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function hashOf({ op, width, args, low }: Shape, value: bigint, name: string): number {
  let hash = mix(mix(op.charCodeAt(0) * 251 + op.charCodeAt(1), width), low);
  for (let i = 0; i < args.length; i++) hash = mix(hash, args[i].id);
  if (op === 'const') hash = mix(hash, Number(value > 0x3fffffffn ? value % 1073741789n : value));
  for (let i = 0; i < name.length; i++) hash = mix(hash, name.charCodeAt(i));
  return hash & 0x3fffffff;
}

function sameShape(a: Shape, b: Shape): boolean {
  if (a.op !== b.op || a.width !== b.width || a.indexWidth !== b.indexWidth || a.low !== b.low) return false;
  for (let i = 0; i < a.args.length; i++) if (a.args[i] !== b.args[i]) return false;
  return true;
}

function grow(): void {
  const old = buckets;
  buckets = new Array(old.length * 4).fill(undefined);
  for (let term of old) {
    while (term) {
      const next: Term | undefined = term.chain;
      const slot = term.hash & (buckets.length - 1);
      term.chain = buckets[slot];
      buckets[slot] = term;
      term = next;
    }
  }
}

export function isConstant(term: Term): boolean {
  return term.op === 'const';
}

export function isArray(sort: Sort): boolean {
  return sort.indexWidth > 0;
}

export function sameSort(a: Sort, b: Sort): boolean {
  return a.width === b.width && a.indexWidth === b.indexWidth;
}
