import type { Value } from '../../term/value.ts';
import type { SystemWitness } from '../system.ts';

/** The free choices of one run of a program. Whatever it leaves out is zero. */
export interface ProgramWitness {
  /**
   * In the order in which the run needs them. It starts with each shared register that has no `init` and the content
   * of each static object whose rest is free. Then `havoc` and a bad `load` take a value; `allocate` takes the number
   * of the object; `allocate` unless zeroed, `enter` and a `copy` from a bad source take content, an array of bytes.
   */
  choices: Value[];
  /** Where the objects lie whose addresses the run may see. */
  addresses: Map<number, bigint>;
  /** The object into which each integer points when it is cast. Any other integer is a plain address. */
  casts: Map<bigint, number>;
  /** The hardware's start, and its inputs wherever the program does not drive them. */
  hardware?: SystemWitness;
}
