// One side of a comparison: a function, a design or a reference, as a system with ports.
import type { Signature } from '../../lang/c/read.ts';
import { mapTerms } from '../../model/system/transform.ts';
import type { System, SystemWitness } from '../../model/system.ts';
import type { Trace } from '../../model/trace.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { substitution } from '../../term/walk.ts';
import type { Sources } from '../load/loaded.ts';
import { mapPort, type Port } from './port.ts';

export type Pair<T> = [T, T];

export const both = <T, U>([a, b]: Pair<T>, map: (each: T, index: number) => U): Pair<U> => [map(a, 0), map(b, 1)];

export interface Side {
  /** As the user would write it: `model.c:f`. */
  label: string;
  kind: 'function' | 'design' | 'reference';
  /** A cycle of a function is one call. Its goals are the function's own checks. */
  system: System;
  /** Their values are bits of the system's inputs. */
  inputs: Port[];
  outputs: Port[];
  /** The output that has no name of its own. */
  result?: string;
  /** Where this is false the outputs mean nothing, and one of its goals is reached. */
  defined?: Term;
  /** Where it was read from, for `--replay`. */
  origin?: { sources: Sources; signature?: Signature };
  /** What a verdict about it assumes. */
  notes: string[];
  /** Runs the original model, and not `system`, on these values of the system's variables. */
  execute(run: SystemWitness): Execution;
}

export interface Execution {
  /** The leaves of the outputs, in the last cycle. */
  outputs(): bigint[];
  /** How the last cycle reaches this goal of the system. Throws if it does not. */
  failure?(goal: number): Trace | undefined;
}

export const isClocked = ({ kind, system }: Side): boolean => kind === 'design' && system.states.length > 0;

/** A side among others: its variables are its own. */
export interface Instance extends Side {
  /** Short, and unlike the other side's. Its inner signals and its properties are named below this. */
  name: string;
  /** The name that a variable has for `execute`. */
  original(variable: Term): string;
}

export function instantiate(sides: Pair<Side>): Pair<Instance> {
  const names = both(sides, ({ system }) => system.name);
  const byKind = both(sides, ({ kind }) => (kind === 'design' ? 'rtl' : 'c'));
  const distinct = [names, byKind].find(([a, b]) => a !== b) ?? ['first', 'second'];
  return both(sides, (side, index) => instanceOf(side, distinct[index]));
}

function instanceOf(side: Side, name: string): Instance {
  const prefix = `${name}.`;
  const rename = substitution((variable) => t.variable(prefix + variable.name, variable.width, variable.indexWidth));
  const system = mapTerms(side.system, rename);
  return {
    ...side,
    name,
    original: (variable) => variable.name.slice(prefix.length),
    system: {
      ...system,
      inputs: system.inputs.map((input) => rename(input)),
      states: system.states.map((state) => ({ ...state, variable: rename(state.variable), settled: undefined })),
    },
    defined: side.defined && rename(side.defined),
    inputs: side.inputs.map((port) => mapPort(port, rename)),
    outputs: side.outputs.map((port) => mapPort(port, rename)),
  };
}

export function emptySystem(name: string): System {
  return { name, inputs: [], states: [], constraints: [], fairness: [], goals: [], signals: [] };
}
