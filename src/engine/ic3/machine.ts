// A circuit in the literals of the cone solver. A cube is a conjunction of literals of latches.
import { FALSE, TRUE } from '../../solver/aig/aig.ts';
import type { Bit, Circuit, Latch } from '../bits/circuit.ts';
import { type Logic, logicOf } from '../bits/sat/logic.ts';

export type Cube = readonly number[];

export interface Machine {
  logic: Logic;
  /** By literal of a latch: the literal that says that it is true in the next cycle. Otherwise 0. */
  next: Int32Array;
  /** By literal: 1 if it is false in every initial state. */
  notInitial: Uint8Array;
  /** By variable. */
  bits: (Bit | Latch | undefined)[];
  /** The variables of the latches. */
  latches: number[];
  constraints: number[];
  bad: number[];
}

/** Precondition: each latch starts at a constant, or free. */
export function machineOf({ aig, inputs, latches, constraints, bad }: Circuit): Machine {
  const logic = logicOf(aig, [...latches.flatMap(({ literal, next }) => [literal, next]), ...constraints, ...bad]);
  const { literalOf, variables } = logic;
  const next = new Int32Array(2 * variables);
  const notInitial = new Uint8Array(2 * variables);
  const bits: Machine['bits'] = new Array(variables).fill(undefined);
  for (const bit of [...inputs, ...latches]) bits[literalOf(bit.literal) >> 1] = bit;
  for (const latch of latches) {
    const literal = literalOf(latch.literal);
    next[literal] = literalOf(latch.next);
    next[literal ^ 1] = next[literal] ^ 1;
    if (latch.init === FALSE || latch.init === TRUE) notInitial[literal ^ latch.init] = 1;
  }
  return {
    logic,
    next,
    notInitial,
    bits,
    latches: latches.map(({ literal }) => literalOf(literal) >> 1),
    constraints: constraints.map(literalOf),
    bad: bad.map(literalOf),
  };
}

export function hasInitialState({ notInitial }: Machine, cube: Cube): boolean {
  for (const literal of cube) if (notInitial[literal]) return false;
  return true;
}
