// Lets properties of the design read the firmware's globals. Each becomes an input of the design, which the program
// drives as a cycle ends. So a temporal property over both sides is an ordinary monitor: it is passive, and starts an
// attempt in every cycle.
import { mapBlocks } from '../../../model/program/instructions.ts';
import { objectPointer } from '../../../model/program/pointer.ts';
import type { Instruction, Program } from '../../../model/program.ts';
import type { SourceType } from '../../../model/source-type.ts';
import { coneOfInfluence, goalTerms } from '../../../model/system/slice.ts';
import type { Signal, System } from '../../../model/system.ts';
import * as t from '../../../term/build.ts';
import type { Lowered } from '../../llvm/lower.ts';

/** An integer in static storage, and the signal that stands for it. */
export interface Probe {
  name: string;
  object: number;
  offset: number;
  bits: number;
  signal: Signal;
}

const PREFIX = 'firmware.';
const MOST_ELEMENTS = 256;

/** `specify` adds the properties. A global goes by `firmware.NAME`, and by its bare name unless a signal has that. */
export function specifyWithGlobals(
  design: System,
  { globals, externs }: Lowered,
  specify: (system: System) => System,
): { system: System; probes: Probe[] } {
  const all = [...globals].flatMap(([name, { type, object }]) =>
    type && !externs.has(name) ? probesOf(name, type, object, 0) : [],
  );
  const taken = new Set(design.signals.map(({ name }) => name));
  const names = all.flatMap(({ name, signal }) => (taken.has(name) ? [signal] : [signal, { ...signal, name }]));
  const system = specify({ ...design, signals: [...design.signals, ...names] });
  const shown = system.goals.flatMap(({ operands = [] }) => operands.map(({ value }) => value));
  const demands = [...system.goals.flatMap(goalTerms), ...system.constraints.map(({ holds }) => holds)];
  const cone = coneOfInfluence(system, [...demands, ...shown, ...system.fairness]);
  const probes = all.filter(({ signal }) => cone.has(signal.value));
  const values = new Set(all.map(({ signal }) => signal.value));
  const inputs = [...system.inputs, ...probes.map(({ signal }) => signal.value)];
  const signals = [...system.signals.filter(({ value }) => !values.has(value)), ...probes.map(({ signal }) => signal)];
  return { system: { ...system, inputs, signals }, probes };
}

function probesOf(name: string, type: SourceType, object: number, offset: number): Probe[] {
  if (type.kind === 'integer' || type.kind === 'bool') {
    const value = t.variable(PREFIX + name, type.kind === 'bool' ? 1 : type.bits);
    const signal: Signal = { name: value.name, value, role: 'wire', signed: type.kind === 'integer' && type.signed };
    return [{ name, object, offset: offset / 8, bits: 8 * Math.ceil(type.bits / 8), signal }];
  }
  if (type.kind === 'array') {
    const { element, length = 0 } = type;
    return Array.from({ length: Math.min(length, MOST_ELEMENTS) }, (_, k) =>
      probesOf(`${name}[${k}]`, element, object, offset + k * element.bits),
    ).flat();
  }
  const fields = 'fields' in type ? type.fields.filter(({ bitFieldWidth }) => bitFieldWidth === undefined) : [];
  return fields.flatMap((field) =>
    probesOf(field.name ? `${name}.${field.name}` : name, field.type, object, offset + field.offset),
  );
}

/** A cycle ends at a tick, and where the program does. */
export function driveProbes(program: Program, probes: Probe[]): Program {
  if (probes.length === 0) return program;
  const drives = probes.flatMap(({ object, offset, bits, signal: { value: input } }): Instruction[] => {
    const target = t.variable(`probed${bits}`, bits);
    return [
      { op: 'load', target, address: objectPointer(program.layout, object, offset), pointer: false, checks: {} },
      { op: 'drive', input, value: t.resize(target, input.width), when: t.TRUE, hold: true },
    ];
  });
  const entry = program.procedures.get(program.entry);
  return mapBlocks(program, (block, procedure) => {
    const ends = block.exit.op === 'halt' || (block.exit.op === 'return' && procedure === entry);
    const instructions = block.instructions.flatMap((step) => (step.op === 'tick' ? [...drives, step] : step));
    return { ...block, instructions: ends ? [...instructions, ...drives] : instructions };
  });
}
