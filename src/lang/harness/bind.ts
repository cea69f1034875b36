// Joins a C harness to its design. `set_inputs` and `next_timeframe` become ordinary procedures, so the executor and the
// interpreter need to know nothing of the harness's rules.
import { inputError, usageError, type Warn } from '../../base/diagnostic.ts';
import type { Instruction, Procedure, Program, StaticObject } from '../../model/program.ts';
import type { System } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import { bindFields, type Extern } from './fields.ts';
import { historyOf, recordHistories } from './history.ts';
import { type Mirror, mirror, splitInputs } from './mirror.ts';

export interface Harness {
  program: Program;
  externs: ReadonlyMap<string, Extern>;
}

export interface HarnessOptions {
  bound?: number;
  /** Whether a driven input keeps its value in later cycles. */
  hold: boolean;
  warn: Warn;
}

const START = 'bitproof.harness';
/** The procedure that lets one clock cycle pass. */
export const CYCLE = 'bitproof.cycle';
const NO_MIRROR: Mirror = { refresh: [], drive: [], watches: [] };

/** The externs that are named after a signal, and so stand for its value in each cycle. */
export function historyExterns({ externs }: Harness, { name: top, signals }: System): Extern[] {
  return signals.flatMap(({ name }) => (name !== top && name !== 'bound' && externs.get(name)) || []);
}

export function bindHarness(harness: Harness, design: System, { bound, hold, warn }: HarnessOptions): Program {
  const { program, externs } = harness;
  const { layout } = program;
  const struct = externs.get(design.name);
  const arrays = historyExterns(harness, design);
  checkExterns(harness, design, arrays, warn);
  const bindings = struct?.type ? bindFields(struct.type, design, struct.location) : [];
  const system = splitInputs(design, bindings);
  const signals = new Map(system.signals.map((signal) => [signal.name, signal]));
  const signalOf = (name: string): System['signals'][number] => signals.get(name) as System['signals'][number];
  const rebound = bindings.map((binding) => ({ ...binding, signal: signalOf(binding.signal.name) }));
  const { refresh, drive, watches } = struct ? mirror(rebound, system, { ...struct, layout }, hold) : NO_MIRROR;
  const histories = arrays.map((array) => historyOf(array, signalOf(array.name), needBound(bound, array), layout));

  const objects = withBound(harness, bound).objects.slice();
  for (const { object, size } of histories) objects[object - 1] = { ...objects[object - 1], size, readOnly: false };
  if (struct) objects[struct.object - 1] = { ...objects[struct.object - 1], rest: 'zero', readOnly: false };
  const run: Instruction = { op: 'call', callee: program.entry, args: [], targets: [] };
  const procedures = new Map(program.procedures);
  procedures.set(`${START}.setup`, hidden(START, [...recordHistories(histories, bound ?? 0), ...refresh]));
  procedures.set(START, { ...hidden(START, [{ ...run, callee: `${START}.setup` }, run]), hidden: false });
  procedures.set(CYCLE, hidden(CYCLE, [{ op: 'tick' }, ...refresh]));
  for (const [key, { name, hidden: bodiless }] of program.procedures) {
    if (bodiless && name === 'set_inputs') procedures.set(key, hidden(name, [...drive, { op: 'settle' }, ...refresh]));
    if (bodiless && name === 'next_timeframe') procedures.set(key, hidden(name, [{ op: 'tick' }, ...refresh]));
  }
  const registers = [...program.registers, ...watches.map(({ flag }) => ({ variable: flag, init: t.FALSE }))];
  return { ...program, entry: START, procedures, objects, registers, hardware: { system, watches } };
}

/** Gives `extern const unsigned bound` its value, if the program reads it. */
export function withBound({ program, externs }: Harness, bound: number | undefined): Program {
  const extern = externs.get('bound');
  if (!extern) return program;
  const object = program.objects[extern.object - 1];
  const content: StaticObject['content'] = [
    { offset: 0, value: t.constant(8 * object.size, needBound(bound, extern)), pointer: false },
  ];
  return { ...program, objects: program.objects.with(extern.object - 1, { ...object, content }) };
}

function needBound(bound: number | undefined, { name, location }: Extern): number {
  if (bound !== undefined) return bound;
  throw usageError(
    `${location?.file ?? 'the harness'} reads '${name}', which needs a bound`,
    'Add --bound N, the number of clock cycles to check.',
  );
}

function hidden(name: string, instructions: Instruction[]): Procedure {
  return { name, parameters: [], blocks: [{ instructions, exit: { op: 'return', values: [] } }], hidden: true };
}

/** A harness that is not joined to the design as its author meant would check free values, so that is refused. */
function checkExterns({ program, externs }: Harness, { name: top }: System, arrays: Extern[], warn: Warn): void {
  const struct = externs.get(top);
  const others = [...externs.values()].filter(
    (extern) => extern !== struct && extern.name !== 'bound' && !arrays.includes(extern),
  );
  const steps = [...program.procedures.values()].some(({ name, hidden }) => hidden && name === 'next_timeframe');
  const declare = `Declare 'extern struct module_${top} ${top};', as 'bitproof export --to header' does`;
  if (struct && struct.type?.kind !== 'struct')
    throw inputError(`'${top}' must be a struct`, struct.location, `${declare}.`);
  if (arrays.length > 0 && (struct || steps)) {
    throw inputError(
      `'${arrays[0].name}' holds a whole run of the design, so the harness cannot also step that design`,
      arrays[0].location,
      'Read the signal from the struct in each cycle, or use arrays alone and constrain the inputs by assumptions.',
    );
  }
  if (!struct && arrays.length === 0 && (!steps || others.some(({ type }) => type?.kind === 'struct'))) {
    const [near] = others;
    const found = near ? `, but one named '${near.name}'` : '';
    throw inputError(
      `the C code uses no extern struct named after the top module '${top}'${found}`,
      near?.location,
      `${declare}, or choose another module with --top.`,
    );
  }
  for (const { name, location } of others)
    warn({ message: `'${name}' is defined nowhere and names no signal, so it is free`, location });
}
