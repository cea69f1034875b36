// The functions of the C and C++ libraries that are single instructions of a program: the heap, block moves, and the
// ways to end. The rest of the libraries is source code in runtime/.
import { offsetOf } from '../../model/program/pointer.ts';
import type { AccessChecks } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { originOf } from './address.ts';
import type { Call } from './call.ts';
import { emitCheck } from './checks.ts';
import type { Frame } from './frame.ts';
import { integerValue, Unsupported, type Value } from './ir.ts';
import { accessChecks } from './memory.ts';
import { conditionsBefore } from './operands.ts';
import { sameObject, toInteger, toPointer } from './pointer.ts';

/** The procedure that does what must be done when the program ends normally. */
export const AT_EXIT = 'bitproof.exit';

/** Gives the pointer that the function returns, if it does. */
type Model = (frame: Frame, args: Value[]) => Term | undefined;

export function isLibraryCall(name: string): boolean {
  return modelOf(name) !== undefined;
}

export function lowerLibraryCall(frame: Frame, { name, args, type }: Call): Term[] | undefined {
  const entry = modelOf(name);
  if (!entry) return undefined;
  const [, arity, model] = entry;
  if (args.length < arity) throw new Unsupported(`'${name}' is called with too few arguments`, 'Include its header.');
  const result = model(frame, args);
  if (type.kind !== 'integer') return result && type.kind === 'pointer' ? [result] : [];
  return [result ? t.resize(toInteger(frame, result), type.bits) : t.zero(type.bits)];
}

export function sizeArgument(frame: Frame, value: Value): Term {
  return t.resize(frame.term(value), frame.layout.pointerBits);
}

function pointerArgument(frame: Frame, value: Value): Term {
  return value.type.kind === 'pointer' ? frame.term(value) : toPointer(frame, sizeArgument(frame, value));
}

function allocate(
  frame: Frame,
  size: Term,
  region: 'heap' | 'stack',
  align: number = 16,
  zeroed: boolean = false,
): Term {
  const width = frame.layout.widthOf({ kind: 'pointer' });
  return frame.yields(width, (target) => ({ op: 'allocate', target, size, align, region, zeroed }));
}

/** Null where `fails` is true, or at any time if the user asks for that. */
function allocateOrFail(frame: Frame, size: Term, fails: Term, zeroed: boolean): Term {
  const source = { name: 'allocation fails', location: frame.location };
  const unlucky = frame.lowering.options.mallocMayFail
    ? frame.yields(1, (target) => ({ op: 'havoc', target, source }))
    : t.FALSE;
  const none = t.zero(frame.layout.widthOf({ kind: 'pointer' }));
  return frame.choose(
    t.or(fails, unlucky),
    () => none,
    () => allocate(frame, size, 'heap', 16, zeroed),
  );
}

const calloc: Model = (frame, args) => {
  const [count, size] = args.map((arg) => sizeArgument(frame, arg));
  const full = t.mul(t.zext(count, 2 * count.width), t.zext(size, 2 * size.width));
  return allocateOrFail(frame, t.mul(count, size), t.nonZero(t.extract(full, full.width - 1, size.width)), true);
};

/** The alignment is the second argument, where there is one. */
const allocateSurely: Model = (frame, [size, align]) =>
  allocate(frame, sizeArgument(frame, size), 'heap', Math.max(16, Number((align && integerValue(align)) ?? 0)));

/** Clang asks for all of memory if the length of an array is negative, or its size overflows. */
const allocateArray: Model = (frame, args) => {
  const size = sizeArgument(frame, args[0]);
  const valid = t.ne(size, t.ones(size.width));
  const draft = { kind: 'abort', group: 'exception', description: 'bad length of a new array' } as const;
  if (valid !== t.TRUE) emitCheck(frame, frame.property(draft), valid, [args[0]]);
  return allocateSurely(frame, args);
};

const free: Model = (frame, [pointer]) => {
  const draft = { kind: 'pointer', group: 'precondition_instance', description: 'double or invalid free' } as const;
  const invalid = frame.wants('pointer') ? frame.property(draft) : undefined;
  frame.emit({ op: 'free', address: pointerArgument(frame, pointer), invalid });
};

function blockChecks(frame: Frame, pointer: Value, length: Value, writes: boolean, name: string): AccessChecks {
  const size = integerValue(length);
  return accessChecks(frame, pointer, size === undefined ? undefined : Number(size), writes, name);
}

