// The sorts of SMT-LIB, each held in a bit-vector or in an array of them. Sorts are equal if their texts are.
import { limits } from '../../base/limits.ts';
import * as t from '../../term/build.ts';
import { ROUNDING_BITS, ROUNDING_MODES } from '../../term/float/environment.ts';
import { type Format, quietNan, unpack, widthOf } from '../../term/float/format.ts';
import type { Term } from '../../term/term.ts';
import { type Expression, headOf, isSymbol, numberOf, type Place, ScriptError, textOf } from './scan.ts';

interface Layout {
  text: string;
  width: number;
  indexWidth: number;
}

export type FloatSort = Layout & { kind: 'float'; format: Format };
export type ArraySort = Layout & { kind: 'array'; index: Sort; element: Sort };
export type Sort = (Layout & { kind: 'bool' | 'bits' | 'rounding' | 'declared' | 'real' }) | FloatSort | ArraySort;

/** A term with its sort. A real number is a constant `ratio`, and only `to_fp` takes it. */
export interface Typed {
  sort: Sort;
  term: Term;
  ratio?: [numerator: bigint, denominator: bigint];
}

/** A name for a sort. One that was declared has no body. */
export interface SortDefinition {
  arity: number;
  parameters?: string[];
  body?: Expression;
}

export const BOOL: Sort = { kind: 'bool', text: 'Bool', width: 1, indexWidth: 0 };
export const REAL: Sort = { kind: 'real', text: 'Real', width: 1, indexWidth: 0 };
export const ROUNDING: Sort = { kind: 'rounding', text: 'RoundingMode', width: ROUNDING_BITS, indexWidth: 0 };

/** A formula without quantifiers needs no more elements than it has terms. */
const DECLARED_BITS = 28;
const WIDEST = limits.width.most;
const DEEPEST_SORT = 500;
const bitSorts = new Map<number, Sort>();

export function bitsSort(width: number): Sort {
  if (!bitSorts.has(width)) bitSorts.set(width, { kind: 'bits', text: `(_ BitVec ${width})`, width, indexWidth: 0 });
  return bitSorts.get(width) as Sort;
}

export function checkedWidth(width: number, place: Place): number {
  if (width < 1) throw new ScriptError(place, 'a bit-vector has at least one bit');
  if (width > WIDEST) throw new ScriptError(place, `more than ${WIDEST} bits are not supported`, 'unsupported');
  return width;
}

export function floatSort(exponentBits: number, precision: number, place: Place): FloatSort {
  if (exponentBits < 2 || precision < 2) throw new ScriptError(place, 'both widths of a float must be 2 or more');
  if (exponentBits > 48)
    throw new ScriptError(place, 'an exponent of more than 48 bits is not supported', 'unsupported');
  const format = { exponentBits, fractionBits: precision - 1 };
  const text = `(_ FloatingPoint ${exponentBits} ${precision})`;
  return { kind: 'float', text, width: checkedWidth(widthOf(format), place), indexWidth: 0, format };
}

function arraySort(index: Sort, element: Sort, place: Place): Sort {
  if (index.kind === 'array' || element.kind === 'array') {
    throw new ScriptError(place, 'arrays of arrays are not supported; join the indices with concat', 'unsupported');
  }
  const text = `(Array ${index.text} ${element.text})`;
  return { kind: 'array', text, width: element.width, indexWidth: index.width, index, element };
}

const FLOATS = new Map(Object.entries({ Float16: [5, 11], Float32: [8, 24], Float64: [11, 53], Float128: [15, 113] }));
const OTHER_THEORIES = ['Int', 'Real', 'String', 'RegLan', 'Seq', 'Set'];

export const isBuiltInSort = (name: string): boolean =>
  ['Bool', 'Array', 'RoundingMode'].includes(name) || FLOATS.has(name);

function indexedSort(expression: Expression): Sort {
  const [, name, ...indices] = expression.items;
  const [first, second] = indices.map(numberOf);
  if (name?.text === 'BitVec' && indices.length === 1) return bitsSort(checkedWidth(first, expression));
  if (name?.text === 'FloatingPoint' && indices.length === 2) return floatSort(first, second, expression);
  throw new ScriptError(expression, `unknown sort ${textOf(expression)}`);
}

export function sortOf(
  expression: Expression,
  definitions: ReadonlyMap<string, SortDefinition>,
  parameters: ReadonlyMap<string, Sort> = new Map(),
  depth: number = 0,
): Sort {
  if (headOf(expression) === '_') return indexedSort(expression);
  const [head = expression, ...rest] = expression.items;
  if (!isSymbol(head)) throw new ScriptError(head, 'expected a sort');
  if (depth > DEEPEST_SORT) throw new ScriptError(head, 'this sort is nested too deeply', 'unsupported');
  const name = head.text;
  const args = rest.map((item) => sortOf(item, definitions, parameters, depth + 1));
  const definition = parameters.has(name) ? undefined : definitions.get(name);
  if (!definition && !parameters.has(name) && !isBuiltInSort(name)) {
    if (!OTHER_THEORIES.includes(name)) throw new ScriptError(head, `unknown sort '${name}'`);
    throw new ScriptError(head, `the sort ${name} is not supported; use bit-vectors`, 'unsupported');
  }
  const arity = definition?.arity ?? (name === 'Array' ? 2 : 0);
  if (args.length !== arity) throw new ScriptError(head, `the sort ${name} takes ${arity} arguments`);
  if (definition?.body) {
    const bound = new Map(definition.parameters?.map((parameter, i) => [parameter, args[i]]));
    return sortOf(definition.body, definitions, bound, depth + 1);
  }
  if (definition) {
    const symbol = /^[A-Za-z_][\w.]*$/.test(name) ? name : `|${name}|`;
    const text = arity === 0 ? symbol : `(${symbol} ${args.map((arg) => arg.text).join(' ')})`;
    return { kind: 'declared', text, width: DECLARED_BITS, indexWidth: 0 };
  }
  if (name === 'Array') return arraySort(args[0], args[1], expression);
  const float = FLOATS.get(name);
  return parameters.get(name) ?? (float ? floatSort(float[0], float[1], head) : name === 'Bool' ? BOOL : ROUNDING);
}

/** Any bits as a value of the sort. Each value has one encoding, so that `=` is equality of bits. */
export function canonical(sort: Sort, bits: Term): Typed {
  if (sort.kind === 'float') {
    return { sort, term: t.ite(unpack(sort.format, bits).nan, quietNan(sort.format, t.FALSE), bits) };
  }
  if (sort.kind !== 'rounding') return { sort, term: bits };
  return { sort, term: t.ite(t.ult(bits, t.constant(sort.width, ROUNDING_MODES.length)), bits, t.zero(sort.width)) };
}

/** The cells of an array variable are not canonical, so two arrays of floats can differ in bits alone. */
export function checkComparable(sort: Sort, place: Place): void {
  if (sort.kind === 'real') throw new ScriptError(place, 'arithmetic on Int and Real is not supported', 'unsupported');
  if (sort.kind === 'array' && [sort.index, sort.element].some(({ kind }) => kind === 'float' || kind === 'rounding')) {
    throw new ScriptError(place, `comparing whole arrays of sort ${sort.text} is not supported`, 'unsupported');
  }
}
