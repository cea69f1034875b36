// An incremental SAT solver, as every back end offers it. Literals are those of DIMACS: v or -v for a variable v.
import type { Answer, Budget } from '../solver.ts';

/** Where an encoder puts its clauses. */
export interface ClauseSink {
  newVariable(): number;
  /** Adds a literal to the clause being built; 0 ends that clause. */
  add(literal: number): void;
}

/** Any method may throw `OutOfMemory`. */
export interface Sat extends ClauseSink {
  addClause(literals: Iterable<number>): void;
  /** A clause that holds for the next `solve` only. At most one a call. */
  constrain(literals: Iterable<number>): void;
  /** Throws `Stopped` once the deadline has expired. */
  solve(assumptions?: Iterable<number>, budget?: Budget): Answer;
  /** After `sat`, and before anything is added. */
  value(literal: number): boolean;
  /** After `unsat`, and before anything is added: whether this assumption took part. */
  failed(literal: number): boolean;
  /** Whether the clauses are already known to imply this literal. */
  implied(literal: number): boolean;
  /** Keeps the variable from being eliminated, which saves restoring it when later clauses mention it. */
  freeze(literal: number): void;
  /** Makes decisions on this variable try this literal first. */
  prefer(literal: number): void;
  dispose(): void;
}

/** The SAT solver's memory is used up. The thread's other SAT solvers share it, so they are lost too. */
export class OutOfMemory extends Error {
  override readonly name = 'OutOfMemory';
}
