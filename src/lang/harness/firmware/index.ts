// Joins firmware to its design: the harness's struct, the bus, time and interrupts, monitors, and polling loops.
import { fixedObject } from '../../../model/program/instructions.ts';
import { offsetOf } from '../../../model/program/pointer.ts';
import { dropUnreadFields } from '../../../model/program/slice.ts';
import type { Program } from '../../../model/program.ts';
import type { System } from '../../../model/system.ts';
import type { Lowered } from '../../llvm/lower.ts';
import { bindHarness, type HarnessOptions } from '../bind.ts';
import { bindFields } from '../fields.ts';
import { type Connected, connectBus } from './bus.ts';
import { refuseFixedAddresses } from './fixed.ts';
import { driveProbes, specifyWithGlobals } from './globals.ts';
import type { Subject } from './polling.ts';
import { withSpinChecks } from './spin.ts';
import { withInterruptLines, withTiming } from './timing.ts';
import type { Wiring } from './wiring.ts';

export interface JoinOptions extends HarnessOptions {
  wiring?: Wiring;
  /** Whether an access to an unmapped address is an error, and no mere invalid pointer. */
  mapsDevices: boolean;
  /** Adds the properties of flags and PSL files to the design. */
  specify(system: System): System;
  /** Whether to check that polling loops end. */
  spins: boolean;
}

/** Precondition: the functions of the wiring are roots of the lowered program. */
export function joinFirmware(lowered: Lowered, design: System, options: JoinOptions): Program {
  const { wiring } = options;
  const mirror = lowered.externs.get(design.name)?.object;
  const wired = withInterruptLines(design, wiring?.interrupts ?? []);
  const { system, probes } = specifyWithGlobals(wired, lowered, options.specify);
  const bound = bindHarness(lowered, system, options);
  const timed = wiring ? withTiming(bound, wiring, keysOf(lowered)) : bound;
  const { program, reads } = connect(mirror ? dropUnreadFields(timed, mirror) : timed, lowered, wiring, mirror);
  const mapped = options.mapsDevices ? refuseFixedAddresses(program) : program;
  const watched = options.spins ? withSpinChecks(mapped, subjects(lowered, system, reads), mirror) : mapped;
  return driveProbes(watched, probes);
}

/** C on its own, whose devices are modelled by the functions of the wiring. */
export function withDevices(program: Program, lowered: Lowered, wiring: Wiring | undefined): Program {
  return refuseFixedAddresses(connect(program, lowered, wiring, undefined).program);
}

function keysOf({ roots }: Lowered): (name: string) => string {
  return (name) => roots.get(name) as string;
}

function connect(given: Program, lowered: Lowered, wiring: Wiring | undefined, mirror: number | undefined): Connected {
  return wiring ? connectBus(given, wiring, keysOf(lowered), mirror) : { program: given, reads: new Map() };
}

function subjects({ externs }: Lowered, system: System, reads: Connected['reads']): Subject {
  const struct = externs.get(system.name);
  const fields = struct?.type ? bindFields(struct.type, system, struct.location) : [];
  return (step) => {
    if (step.op === 'call') return typeof step.callee === 'string' ? reads.get(step.callee)?.(step.args) : undefined;
    if (step.op !== 'load' || !struct || fixedObject(step.address) !== struct.object) return undefined;
    const offset = offsetOf(step.address);
    const first = offset.op === 'const' ? 8 * Number(offset.value) : Number.NaN;
    const read = fields.filter(
      (field) => field.offset < first + step.target.width && first < field.offset + field.bits,
    );
    return [...new Set(read.map(({ signal }) => `${system.name}.${signal.name}`))].join(' or ') || system.name;
  };
}
