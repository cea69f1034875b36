import type { Effort } from '../../engine/engine.ts';
import type { Variations } from '../../lang/c/read.ts';
import type { Program } from '../../model/program.ts';
import type { System, SystemWitness } from '../../model/system.ts';
import type { Policy } from '../decide.ts';
import type { CheckOptions } from '../options.ts';
import type { Session } from '../session.ts';

/** Where `hw-cbmc` departs from `check`. */
export interface Dialect extends Pick<Policy, 'cutPaths' | 'nothingToCheck'>, Pick<Effort, 'unwindSet'> {
  /** The bound of a design, where the user gives none. */
  defaultBound?: number;
  /** Whether a driven input keeps its value in later cycles. True if absent. */
  holdInputs?: boolean;
  /** Whether RTL alone needs one top too, as an export does. */
  oneTop?: boolean;
  /** Whether `--unwind` also counts the test that ends a loop. */
  countsLoopTests?: boolean;
  /** What a call of a function without a body does. Refused if absent. */
  bodiless?: 'free';
  variations?: Variations;
}

/** The user's files, by the name of their language, and how to read them. */
export interface Sources {
  files: Map<string, string[]>;
  options: CheckOptions;
  dialect: Dialect;
  session: Session;
}

export type Model = { kind: 'system'; system: System } | { kind: 'program'; program: Program };

/** A model, and what its language has to say about judging it. */
export type Loaded = Model & {
  policy?: Policy;
  /** What the verdict assumes. */
  notes?: string[];
  /** The language's own way to write a format, if it has one for this system. */
  write?(format: string, system: System, bound?: number): string | undefined;
  /** Writes the outcome of one goal in the language's witness format. */
  witness?(goal: number, outcome: SystemWitness | 'proved' | 'unknown'): string;
};
