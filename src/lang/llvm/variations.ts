// What CBMC's less common flags ask for: checks of things that C allows, and other readings of a program.
import { objectOf, offsetOf } from '../../model/program/pointer.ts';
import * as t from '../../term/build.ts';
import type { RoundingMode } from '../../term/float/environment.ts';
import { type Format, unpack } from '../../term/float/format.ts';
import type { Term } from '../../term/term.ts';
import { emitCheck } from './checks.ts';
import { describeResult } from './describe.ts';
import type { Frame } from './frame.ts';
import type { Instruction, Value } from './ir.ts';
import { conditionsBefore } from './operands.ts';
import type { Draft } from './properties.ts';

export interface Variations {
  /** Arithmetic may not move a pointer out of its object. */
  pointerOverflow?: boolean;
  /** Arithmetic may not make a NaN of numbers, or an infinity of finite ones. */
  nan?: boolean;
  floatOverflow?: boolean;
  noAssertions?: boolean;
  noAssumptions?: boolean;
  /** The user's variables of static storage start with any value, unless they are constant. */
  freeStatics?: boolean;
  /** To reach a label of one of these names is a failure. */
  errorLabels?: string[];
  /** The mode in which a run starts. */
  rounding?: RoundingMode;
}

/** Library code is always read as it is. */
export function variationsOf(frame: Frame): Variations {
  return frame.hidden ? {} : (frame.lowering.options.variations ?? {});
}

function demand(frame: Frame, draft: Draft, holds: Term, shown: Value[]): void {
  if (holds !== t.TRUE)
    emitCheck(frame, frame.property(draft, describeResult(frame.body, frame.instruction)?.text), holds, shown);
}

export function checkLabel(frame: Frame, label: Instruction): Term[] {
  const { body } = frame;
  const { name = '' } = body.debug.node(label.variable).fields;
  if (variationsOf(frame).errorLabels?.includes(name)) {
    const property = frame.property({ kind: 'assertion', group: 'error_label', description: `error label ${name}` });
    emitCheck(frame, property, t.FALSE, conditionsBefore(body, body.positionOf(label).block));
  }
  return [];
}

/** A pointer may end up just past its object. One that was made from a number has no object to stay in. */
export function checkStep(frame: Frame, { result, args }: Instruction, from: Term, to: Term): void {
  const written = result === undefined || /^(add\.ptr|incdec\.ptr|arrayidx)/.test(result);
  if (!variationsOf(frame).pointerOverflow || !written || from === to) return;
  const size = frame.yields(frame.layout.pointerBits, (target) => ({ op: 'size', target, address: from }));
  const plain = t.and(t.isZero(objectOf(from)), t.nonZero(offsetOf(from)));
  const draft = { kind: 'bounds', group: 'pointer_arithmetic', description: 'pointer leaves its object' } as const;
  demand(frame, draft, t.or(plain, t.ule(offsetOf(to), size)), args.slice(1));
}

interface Float {
  value: Term;
  format?: Format;
}

export function checkFloat(frame: Frame, name: string, operands: Float[], result: Float): void {
  const { nan, floatOverflow } = variationsOf(frame);
  if (!(nan || floatOverflow) || !result.format) return;
  const operation = /(?:^|\.)(fadd|fsub|fmul|fdiv|fptrunc|[su]itofp)(?:\.|$)/.exec(name)?.[1];
  if (!operation) return;
  const given = operands.flatMap(({ value, format }) => (format ? [unpack(format, value)] : []));
  const outcome = unpack(result.format, result.value);
  const isNew = (what: 'nan' | 'infinite'): Term => t.all([outcome[what], ...given.map((each) => t.not(each[what]))]);
  const { args } = frame.instruction;
  if (nan && given.length === 2)
    demand(frame, { kind: 'overflow', group: 'NaN', description: 'NaN' }, t.not(isNew('nan')), args);
  if (floatOverflow)
    demand(frame, { kind: 'overflow', description: 'floating-point overflow' }, t.not(isNew('infinite')), args);
}
