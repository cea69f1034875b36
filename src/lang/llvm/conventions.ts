// The functions by which a program speaks to a verifier: those of CBMC, those of SV-COMP, and those of the runtime.

import { objectOf, offsetOf } from '../../model/program/pointer.ts';
import type { SourceVariable } from '../../model/program.ts';
import type { Check } from '../../model/property.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Call } from './call.ts';
import { emitCheck } from './checks.ts';
import { describe, describeStorage } from './describe.ts';
import type { Frame } from './frame.ts';
import { stringAt, Unsupported, type Value } from './ir.ts';
import { havocBytes, sizeArgument } from './library.ts';
import { accessChecks } from './memory.ts';
import { conditionsBefore } from './operands.ts';
import { sameObject } from './pointer.ts';
import type { Draft } from './properties.ts';
import { variationsOf } from './variations.ts';

/** Gives the result, if there is one. */
type Convention = (frame: Frame, args: Value[]) => Term | undefined;

const INPUT = /^(nondet_|__VERIFIER_nondet_|__bitproof_nondet_)/;
const IGNORED = /^__(CPROVER_(input|output|printf|fence|atomic_begin|atomic_end)|VERIFIER_atomic_(begin|end))$/;
/** To call one of these is the error, whatever its body does. */
const ERRORS = new Set(['reach_error', '__VERIFIER_error']);

export function isConvention(name: string, hasBody: boolean): boolean {
  return ERRORS.has(name) || (!hasBody && (INPUT.test(name) || IGNORED.test(name) || conventions.has(name)));
}

export function lowerConvention(frame: Frame, call: Call): Term[] {
  const { name, args, type } = call;
  if (INPUT.test(name)) return lowerInput(frame, call);
  if (ERRORS.has(name)) fail(frame, `${name}() is not called`);
  const convention = conventions.get(name);
  if (convention && args.length === 0) throw new Unsupported(`'${name}' is called without an argument`, 'Give it one.');
  const result = convention?.(frame, args);
  return result && type.kind === 'integer' ? [t.resize(result, type.bits)] : [];
}

/** Any value. A trace shows it under the name of what it is stored in, or else under the function's. */
export function lowerInput(frame: Frame, { name, args, type }: Call): Term[] {
  const { body, layout } = frame;
  const struct = args[0]?.forResult;
  if (struct) havocBytes(frame, frame.term(args[0]), t.constant(layout.pointerBits, layout.sizeOf(struct)), {});
  const leaves = layout.leavesOf(type);
  const [user] = body.usersOf(frame.instruction.result);
  const stored =
    user?.op === 'store' && leaves.length === 1
      ? describeStorage(body, user.args[1], layout.sizeOf(type) * 8)
      : undefined;
  const source: SourceVariable = {
    name: stored?.text ?? `${name}()`,
    type: stored?.type,
    location: frame.location,
    supplier: name,
  };
  if (!source.type && type.kind === 'integer') {
    source.type = {
      kind: 'integer',
      name: 'int',
      bits: type.bits,
      signed: type.bits > 1 && !/_(u|size|bool)/.test(name),
    };
  }
  return leaves.map((leaf) => frame.yields(layout.widthOf(leaf.type), (target) => ({ op: 'havoc', target, source })));
}

/** A function without a prototype gets its condition as it is: an integer, a pointer or a float. */
function truthOf(frame: Frame, value: Value): Term {
  const term = frame.term(value);
  return t.nonZero(value.type.kind === 'float' ? t.resize(term, term.width - 1) : term);
}

function demand(frame: Frame, draft: Draft, condition: Value): undefined {
  if (draft.kind === 'assertion' && variationsOf(frame).noAssertions) return;
  emitCheck(frame, frame.property(draft), truthOf(frame, condition), [condition]);
}

function fail(frame: Frame, description: string): undefined {
  if (variationsOf(frame).noAssertions) return;
  const { body, instruction } = frame;
  const conditions = conditionsBefore(body, body.positionOf(instruction).block);
  emitCheck(frame, frame.property({ kind: 'assertion', description }), t.FALSE, conditions);
}

