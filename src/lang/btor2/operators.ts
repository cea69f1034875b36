// The operators of BTOR2, by how their operands' sorts must relate. After Niemetz, Preiner, Wolf and Biere,
// "Btor2, BtorMC and Boolector 3.0".
import * as t from '../../term/build.ts';
import { isArray, sameSort, type Term } from '../../term/term.ts';

export interface Operator {
  arity: number;
  /** What the operands must be, as an error message says it. */
  needs: string;
  fits(...args: Term[]): boolean;
  build(...args: Term[]): Term;
}

type Build = Operator['build'];

const one = (a: Term): Term => t.constant(a.width, 1);

function parity(a: Term): Term {
  let folded = a;
  while (folded.width > 1) {
    const half = Math.ceil(folded.width / 2);
    folded = t.xor(t.extract(folded, half - 1, 0), t.zext(t.extract(folded, folded.width - 1, half), half));
  }
  return folded;
}

function rotation(forward: Build, backward: Build): Build {
  return (a, b) => {
    const width = t.constant(a.width, a.width);
    const distance = t.urem(b, width);
    return t.or(forward(a, distance), backward(a, t.sub(width, distance)));
  };
}

/** The remainder with the sign of the divisor. */
function smod(a: Term, b: Term): Term {
  const remainder = t.srem(a, b);
  return t.ite(t.and(t.nonZero(remainder), t.xor(t.signBit(a), t.signBit(b))), t.add(remainder, b), remainder);
}

/** Whether the exact result does not fit the operands' width. */
function overflow(operation: Build, signed: boolean): Build {
  return (a, b) => {
    const width = operation === t.mul ? 2 * a.width : a.width + 1;
    const exact = operation(t.resize(a, width, signed), t.resize(b, width, signed));
    return t.ne(exact, t.resize(t.resize(exact, a.width), width, signed));
  };
}

const unary: Record<string, Build> = {
  not: t.not,
  inc: (a) => t.add(a, one(a)),
  dec: (a) => t.sub(a, one(a)),
  neg: t.neg,
  redand: (a) => t.eq(a, t.ones(a.width)),
  redor: t.nonZero,
  redxor: parity,
};

const binary: Record<string, Build> = {
  and: t.and,
  nand: (a, b) => t.not(t.and(a, b)),
  nor: (a, b) => t.not(t.or(a, b)),
  or: t.or,
  xnor: (a, b) => t.not(t.xor(a, b)),
  xor: t.xor,
  rol: rotation(t.shl, t.lshr),
  ror: rotation(t.lshr, t.shl),
  sll: t.shl,
  sra: t.ashr,
  srl: t.lshr,
  add: t.add,
  sub: t.sub,
  mul: t.mul,
  sdiv: t.sdiv,
  udiv: t.udiv,
  smod,
  srem: t.srem,
  urem: t.urem,
  sgt: (a, b) => t.slt(b, a),
  sgte: (a, b) => t.sle(b, a),
  slt: t.slt,
  slte: t.sle,
  ugt: (a, b) => t.ult(b, a),
  ugte: (a, b) => t.ule(b, a),
  ult: t.ult,
  ulte: t.ule,
  saddo: overflow(t.add, true),
  uaddo: overflow(t.add, false),
  ssubo: overflow(t.sub, true),
  usubo: t.ult,
  smulo: overflow(t.mul, true),
  umulo: overflow(t.mul, false),
  sdivo: (a, b) => t.and(t.eq(a, t.constant(a.width, 1n << BigInt(a.width - 1))), t.eq(b, t.ones(b.width))),
  udivo: () => t.FALSE,
};

export const isBit = (a: Term): boolean => a.width === 1 && !isArray(a);
const vectors = (...args: Term[]): boolean => !args.some(isArray);
const indexes = (array: Term, index: Term): boolean => vectors(index) && array.indexWidth === index.width;

function family(
  builders: Record<string, Build>,
  arity: number,
  needs: string,
  fits: Operator['fits'],
): [string, Operator][] {
  return Object.entries(builders).map(([name, build]) => [name, { arity, needs, fits, build }]);
}

export const operators: ReadonlyMap<string, Operator> = new Map([
  ...family(unary, 1, 'a bit-vector', vectors),
  ...family(binary, 2, 'two bit-vectors of one width', (a, b) => vectors(a, b) && a.width === b.width),
  ...family({ iff: t.eq, implies: t.implies }, 2, 'two single bits', (a, b) => isBit(a) && isBit(b)),
  ...family({ eq: t.eq, neq: t.ne }, 2, 'two operands of one sort', sameSort),
  ...family({ concat: t.concat }, 2, 'two bit-vectors', vectors),
  ...family({ read: t.select }, 2, 'an array and an index of it', indexes),
  ...family({ ite: t.ite }, 3, 'a single bit and two operands of one sort', (c, a, b) => isBit(c) && sameSort(a, b)),
  ...family(
    { write: t.store },
    3,
    'an array, an index and an element of it',
    (array, index, value) => indexes(array, index) && vectors(value) && value.width === array.width,
  ),
]);
