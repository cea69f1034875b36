// The incremental solver that a script keeps from one query to the next. What a `pop` takes back was only assumed, but
// its gates stay and slow every later search, so the solver is replaced once most of them are of that kind.
import type { Query } from '../../lang/smt2/script.ts';
import type { Solver } from '../../solver/solver.ts';
import type { Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';

/** It is replaced when it has seen this many times the terms of the query, and so many more. */
const WASTE = { factor: 3, terms: 300 };

export class Kept {
  private readonly makeSolver: () => Solver;
  private solver?: Solver;
  private readonly asserted = new Set<Term>();
  private readonly seen = new Set<Term>();
  private reviewAt = 0;

  constructor(makeSolver: () => Solver) {
    this.makeSolver = makeSolver;
  }

  /** A solver whose assertions are the lasting conditions of the query. */
  solverFor(query: Query): Solver {
    const conditions = query.lasting.concat(query.passing);
    const lasting = new Set(query.lasting);
    if ([...this.asserted].some((condition) => !lasting.has(condition)) || this.isWasteful(conditions)) this.dispose();
    this.solver ??= this.makeSolver();
    postOrder(conditions, this.seen);
    for (const condition of lasting) {
      if (!this.asserted.has(condition)) this.solver.assert(condition);
      this.asserted.add(condition);
    }
    return this.solver;
  }

  dispose(): void {
    this.solver?.dispose();
    this.solver = undefined;
    this.asserted.clear();
    this.seen.clear();
    this.reviewAt = 0;
  }

  private isWasteful(conditions: readonly Term[]): boolean {
    if (this.seen.size <= this.reviewAt) return false;
    this.reviewAt = WASTE.factor * postOrder(conditions).length + WASTE.terms;
    return this.seen.size > this.reviewAt;
  }
}
