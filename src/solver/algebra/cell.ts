// A cell gives the value of a node, 0 or 1, as a polynomial over a few other nodes. Every function of bits is exactly
// one polynomial in which no variable is squared, and the Möbius transform finds it from the table of values.
import type { Literal } from '../aig/aig.ts';

export interface Cell {
  leaves: readonly number[];
  /** Entry m is the coefficient of the product of those leaves whose bits are set in m. */
  coefficients: Int32Array;
  /** Whether it is an output of a full adder. */
  adder: boolean;
}

/** Entry m of `values` is the value when the leaves are the bits of m. The array is taken over. */
export function cellOfTable(leaves: readonly number[], values: Int32Array, adder: boolean = false): Cell {
  for (let step = 1; step < values.length; step *= 2) {
    for (let m = step; m < values.length; m = (m + 1) | step) values[m] -= values[m ^ step];
  }
  return { leaves, coefficients: values, adder };
}

/** The cell for the node of `output`, where that literal is `value` of the `inputs`. */
export function cellOf(
  output: Literal,
  inputs: readonly Literal[],
  value: (bits: number[]) => number,
  adder: boolean = false,
): Cell {
  const leaves = [...new Set(inputs.map((input) => input >> 1))].filter((node) => node > 0);
  const values = Int32Array.from({ length: 1 << leaves.length }, (_, m) => {
    const result = value(inputs.map((input) => (input > 1 ? (m >> leaves.indexOf(input >> 1)) ^ input : input) & 1));
    return output & 1 ? 1 - result : result;
  });
  return cellOfTable(leaves, values, adder);
}

export const parity = (bits: number[]): number => bits.reduce((a, b) => a ^ b, 0);
export const majority = ([a, b, c]: number[]): number => (a + b + c) >> 1;
