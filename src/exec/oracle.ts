// The solver as the executor and its engines use it: it adds what is known of the addresses that a query mentions, and
// it tries the last model before it searches for a new one.
import type { Answer, Budget, Solver } from '../solver/solver.ts';
import * as t from '../term/build.ts';
import { type Evaluator, evaluator } from '../term/evaluate.ts';
import type { Term } from '../term/term.ts';
import { zeroValue } from '../term/value.ts';
import type { Addresses, Placement } from './memory/addresses.ts';

/** A model in which the addresses that its query did not mention lie clear of all others. */
export function withAllAddresses(addresses: Addresses, placed: ReadonlySet<Placement>, model: Evaluator): Evaluator {
  const spare = addresses.complete(placed, model);
  return spare.size === 0 ? model : evaluator((variable) => spare.get(variable) ?? model(variable));
}

export class Oracle {
  /** After `sat`, the values that show it. */
  model: Evaluator = evaluator(zeroValue);
  private readonly makeSolver: () => Solver;
  private readonly addresses: Addresses;
  private readonly impossible = new Set<Term>([t.FALSE]);
  private solver?: Solver;
  private placed = new Set<Placement>();
  private seen = new Set<Term>();

  constructor(makeSolver: () => Solver, addresses: Addresses) {
    this.makeSolver = makeSolver;
    this.addresses = addresses;
  }

  isImpossible(condition: Term): boolean {
    return this.impossible.has(condition);
  }

  /** Can any of these hold? If not, each is remembered as impossible. */
  any(conditions: readonly Term[], budget?: Budget): Answer {
    const open = conditions.filter((condition) => !this.impossible.has(condition));
    if (open.length === 0) return 'unsat';
    if (this.addresses.placements.size === 0 && open.some((condition) => this.model(condition))) return 'sat';
    const query = t.any(open);
    const answer = this.all([query], budget);
    if (answer !== 'unsat') return answer;
    for (const condition of open) this.impossible.add(condition);
    this.solver?.assert(t.not(query));
    return answer;
  }

  all(conditions: readonly Term[], budget?: Budget): Answer {
    this.solver ??= this.makeSolver();
    const { solver } = this;
    for (const axiom of this.addresses.axioms(conditions, this.placed, this.seen)) solver.assert(axiom);
    const answer = solver.check(conditions, budget);
    if (answer === 'sat') {
      this.model = withAllAddresses(
        this.addresses,
        this.placed,
        evaluator((variable) => solver.value(variable)),
      );
    }
    return answer;
  }

  /** From now until `reset`, every query must imply this. */
  commit(condition: Term): void {
    this.solver ??= this.makeSolver();
    this.solver.assert(condition);
  }

  /** After `unsat` from `all`: the conditions that are to blame. */
  core(): Term[] {
    return this.solver?.core() ?? [];
  }

  size(): number {
    return this.solver?.size() ?? 0;
  }

  /** Drops the formula, much of which may be dead by now. What was found impossible stays known. */
  reset(): void {
    this.solver?.dispose();
    this.solver = undefined;
    this.model = evaluator(zeroValue);
    this.placed = new Set();
    this.seen = new Set();
  }
}
