// Small questions about the top of a term, which rules of several themes ask.
import type { Term } from '../term.ts';
import { bitLength, mask } from '../value.ts';

export function isValue(term: Term, value: bigint): boolean {
  return term.op === 'const' && term.value === value;
}

export function isOnes(term: Term): boolean {
  return term.op === 'const' && term.value === mask(term.width);
}

/** Whether one is the bitwise negation of the other. */
export function opposite(a: Term, b: Term): boolean {
  return (a.op === 'not' && a.args[0] === b) || (b.op === 'not' && b.args[0] === a);
}

/** The other argument of a binary term, if `arg` is one of the two. */
export function sibling(term: Term, arg: Term): Term | undefined {
  return term.args[0] === arg ? term.args[1] : term.args[1] === arg ? term.args[0] : undefined;
}

/** k, if the term is the constant 2^k. */
export function exponentOf({ op, value }: Term): number | undefined {
  return op === 'const' && value !== 0n && (value & (value - 1n)) === 0n ? bitLength(value) - 1 : undefined;
}

export function hasOffset(term: Term): boolean {
  return term.op === 'add' && term.args[1].op === 'const';
}

/** Any term is `baseOf(term) + offsetOf(term)`. A constant has no base. */
export function baseOf(term: Term): Term | undefined {
  return term.op === 'const' ? undefined : hasOffset(term) ? term.args[0] : term;
}

export function offsetOf(term: Term): bigint {
  return hasOffset(term) ? term.args[1].value : term.value;
}

/** The fewest bits of which the term is visibly the zero extension. */
export function unsignedWidth(term: Term): number {
  if (term.op === 'const') return Math.max(1, bitLength(term.value));
  return term.op === 'zext' ? term.args[0].width : term.width;
}

/** The fewest bits of which the term is visibly the sign extension. */
export function signedWidth(term: Term): number {
  if (term.op === 'zext') return term.args[0].width + 1;
  if (term.op !== 'const') return term.op === 'sext' ? term.args[0].width : term.width;
  const value = BigInt.asIntN(term.width, term.value);
  return bitLength(value < 0n ? ~value : value) + 1;
}

/** Whether the term only places other terms and constants side by side. */
export function isWiring({ op }: Term): boolean {
  return op === 'const' || op === 'concat' || op === 'zext';
}

/** A mask of the bits that are not wired to zero. */
export function possibleOnes(term: Term, depth: number = 6): bigint {
  if (term.op === 'const') return term.value;
  if (depth === 0 || !isWiring(term)) return mask(term.width);
  const first = possibleOnes(term.args[0], depth - 1);
  return term.op === 'zext' ? first : (first << BigInt(term.args[1].width)) | possibleOnes(term.args[1], depth - 1);
}

/** The low bits of a term that are constant, as in an index that was scaled and then offset. */
function constantTail(term: Term): { width: number; value: bigint } {
  if (term.op === 'const') return term;
  const base = baseOf(term) as Term;
  const wired = base.op === 'zext' || base.op === 'sext' ? base.args[0] : base;
  if (wired.op !== 'concat' || wired.args[1].op !== 'const') return { width: 0, value: 0n };
  return { width: wired.args[1].width, value: wired.args[1].value + offsetOf(term) };
}

/** True only if the two bit-vectors can never be equal. */
export function differ(a: Term, b: Term): boolean {
  if (baseOf(a) === baseOf(b)) return offsetOf(a) !== offsetOf(b);
  const [x, y] = [constantTail(a), constantTail(b)];
  return BigInt.asUintN(Math.min(x.width, y.width), x.value - y.value) !== 0n;
}

/** Whether the term is a tree of at most `most` nested `ite`s, all of whose leaves pass the test. */
export function isSmallChoice(term: Term, most: number, isLeaf: (leaf: Term) => boolean): boolean {
  const spend = (node: Term, budget: number): number => {
    if (node.op !== 'ite') return isLeaf(node) ? budget : -1;
    const left = budget > 0 ? spend(node.args[1], budget - 1) : -1;
    return left < 0 ? left : spend(node.args[2], left);
  };
  return term.op === 'ite' && spend(term, most) >= 0;
}
