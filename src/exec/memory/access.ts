// The instructions that use memory, with their checks. A bad read gives any value and a bad write is lost, so a path
// goes on whether or not anyone checks.
import type { AccessChecks, MemoryInstruction } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { decide } from '../facts.ts';
import type { Machine } from '../machine.ts';
import type { State } from '../state.ts';
import { choose, toTerm, type Word } from '../word.ts';
import { type Cells, cellsOver, freeLayer, type Layer, type Shape, ZEROS } from './layer.ts';
import type { Target } from './memory.ts';
import { widthOf } from './read.ts';
import { get, newOwner } from './trie.ts';
import { copyInto, mergeContent, write } from './write.ts';

interface Access {
  offset: Word;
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
  const offset = memory.offsetPart(address);
  const named = memory.targets(state, address).filter(({ info }) => !(writes && info.readOnly));
  const inside = named.map(({ info }) => fits(machine, offset, length, info.size));
  if (named.length === 1 && named[0].when === t.TRUE && named[0].state.live === t.TRUE && inside[0] === t.TRUE) {
    return { offset, targets: named, valid: t.TRUE };
  }
  const live = named.map(({ when, state }) => t.and(when, state.live));
  const pointsWell = coversAll(machine, address, named) ? t.TRUE : t.any(live);
  const outside = t.any(live.map((condition, k) => t.and(condition, t.not(inside[k]))));
  const happens = t.nonZero(memory.term(length));
  machine.fail(state, checks.pointer, t.and(happens, t.not(pointsWell)));
  machine.fail(state, checks.bounds, t.and(happens, outside));
  const targets = named.map((target, k) => ({ ...target, when: t.and(live[k], inside[k]) }));
  return { offset, targets: targets.filter(({ when }) => when !== t.FALSE), valid: t.and(pointsWell, t.not(outside)) };
}

/** Whether the pointer can only be one of these targets, all of them live. */
function coversAll({ memory }: Machine, address: Word, targets: Target[]): boolean {
  return targets.length === memory.countObjects(address) && targets.every(({ state }) => state.live === t.TRUE);
}

function setContent({ memory }: Machine, state: State, target: Target, content: Cells): void {
  if (content !== target.state.content) memory.update(state, target.number, { live: target.state.live, content });
}

export function load(machine: Machine, state: State, address: Word, shape: Shape, checks: AccessChecks): Word {
  const { reader } = machine.memory;
  const { offset, targets, valid } = access(machine, state, address, BigInt(shape.size), false, checks);
  const width = widthOf(shape);
  let value: Word | undefined;
  for (const target of targets) {
    const here = reader.read(target.state.content, offset, shape);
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
  const { offset, targets } = access(machine, state, address, BigInt(size), true, checks);
  for (const target of targets) {
    const change = { when: target.when, offset, value, size, pointer };
    setContent(machine, state, target, write(machine.memory.reader, target.state.content, change, state.owner));
    notifyWatches(machine, state, target, offset, BigInt(size));
  }
}

function overwrite(machine: Machine, state: State, to: Access, length: Word, source: Layer, from: Word): void {
  state.owner = newOwner();
  for (const target of to.targets) {
    const { content } = target.state;
    // Where only the target is in doubt, a merge keeps the cells whole.
    const placed = typeof to.offset === 'bigint' && typeof length === 'bigint';
    const copy = { when: placed ? t.TRUE : target.when, offset: to.offset, length, source, from };
    const copied = copyInto(content, copy, state.owner);
    const certain = !placed || target.when === t.TRUE;
    if (!certain) state.owner = newOwner();
    setContent(
      machine,
      state,
      target,
      certain ? copied : mergeContent(machine.memory.reader, target.when, copied, content),
    );
    notifyWatches(machine, state, target, to.offset, length);
  }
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
  const origin = access(machine, state, from, length, false, checks);
  let source: Layer | undefined;
  if (origin.valid !== t.TRUE) {
    source = freeLayer();
    machine.choose(state, source, t.and(t.not(origin.valid), t.nonZero(machine.memory.term(length))));
  }
  for (const { when, state: object } of origin.targets) {
    source = source ? { kind: 'choice', condition: when, a: object.content, b: source } : object.content;
  }
  overwrite(
    machine,
    state,
    access(machine, state, address, length, true, checks),
    length,
    source ?? ZEROS,
    origin.offset,
  );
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
  const source: Layer = byte === 0n ? ZEROS : { kind: 'fill', byte };
  overwrite(machine, state, access(machine, state, address, length, true, checks), length, source, 0n);
}

function notifyWatches(machine: Machine, state: State, target: Target, offset: Word, length: Word): void {
  const watches = machine.watches.get(target.number);
  if (!watches) return;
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
  const bytes = zeroed ? undefined : freeLayer();
  machine.choose(state, BigInt(number));
  if (bytes) machine.choose(state, bytes);
  if (region === 'stack') state.frame.locals = [...state.frame.locals, number];
  const info = { region, size, align, readOnly: false, made: state.guard.term };
  return machine.memory.create(state, number, info, bytes ?? ZEROS);
}

export function free(machine: Machine, state: State, address: Word, invalid: number | undefined): void {
  const { memory } = machine;
  const atStart = t.isZero(memory.term(memory.offsetPart(address)));
  let valid = t.isZero(toTerm(address, machine.pointerWidth));
  for (const { number, when, info, state: object } of memory.targets(state, address)) {
    if (info.region !== 'heap') continue;
    const freed = t.and(when, atStart);
    valid = t.or(valid, t.and(freed, object.live));
    memory.update(state, number, { live: t.and(object.live, t.not(freed)), content: object.content });
  }
  machine.fail(state, invalid, t.not(valid));
}

export function changeScope(machine: Machine, state: State, address: Word, enters: boolean): void {
  const { memory } = machine;
  const bytes = enters ? freeLayer() : undefined;
  if (bytes) machine.choose(state, bytes);
  for (const { number, when, info } of memory.targets(state, address)) {
    const object = get(state.objects, number);
    if (!object || info.region !== 'stack') continue;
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
  return memory.targets(state, address).reduce(pick, 0n);
}

export function checkLeaks(machine: Machine, state: State, property: number): void {
  const allocated = machine.memory.all(state).filter(({ info }) => info.region === 'heap');
  machine.fail(state, property, t.any(allocated.map(({ when, state: object }) => t.and(when, object.live))));
}
