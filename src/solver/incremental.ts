// The incremental solver: terms become gates, gates become clauses as they are needed, and lemmas on arrays are added
// until a model respects them.
import { type Evaluator, evaluator } from '../term/evaluate.ts';
import type { Term } from '../term/term.ts';
import type { Value } from '../term/value.ts';
import { FALSE, type Literal } from './aig/aig.ts';
import type { Circuit } from './circuit.ts';
import { Cnf } from './cnf/cnf.ts';
import type { Sat } from './sat/sat.ts';
import type { Answer, Budget, Solver } from './solver.ts';

export class IncrementalSolver implements Solver {
  private readonly circuit: Circuit;
  private readonly sat: Sat;
  private readonly cnf: Cnf;
  private readonly asserted: Literal[] = [];
  /** Assertions and lemmas wait here for the next check, so that they are encoded together. */
  private unencoded: Literal[] = [];
  private evaluate?: Evaluator;
  private failed: Term[] = [];

  constructor(circuit: Circuit, sat: Sat) {
    this.circuit = circuit;
    this.sat = sat;
    this.cnf = new Cnf(circuit.aig, sat);
  }

  assert(condition: Term): void {
    const literal = this.circuit.blaster.literal(condition);
    this.asserted.push(literal);
    this.unencoded.push(literal);
  }

  check(assumptions: readonly Term[] = [], budget: Budget = {}): Answer {
    const { circuit, cnf, sat } = this;
    const end = Date.now() + (budget.milliseconds ?? Infinity);
    const literals = assumptions.map((assumption) => circuit.blaster.literal(assumption));
    if (literals.includes(FALSE)) {
      this.failed = [assumptions[literals.indexOf(FALSE)]];
      return 'unsat';
    }
    for (let round = 1; ; round++) {
      cnf.assert(this.unencoded);
      this.unencoded = [];
      const assumed = cnf.literals(literals);
      const answer = sat.solve(assumed, { conflicts: budget.conflicts, milliseconds: end - Date.now() });
      if (answer === 'unsat') this.failed = assumptions.filter((_, i) => sat.failed(assumed[i]));
      if (answer !== 'sat') return answer;
      const trueInputs = cnf.inputs.filter((node) => sat.value(cnf.existing(node * 2)));
      const reading = circuit.interpret(trueInputs, () => this.asserted.concat(literals));
      if ('model' in reading) {
        this.evaluate = evaluator(reading.model);
        return 'sat';
      }
      for (const lemma of reading.lemmas) this.unencoded.push(circuit.blaster.literal(lemma));
      // A round of lemmas counts as a conflict, so that a budget of conflicts always ends.
      if (reading.lemmas.length === 0 || round > (budget.conflicts ?? Infinity) || Date.now() >= end) return 'unknown';
    }
  }

  value(term: Term): Value {
    if (!this.evaluate) throw new Error('no check has found a model');
    return this.evaluate(term);
  }

  core(): Term[] {
    return this.failed;
  }

  size(): number {
    return this.circuit.aig.size;
  }

  dispose(): void {
    this.sat.dispose();
  }
}
