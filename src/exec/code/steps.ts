// What each instruction does to a symbolic state.

import type { HardwareInstruction, Instruction, MemoryInstruction } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { decide } from '../facts.ts';
import type { Circuit } from '../hardware/circuit.ts';
import { drive, type Instant } from '../hardware/instant.ts';
import { formatLine } from '../ledger.ts';
import type { Machine } from '../machine.ts';
import * as access from '../memory/access.ts';
import type { Shape } from '../memory/layer.ts';
import type { State } from '../state.ts';
import type { Word } from '../word.ts';
import type { Registers } from './registers.ts';

/** Returns false where the path ends. */
export type Step = (state: State) => unknown;

export function compileStep(machine: Machine, registers: Registers, instruction: Instruction): Step {
  switch (instruction.op) {
    case 'assign':
      return assigning(registers, instruction.target, registers.expression(instruction.value));
    case 'havoc': {
      const { name, width, indexWidth } = instruction.target;
      return assigning(registers, instruction.target, (state) => {
        const value = t.fresh(name, width, indexWidth);
        machine.choose(state, value);
        return value;
      });
    }
    case 'assume': {
      const condition = registers.expression(instruction.condition);
      const name = instruction.location ? formatLine(instruction.location) : 'an assumption';
      return (state) => machine.assume(state, decide(condition(state)), name);
    }
    case 'check': {
      const condition = registers.expression(instruction.condition);
      const { property } = instruction;
      const { kind } = machine.program.properties[property];
      if (kind === 'unsupported' || kind === 'limit')
        return (state) => machine.require(state, property, decide(condition(state)));
      return (state) => {
        if (!machine.wants(property)) return;
        if (kind === 'assertion') machine.visit(state, property);
        const holds = condition(state);
        if (holds !== 1n) machine.fail(state, property, t.not(decide(holds)));
      };
    }
    case 'drive':
    case 'sample':
    case 'settle':
      return hardwareStep(machine.circuit as Circuit, registers, instruction);
    case 'call':
    case 'tick':
      throw new Error(`${instruction.op} ends a segment`);
    default:
      return memoryStep(machine, registers, instruction);
  }
}

function assigning(registers: Registers, target: Term, value: (state: State) => Word): Step {
  const set = registers.setter(target);
  return (state) => set(state, value(state));
}

function memoryStep(machine: Machine, registers: Registers, step: MemoryInstruction): Step {
  const { addresses, layout } = machine.memory;
  const shapeOf = ({ width }: Term, pointer: boolean): Shape => ({
    size: (pointer ? layout.pointerBits : width) / 8,
    pointer,
  });
  if (step.op === 'checkLeaks') return (state) => access.checkLeaks(machine, state, step.property);
  if (step.op === 'allocate') {
    const size = registers.expression(step.size);
    return assigning(registers, step.target, (state) => access.allocate(machine, state, step, size(state)));
  }
  if (!('address' in step)) {
    const value = registers.expression(step.value);
    return assigning(registers, step.target, (state) => addresses[step.op](value(state)));
  }
  const address = registers.expression(step.address);
  switch (step.op) {
    case 'free':
      return (state) => access.free(machine, state, address(state), step.invalid);
    case 'enter':
    case 'leave':
      return (state) => access.changeScope(machine, state, address(state), step.op === 'enter');
    case 'size':
      return assigning(registers, step.target, (state) => access.sizeOf(machine, state, address(state)));
    case 'load': {
      const shape = shapeOf(step.target, step.pointer);
      return assigning(registers, step.target, (state) =>
        access.load(machine, state, address(state), shape, step.checks),
      );
    }
    case 'store': {
      const [value, shape] = [registers.expression(step.value), shapeOf(step.value, step.pointer)];
      return (state) => access.store(machine, state, address(state), value(state), shape, step.checks);
    }
    case 'copy':
    case 'fill': {
      const source = registers.expression(step.op === 'copy' ? step.from : step.byte);
      const length = registers.expression(step.length);
      const transfer = step.op === 'copy' ? access.copy : access.fill;
      return (state) => transfer(machine, state, address(state), source(state), length(state), step.checks);
    }
  }
}

function hardwareStep(
  circuit: Circuit,
  registers: Registers,
  step: Exclude<HardwareInstruction, { op: 'tick' }>,
): Step {
  const now = (state: State): Instant => state.hardware as Instant;
  if (step.op === 'sample') return assigning(registers, step.target, (state) => circuit.value(now(state), step.value));
  if (step.op === 'settle') {
    return (state) => {
      state.hardware = circuit.settle(now(state));
    };
  }
  const [value, when] = [registers.expression(step.value), registers.expression(step.when)];
  return (state) => {
    state.hardware = drive(now(state), step.input, value(state), decide(when(state)), step.hold);
  };
}
