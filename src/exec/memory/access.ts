// The instructions that use memory, with their checks. A bad read gives any value and a bad write is lost, so a path
// goes on whether or not anyone checks.
import type { AccessChecks, MemoryInstruction } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { decide } from '../facts.ts';
import type { Machine } from '../machine.ts';
import type { State } from '../state.ts';
import { choose, toTerm, type Word } from '../word.ts';
import { type Cells, cellsOver, extentOf, freeLayer, type Layer, type Shape, ZEROS } from './layer.ts';
import type { Target } from './memory.ts';
import { widthOf } from './read.ts';
import { newOwner } from './trie.ts';
import { copyInto, mergeContent, write } from './write.ts';

interface Access {
  /** `when` is the condition that the access is to this object, and valid. */
  targets: Target[];
  valid: Term;
}

function fits({ memory }: Machine, offset: Word, length: Word, size: Word): Term {
  if (typeof offset === 'bigint' && typeof length === 'bigint' && typeof size === 'bigint') {
    return t.bool(offset + length <= size);
  }
  const [start, count, room] = [memory.term(offset), memory.term(length), memory.term(size)];
  return t.and(decide(t.ule(count, room)), decide(t.ule(start, t.sub(room, count))));
}

function access(
  machine: Machine,
  state: State,
  address: Word,
  length: Word,
  writes: boolean,
  checks: AccessChecks,
): Access {
  const { memory } = machine;
  const resolved = memory.resolve(state, address);
  const named = writes ? resolved.targets.filter(({ info }) => !info.readOnly) : resolved.targets;
  const inside = named.map(({ info, offset }) => fits(machine, offset, length, info.size));
  const surelyLive =
    resolved.exhaustive &&
    named.length === resolved.targets.length &&
    named.every(({ state }) => state.live === t.TRUE);
  if (surelyLive && inside.every((condition) => condition === t.TRUE)) return { targets: named, valid: t.TRUE };
  const live = named.map(({ when, state }) => t.and(when, state.live));
  const pointsWell = surelyLive ? t.TRUE : t.any(live);
  const outside = t.any(live.map((condition, k) => t.and(condition, t.not(inside[k]))));
  const happens = t.nonZero(memory.term(length));
  machine.fail(state, checks.pointer, t.and(happens, t.not(pointsWell)));
  machine.fail(state, checks.bounds, t.and(happens, outside));
  const targets = named.map((target, k) => ({ ...target, when: t.and(live[k], inside[k]) }));
  return { targets: targets.filter(({ when }) => when !== t.FALSE), valid: t.and(pointsWell, t.not(outside)) };
}

function setContent({ memory }: Machine, state: State, target: Target, content: Cells): void {
  if (content !== target.state.content) memory.update(state, target.number, { live: target.state.live, content });
}

export function load(machine: Machine, state: State, address: Word, shape: Shape, checks: AccessChecks): Word {
  const { reader } = machine.memory;
  const { targets, valid } = access(machine, state, address, BigInt(shape.size), false, checks);
  const width = widthOf(shape);
  let value: Word | undefined;
  for (const target of targets) {
    const here = reader.read(target.state.content, target.offset, shape);
    value = value === undefined ? here : choose(target.when, here, value, width);
  }
  if (valid === t.TRUE) return value ?? 0n;
  const any = t.fresh('invalid', 8 * shape.size);
  machine.choose(state, any, t.not(valid));
  return choose(valid, value ?? 0n, t.zext(any, width), width);
}

export function store(
  machine: Machine,
  state: State,
  address: Word,
  value: Word,
  shape: Shape,
  checks: AccessChecks,
): void {
  const { size, pointer } = shape;
  const { targets } = access(machine, state, address, BigInt(size), true, checks);
  for (const target of targets) {
    const change = { when: target.when, offset: target.offset, value, size, pointer };
    setContent(machine, state, target, write(machine.memory.reader, target.state.content, change, state.owner));
    notifyWatches(machine, state, target, BigInt(size));
  }
}

/** Where bytes come from, if `when` holds. */
interface Source {
  when: Term;
  layer: Layer;
  from: Word;
}

function overwrite(machine: Machine, state: State, to: Access, length: Word, sources: Source[]): void {
  for (const target of to.targets) {
    const { offset } = target;
    // Where only the objects are in doubt, a merge keeps the cells whole.
    const placed = typeof offset === 'bigint' && typeof length === 'bigint';
    let { content } = target.state;
    for (const { when: chosen, layer, from } of sources) {
      const when = t.and(target.when, chosen);
      const copied = copyInto(
        content,
        { when: placed ? t.TRUE : when, offset, length, source: layer, from },
        newOwner(),
      );
      content = placed && when !== t.TRUE ? mergeContent(machine.memory.reader, when, copied, content) : copied;
    }
    setContent(machine, state, target, content);
    notifyWatches(machine, state, target, length);
  }
  // The new content refers to the old, and to the sources.
  state.owner = newOwner();
}