function conditionText(frame: Frame, condition: Value): string {
  return frame.body.linked.text.argumentAt(frame.location) ?? describe(frame.body, condition)?.text ?? '';
}

const assume: Convention = (frame, [condition]) => {
  if (!variationsOf(frame).noAssumptions) frame.emit({ op: 'assume', condition: truthOf(frame, condition) });
};

const assert: Convention = (frame, [condition, text]) => {
  const description = `assertion ${stringAt(text) ?? conditionText(frame, condition)}`.trim();
  return demand(frame, { kind: 'assertion', description }, condition);
};

const assertWithMessage: Convention = (frame, [condition, message]) =>
  demand(frame, { kind: 'assertion', description: stringAt(message) || 'assertion' }, condition);

const failedAssertion: Convention = (frame, [text]) => fail(frame, `assertion ${stringAt(text) ?? 'fails'}`);

const cover: Convention = (frame, [condition]) => {
  const property = frame.property({ kind: 'cover', description: `cover ${conditionText(frame, condition)}`.trim() });
  emitCheck(frame, property, t.not(truthOf(frame, condition)), [condition]);
};

const offset: Convention = (frame, [pointer]) => offsetOf(frame.term(pointer));

const objectSize: Convention = (frame, [pointer]) =>
  frame.yields(frame.layout.pointerBits, (target) => ({ op: 'size', target, address: frame.term(pointer) }));

const isAccessible: Convention = (frame, args) => {
  const [size, start] = [objectSize(frame, args), offset(frame, args)] as Term[];
  const length = args[1] ? sizeArgument(frame, args[1]) : t.constant(size.width, 1);
  return t.all([t.nonZero(size), t.ule(start, size), t.ule(length, t.sub(size, start))]);
};

const havoc: Convention = (frame, [pointer, length]) => {
  const checks = accessChecks(frame, pointer, undefined, true, 'havoc');
  havocBytes(frame, frame.term(pointer), sizeArgument(frame, length), checks);
};

const conventions = new Map<string, Convention>(
  Object.entries({
    assert,
    __VERIFIER_assert: assert,
    __bitproof_assert: assert,
    __CPROVER_assert: assertWithMessage,
    __CPROVER_precondition: assertWithMessage,
    __CPROVER_postcondition: assertWithMessage,
    __assert_fail: failedAssertion,
    __assert_func: (frame, args) => failedAssertion(frame, args.slice(3)),
    __CPROVER_assume: assume,
    __VERIFIER_assume: assume,
    __bitproof_assume: assume,
    __CPROVER_cover: cover,
    __CPROVER_same_object: (frame, [a, b]) => sameObject(frame.term(a), frame.term(b)),
    __CPROVER_POINTER_OBJECT: (frame, [pointer]) => objectOf(frame.term(pointer)),
    __CPROVER_POINTER_OFFSET: offset,
    __bitproof_offset: offset,
    __CPROVER_OBJECT_SIZE: objectSize,
    __bitproof_object_size: objectSize,
    __CPROVER_r_ok: isAccessible,
    __CPROVER_w_ok: isAccessible,
    __CPROVER_rw_ok: isAccessible,
    __CPROVER_havoc_slice: havoc,
    __bitproof_havoc: havoc,
    __CPROVER_havoc_object: (frame, args) => {
      const start = t.concat(objectOf(frame.term(args[0])), t.zero(frame.layout.pointerBits));
      havocBytes(frame, start, objectSize(frame, args) as Term, {});
    },
    __bitproof_check: (frame, [condition, name, text]) => {
      const kind = stringAt(name) as Check | 'assertion';
      // libc++ puts its own file, line and condition in front of the reason.
      const description = (stringAt(text) ?? kind).replace(/^.* failed: /, '').trim();
      if (kind === 'assertion' || frame.wants(kind)) demand(frame, { kind, description }, condition);
    },
    __bitproof_unsupported: (_, [what]) => {
      throw new Unsupported(stringAt(what) ?? 'this is not supported');
    },
  } satisfies Record<string, Convention>),
);
