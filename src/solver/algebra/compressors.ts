// A 4:2 compressor is two full adders, but designers shorten its sum to (a ^ b) ^ (c ^ d), which leaves the first adder
// without a sum. Regrouping that as ((a ^ b) ^ c) ^ d brings both adders back. The carry shows which operand is c.
import type { Term } from '../../term/term.ts';

const positive = (term: Term): Term => (term.op === 'not' ? term.args[0] : term);
const pairKey = (x: Term, y: Term): string => `${Math.min(x.id, y.id)} ${Math.max(x.id, y.id)}`;

/** For the sum of each compressor among the terms: a ^ b, c and d. */
export function findCompressors(terms: readonly Term[]): Map<Term, Term[]> {
  const combined = new Set<string>();
  for (const { op, args } of terms) {
    if (op !== 'and' && op !== 'or' && op !== 'ite') continue;
    for (const arg of args.slice(1)) combined.add(pairKey(positive(args[0]), positive(arg)));
  }
  const sums = new Map<Term, Term[]>();
  for (const term of terms) {
    if (term.op !== 'xor' || term.args.some(({ op }) => op !== 'xor')) continue;
    const groupings = [term.args, term.args.toReversed()].flatMap(([half, { args }]) => [
      [half, args[0], args[1]],
      [half, args[1], args[0]],
    ]);
    const meets = (x: Term, c: Term): boolean => combined.has(pairKey(x, c));
    // If both meet the first operand, that is the sum of an earlier adder, and this a plain full adder.
    if (groupings.some(([half, c, d]) => meets(half, c) && meets(half, d))) continue;
    const found =
      groupings.find(([half, c]) => meets(half, c)) ??
      groupings.find(([half, c]) => meets(half.args[0], half.args[1]) && half.args.every((arg) => meets(arg, c)));
    if (found) sums.set(term, found);
  }
  return sums;
}
