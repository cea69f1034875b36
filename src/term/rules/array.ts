// Reads and writes of arrays. A read moves past each write that provably misses it, and stops at the first that may not.
import * as t from '../build.ts';
import type { Rule } from '../rewrite.ts';
import { intern, type Term } from '../term.ts';
import { baseOf, differ, isValue, offsetOf } from './match.ts';
import { skipRun } from './stores.ts';

/** So many stores are passed one by one before their run is indexed, which keeps short side branches out of it. */
const SHORT_WALK = 8;
/** How many writes a read may pass whose index has another base, and which no run can therefore skip. */
const LONGEST_WALK = 256;

function read(from: Term, at: Term): Term | undefined {
  let array = from;
  let index = at;
  for (let steps = 0, strangers = 0; strangers < LONGEST_WALK; steps++) {
    if (array.op === 'fill') return array.args[0];
    if (array.op !== 'store' && array.op !== 'copy') break;
    const [under, target] = array.args;
    const sameBase = baseOf(target) === baseOf(index);
    if (array.op === 'store') {
      if (target === index) return array.args[2];
      if (!differ(target, index)) break;
      if (!sameBase) strangers++;
      array = sameBase && steps >= SHORT_WALK ? skipRun(array, index) : under;
    } else {
      const [, , source, sourceIndex, count] = array.args;
      if (!sameBase || count.op !== 'const') break;
      const distance = t.constant(index.width, offsetOf(index) - offsetOf(target));
      if (distance.value < count.value) [array, index] = [source, t.add(sourceIndex, distance)];
      else array = under;
    }
  }
  if (array === from) return undefined;
  return intern({ op: 'select', width: array.width, indexWidth: 0, args: [array, index], low: 0 });
}

const isConstantStoreOver = (store: Term, array: Term): boolean =>
  store.op === 'store' && store.args[0] === array && store.args[1].op === 'const';

export const arrayRules: Rule[] = [
  // store(a, i, v)[i] = v, store(a, i, v)[j] = a[j] where i ≠ j, fill(v)[i] = v, and a copy is read at its source
  { name: 'select-written', ops: ['select'], apply: (_, array, index) => read(array, index) },
  // store(store(a, i, v), i, w) = store(a, i, w)
  {
    name: 'store-store',
    ops: ['store'],
    apply: (_, array, index, value) =>
      array.op === 'store' && array.args[1] === index ? t.store(array.args[0], index, value) : undefined,
  },
  // store(a, i, a[i]) = a, store(fill(v), i, v) = fill(v)
  {
    name: 'store-unchanged',
    ops: ['store'],
    apply: (_, array, index, value) => {
      if (array.op === 'fill' && array.args[0] === value) return array;
      return value.op === 'select' && value.args[0] === array && value.args[1] === index ? array : undefined;
    },
  },
  // copy(a, i, b, j, 0) = a, copy(a, i, a, i, n) = a
  {
    name: 'copy-nothing',
    ops: ['copy'],
    apply: ({ args }, array, index, source) =>
      isValue(args[4], 0n) || (source === array && args[3] === index) ? array : undefined,
  },
  // c ? store(a, i, v) : store(a, i, w) = store(a, i, c ? v : w)
  {
    name: 'ite-stores',
    ops: ['ite'],
    apply: (_, c, a, b) => {
      if (a.op !== 'store' || b.op !== 'store' || a.args[0] !== b.args[0] || a.args[1] !== b.args[1]) return undefined;
      return t.store(a.args[0], a.args[1], t.ite(c, a.args[2], b.args[2]));
    },
  },
  // c ? store(a, k, v) : a = store(a, k, c ? v : a[k]), which keeps a chain that later reads can pass
  {
    name: 'ite-store',
    ops: ['ite'],
    apply: (_, c, a, b) => {
      const store = isConstantStoreOver(a, b) ? a : isConstantStoreOver(b, a) ? b : undefined;
      if (!store) return undefined;
      const [array, index] = store.args;
      return t.store(array, index, t.ite(c, t.select(a, index), t.select(b, index)));
    },
  },
];
