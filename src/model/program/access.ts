// The memory instructions of the concrete interpreter.
import type { Term } from '../../term/term.ts';
import type { ArrayValue } from '../../term/value.ts';
import type { AccessChecks, MemoryInstruction } from '../program.ts';
import type { Interpreter } from './interpret.ts';
import { type Byte, freeBytes, isFree, type MemoryObject, zeroBytes } from './memory.ts';
import { joinPointer } from './pointer.ts';

interface Place {
  object: MemoryObject;
  offset: bigint;
}

const DEATHS = {
  freed: 'after free',
  'out of scope': 'after the end of its scope',
  returned: 'after its function returned',
};

const bytesText = (count: bigint): string => `${count} byte${count === 1n ? '' : 's'}`;

/** Undefined, after failing the right check, unless the access is valid. */
function locate(
  run: Interpreter,
  pointer: bigint,
  length: bigint,
  verb: 'read' | 'write',
  checks: AccessChecks,
): Place | undefined {
  const { object, offset } = run.memory.find(pointer);
  const refuse = (property: number | undefined, cause: string): undefined => {
    run.fail(property, `${verb} of ${bytesText(length)} ${cause}`);
  };
  if (!object)
    return refuse(checks.pointer, pointer < 4096n ? 'through a null pointer' : 'through a pointer to no object');
  if (object.dead) return refuse(checks.pointer, `of ${object.label} ${DEATHS[object.dead]}`);
  if (object.readOnly && verb === 'write') return refuse(checks.pointer, `to ${object.label}, which is read-only`);
  if (offset + length <= object.size) return { object, offset };
  const signed = BigInt.asIntN(run.memory.layout.pointerBits, offset);
  return refuse(checks.bounds, `at offset ${signed} of ${object.label}, which has ${bytesText(object.size)}`);
}

const chooseContent = (run: Interpreter): ((offset: bigint) => Byte) =>
  freeBytes(run.choose() as ArrayValue | undefined);

function wrote(run: Interpreter, { object, offset }: Place, length: bigint): void {
  for (const watch of run.program.hardware?.watches ?? []) {
    const touches =
      watch.object === object.number && offset < watch.offset + watch.size && watch.offset < offset + length;
    if (touches) run.set(watch.flag, 1n);
  }
  run.observer.wrote?.(object, offset, length);
}

function allocate(run: Interpreter, step: MemoryInstruction & { op: 'allocate' }): void {
  const { memory, frame } = run;
  const number = Number((run.choose() as bigint | undefined) ?? memory.objects.size + 1);
  const old = memory.objects.get(number);
  if (number === 0 || (old && !old.dead)) throw new Error(`the run allocates object ${number} twice`);
  const { region, align, source } = step;
  const label = source?.name ?? (region === 'heap' ? `heap${++run.heapObjects}` : 'a temporary');
  const rest = step.zeroed ? zeroBytes : chooseContent(run);
  const object = {
    number,
    region,
    size: run.number(step.size),
    align,
    readOnly: false,
    written: new Map(),
    rest,
    source,
    label,
  };
  memory.objects.set(number, object);
  if (region === 'stack') frame.locals.push(object);
  run.set(step.target, joinPointer(memory.layout, number, 0n));
}

function free(run: Interpreter, pointer: bigint, invalid: number | undefined): void {
  if (pointer === 0n) return;
  const { object, offset } = run.memory.find(pointer);
  if (!object) run.fail(invalid, 'free of a pointer to no object');
  else if (object.region !== 'heap') run.fail(invalid, `free of ${object.label}, which is not on the heap`);
  else if (offset !== 0n) run.fail(invalid, `free at offset ${offset} of ${object.label}`);
  else if (object.dead) run.fail(invalid, `second free of ${object.label}`);
  else object.dead = 'freed';
}

function changeScope(run: Interpreter, pointer: bigint, enters: boolean): void {
  const rest = enters ? chooseContent(run) : undefined;
  const { object } = run.memory.find(pointer);
  if (object?.region !== 'stack' || object.dead === 'returned') return;
  Object.assign(object, rest ? { dead: undefined, written: new Map(), rest } : { dead: 'out of scope' });
}

function transfer(run: Interpreter, step: MemoryInstruction & { op: 'copy' | 'fill' }): void {
  const length = run.number(step.length);
  if (length === 0n) return;
  let source: (k: bigint) => Byte;
  if (step.op === 'fill') {
    const byte = Number(run.number(step.byte));
    source = () => byte;
  } else {
    const from = locate(run, run.number(step.from), length, 'read', step.checks);
    if (from) run.observer.reads?.(from.object, from.offset, length);
    source = from ? run.memory.snapshot(from.object, from.offset, length) : chooseContent(run);
  }
  const place = locate(run, run.number(step.address), length, 'write', step.checks);
  if (!place) return;
  run.memory.overwrite(place.object, place.offset, length, source);
  wrote(run, place, length);
}

export function executeAccess(run: Interpreter, step: MemoryInstruction): void {
  const { memory } = run;
  const sizeOf = ({ width }: Term, pointer: boolean): number => (pointer ? memory.layout.pointerBits : width) / 8;
  switch (step.op) {
    case 'allocate':
      allocate(run, step);
      break;
    case 'free':
      free(run, run.number(step.address), step.invalid);
      break;
    case 'enter':
    case 'leave':
      changeScope(run, run.number(step.address), step.op === 'enter');
      break;
    case 'load': {
      const size = sizeOf(step.target, step.pointer);
      const place = locate(run, run.number(step.address), BigInt(size), 'read', step.checks);
      const bytes = place && memory.bytes(place.object, place.offset, size);
      if (place) run.observer.loads?.(place.object, place.offset);
      if (place && bytes?.some(isFree)) run.observer.reads?.(place.object, place.offset, BigInt(size));
      run.set(step.target, bytes ? memory.decode(bytes, step.pointer) : (run.choose() ?? 0n));
      break;
    }
    case 'store': {
      const size = sizeOf(step.value, step.pointer);
      const place = locate(run, run.number(step.address), BigInt(size), 'write', step.checks);
      if (!place) break;
      memory.write(place.object, place.offset, size, run.number(step.value), step.pointer);
      wrote(run, place, BigInt(size));
      break;
    }
    case 'copy':
    case 'fill':
      transfer(run, step);
      break;
    case 'size': {
      const { object } = memory.find(run.number(step.address));
      run.set(step.target, object && !object.dead ? object.size : 0n);
      break;
    }
    case 'toInteger':
    case 'toPointer':
      run.set(step.target, memory[step.op](run.number(step.value)));
      break;
    case 'checkLeaks': {
      const leaked = [...memory.objects.values()].find(({ region, dead }) => region === 'heap' && !dead);
      if (leaked) run.fail(step.property, `${leaked.label}, of ${bytesText(leaked.size)}, is never freed`);
    }
  }
}
