// A SAT solver that keeps the clauses, and hands all of them to another program at each call.
import type { Sat } from '../sat/sat.ts';
import type { Answer, Budget } from '../solver.ts';
import type { Installed } from './process.ts';

/** Each clause ends in 0. Gives the true variables, if there is a model. */
export type DecideClauses = (
  solver: Installed,
  variables: number,
  literals: number[],
  budget: Budget,
) => Set<number> | 'unsat' | 'unknown';

/** As the SAT competitions define input, output and exit status. */
export const decideDimacs: DecideClauses = (solver, variables, literals, budget) => {
  const clauses = literals.reduce((count, literal) => (literal === 0 ? count + 1 : count), 0);
  const outcome = solver.run(
    `p cnf ${variables} ${clauses}\n${literals.join(' ').replaceAll(' 0 ', ' 0\n')}\n`,
    budget,
  );
  if (!outcome) return 'unknown';
  const lines = outcome.stdout.split(/\r?\n/);
  const answer = lines.filter((text) => text.startsWith('s ')).join();
  if (outcome.status === 20 && answer === 's UNSATISFIABLE') return 'unsat';
  if (outcome.status !== 10 || answer !== 's SATISFIABLE') throw solver.noAnswer(outcome);
  const values = lines.filter((text) => text.startsWith('v ')).flatMap((text) => text.split(/\s+/).map(Number));
  return new Set(values.filter((literal) => literal > 0));
};

export class ExternalSat implements Sat {
  private readonly solver: Installed;
  private readonly decide: DecideClauses;
  private readonly literals: number[] = [];
  private constraint: number[] = [];
  private variables = 0;
  private model = new Set<number>();

  constructor(solver: Installed, decide: DecideClauses) {
    this.solver = solver;
    this.decide = decide;
  }

  newVariable(): number {
    return ++this.variables;
  }

  add(literal: number): void {
    this.literals.push(literal);
  }

  addClause(literals: Iterable<number>): void {
    for (const literal of literals) this.add(literal);
    this.add(0);
  }

  constrain(literals: Iterable<number>): void {
    this.constraint = [...literals, 0];
  }

  solve(assumptions: Iterable<number> = [], budget: Budget = {}): Answer {
    const units = [...assumptions].flatMap((literal) => [literal, 0]);
    const literals = this.literals.concat(this.constraint, units);
    this.constraint = [];
    const variables = literals.reduce((most, literal) => Math.max(most, Math.abs(literal)), this.variables);
    const answer = this.decide(this.solver, variables, literals, budget);
    if (typeof answer === 'string') return answer;
    this.model = answer;
    if (!this.satisfies(literals)) throw this.solver.falseModel();
    return 'sat';
  }

  value(literal: number): boolean {
    return this.model.has(Math.abs(literal)) === literal > 0;
  }

  /** The program names no core, and all the assumptions together are one. */
  failed(): boolean {
    return true;
  }

  implied(): boolean {
    return false;
  }

  freeze(): void {}

  prefer(): void {}

  dispose(): void {
    this.literals.length = 0;
  }

  private satisfies(literals: number[]): boolean {
    let satisfied = false;
    for (const literal of literals) {
      if (literal === 0 && !satisfied) return false;
      satisfied = literal !== 0 && (satisfied || this.value(literal));
    }
    return true;
  }
}
