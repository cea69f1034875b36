// A volatile access to a fixed address is meant for a device. Where none is mapped, neither "invalid pointer" nor a
// free value would tell the user what is missing, so the input is refused.
import { fixedObject, replaceInstructions } from '../../../model/program/instructions.ts';
import { objectOf, offsetOf } from '../../../model/program/pointer.ts';
import type { Instruction, Program } from '../../../model/program.ts';
import * as t from '../../../term/build.ts';
import { hex } from './wiring.ts';

export type Access = Instruction & { op: 'load' | 'store' };

/** A computed address below this is taken for a field of a null pointer. */
const NULL_PAGE = 4096;

export function isVolatile(step: Instruction): step is Access {
  return (step.op === 'load' || step.op === 'store') && step.volatile !== undefined;
}

export function refuseFixedAddresses(program: Program): Program {
  const properties = [...program.properties];
  const guarded = replaceInstructions(program, (step) => {
    if (!isVolatile(step) || fixedObject(step.address)) return step;
    const { address, location } = step;
    const offset = offsetOf(address);
    const lowest = t.constant(offset.width, address.op === 'const' ? 1 : NULL_PAGE);
    const condition = t.or(t.nonZero(objectOf(address)), t.ult(offset, lowest));
    if (condition === t.TRUE) return step;
    const place = address.op === 'const' ? `the address ${hex(address.value)}` : 'the fixed address of this access';
    properties.push({
      name: `unmapped.${properties.length}`,
      kind: 'unsupported',
      description: `nothing is mapped at ${place}`,
      hint: 'Name the C functions that serve it, with --mmio FIRST+SIZE=READ,WRITE.',
      location,
    });
    return [{ op: 'check', property: properties.length - 1, condition, location }, step];
  });
  return { ...guarded, properties };
}
