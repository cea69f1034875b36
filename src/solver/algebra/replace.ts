// Carries what was proved about nodes back to the terms: a bit of a term that is a merged node becomes a slice of the
// term that it equals. Neighbouring slices fuse, so the outputs of a gate-level multiplier turn into one product.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';
import type { Network, Origin } from './network.ts';

/** For a node, the bit of a term that is equal to it or to its negation. The origin's literal is one of that node. */
export type Replacements = Map<number, Origin>;

const WIRING = new Set(['const', 'var', 'not', 'concat', 'extract', 'zext', 'sext']);

export function replaceBits(roots: readonly Term[], { words }: Network, replacements: Replacements): Term[] {
  const cones = new Map<Term, Set<Term>>();
  const isUnder = (term: Term, root: Term): boolean => {
    if (term.id >= root.id) return term === root;
    if (!cones.has(root)) cones.set(root, new Set(postOrder([root])));
    return (cones.get(root) as Set<Term>).has(term);
  };
  const sourcesOf = (term: Term): (Origin | undefined)[] => {
    const sources = WIRING.has(term.op) ? [] : (words.get(term) ?? []).map((bit) => replacements.get(bit >> 1));
    return sources.map((source) => (source && !isUnder(term, source.term) ? source : undefined));
  };
  const done = new Map<Term, Term>();
  const started = new Map<Term, (Origin | undefined)[]>();
  // A term that is still being rebuilt, because replacements form a cycle, stands for itself.
  const latest = (term: Term): Term => done.get(term) ?? term;
  const finish = (term: Term, sources: (Origin | undefined)[]): Term => {
    const args = term.args.map(latest);
    const rebuilt = args.every((arg, i) => arg === term.args[i]) ? term : t.rebuild(term, args);
    if (!sources.some(Boolean)) return rebuilt;
    const bits = sources.map((source, i) => {
      if (!source) return t.bit(rebuilt, i);
      const bit = t.bit(latest(source.term), source.bit);
      return source.literal === words.get(term)?.[i] ? bit : t.not(bit);
    });
    return t.concatAll(bits.reverse());
  };
  const stack = [...roots];
  while (stack.length > 0) {
    const term = stack[stack.length - 1];
    const sources = started.get(term);
    if (sources) {
      if (!done.has(term)) done.set(term, finish(term, sources));
      stack.pop();
      continue;
    }
    const found = sourcesOf(term);
    started.set(term, found);
    const needed = new Set(found.length > 0 && found.every(Boolean) ? [] : term.args);
    for (const source of found) if (source) needed.add(source.term);
    for (const each of needed) if (!started.has(each)) stack.push(each);
  }
  return roots.map(latest);
}
