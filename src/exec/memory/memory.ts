// The objects of a run: which exist, which are live, and which of them a pointer may name.
import { joinPointer, objectOf, offsetOf } from '../../model/program/pointer.ts';
import { type Layout, OBJECT_BITS, type Program } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { settle } from '../facts.ts';
import { toTerm, toWord, type Word } from '../word.ts';
import { Addresses } from './addresses.ts';
import { type Cells, cellsOver, extentOf, type Layer } from './layer.ts';
import { pointeesOf } from './pointees.ts';
import { Reader } from './read.ts';
import { differences, entries, get, newOwner, set, type Trie } from './trie.ts';
import { mergeContent, write } from './write.ts';

/** What is fixed when an object is made. */
export interface ObjectInfo {
  region: 'static' | 'stack' | 'heap';
  size: Word;
  align: number;
  readOnly: boolean;
  /** The paths on which it was made. */
  made: Term;
}

export interface ObjectState {
  live: Term;
  content: Cells;
}

/** The part of a state that is memory. A stack object is dropped when its procedure returns. */
export interface Heap {
  objects: Trie<ObjectState>;
  owner: number;
}

/** An object that a pointer names where `when` holds. */
export interface Target {
  number: number;
  when: Term;
  offset: Word;
  info: ObjectInfo;
  state: ObjectState;
}

export class Memory {
  readonly layout: Layout;
  /** By object number, over all paths. */
  readonly objects: ObjectInfo[] = [];
  readonly addresses: Addresses;
  readonly reader: Reader;
  private readonly offsetBits: bigint;

  constructor(layout: Layout) {
    this.layout = layout;
    this.addresses = new Addresses(layout, this.objects);
    this.reader = new Reader(layout, this.addresses);
    this.offsetBits = BigInt(layout.pointerBits);
  }

  unusedNumber(): number {
    return Math.max(1, this.objects.length);
  }

  /** Returns a pointer to the new object. */
  create(heap: Heap, number: number, info: ObjectInfo, bytes: Layer): bigint {
    this.objects[number] = info;
    this.update(heap, number, { live: t.TRUE, content: cellsOver(bytes, extentOf(info.size)) });
    return joinPointer(this.layout, number, 0n);
  }

  createStatic(heap: Heap, number: number, object: Program['objects'][number], rest: Layer): void {
    const { size, align, readOnly } = object;
    this.objects[number] = { region: 'static', size: BigInt(size), align, readOnly, made: t.TRUE };
    let content = cellsOver(rest, size);
    for (const { offset, value, pointer } of object.content) {
      const shape = { pointer, size: (pointer ? this.layout.pointerBits : value.width) / 8 };
      const change = { ...shape, when: t.TRUE, offset: BigInt(offset), value: toWord(value) };
      content = write(this.reader, content, change, heap.owner);
    }
    this.update(heap, number, { live: t.TRUE, content });
  }

  update(heap: Heap, number: number, state: ObjectState | undefined): void {
    heap.objects = set(heap.objects, number, number + 1, state, heap.owner);
  }

  /** `exhaustive` says that the pointer can be nothing but one of the targets: neither null nor dangling. */
  resolve(heap: Heap, pointer: Word): { targets: Target[]; exhaustive: boolean } {
    if (typeof pointer === 'bigint') {
      const number = Number(pointer >> this.offsetBits);
      const state = get(heap.objects, number);
      if (!state) return { targets: [], exhaustive: false };
      const offset = BigInt.asUintN(this.layout.pointerBits, pointer);
      return { targets: [{ number, when: t.TRUE, offset, info: this.objects[number], state }], exhaustive: true };
    }
    const named = (number: number): Term => t.eq(objectOf(pointer), t.constant(OBJECT_BITS, number));
    const pointees = pointeesOf(pointer);
    if (!pointees) {
      const offset = toWord(offsetOf(pointer));
      const targets = this.all(heap).map((each) => ({ ...each, offset, when: t.and(each.when, named(each.number)) }));
      return { targets, exhaustive: false };
    }
    const targets = [...pointees].flatMap(([number, offset]) => {
      const state = get(heap.objects, number);
      const when = pointees.size === 1 ? t.TRUE : named(number);
      return state ? { number, when, offset: settle(offset), info: this.objects[number], state } : [];
    });
    return { targets, exhaustive: targets.length === pointees.size };
  }

  /** Every object, each with the condition that this path has made it. */
  all(heap: Heap): Target[] {
    return entries(heap.objects).flatMap(({ from, to, value: state }) =>
      Array.from({ length: to - from }, (_, k) => {
        const info = this.objects[from + k];
        return { number: from + k, when: info.made, offset: 0n, info, state };
      }),
    );
  }

  /** Makes `a` the merge of both. Neither may be used on its own afterwards. */
  merge(condition: Term, a: Heap, b: Heap): void {
    a.owner = newOwner();
    for (const { from, to, a: x, b: y } of differences(a.objects, b.objects)) {
      for (let number = from; number < to; number++) this.update(a, number, this.mergeObject(condition, number, x, y));
    }
  }

  term(offset: Word): Term {
    return toTerm(offset, this.layout.pointerBits);
  }

  private mergeObject(condition: Term, number: number, a?: ObjectState, b?: ObjectState): ObjectState {
    const live = t.ite(condition, a?.live ?? t.FALSE, b?.live ?? t.FALSE);
    if (!a || !b) {
      const only = (a ?? b) as ObjectState;
      // A heap object is never dropped, so the other side has not made it and has no pointer to it.
      return this.objects[number].region === 'heap' ? only : { live, content: only.content };
    }
    if (a.live === t.FALSE || b.live === t.FALSE) return { live, content: (a.live === t.FALSE ? b : a).content };
    return { live, content: mergeContent(this.reader, condition, a.content, b.content) };
  }
}
