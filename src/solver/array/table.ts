// Writes to constant addresses, one after another, are a table. A read of it at an unknown index is a tree of choices
// on the bits of that index, which is smaller than a chain of comparisons and propagates far better.
import * as t from '../../term/build.ts';
import { intern, type Term } from '../../term/term.ts';

export interface Table {
  /** The last write to each address, in order of address. */
  entries: [address: bigint, value: Term][];
  /** The array before these writes. */
  base: Term;
}

export const isConstantWrite = (array: Term): boolean => array.op === 'store' && array.args[1].op === 'const';

export function tableAt(top: Term): Table {
  const values = new Map<bigint, Term>();
  let base = top;
  for (; isConstantWrite(base); base = base.args[0]) {
    if (!values.has(base.args[1].value)) values.set(base.args[1].value, base.args[2]);
  }
  return { entries: [...values].sort(([a], [b]) => (a < b ? -1 : 1)), base };
}

/** An `ite` that no rule turns back into the read that it unfolds. */
export function choice(condition: Term, a: Term, b: Term): Term {
  if (a === b) return a;
  return intern({ op: 'ite', width: a.width, indexWidth: 0, args: [condition, a, b], low: 0 });
}

/** Whether the table has the index, and its value if so. Only its low `bits` bits are still in question. */
export function lookUp(entries: Table['entries'], index: Term, bits: number = index.width): { has: Term; value: Term } {
  const [first, value] = entries[0];
  const spread = first ^ entries[entries.length - 1][0];
  const varying = spread === 0n ? 0 : spread.toString(2).length;
  const prefix = t.constant(bits - varying || 1, first >> BigInt(varying));
  const has = varying === bits ? t.TRUE : t.eq(t.extract(index, bits - 1, varying), prefix);
  if (varying === 0) return { has, value };
  const middle = entries.findIndex(([address]) => (address >> BigInt(varying - 1)) & 1n);
  const [low, high] = [entries.slice(0, middle), entries.slice(middle)].map((half) => lookUp(half, index, varying - 1));
  const isHigh = t.bit(index, varying - 1);
  return { has: t.and(has, choice(isHigh, high.has, low.has)), value: choice(isHigh, high.value, low.value) };
}
