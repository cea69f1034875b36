// The operators of the core theory, of bit-vectors and of arrays. An indexed one is listed with a `_` for each index.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { alike, bits, type Call, chained, checkSorts, mismatch, type Operator, truth } from './call.ts';
import { ScriptError } from './scan.ts';
import { type ArraySort, BOOL, canonical, checkComparable, checkedWidth } from './sorts.ts';

type Binary = (a: Term, b: Term) => Term;

const fold = (terms: Term[], op: Binary): Term => terms.reduce((a, b) => op(a, b));
const on = (call: Call, count: number, most?: number): Term[] => alike(call, 'bits', count, most);

function connective(op: Binary, empty?: Term): Operator {
  return (call) => truth(empty && call.args.length === 0 ? empty : fold(alike(call, 'bool', 1, Infinity), op));
}

function leftAssociative(op: Binary): Operator {
  return (call) => bits(fold(on(call, 2, Infinity), op));
}

function binary(op: Binary): Operator {
  return (call) => bits(fold(on(call, 2), op));
}

function predicate(op: Binary): Operator {
  return (call) => truth(fold(on(call, 2), op));
}

function unary(op: (a: Term, call: Call) => Term): Operator {
  return (call) => bits(op(on(call, 1)[0], call));
}

function comparable(call: Call): Term[] {
  const terms = alike(call, undefined, 2, Infinity);
  checkComparable(call.args[0].sort, call.place);
  return terms;
}

function distinct(terms: Term[]): Term {
  if (terms[0].indexWidth === 0 && terms.length > 2 ** terms[0].width) return t.FALSE;
  return t.all(terms.flatMap((a, i) => terms.slice(i + 1).map((b) => t.ne(a, b))));
}

/** The remainder with the sign of the divisor. */
function signedModulo(a: Term, b: Term): Term {
  const rest = t.srem(a, b);
  return t.ite(t.and(t.nonZero(rest), t.xor(t.signBit(a), t.signBit(b))), t.add(rest, b), rest);
}

function rotateLeft(a: Term, distance: number): Term {
  const by = ((distance % a.width) + a.width) % a.width;
  return by === 0 ? a : t.concat(t.extract(a, a.width - by - 1, 0), t.extract(a, a.width - 1, a.width - by));
}

function repeat(a: Term, times: number): Term {
  if (times === 1 || a.width === 1) return t.sext(a, a.width * times);
  const half = repeat(a, times >> 1);
  return times % 2 === 0 ? t.concat(half, half) : t.concatAll([half, half, a]);
}

function extract(a: Term, { indices: [high, low], place }: Call): Term {
  if (low > high || high >= a.width) throw new ScriptError(place, `no bits ${high} to ${low} in ${a.width} bits`);
  return t.extract(a, high, low);
}

/** Whether the exact result of `op`, which fits in `width` bits, does not fit in the operands' width. */
function overflows(op: Binary, a: Term, b: Term, width: number, signed: boolean): Term {
  const exact = op(t.resize(a, width, signed), t.resize(b, width, signed));
  return t.ne(exact, t.resize(t.resize(exact, a.width), width, signed));
}

const isLeast = (a: Term): Term => t.eq(a, t.constant(a.width, 1n << BigInt(a.width - 1)));

function arrayOf(call: Call): ArraySort {
  const sort = call.args[0]?.sort;
  if (sort?.kind !== 'array') throw mismatch(call, 'an array first');
  return sort;
}