export function copy(
  machine: Machine,
  state: State,
  address: Word,
  from: Word,
  length: Word,
  checks: AccessChecks,
): void {
  if (length === 0n) return;
  const { targets, valid } = access(machine, state, from, length, false, checks);
  const sources = targets.map(({ when, offset, state }): Source => ({ when, layer: state.content, from: offset }));
  if (valid !== t.TRUE) {
    const layer = freeLayer(extentOf(length));
    machine.choose(state, layer, t.and(t.not(valid), t.nonZero(machine.memory.term(length))));
    sources.unshift({ when: t.TRUE, layer, from: 0n });
  }
  // Each source overrides those before it, so the first needs no condition.
  sources[0].when = t.TRUE;
  overwrite(machine, state, access(machine, state, address, length, true, checks), length, sources);
}

export function fill(
  machine: Machine,
  state: State,
  address: Word,
  byte: Word,
  length: Word,
  checks: AccessChecks,
): void {
  if (length === 0n) return;
  const layer: Layer = byte === 0n ? ZEROS : { kind: 'fill', byte };
  overwrite(machine, state, access(machine, state, address, length, true, checks), length, [
    { when: t.TRUE, layer, from: 0n },
  ]);
}

function notifyWatches(machine: Machine, state: State, target: Target, length: Word): void {
  const watches = machine.watches.get(target.number);
  if (!watches) return;
  const { offset } = target;
  const { memory } = machine;
  for (const { from, to, flag } of watches) {
    if (typeof offset === 'bigint' && typeof length === 'bigint' && (offset >= to || offset + length <= from)) continue;
    const [start, count] = [memory.term(offset), memory.term(length)];
    const overlaps = t.and(t.ult(start, memory.term(to)), t.ult(memory.term(from), t.add(start, count)));
    state.shared[flag] = choose(t.all([target.when, overlaps, t.nonZero(count)]), 1n, state.shared[flag], 1);
  }
}

export function allocate(
  machine: Machine,
  state: State,
  instruction: MemoryInstruction & { op: 'allocate' },
  size: Word,
): Word {
  const { region, align, zeroed } = instruction;
  const number = machine.policy.objectNumber?.(state, instruction, size) ?? machine.memory.unusedNumber();
  const bytes = zeroed ? undefined : freeLayer(extentOf(size));
  machine.choose(state, BigInt(number));
  if (bytes) machine.choose(state, bytes);
  if (region === 'stack') state.frame.locals = [...state.frame.locals, number];
  const info = { region, size, align, readOnly: false, made: state.guard.term };
  return machine.memory.create(state, number, info, bytes ?? ZEROS);
}

export function free(machine: Machine, state: State, address: Word, invalid: number | undefined): void {
  const { memory } = machine;
  let valid = t.isZero(toTerm(address, machine.pointerWidth));
  for (const { number, when, offset, info, state: object } of memory.resolve(state, address).targets) {
    if (info.region !== 'heap') continue;
    const freed = t.and(when, t.isZero(memory.term(offset)));
    valid = t.or(valid, t.and(freed, object.live));
    memory.update(state, number, { live: t.and(object.live, t.not(freed)), content: object.content });
  }
  machine.fail(state, invalid, t.not(valid));
}

export function changeScope(machine: Machine, state: State, address: Word, enters: boolean): void {
  const { memory } = machine;
  const { targets } = memory.resolve(state, address);
  const extent = targets.reduce((most, { info }) => Math.max(most, extentOf(info.size)), 0);
  const bytes = enters ? freeLayer(extent) : undefined;
  if (bytes) machine.choose(state, bytes);
  for (const { number, when, info, state: object } of targets) {
    if (info.region !== 'stack') continue;
    let content = bytes ? cellsOver(bytes, object.content.extent) : object.content;
    if (bytes && when !== t.TRUE) {
      state.owner = newOwner();
      content = mergeContent(memory.reader, when, content, object.content);
    }
    memory.update(state, number, { live: t.ite(when, t.bool(enters), object.live), content });
  }
}

export function sizeOf({ memory }: Machine, state: State, address: Word): Word {
  const pick = (rest: Word, { when, info, state: object }: Target): Word =>
    choose(t.and(when, object.live), info.size, rest, memory.layout.pointerBits);
  return memory.resolve(state, address).targets.reduce(pick, 0n);
}

export function checkLeaks(machine: Machine, state: State, property: number): void {
  const allocated = machine.memory.all(state).filter(({ info }) => info.region === 'heap');
  machine.fail(state, property, t.any(allocated.map(({ when, state: object }) => t.and(when, object.live))));
}
