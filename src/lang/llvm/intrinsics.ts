// Calls of LLVM's intrinsics.

import { objectOf, offsetOf } from '../../model/program/pointer.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { integerIntrinsics, withOverflow } from './bits.ts';
import type { Body } from './body.ts';
import type { Call } from './call.ts';
import { emitCheck } from './checks.ts';
import { lowerInput } from './conventions.ts';
import { inexactFunctionHint } from './float.ts';
import type { Frame } from './frame.ts';
import { calleeName, type Instruction, integerValue, Unsupported, type Value } from './ir.ts';
import { copyApart, copyBytes, crash, fillBytes, havocBytes } from './library.ts';
import { floatOperation, lanes } from './operations.ts';
import { advance } from './pointer.ts';
import { type Range, tailsCleared, tailsCopied } from './unions.ts';
import { copyList, startList } from './variadic.ts';

const NO_EFFECT =
  /^(va_end|prefetch|donothing|sideeffect|fake|invariant|var\.annotation|experimental\.noalias|stacksave|(x86\.sse2?\.([slm]fence|pause))|(arm|aarch64)\.(d[ms]b|isb|hint))/;
const IDENTITY = /^(expect|threadlocal\.address|(launder|strip)\.invariant|(ptr\.)?annotation|arithmetic\.fence)/;

export function lowerIntrinsic(frame: Frame, call: Call): Term[] {
  const { args, type } = call;
  // What follows the name proper spells the types.
  const name = call.name.slice('llvm.'.length).replace(/(\.(v\d+)?([ifp]|bf|ppcf)\d+)+$/, '');
  const effect = effects.get(name);
  if (effect) {
    effect(frame, args);
    return [];
  }
  if (NO_EFFECT.test(name)) return frame.terms({ kind: 'zero', type });
  if (IDENTITY.test(name)) return frame.terms(args[0]);
  return (
    integerOperation(frame, name, call) ?? floatOperation(frame, call.name, args, type) ?? opaque(frame, name, call)
  );
}

function integerOperation(frame: Frame, name: string, { args, type }: Call): Term[] | undefined {
  const operation = integerIntrinsics.get(name);
  if (operation) {
    const undefinedAtZero = name.startsWith('ct') && args[1] && integerValue(args[1]) !== 0n;
    return lanes(frame, args, (operands) => {
      const [a] = operands;
      return undefinedAtZero ? t.ite(t.isZero(a), frame.anyValue(a.width), operation(operands)) : operation(operands);
    });
  }
  if (name.endsWith('.with.overflow')) return withOverflow(name.slice(0, 4), frame.term(args[0]), frame.term(args[1]));
  if (name === 'is.constant') return [t.FALSE];
  // "Unknown" is the largest size or the least, as the second argument asks.
  if (name === 'objectsize' && type.kind === 'integer') return [t.sext(t.not(frame.term(args[1])), type.bits)];
  if (name !== 'ptrmask') return undefined;
  // Clang aligns only pointers into objects that are aligned at least as well.
  const pointer = frame.term(args[0]);
  return [t.concat(objectOf(pointer), t.and(offsetOf(pointer), frame.term(args[1])))];
}

/** Clang turns a call of `sin` into an intrinsic, which must still obey `--black-box sin`. */
function opaque(frame: Frame, name: string, call: Call): Term[] {
  const hint = inexactFunctionHint(call.name);
  if (!hint) throw new Unsupported(`the intrinsic 'llvm.${name}' is not supported`);
  const stem = name.replace('experimental.constrained.', '');
  const { blackBoxes } = frame.lowering.options;
  if (blackBoxes !== 'all' && !['', 'f', 'l'].some((suffix) => blackBoxes.includes(stem + suffix))) {
    throw new Unsupported(`'${stem}' has no model`, hint);
  }
  frame.lowering.blackBoxes.add(stem);
  return lowerInput(frame, { ...call, name: stem });
}

function scope(op: 'enter' | 'leave'): Effect {
  return (frame, [address]) => {
    if (!frame.body.registerAt(address)) frame.emit({ op, address: frame.term(address) });
  };
}

/** Ends the variable-length arrays of a scope: those that follow the `stacksave` in its block. */
function restoreStack(frame: Frame, [saved]: Value[]): void {
  const { body } = frame;
  const slot = body.definitionOf(saved)?.args[0];
  const keep = body.usersOf(slot?.kind === 'local' ? slot.name : '').find(({ op }) => op === 'store');
  if (!keep) return;
  const { block, index } = body.positionOf(keep);
  const following = block.instructions.slice(index + 1);
  const end = following.findIndex((each: Instruction) => /^llvm\.stack(save|restore)/.test(calleeName(each)));
  for (const { op, result = '' } of end < 0 ? following : following.slice(0, end)) {
    const known = op === 'alloca' && result.startsWith('vla') && frame.values.get(result);
    if (known) frame.emit({ op: 'leave', address: known.terms[0] });
  }
}

type Effect = (frame: Frame, args: Value[]) => unknown;

function initialising(write: Effect, unspecified: (body: Body, args: Value[]) => Range[]): Effect {
  return (frame, args) => {
    write(frame, args);
    for (const { offset, size } of unspecified(frame.body, args)) {
      havocBytes(frame, advance(frame.term(args[0]), offset), t.constant(frame.layout.pointerBits, size), {});
    }
  };
}

const trap = (frame: Frame): void => crash(frame, 'abort', 'a trap is reached');

/** `__builtin_assume` is a promise to the compiler. To break it is undefined, so it is checked and not believed. */
function promise(frame: Frame, [condition]: Value[]): void {
  if (frame.hidden || frame.term(condition) === t.TRUE) return;
  const draft = { kind: 'abort', group: 'unreachable', description: 'a promise to the compiler is broken' } as const;
  emitCheck(frame, frame.property(draft), frame.term(condition), [condition]);
}

/** An assignment of a struct is a `memcpy` too, but one of a fixed size between whole objects. */
const copyOrAssign: Effect = (frame, args) => {
  const called = integerValue(args[2]) === undefined || frame.body.linked.text.isAt('memcpy', frame.location);
  return (called && !frame.hidden ? copyApart : copyBytes)(frame, args);
};

const effects = new Map<string, Effect>([
  ['lifetime.start', scope('enter')],
  ['lifetime.end', scope('leave')],
  ['stackrestore', restoreStack],
  ['memcpy', initialising(copyOrAssign, tailsCopied)],
  ['memcpy.inline', copyBytes],
  ['memmove', copyBytes],
  ['memset', initialising(fillBytes, tailsCleared)],
  ['memset.inline', fillBytes],
  ['va_start', startList],
  ['va_copy', copyList],
  ['assume', promise],
  ['trap', trap],
  ['debugtrap', trap],
  ['ubsantrap', trap],
]);
