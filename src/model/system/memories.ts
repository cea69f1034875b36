// Array terms for languages in which a memory is no value: reads go to the memory itself, and its next content is a
// list of writes.
import { inputError, type UserError } from '../../base/diagnostic.ts';
import * as t from '../../term/build.ts';
import { isArray, type Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';

/** Without `index` it writes every word. `value` is a word, or for every word another memory. */
export interface MemoryWrite {
  when: Term;
  index?: Term;
  value: Term;
}

const LONGEST_COPY = 1n << 16n;

export const inexpressible = (what: string): UserError =>
  inputError(`${what}, which this format cannot express`, undefined, 'Export to smt2, which can.');

/** The arrays from which `array` is made, oldest first, and itself. */
function historyOf(array: Term): Term[] {
  const found = new Set([array]);
  for (const { op, args } of found) {
    if (op === 'ite') found.add(args[1]).add(args[2]);
    if (op === 'store' || op === 'copy') found.add(args[0]);
  }
  return [...found].sort((a, b) => a.id - b.id);
}

/** Gives a function from a bit-vector term to an equal one in which each `select` reads a variable. */
export function directReads(): (term: Term) => Term {
  const done = new Map<Term, Term>();
  const seen = new Set<Term>();
  const direct = (term: Term): Term => done.get(term) ?? term;
  const read = (array: Term, index: Term): Term => {
    const words = new Map<Term, Term>();
    const wordOf = (each: Term): Term => {
      const [a, b, c, from, count] = each.args.map((arg) => words.get(arg) ?? direct(arg));
      if (each.op === 'var') return t.select(each, index);
      if (each.op === 'fill') return a;
      if (each.op === 'ite') return t.ite(a, b, c);
      if (each.op === 'store') return t.ite(t.eq(index, b), c, a);
      const distance = t.sub(index, b);
      return t.ite(t.ult(distance, count), read(each.args[2], t.add(from, distance)), a);
    };
    for (const each of historyOf(array)) words.set(each, wordOf(each));
    return words.get(array) as Term;
  };
  return (root) => {
    for (const term of postOrder([root], seen)) {
      if (isArray(term)) continue;
      const args = term.args.map(direct);
      if (term.op === 'select') done.set(term, read(args[0], args[1]));
      else if (args.some(isArray)) throw inexpressible('the model compares whole memories');
      else if (args.some((arg, i) => arg !== term.args[i])) done.set(term, t.rebuild(term, args));
    }
    return direct(root);
  };
}

/** A list of writes, by its last one. Lists share their beginnings. */
type Writes = { write: MemoryWrite; before: Writes; length: number } | undefined;

const append = (before: Writes, write: MemoryWrite): Writes => ({ write, before, length: (before?.length ?? 0) + 1 });

/** The writes that take `memory` to `content`, in order. All their terms speak of the time before the first. */
export function writesOf(memory: Term, content: Term): MemoryWrite[] {
  const lists = new Map<Term, Writes>();
  const listOf = (array: Term): Writes => {
    const [a, b, c] = array.args;
    if (array.op === 'store') return append(lists.get(a), { when: t.TRUE, index: b, value: c });
    if (array.op === 'ite') return either(a, lists.get(b), lists.get(c));
    if (array.op === 'copy') return copiedWords(array).reduce(append, lists.get(a));
    return array === memory ? undefined : append(undefined, { when: t.TRUE, value: a ?? array });
  };
  for (const array of historyOf(content)) lists.set(array, listOf(array));
  const writes: MemoryWrite[] = [];
  for (let list = lists.get(content); list; list = list.before) writes.push(list.write);
  return writes.reverse();
}

function either(condition: Term, yes: Writes, no: Writes): Writes {
  const lists = [yes, no];
  const own: MemoryWrite[] = [];
  while (lists[0] !== lists[1]) {
    const longer = (lists[0]?.length ?? 0) >= (lists[1]?.length ?? 0) ? 0 : 1;
    const { write, before } = lists[longer] as NonNullable<Writes>;
    own.push({ ...write, when: t.and(longer === 0 ? condition : t.not(condition), write.when) });
    lists[longer] = before;
  }
  return own.reduceRight(append, lists[0]);
}

function copiedWords({ args: [, index, source, sourceIndex, count] }: Term): MemoryWrite[] {
  if (count.op !== 'const' || count.value > LONGEST_COPY)
    throw inexpressible('the model copies a long or variable part of a memory');
  return Array.from({ length: Number(count.value) }, (_, word) => {
    const offset = t.constant(index.width, word);
    return { when: t.TRUE, index: t.add(index, offset), value: t.select(source, t.add(sourceIndex, offset)) };
  });
}
