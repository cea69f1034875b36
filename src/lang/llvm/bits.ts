// LLVM's intrinsics on integers, as terms.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';

/** The pieces of `size` bits, the least significant first. */
function pieces(a: Term, size: number): Term[] {
  return Array.from({ length: a.width / size }, (_, index) => t.extract(a, (index + 1) * size - 1, index * size));
}

/** Counts from the lowest bit up, as loops in C and in RTL do, so that a solver finds partial sums that match theirs. */
function countOnes(a: Term): Term {
  return pieces(a, 1).reduce((sum, bit, index) => {
    const width = 32 - Math.clz32(index + 1);
    return t.add(t.zext(sum, width), t.zext(bit, width));
  });
}

/** The position of the first bit that is set, or else the number of bits. */
function firstSet(bits: Term[]): Term {
  const count = (value: number): Term => t.constant(bits.length, value);
  return bits.reduceRight((rest, bit, index) => t.ite(bit, count(index), rest), count(bits.length));
}

function funnel([high, low, count]: Term[], left: boolean): Term {
  const { width } = high;
  const distance = t.zext(t.urem(count, t.constant(width, width)), 2 * width);
  const both = t.concat(high, low);
  return left ? t.extract(t.shl(both, distance), 2 * width - 1, width) : t.resize(t.lshr(both, distance), width);
}

/** The wrapped result of `sadd`, `umul` or their kin, and whether it overflows. */
export function withOverflow(name: string, a: Term, b: Term): [Term, Term] {
  const signed = name[0] === 's';
  const op = name.slice(1) as 'add' | 'sub' | 'mul';
  const result = t.binary(op, a, b);
  if (op === 'mul') {
    const widen = (term: Term): Term => t.resize(term, 2 * a.width, signed);
    const full = t.mul(widen(a), widen(b));
    return [result, t.ne(full, widen(t.resize(full, a.width)))];
  }
  if (!signed) return [result, op === 'add' ? t.ult(result, a) : t.ult(a, b)];
  const signsDiffer = t.xor(t.signBit(a), t.signBit(b));
  return [result, t.and(op === 'add' ? t.not(signsDiffer) : signsDiffer, t.xor(t.signBit(a), t.signBit(result)))];
}

function saturating(name: string): (operands: Term[]) => Term {
  return ([a, b]) => {
    const [result, overflows] = withOverflow(name, a, b);
    const least = t.constant(a.width, 1n << BigInt(a.width - 1));
    const unsignedLimit = name === 'uadd' ? t.ones(a.width) : t.zero(a.width);
    return t.ite(overflows, name[0] === 's' ? t.ite(t.signBit(a), least, t.not(least)) : unsignedLimit, result);
  };
}

export const integerIntrinsics = new Map<string, (operands: Term[]) => Term>([
  ['ctpop', ([a]) => t.resize(countOnes(a), a.width)],
  ['cttz', ([a]) => firstSet(pieces(a, 1))],
  ['ctlz', ([a]) => firstSet(pieces(a, 1).reverse())],
  ['bswap', ([a]) => t.concatAll(pieces(a, 8))],
  ['bitreverse', ([a]) => t.concatAll(pieces(a, 1))],
  ['fshl', (operands) => funnel(operands, true)],
  ['fshr', (operands) => funnel(operands, false)],
  ['abs', ([a]) => t.ite(t.signBit(a), t.neg(a), a)],
  ['smin', ([a, b]) => t.ite(t.slt(a, b), a, b)],
  ['smax', ([a, b]) => t.ite(t.slt(a, b), b, a)],
  ['umin', ([a, b]) => t.ite(t.ult(a, b), a, b)],
  ['umax', ([a, b]) => t.ite(t.ult(a, b), b, a)],
  ...['sadd', 'ssub', 'uadd', 'usub'].map((name) => [`${name}.sat`, saturating(name)] as const),
]);
