// A state as a list of named words: its live registers, the scalars of its objects and the registers of its hardware.
// One traversal both reads them out of a state and builds a state that has other words in their places.
import * as t from '../../term/build.ts';
import type { Sort, Term } from '../../term/term.ts';
import { noRounds } from '../control.ts';
import { ALWAYS } from '../guard.ts';
import { type Drive, firstInstant, type Instant } from '../hardware/instant.ts';
import type { Machine } from '../machine.ts';
import { type Cells, cellsOver, isStored, type Shape, withCell, ZEROS } from '../memory/layer.ts';
import type { ObjectState } from '../memory/memory.ts';
import { widthOf } from '../memory/read.ts';
import { EMPTY, entries, get, newOwner } from '../memory/trie.ts';
import { copyFrame, type Frame, framesOf, type State } from '../state.ts';
import { toTerm, toWord, type Word } from '../word.ts';
import { arrayOf } from './bytes.ts';

/**
 * Gets the variable that stands for a slot, and a way to read its value. Returns the word to put there.
 * A slot that may be a copy of a signal also gets the hardware of the new state.
 */
export type Visit = (variable: Term, read: () => Word, hardware?: Instant) => Word;

type Field = Shape & { start: number };

/** An object of more bytes is kept as an array. */
const SMALL_OBJECT = 1024;

const BIT: Sort = { width: 1, indexWidth: 0 };

const slot = (name: string, { width, indexWidth }: Sort): Term => t.variable(`$${name}`, width, indexWidth);

/** Tells apart the calls of one procedure from different places. */
export function pathOf({ code, caller }: Frame): string {
  const callers = caller ? framesOf(caller).reverse() : [];
  return [...callers.map((frame) => `${frame.code.symbol}:${frame.at.segment.position}`), code.symbol].join('/');
}

export class Slots {
  private readonly machine: Machine;
  private readonly initial: State;
  /** The cells that the program has stored into each object. A static object that it has never changed has no entry. */
  private readonly fields = new Map<number, Field[]>();
  /** The objects whose size is no constant. */
  private readonly unsized = new Set<number>();

  constructor(machine: Machine, initial: State) {
    this.machine = machine;
    this.initial = initial;
  }

  /** Notes how a state divides its objects. Returns whether that changes the slots. */
  learn(state: State): boolean {
    let changed = false;
    for (const { number, info, state: object } of this.machine.memory.all(state)) {
      // A local that is out of scope may come into it again.
      if (object.live === t.FALSE && info.region === 'heap') continue;
      if (typeof info.size !== 'bigint') this.unsized.add(number);
      const pristine = get(this.initial.objects, number)?.content === object.content && object.content.below === ZEROS;
      if (pristine && !this.fields.has(number)) continue;
      const known = this.fields.get(number) ?? [];
      const found = this.extentOf(number) > SMALL_OBJECT ? [] : newFields(known, object.content);
      changed ||= found.length > 0 || (info.region === 'static' && !this.fields.has(number));
      this.fields.set(number, [...known, ...found]);
    }
    return changed;
  }

  /** A state at the same place, with these objects and with the words that `visit` gives. */
  map(state: State, objects: Iterable<number>, visit: Visit): State {
    const { program, memory } = this.machine;
    const shared = program.registers.map(({ variable }, k) =>
      visit(slot(variable.name, variable), () => state.shared[k]),
    );
    const hardware = state.hardware && this.mapHardware(state.hardware, visit);
    const mapped: State = { objects: EMPTY, owner: newOwner(), guard: ALWAYS, frame: state.frame, shared, hardware };
    const withHardware: Visit = (variable, read) => visit(variable, read, hardware);
    let caller: Frame | undefined;
    for (const old of framesOf(state.frame).reverse()) {
      const frame: Frame = { ...copyFrame(old), caller, time: 0, rounds: old.code.loops.map(() => noRounds(mapped)) };
      frame.recursion &&= noRounds(mapped);
      const path = pathOf(old);
      for (const k of old.at.live) {
        const register = old.code.slots[k];
        if (old.at.segment.results.includes(register)) continue;
        frame.registers[k] = visit(slot(`${path}/${register.name}`, register), () => old.registers[k]);
      }
      caller = frame;
    }
    mapped.frame = caller as Frame;
    for (const number of objects)
      memory.update(mapped, number, this.mapObject(number, get(state.objects, number), withHardware));
    return mapped;
  }