export const operators: Record<string, Operator> = {
  not: (call) => truth(t.not(alike(call, 'bool', 1)[0])),
  and: connective(t.and, t.TRUE),
  or: connective(t.or, t.FALSE),
  xor: connective(t.xor),
  '=>': (call) => truth(alike(call, 'bool', 2, Infinity).reduceRight((then, given) => t.implies(given, then))),
  '=': (call) => truth(t.all(chained(comparable(call), t.eq))),
  distinct: (call) => truth(distinct(comparable(call))),
  ite: (call) => {
    const [condition, a, b] = call.args;
    if (call.args.length !== 3 || condition.sort !== BOOL || a.sort.text !== b.sort.text) {
      throw mismatch(call, 'a Boolean and two terms of one sort');
    }
    if (a.ratio) checkComparable(a.sort, call.place);
    return { sort: a.sort, term: t.ite(condition.term, a.term, b.term) };
  },

  select: (call) => {
    const sort = arrayOf(call);
    checkSorts(call, [sort, sort.index]);
    return canonical(sort.element, t.select(call.args[0].term, call.args[1].term));
  },
  store: (call) => {
    const sort = arrayOf(call);
    checkSorts(call, [sort, sort.index, sort.element]);
    return { sort, term: t.store(call.args[0].term, call.args[1].term, call.args[2].term) };
  },

  concat: (call) => {
    if (call.args.length === 0 || call.args.some(({ sort }) => sort.kind !== 'bits'))
      throw mismatch(call, 'bit-vectors');
    const width = call.args.reduce((sum, { sort }) => sum + sort.width, 0);
    checkedWidth(width, call.place);
    return bits(t.concatAll(call.args.map(({ term }) => term)));
  },
  'extract _ _': unary(extract),
  'zero_extend _': unary((a, { indices, place }) => t.zext(a, checkedWidth(a.width + indices[0], place))),
  'sign_extend _': unary((a, { indices, place }) => t.sext(a, checkedWidth(a.width + indices[0], place))),
  'repeat _': unary((a, { indices, place }) => repeat(a, checkedWidth(a.width * indices[0], place) / a.width)),
  'rotate_left _': unary((a, { indices }) => rotateLeft(a, indices[0])),
  'rotate_right _': unary((a, { indices }) => rotateLeft(a, -indices[0])),

  bvnot: unary(t.not),
  bvneg: unary(t.neg),
  bvredor: unary(t.nonZero),
  bvredand: unary((a) => t.eq(a, t.ones(a.width))),
  bvand: leftAssociative(t.and),
  bvor: leftAssociative(t.or),
  bvxor: leftAssociative(t.xor),
  bvxnor: leftAssociative((a, b) => t.not(t.xor(a, b))),
  bvnand: binary((a, b) => t.not(t.and(a, b))),
  bvnor: binary((a, b) => t.not(t.or(a, b))),
  bvcomp: binary(t.eq),
  bvadd: leftAssociative(t.add),
  bvsub: leftAssociative(t.sub),
  bvmul: leftAssociative(t.mul),
  bvudiv: binary(t.udiv),
  bvurem: binary(t.urem),
  bvsdiv: binary(t.sdiv),
  bvsrem: binary(t.srem),
  bvsmod: binary(signedModulo),
  bvshl: binary(t.shl),
  bvlshr: binary(t.lshr),
  bvashr: binary(t.ashr),

  bvult: predicate(t.ult),
  bvule: predicate(t.ule),
  bvugt: predicate((a, b) => t.ult(b, a)),
  bvuge: predicate((a, b) => t.ule(b, a)),
  bvslt: predicate(t.slt),
  bvsle: predicate(t.sle),
  bvsgt: predicate((a, b) => t.slt(b, a)),
  bvsge: predicate((a, b) => t.sle(b, a)),

  bvnego: (call) => truth(isLeast(on(call, 1)[0])),
  bvuaddo: predicate((a, b) => t.ult(t.add(a, b), a)),
  bvsaddo: predicate((a, b) => overflows(t.add, a, b, a.width + 1, true)),
  bvusubo: predicate(t.ult),
  bvssubo: predicate((a, b) => overflows(t.sub, a, b, a.width + 1, true)),
  bvumulo: predicate((a, b) => overflows(t.mul, a, b, 2 * a.width, false)),
  bvsmulo: predicate((a, b) => overflows(t.mul, a, b, 2 * a.width, true)),
  bvsdivo: predicate((a, b) => t.and(isLeast(a), t.eq(b, t.ones(b.width)))),
};
