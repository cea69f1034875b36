// When time passes for firmware, and when it is interrupted. The design moves only while the firmware waits for it: in
// a bus transaction, for one cycle at any other volatile access, in sleep, and in the idle cycles that the user allows.

import { replaceInstructions } from '../../../model/program/instructions.ts';
import type { Procedure, Program } from '../../../model/program.ts';
import type { System } from '../../../model/system.ts';
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { readCondition } from '../../expr/flags.ts';
import { extensible, signalScope } from '../../expr/signals.ts';
import { Builder } from '../../llvm/builder.ts';
import { MASK_HOOK, MASKED, SLEEP_HOOK } from '../../llvm/processor.ts';
import { CYCLE } from '../bind.ts';
import type { Interrupt, Wiring } from './wiring.ts';

/** The procedure that runs after each access. */
export const PAUSE = 'bitproof.pause';
const DISPATCH = 'bitproof.dispatch';

const HANDLING = t.variable('bitproof.handling', 1);
/** Edges count from the firmware's first access, because before the reset a line may do anything. */
const STARTED = t.variable('bitproof.started', 1);

const lineName = (position: number): string => `firmware.irq${position}`;
const pendingOf = (position: number): Term => t.variable(`bitproof.pending${position}`, 1);
const isEdge = ({ condition }: Interrupt): boolean => /^\$?(rose|fell|changed)\s*\(/.test(condition);

/** The design with a signal for each interrupt, which a waveform shows too. */
export function withInterruptLines(design: System, interrupts: Interrupt[]): System {
  const system = extensible(design);
  const scope = signalScope(system);
  const lines = interrupts.map(({ condition }, position) => {
    const value = readCondition('--irq', condition, scope);
    return { name: lineName(position), value, role: 'wire', signed: false } as const;
  });
  return { ...system, signals: [...system.signals, ...lines] };
}

/** Precondition: the program's design has its interrupt lines. `keyOf` gives the procedure of a handler. */
export function withTiming(program: Program, { idle, interrupts }: Wiring, keyOf: (name: string) => string): Program {
  const signals = new Map(program.hardware?.system.signals.map(({ name, value }) => [name, value]));
  const lines = interrupts.map((interrupt, position) => ({
    ...interrupt,
    key: keyOf(interrupt.handler),
    value: signals.get(lineName(position)) as Term,
    pending: isEdge(interrupt) ? pendingOf(position) : undefined,
  }));
  const procedures = new Map(program.procedures);
  procedures.set(PAUSE, pause(idle));
  procedures.set(DISPATCH, dispatch(lines, program));
  procedures.set(MASK_HOOK, sequence(MASK_HOOK, [DISPATCH]));
  procedures.set(SLEEP_HOOK, sequence(SLEEP_HOOK, [CYCLE, PAUSE]));
  const added = [MASKED, HANDLING, STARTED, ...lines.flatMap(({ pending }) => pending ?? [])];
  const registers = [
    ...program.registers.filter(({ variable }) => variable !== MASKED),
    ...added.map((variable) => ({ variable, init: t.FALSE })),
  ];
  const latch = new Builder('bitproof.latch');
  for (const { value, pending } of lines)
    if (pending) latch.assign(pending, t.or(pending, t.and(STARTED, sample(latch, value))));
  return replaceInstructions({ ...program, procedures, registers }, (step) =>
    step.op === 'tick' ? [...latch.blocks[0].instructions, step] : step,
  );
}

/** Marks the start of the firmware's first access. */
export const start = (builder: Builder): void => builder.assign(STARTED, t.TRUE);

type Line = Interrupt & { key: string; value: Term; pending?: Term };

const sample = (builder: Builder, value: Term): Term =>
  builder.yields(value.width, (target) => ({ op: 'sample', target, value }));

function sequence(name: string, callees: string[]): Procedure {
  const builder = new Builder(name);
  start(builder);
  for (const callee of callees) builder.call(callee);
  return builder.hiddenProcedure();
}

/** The idle cycles are unrolled, so that they are no loop for `--unwind` to cut. */
function pause(idle: number): Procedure {
  const builder = new Builder(PAUSE);
  const count = builder.temporary(16);
  builder.assign(count, t.zero(count.width));
  const done = builder.newBlock();
  for (let cycles = 1; cycles <= idle; cycles++) {
    const more = builder.newBlock();
    builder.end({ op: 'branch', cases: [{ condition: builder.anyValue(1), target: more }], otherwise: done });
    builder.current = more;
    builder.call(CYCLE);
    builder.assign(count, t.constant(count.width, cycles));
  }
  builder.end({ op: 'jump', target: done });
  builder.current = done;
  builder.when(t.nonZero(count), () =>
    builder.emit({ op: 'assign', target: count, value: count, event: { kind: 'input', name: 'idle cycles' } }),
  );
  builder.call(DISPATCH);
  return builder.hiddenProcedure();
}

/** Each handler runs at most once, in the order of the flags, and the mask is as before when it returns. */
function dispatch(lines: Line[], { procedures }: Program): Procedure {
  const builder = new Builder(DISPATCH);
  for (const { key, value, pending, handler, condition } of lines) {
    const enter = (): void => {
      if (pending) builder.assign(pending, t.FALSE);
      const event = { kind: 'interrupt', name: handler, condition } as const;
      builder.emit({ op: 'assign', target: HANDLING, value: t.TRUE, event });
      const args = procedures.get(key)?.parameters.map(({ width }) => t.zero(width));
      builder.call(key, args);
      builder.assign(HANDLING, t.FALSE);
      builder.assign(MASKED, t.FALSE);
    };
    builder.when(t.not(t.or(MASKED, HANDLING)), () => builder.when(pending ?? sample(builder, value), enter));
  }
  return builder.hiddenProcedure();
}
