// The B-cubing solver behind the `Sat` interface. The first call preprocesses. Units and equivalences stay true as
// clauses are added, but pure literals do not: once one is mentioned again, the solver starts over without that rule.
import type { Deadline } from '../../base/deadline.ts';
import type { Sat } from '../sat/sat.ts';
import type { Answer, Budget } from '../solver.ts';
import { preprocess } from './preprocess.ts';
import { Search, type SearchOptions } from './search.ts';

export function makeBcube(deadline: Deadline, options: SearchOptions = {}): Sat {
  return new Bcube(deadline, options);
}

class Bcube implements Sat {
  private readonly deadline: Deadline;
  private readonly options: SearchOptions;
  /** The caller's variables get numbers of their own here, since each `constrain` needs one more. */
  private readonly numbers = new Map<number, number>();
  private readonly frozen = new Set<number>();
  private readonly preferred = new Set<number>();
  private variables = 0;
  private handedOut = 0;
  private clauses: number[][] = [];
  private clause: number[] = [];
  /** How many of the clauses the search has. */
  private passedOn = 0;
  private search?: Search;
  private representatives: Int32Array = new Int32Array(0);
  private pure = new Set<number>();
  /** The literal that switches on the clause of `constrain`. */
  private activation?: number;

  constructor(deadline: Deadline, options: SearchOptions) {
    this.deadline = deadline;
    this.options = options;
  }

  newVariable(): number {
    return ++this.handedOut;
  }

  add(literal: number): void {
    if (literal === 0) this.clauses.push(this.clause.splice(0));
    else this.clause.push(this.inner(literal));
  }

  addClause(literals: Iterable<number>): void {
    this.clauses.push(Array.from(literals, (literal) => this.inner(literal)));
  }

  constrain(literals: Iterable<number>): void {
    this.activation = 2 * this.variables++;
    this.clauses.push([this.activation ^ 1, ...Array.from(literals, (literal) => this.inner(literal))]);
  }

  solve(given: Iterable<number> = [], { conflicts = Infinity, milliseconds = Infinity }: Budget = {}): Answer {
    this.deadline.check();
    const assumptions = Array.from(given, (literal) => this.inner(literal));
    if (this.activation !== undefined) assumptions.push(this.activation);
    const search = this.prepare(assumptions);
    if (this.activation !== undefined) this.clauses.push([this.activation ^ 1]);
    this.activation = undefined;
    const assumed = assumptions.map((literal) => this.representative(literal));
    const answer = search.solve(assumed, conflicts, this.deadline.within(milliseconds));
    if (answer === 'unknown') this.deadline.check();
    return answer;
  }

  value(literal: number): boolean {
    const value = this.search?.trail.values[this.representative(this.inner(literal))];
    return value ? value > 0 : literal < 0;
  }

  failed(literal: number): boolean {
    return this.search?.failed.has(this.representative(this.inner(literal))) === true;
  }

  implied(given: number): boolean {
    const literal = this.representative(this.inner(given));
    const trail = this.search?.trail;
    return trail?.values[literal] === 1 && trail.levels[literal >> 1] === 0 && !this.pure.has(literal >> 1);
  }

  freeze(literal: number): void {
    this.frozen.add(this.inner(literal) >> 1);
  }

  prefer(literal: number): void {
    this.preferred.add(this.inner(literal));
    this.preferred.delete(this.inner(-literal));
  }

  dispose(): void {
    this.search = undefined;
    this.clauses = [];
  }

  private inner(literal: number): number {
    const variable = Math.abs(literal);
    if (!this.numbers.has(variable)) this.numbers.set(variable, this.variables++);
    return 2 * (this.numbers.get(variable) as number) + (literal < 0 ? 1 : 0);
  }

  private representative(literal: number): number {
    return this.representatives[literal] ?? literal;
  }

  /** The search, with every clause so far. */
  private prepare(assumptions: number[]): Search {
    const added = this.clauses.slice(this.passedOn);
    const isPure = (literal: number): boolean => this.pure.has(this.representative(literal) >> 1);
    if (!this.search) {
      const assumed = new Set(assumptions.map((literal) => literal >> 1));
      this.search = this.start((variable) => !this.frozen.has(variable) && !assumed.has(variable));
    } else if (assumptions.some(isPure) || added.some((clause) => clause.some(isPure))) {
      this.search = this.start(() => false);
    } else {
      this.search.grow(this.variables);
      for (const clause of added) this.search.add(clause.map((literal) => this.representative(literal)));
    }
    this.passedOn = this.clauses.length;
    for (const literal of this.preferred) this.search.order.prefer(this.representative(literal));
    return this.search;
  }

  private start(mayBePure: (variable: number) => boolean): Search {
    const simplified = preprocess(this.clauses, this.variables, mayBePure, this.deadline);
    const { clauses, equivalences, units, pure, representatives } = simplified;
    const search = new Search(this.options);
    search.grow(this.variables);
    for (const literals of equivalences) search.addEquivalence(literals);
    for (const clause of clauses) search.add(clause);
    for (const literal of units.concat(pure)) search.add([literal]);
    this.representatives = representatives;
    this.pure = new Set(pure.map((literal) => literal >> 1));
    return search;
  }
}