  /** The slot for the size of an object, if it needs one. Sizes are not part of a state, so `map` only reads it. */
  sizeSlot(number: number): Term | undefined {
    const width = this.machine.memory.layout.pointerBits;
    return this.unsized.has(number) ? slot(`#${number}.size`, { width, indexWidth: 0 }) : undefined;
  }

  private extentOf(number: number): number {
    return this.unsized.has(number) ? Infinity : Number(this.machine.memory.objects[number].size);
  }

  private mapObject(number: number, object: ObjectState | undefined, visit: Visit): ObjectState | undefined {
    const { memory, program } = this.machine;
    const fields = this.fields.get(number);
    if (!fields) return get(this.initial.objects, number);
    const { size, region, made } = memory.objects[number];
    const name = `${program.objects[number - 1]?.symbol ?? region}#${number}`;
    const lives = (): Word => toWord(t.and(object?.live ?? t.FALSE, region === 'heap' ? made : t.TRUE));
    const live = toTerm(visit(slot(`${name}.live`, BIT), lives), 1);
    const [extent, sizeSlot] = [this.extentOf(number), this.sizeSlot(number)];
    if (sizeSlot) visit(sizeSlot, () => (object ? size : 0n));
    const old = object && object.live !== t.FALSE ? object.content : cellsOver(ZEROS, extent);
    if (extent > SMALL_OBJECT) {
      const bytes = visit(slot(name, { width: 8, indexWidth: memory.layout.pointerBits }), () => arrayOf(memory, old));
      return { live, content: cellsOver({ kind: 'array', bytes: bytes as Term }, extent) };
    }
    const owner = newOwner();
    const content = withGaps(fields, extent).reduce(
      (cells, field) => {
        const variable = slot(`${name}+${field.start}`, { width: widthOf(field), indexWidth: 0 });
        const value = visit(variable, () => memory.reader.read(old, BigInt(field.start), field));
        return withCell(cells, field.start, field.start + field.size, { ...field, value }, owner);
      },
      cellsOver(ZEROS, extent),
    );
    return { live, content };
  }

  private mapHardware(now: Instant, visit: Visit): Instant {
    const { circuit } = this.machine;
    if (!circuit) return now;
    const { states, inputs } = circuit.system;
    const values = states.map(({ variable }): [Term, Word] => [
      variable,
      visit(slot(`rtl.${variable.name}`, variable), () => circuit.value(now, variable)),
    ]);
    const drives = inputs.flatMap((input): [Term, Drive][] => {
      const old = now.drives.get(input);
      const flag = (name: string, value: Term = t.FALSE): Term =>
        toTerm(
          visit(slot(`${name}.${input.name}`, BIT), () => toWord(value)),
          1,
        );
      if (input.indexWidth > 0) return [];
      const value = visit(slot(`value.${input.name}`, input), () => old?.value ?? 0n);
      const stale = flag('stale', t.bool(old?.stale === true)) !== t.FALSE;
      return [[input, { when: flag('driven', old?.when), held: flag('held', old?.held), value, stale }]];
    });
    return firstInstant(new Map(values), new Map(drives.filter(([, { when }]) => when !== t.FALSE)));
  }
}

/** The whole cells of some content that meet none of the known fields. */
function newFields(known: Field[], content: Cells): Field[] {
  const found: Field[] = [];
  const layers = new Set([content]);
  for (const { cells, below } of layers) {
    for (const { from, to, value: cell } of entries(cells)) {
      const meets = ({ start, size }: Field): boolean => start < to && from < start + size;
      if (!isStored(cell) || to - from !== cell.size || known.some(meets) || found.some(meets)) continue;
      found.push({ start: from, size: cell.size, pointer: cell.pointer });
    }
    const parts = below.kind === 'choice' ? [below.a, below.b] : below.kind === 'patch' ? [below.below] : [];
    for (const part of parts) if (part.kind === 'cells') layers.add(part);
  }
  return found;
}

/** Fills the bytes between the fields with aligned words. */
function withGaps(fields: Field[], size: number): Field[] {
  const all: Field[] = [];
  let start = 0;
  const fillTo = (end: number): void => {
    while (start < end) {
      const bytes = [4, 2].find((each) => start % each === 0 && start + each <= end) ?? 1;
      all.push({ start, size: bytes, pointer: false });
      start += bytes;
    }
  };
  for (const field of fields.toSorted((a, b) => a.start - b.start)) {
    fillTo(field.start);
    all.push(field);
    start += field.size;
  }
  fillTo(size);
  return all;
}
