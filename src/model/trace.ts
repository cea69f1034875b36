// A run as a person reads it. The concrete interpreters write traces, so every trace has been replayed.
import type { Location } from '../base/location.ts';
import type { Signal, System } from './system.ts';

export interface Trace {
  /** What the hardware did, if there is any. */
  waveform?: Waveform;
  /** What the software did, in order. */
  events: TraceEvent[];
  failure: Failure;
}

export interface Waveform {
  top: string;
  clock?: System['clock'];
  cycles: number;
  /** For a lasso: the cycle that follows the last one. */
  loopStart?: number;
  waves: Wave[];
}

/** A bit-vector signal, or one word of a memory. */
export interface Wave {
  name: string;
  role: Signal['role'];
  width: number;
  signed: boolean;
  /** Whether the failing property depends on it. */
  relevant: boolean;
  /** Unsigned, one a cycle. */
  values: bigint[];
  /** For an input: the cycles in which any other value leads to the same failure, whatever the other such values are. */
  dontCare?: Set<number>;
  /** Whether its value in some cycle is one of the reasons for the failure, where those have been worked out. */
  isCause?: boolean;
  location?: Location;
}

export interface TraceEvent {
  /**
   * An `input` is a free value that the run chose; an `assignment` follows from those. A `transaction` is an access to
   * the bus, named as `write 0x40000004`. An `interrupt` has the name of its handler, and its condition as the value.
   */
  kind: 'input' | 'assignment' | 'transaction' | 'interrupt';
  /** In source terms, such as `queue.slots[3]`. */
  name: string;
  /** Printed in its source type. */
  value: string;
  /** Set on an input that may have any other value, as for a wave. */
  dontCare?: true;
  function?: string;
  location?: Location;
  cycle?: number;
}

export interface Failure {
  cycle?: number;
  /** What went wrong where the property's description does not say, such as `read of 4 bytes after free`. */
  detail?: string;
  operands: { text: string; value: string; width: number }[];
  /** Innermost first. */
  stack: { function: string; location?: Location }[];
}
