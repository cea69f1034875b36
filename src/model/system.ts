// A transition system: the model of RTL, AIGER and BTOR2, and of a program once it is cut into steps.
import type { Location } from '../base/location.ts';
import type { Term } from '../term/term.ts';
import type { Assignment } from '../term/value.ts';
import type { Property } from './property.ts';
import type { SourceType } from './source-type.ts';

/** Every term is over the variables of `inputs` and `states`, and speaks of one cycle. */
export interface System {
  name: string;
  /** Variables that are free in every cycle. */
  inputs: Term[];
  states: State[];
  /** A run counts as far as these hold in each of its cycles, the failing one included and no later one. */
  constraints: Constraint[];
  /** An infinite run counts only if each of these is true infinitely often. */
  fairness: Term[];
  goals: Goal[];
  /** The user's names for terms. They play no part in a verdict. */
  signals: Signal[];
  /** With one clock and one edge a step is a cycle of that clock, which is then no input. Else a step is a tick. */
  clock?: { name: string; edge: 'posedge' | 'negedge' };
}

export interface State {
  variable: Term;
  /** The value in cycle 0, free if absent. It may read inputs and other states of that cycle, but not in a circle. */
  init?: Term;
  /** The value in the next cycle. */
  next: Term;
  /** The value that it takes when the logic settles with no clock edge, unchanged if absent. Only a harness uses it. */
  settled?: Term;
  /**
   * Set where the state is no register of the user's, so that `--init` leaves it alone. A `monitor` tracks the attempts
   * of a property, and also waits out the cycle of `--reset`. A `helper` is any other, such as `$past` or `$anyconst`.
   */
  role?: 'monitor' | 'helper';
  /** Set on a constant without `init` that a proof takes to equal `address`, `delay` cycles before the failure. */
  guess?: { address: Term; delay: number };
}

export interface Constraint {
  holds: Term;
  name: string;
  location?: Location;
}

/** A property, and the runs that an engine looks for: those that refute it, or that reach it if it is a cover. */
export type Goal = { property: Property; operands?: Operand[] } & (
  | { kind: 'safety'; bad: Term }
  /** An infinite run on which each term of `justice` is true infinitely often. */
  | { kind: 'liveness'; justice: Term[] }
);

/** A part of a property's expression, shown with its value where the property fails. */
export interface Operand {
  text: string;
  value: Term;
  type?: SourceType;
}

export interface Signal {
  /** Dotted below the top, without the top's name: `fifo.count`. */
  name: string;
  /** The value within a cycle, once the logic has settled. An array for a memory. */
  value: Term;
  /** `input` and `output` are ports of the top. The value of an `input` is a variable of `inputs`. */
  role: 'input' | 'output' | 'register' | 'wire' | 'memory' | 'clock';
  signed: boolean;
  /** The declared range `[left:right]` of a vector, where it is not `[width-1:0]`. */
  range?: { left: number; right: number };
  /** A memory's lowest address and its number of words. The array is indexed by address minus `first`. */
  words?: {
    first: number;
    count: number;
    /** Where there are several, the outermost first. The words lie in row-major order, and `first` is 0. */
    dimensions?: { first: number; count: number }[];
  };
  location?: Location;
}

/** The free choices of one run. A variable that it leaves out is zero. */
export interface SystemWitness {
  /** The states without `init`. */
  start: Assignment;
  /** One entry a cycle; the last is the cycle that fails. */
  inputs: Assignment[];
  /** For a lasso: after the last cycle the states are as they were in this one. */
  loopStart?: number;
}
