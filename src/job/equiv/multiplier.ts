// A proof about two floating-point multipliers is easy only if both multiply the same two words. Designs differ in
// what they do with a subnormal operand, and the reference can do either, so one simulation finds out which.
import { firstCycle, nextCycle } from '../../model/system/simulate.ts';
import { type Format, widthOf } from '../../term/float/format.ts';
import type { Normalised } from '../../term/float/multiply.ts';
import { postOrder, variablesOf } from '../../term/walk.ts';
import { leavesOf } from './port.ts';
import { findResets } from './reset.ts';
import type { Side } from './side.ts';

const CYCLES = 8;

export function normalisationOf(side: Side, format: Format): Normalised {
  const { system } = side;
  const roots = [...side.outputs.map(({ value }) => value), ...system.states.map(({ next }) => next)];
  const factors = postOrder(roots).flatMap(({ op, args }) => (op === 'mul' ? args : []));
  // Every operand is a subnormal with an odd fraction, which a factor then shows either as it is or shifted left.
  const subnormal = 1n | (1n << BigInt(format.fractionBits >> 1));
  const operands = side.inputs.flatMap(leavesOf).filter(({ value }) => value.width === widthOf(format));
  const inputs = new Map(variablesOf(operands.map(({ value }) => value)).map(({ name }) => [name, subnormal]));
  for (const { port, activeLow } of findResets(side)) inputs.set(port.value.name, activeLow ? 1n : 0n);
  let cycle = firstCycle(system, new Map(), inputs);
  for (let count = 0; count < CYCLES; count++) {
    const { value } = cycle;
    if (factors.some((factor) => value(factor) === subnormal)) return 'product';
    cycle = nextCycle(system, cycle, inputs);
  }
  return factors.length > 0 ? 'operands' : 'product';
}
