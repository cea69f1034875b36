// A program: procedures of basic blocks over registers and memory objects, perhaps driving a `System`.
//
// A register is a term variable. It is local to a call unless `Program.registers` lists it, and it may be assigned
// many times. Expressions are terms over registers and have no effects.
//
// A pointer is one bit-vector: an object number of OBJECT_BITS above a byte offset of `layout.pointerBits`. Object 0
// is no object, so null is zero and a plain address is an offset from it. Pointer arithmetic changes the offset alone.
import type { Location } from '../base/location.ts';
import type { Term } from '../term/term.ts';
import type { Property } from './property.ts';
import type { SourceType } from './source-type.ts';
import type { Operand, System } from './system.ts';

export const OBJECT_BITS = 32;

export interface Program {
  layout: Layout;
  /** The procedure that runs. It has no parameters. */
  entry: string;
  procedures: Map<string, Procedure>;
  /** Globals and functions. The one at position i is object i + 1. */
  objects: StaticObject[];
  /** Registers that all procedures share. One without `init` starts free. */
  registers: { variable: Term; init?: Term }[];
  /** Instructions name these by position. The goals of `hardware` follow them in the numbering of findings. */
  properties: Property[];
  hardware?: Hardware;
}

export interface Layout {
  pointerBits: number;
  bigEndian: boolean;
}

/** RTL that the program steps. Its goals and constraints apply in each cycle that the program passes through. */
export interface Hardware {
  system: System;
  /** Any write that touches the bytes sets `flag`, a shared one-bit register. */
  watches: { object: number; offset: number; size: number; flag: Term }[];
}

export interface StaticObject {
  /** The linker's name. A function's object has the name of its procedure, and size 0. */
  symbol: string;
  size: number;
  align: number;
  readOnly: boolean;
  /** What the bytes hold that `content` does not set. */
  rest: 'zero' | 'free';
  /** Constants at byte offsets, laid down as `store` does. */
  content: { offset: number; value: Term; pointer: boolean }[];
  source?: SourceVariable;
}

export interface SourceVariable {
  name: string;
  type?: SourceType;
  location?: Location;
  /** The function, such as `nondet_int`, whose call gave this free value. */
  supplier?: string;
}

export interface Procedure {
  /** The name that the user wrote. The key in `Program.procedures` is the linker's. */
  name: string;
  parameters: Term[];
  /** The first is the entry. Any control flow is allowed, irreducible loops too. */
  blocks: Block[];
  location?: Location;
  /** Part of bitproof's runtime: a trace does not show its inside, and a failure in it is placed at the call. */
  hidden?: boolean;
}

export interface Block {
  instructions: Instruction[];
  exit: Exit;
  /** On the head of a loop: its name for `unwindSet`, such as `main.0`. */
  loop?: string;
}

export type Exit = { location?: Location } & (
  | { op: 'jump'; target: number }
  /** Takes the first case whose condition is true. */
  | { op: 'branch'; cases: { condition: Term; target: number }[]; otherwise: number }
  | { op: 'return'; values: Term[] }
  /** Ends the whole program, as `exit` and `abort` do. */
  | { op: 'halt' }
);

/** The properties that a memory access can refute. With or without them, a bad read is free and a bad write is lost. */
export interface AccessChecks {
  /** Null, no object, freed, out of scope, or a write to a read-only object. */
  pointer?: number;
  /** Outside a live object. */
  bounds?: number;
}

/** An operand is shown only where `when` is true: `a && p->x` has no second value where `a` is false. */
export type CheckOperand = Operand & { when?: Term };

/** What a trace says of an assignment that stands for a step of firmware. Only the interpreter looks at it. */
export type Event =
  | { kind: 'transaction'; name: string; address: Term; writes: boolean }
  | { kind: 'interrupt'; name: string; condition: string }
  | { kind: 'input'; name: string };

/** `source` names the user's variable that a register holds, for traces. */
export type Instruction = { location?: Location } & (
  | { op: 'assign'; target: Term; value: Term; source?: SourceVariable; event?: Event }
  | { op: 'havoc'; target: Term; source?: SourceVariable }
  | { op: 'assume'; condition: Term }
  /** Refutes the property, or reaches the cover, where `condition` is false. The run goes on. */
  | { op: 'check'; property: number; condition: Term; operands?: CheckOperand[] }
  /**
   * `callee` is a key of `procedures`, or a pointer. If that is no function with these parameters and results, the
   * path ends, and `invalid` is refuted. Results beyond `targets` are ignored.
   */
  | { op: 'call'; callee: string | Term; args: Term[]; targets: Term[]; invalid?: number }
  | MemoryInstruction
  | HardwareInstruction
);

/** Sizes and lengths are in bytes, `pointerBits` wide. A value is a whole number of bytes, or a pointer. */
export type MemoryInstruction =
  /** A new live object. One on the stack dies when its procedure returns. */
  | {
      op: 'allocate';
      target: Term;
      size: Term;
      align: number;
      region: 'stack' | 'heap';
      zeroed?: boolean;
      source?: SourceVariable;
    }
  /** Null is ignored. `invalid` is refuted by anything else but the start of a live heap object. */
  | { op: 'free'; address: Term; invalid?: number }
  /** A stack object comes into scope, with free content, or goes out of it. */
  | { op: 'enter' | 'leave'; address: Term }
  /** `volatile` is the source text of such an access, perhaps empty. It runs as any other, unless a pass replaces it. */
  | { op: 'load'; target: Term; address: Term; pointer: boolean; checks: AccessChecks; volatile?: string }
  | { op: 'store'; address: Term; value: Term; pointer: boolean; checks: AccessChecks; volatile?: string }
  /** As `memmove`. */
  | { op: 'copy'; address: Term; from: Term; length: Term; checks: AccessChecks }
  | { op: 'fill'; address: Term; byte: Term; length: Term; checks: AccessChecks }
  /** The size of the object that `address` points into; 0 if that is not live. */
  | { op: 'size'; target: Term; address: Term }
  /** Casts. An object's address is free but for its alignment, and objects neither overlap nor wrap. */
  | { op: 'toInteger' | 'toPointer'; target: Term; value: Term }
  /** Refutes the property if a heap object is live. */
  | { op: 'checkLeaks'; property: number };

export type HardwareInstruction =
  /** Where `when` is true, gives a value to a variable of `system.inputs`. With `hold` it lasts into later cycles. */
  | { op: 'drive'; input: Term; value: Term; when: Term; hold: boolean }
  /** Reads a term over the system's variables, in the present cycle. */
  | { op: 'sample'; target: Term; value: Term }
  /** Each state that has `settled` takes that value, within the cycle. */
  | { op: 'settle' }
  /** Ends the cycle. A tick past the bound ends the path. */
  | { op: 'tick' };