export const copyBytes: Model = (frame, [to, from, length]) => {
  // Both sets of checks have one owner, so where both have a property it is the same one.
  const [source, target] = [from, to].map((pointer) =>
    blockChecks(frame, pointer, length, pointer === to, 'a copy of memory'),
  );
  const checks = { pointer: source.pointer ?? target.pointer, bounds: source.bounds ?? target.bounds };
  const address = pointerArgument(frame, to);
  frame.emit({ op: 'copy', address, from: pointerArgument(frame, from), length: sizeArgument(frame, length), checks });
  return address;
};

/** As `memcpy`, whose blocks may not overlap. Compilers themselves copy a block onto itself, so that is let pass. */
export const copyApart: Model = (frame, args) => {
  const bases = args.slice(0, 2).map((pointer) => originOf(frame.body, pointer).base);
  const [a, b] = bases.map((base) => (base.kind === 'global' ? base.global : frame.body.definitionOf(base)));
  const distinct = a !== b && [a, b].every((base) => base && (!('op' in base) || base.op === 'alloca'));
  if (frame.wants('pointer') && !distinct) {
    const [to, from, length] = [
      pointerArgument(frame, args[0]),
      pointerArgument(frame, args[1]),
      sizeArgument(frame, args[2]),
    ];
    const gap = t.sub(offsetOf(to), offsetOf(from));
    const overlap = t.all([sameObject(to, from), t.nonZero(gap), t.or(t.ult(gap, length), t.ult(t.neg(gap), length))]);
    const draft = {
      kind: 'pointer',
      group: 'precondition_instance',
      description: 'source and destination overlap',
    } as const;
    emitCheck(frame, frame.property(draft), t.not(overlap), args.slice(0, 3));
  }
  return copyBytes(frame, args);
};

export const fillBytes: Model = (frame, [to, value, length]) => {
  const checks = blockChecks(frame, to, length, true, 'memset');
  const [address, byte] = [pointerArgument(frame, to), t.resize(frame.term(value), 8)];
  frame.emit({ op: 'fill', address, byte, length: sizeArgument(frame, length), checks });
  return address;
};

/** A new object has free content. */
export function havocBytes(frame: Frame, address: Term, length: Term, checks: AccessChecks): void {
  frame.emit({ op: 'copy', address, from: allocate(frame, length, 'stack'), length, checks });
}

/** A refuted check, and the end of the run. */
export function crash(frame: Frame, group: string, description: string): undefined {
  const { body, instruction } = frame;
  const conditions = conditionsBefore(body, body.positionOf(instruction).block);
  emitCheck(frame, frame.property({ kind: 'abort', group, description }), t.FALSE, conditions);
  frame.halt();
}

const halt: Model = (frame) => {
  frame.halt();
};

const exit: Model = (frame) => {
  frame.emit({ op: 'call', callee: AT_EXIT, args: [], targets: [] });
  frame.halt();
};

const models: [name: RegExp, arity: number, Model][] = [
  [/^malloc$/, 1, (frame, [size]) => allocateOrFail(frame, sizeArgument(frame, size), t.FALSE, false)],
  [/^calloc$/, 2, calloc],
  [/^_Zna[jm](St11align_val_t)?$/, 1, allocateArray],
  [/^(__bitproof_allocate|_Zn[wa][jm](St11align_val_t)?(RKSt9nothrow_t)?)$/, 1, allocateSurely],
  [/^(free|_Zd[la]Pv[jm]?(St11align_val_t)?(RKSt9nothrow_t)?)$/, 1, free],
  [/^alloca$/, 1, (frame, [size]) => allocate(frame, sizeArgument(frame, size), 'stack')],
  [/^memcpy$/, 3, copyApart],
  [/^memmove$/, 3, copyBytes],
  [/^memset$/, 3, fillBytes],
  [/^(abort|_Exit|_exit)$/, 0, halt],
  [/^exit$/, 0, exit],
  [
    /^__cxa_(allocate_exception|rethrow|bad_cast|bad_typeid|throw_bad_array_new_length)$|^_ZNSt3__\d+__throw_|^_ZSt\d+__throw_/,
    0,
    (frame) => crash(frame, 'exception', 'an exception is thrown'),
  ],
  [/^__cxa_(pure|deleted)_virtual$/, 0, (frame) => crash(frame, 'abort', 'a pure virtual function is called')],
  [/^_ZSt9terminatev$|__libcpp_verbose_abort/, 0, (frame) => crash(frame, 'abort', 'the C++ library ends the program')],
];

function modelOf(name: string): (typeof models)[number] | undefined {
  return models.find(([pattern]) => pattern.test(name));
}
