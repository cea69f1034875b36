// The contract between an engine and the scheduler. Each engine runs in a thread of its own.
import type { Deadline } from '../base/deadline.ts';
import type { Diagnostic } from '../base/diagnostic.ts';
import type { Location } from '../base/location.ts';
import type { Program } from '../model/program.ts';
import type { Property } from '../model/property.ts';
import type { Proof } from '../model/system/proof.ts';
import type { System } from '../model/system.ts';
import type { Term } from '../term/term.ts';

export type Problem =
  { kind: 'system'; system: System; effort: Effort } | { kind: 'program'; program: Program; effort: Effort };

/** The properties of a problem, at the positions by which findings name them. */
export function propertiesOf(problem: Problem): Property[] {
  const goals = (problem.kind === 'system' ? problem.system : problem.program.hardware?.system)?.goals ?? [];
  return [...(problem.kind === 'program' ? problem.program.properties : []), ...goals.map((goal) => goal.property)];
}

/** How far to look, and how. */
export interface Effort {
  /** Look at cycles 0 to `bound` only. */
  bound?: number;
  /** Cap on software loops and recursion, counted as CBMC does. */
  unwind?: number;
  /** Caps for single loops, named `function.N`. */
  unwindSet?: Map<string, number>;
  /** Run these rows of the portfolio, whether or not they would be chosen. */
  engines?: string[];
  /** Conditions over the inputs by which to split a hard query. They need not cover all inputs. */
  cases?: Term[];
  /** The properties to decide, by position. All of them if absent. */
  only?: number[];
}

/** `property` is a position in `System.goals`, or in `Program.properties` followed by its hardware's goals. */
export type Finding =
  /** No run reaches the goal, ever. `unreached` adds that no run even comes to the check. */
  | { kind: 'proved'; property: number; unreached?: boolean; proof?: Proof }
  /** No run reaches the goal in cycles 0 to `depth`. That settles it if `depth` is the bound, or if `final` is set. */
  | { kind: 'holds'; property: number; depth: number; final?: boolean; unreached?: boolean }
  /** A `SystemWitness` or a `ProgramWitness`, as the problem is. */
  | { kind: 'reached'; property: number; witness: unknown }
  /** This engine gives up, and says what to try. `final` if no other could do better. */
  | { kind: 'unknown'; property: number; reason: string; final?: boolean }
  /** For the engine that delegated: this one stops here, and the goal can be reached only where one of `cases` holds. */
  | { kind: 'split'; property: number; cases: Term[] }
  /** The unwinding cap cut a feasible path, so what is reported to hold does so only on the other paths. */
  | { kind: 'cut'; loop: string; location?: Location }
  /** The assumptions leave no run at all, or none that gets through `cycle`. */
  | { kind: 'contradiction'; cycle?: number; assumptions: string[] }
  /** What the engine did, for the notes of the result. Its last one counts. */
  | { kind: 'note'; text: string }
  | { kind: 'warning'; warning: Diagnostic };

export interface Progress {
  phase: string;
  cycle?: number;
  /** Of the formula, in gates or terms. */
  size?: number;
}

export interface Context {
  deadline: Deadline;
  /** How many threads the whole run should keep busy. */
  jobs: number;
  /** False once any engine has settled the property, or if it was not asked for. Cheap enough to poll. */
  isOpen(property: number): boolean;
  /** Whether any engine has proved it for all time, so that it may serve as a lemma. */
  isProved(property: number): boolean;
  /** The deepest cycle up to which any engine has shown it to hold, or -1. */
  holdsTo(property: number): number;
  /** Findings that speak of the whole run, such as `cut`, must come before those that settle the last property. */
  report(finding: Finding): void;
  progress(progress: Progress): void;
  /**
   * Hands a subproblem to the scheduler, which runs its portfolio in other threads. Its findings arrive while this
   * thread awaits. Resolves once its properties are settled, its engines have given up, or `signal` aborts.
   */
  delegate(
    problem: Problem,
    onFinding: (finding: Finding, engine: string) => void,
    signal?: AbortSignal,
  ): Promise<void>;
}

/** Returns when it has nothing more to find. It may also let `Stopped` escape, or be ended from outside. */
export type Engine = (problem: Problem, context: Context) => Promise<void>;

/** A row of the portfolio. */
export interface Member {
  /** What `--engine` and the reports call it. */
  name: string;
  load(): Promise<Engine>;
  /** Whether it can run on this problem at all. */
  accepts(problem: Problem): boolean;
  /** Whether it runs when the user names no engine. True if absent. */
  chosen?(problem: Problem, jobs: number): boolean;
  /** Start only if the problem is still open after so many milliseconds, or all others have ended. */
  delay?: number;
  /** Runs beside any choice of engines, and the verdict waits for it: it looks for empty passes. */
  guard?: boolean;
}
