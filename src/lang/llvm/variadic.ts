// Variadic arguments. The caller lays them out as the target does on its stack, and leaves their address in a shared
// register. `va_start` then builds a `va_list` that says "the registers are used up", so the code that Clang wrote for
// `va_arg` finds every argument there.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Frame } from './frame.ts';
import { calleeName, type Instruction, integer, POINTER, type Type, Unsupported, type Value } from './ir.ts';
import { roundUp } from './layout.ts';
import { accessChecks, load, store } from './memory.ts';
import { advance } from './pointer.ts';

interface Convention {
  /** Each argument takes a multiple of `slot` bytes, and is aligned to its type up to `widest`. */
  slot: number;
  widest: number;
  /** The fields of a fresh `va_list`: the address of the arguments, a null pointer, or an integer's bits and value. */
  list: ('arguments' | 'null' | [bits: number, value: number])[];
  structsByAddress?: boolean;
}

const conventions: [triple: RegExp, Convention][] = [
  [/^x86_64/, { slot: 8, widest: 16, list: [[32, 48], [32, 176], 'arguments', 'null'] }],
  [/^aarch64/, { slot: 8, widest: 16, list: ['arguments', 'null', 'null', [32, 0], [32, 0]] }],
  [/^powerpc-/, { slot: 4, widest: 8, list: [[8, 8], [8, 8], [16, 0], 'arguments', 'null'], structsByAddress: true }],
  [/^riscv64/, { slot: 8, widest: 16, list: ['arguments'] }],
  [/^i.86/, { slot: 4, widest: 4, list: ['arguments'] }],
  [/^avr/, { slot: 1, widest: 1, list: ['arguments'] }],
  [/^msp430/, { slot: 2, widest: 2, list: ['arguments'], structsByAddress: true }],
];

function conventionOf({ body }: Frame): Convention {
  const entry = conventions.find(([triple]) => triple.test(body.function.module.triple));
  return entry?.[1] ?? { slot: 4, widest: 8, list: ['arguments'] };
}

const passed = (frame: Frame): Term =>
  frame.lowering.sharedRegister('variadic', frame.layout.widthOf({ kind: 'pointer' }));
const received = (frame: Frame): Term => frame.registersOf('...', POINTER)[0];

export function passVariadic(frame: Frame, args: Value[]): void {
  const { layout } = frame;
  const { slot, widest, structsByAddress } = conventionOf(frame);
  const bytes = (count: number): Term => t.constant(layout.pointerBits, count);
  const area = frame.temporary(passed(frame).width);
  let end = 0;
  for (const arg of args) {
    const struct = structsByAddress ? undefined : arg.byValue;
    const type = struct ?? arg.type;
    // Clang reads the address of a struct at the alignment of the struct itself.
    const offset = roundUp(end, Math.min(layout.alignOf(arg.byValue ?? type), widest));
    const address = advance(area, offset);
    if (struct)
      frame.emit({ op: 'copy', address, from: frame.term(arg), length: bytes(layout.sizeOf(type)), checks: {} });
    else store(frame, layout, address, type, frame.terms(arg), {});
    end = roundUp(offset + layout.sizeOf(type), slot);
  }
  if (end > 0) frame.atEntry({ op: 'allocate', target: area, size: bytes(end), align: widest, region: 'stack' });
  frame.emit({ op: 'assign', target: passed(frame), value: end > 0 ? area : t.zero(area.width) });
}

export function receiveVariadic(frame: Frame): void {
  frame.emit({ op: 'assign', target: received(frame), value: passed(frame) });
}

function listType(frame: Frame): Type {
  const fields = conventionOf(frame).list.map((field) => (typeof field === 'string' ? POINTER : integer(field[0])));
  return { kind: 'struct', fields, packed: false };
}

export function startList(frame: Frame, [list]: Value[]): void {
  const area = received(frame);
  const terms = conventionOf(frame).list.map((field) => {
    if (typeof field === 'string') return field === 'null' ? t.zero(area.width) : area;
    return t.constant(...field);
  });
  store(frame, frame.layout, frame.term(list), listType(frame), terms, {});
}

export function copyList(frame: Frame, [to, from]: Value[]): void {
  const type = listType(frame);
  store(frame, frame.layout, frame.term(to), type, load(frame, frame.layout, frame.term(from), type, {}), {});
}

/** Clang leaves this instruction to the back end only where a `va_list` is a plain pointer. */
export function lowerVaArg(frame: Frame, { args: [list], type, result }: Instruction): Term[] {
  const { body, layout } = frame;
  // For AVR, Clang passes the fields of a struct but then reads an address, from which it copies.
  if (
    !conventionOf(frame).structsByAddress &&
    body.usersOf(result).some((user) => calleeName(user).startsWith('llvm.memcpy'))
  ) {
    throw new Unsupported('a struct as a variadic argument is not supported on this target', 'Pass its address.');
  }
  const [next] = load(frame, layout, frame.term(list), POINTER, {});
  const size = roundUp(layout.sizeOf(type), conventionOf(frame).slot);
  store(frame, layout, frame.term(list), POINTER, [advance(next, size)], {});
  return load(frame, layout, next, type, accessChecks(frame, { kind: 'zero', type: POINTER }, size, false, 'va_arg'));
}
