// The assignment, and its propagation by two watched literals, which also serve equivalence clauses. Here a literal is
// twice its variable, plus one if negated.
import { withRoom } from '../aig/aig.ts';

export interface Clause {
  /** The first two are watched. */
  literals: number[];
  /** An equivalence clause asks for an odd number of true literals, and any other for at least one. */
  isEquivalence: boolean;
  /** In how many conflicts it has lately taken part. */
  uses: number;
  dropped: boolean;
}

export function clauseOf(literals: number[], isEquivalence: boolean = false): Clause {
  return { literals, isEquivalence, uses: 0, dropped: false };
}

export class Trail {
  /** For each literal: 1 if true, -1 if false, else 0. */
  values: Int32Array = new Int32Array(0);
  levels: Int32Array = new Int32Array(0);
  /** For each variable; none for a decision. */
  readonly reasons: (Clause | undefined)[] = [];
  readonly literals: number[] = [];
  /** Where each level above 0 starts in `literals`. */
  private readonly starts: number[] = [];
  private readonly watches: Clause[][] = [];
  private readonly equivalences: Clause[][] = [];
  private propagated = 0;

  get level(): number {
    return this.starts.length;
  }

  grow(variables: number): void {
    this.values = withRoom(this.values, 2 * variables);
    this.levels = withRoom(this.levels, variables);
    while (this.reasons.length < variables) {
      this.reasons.push(undefined);
      this.watches.push([], []);
      this.equivalences.push([]);
    }
  }

  watch(clause: Clause): void {
    for (const literal of clause.literals.slice(0, 2)) {
      (clause.isEquivalence ? this.equivalences[literal >> 1] : this.watches[literal]).push(clause);
    }
  }

  assign(literal: number, reason?: Clause): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[literal >> 1] = this.starts.length;
    this.reasons[literal >> 1] = reason;
    this.literals.push(literal);
  }

  decide(literal: number): void {
    this.starts.push(this.literals.length);
    this.assign(literal);
  }

  /** Takes back the last level. */
  undo(onFree: (variable: number) => void): void {
    const start = this.starts.pop() as number;
    while (this.literals.length > start) {
      const literal = this.literals.pop() as number;
      this.values[literal] = this.values[literal ^ 1] = 0;
      onFree(literal >> 1);
    }
    this.propagated = Math.min(this.propagated, start);
  }

  /** The literal of an assigned variable that is true. */
  trueLiteral(variable: number): number {
    return 2 * variable + (this.values[2 * variable] > 0 ? 0 : 1);
  }

  /** Returns a clause that has become false, if there is one. */
  propagate(): Clause | undefined {
    while (this.propagated < this.literals.length) {
      const literal = this.literals[this.propagated++];
      const conflict = this.visitClauses(literal ^ 1) ?? this.visitEquivalences(literal >> 1);
      if (conflict) return conflict;
    }
    return undefined;
  }

  private visitClauses(falsified: number): Clause | undefined {
    const { values } = this;
    const watchers = this.watches[falsified];
    for (let i = watchers.length - 1; i >= 0; i--) {
      const clause = watchers[i];
      if (!clause.dropped) {
        const { literals } = clause;
        const other = literals[0] ^ literals[1] ^ falsified;
        if (values[other] > 0) continue;
        let k = 2;
        while (k < literals.length && values[literals[k]] < 0) k++;
        if (k === literals.length) {
          if (values[other] < 0) return clause;
          this.assign(other, clause);
          continue;
        }
        literals[0] = other;
        literals[1] = literals[k];
        literals[k] = falsified;
        this.watches[literals[1]].push(clause);
      }
      watchers[i] = watchers[watchers.length - 1];
      watchers.pop();
    }
    return undefined;
  }

  private visitEquivalences(variable: number): Clause | undefined {
    const { values } = this;
    const watchers = this.equivalences[variable];
    for (let i = watchers.length - 1; i >= 0; i--) {
      const clause = watchers[i];
      const { literals } = clause;
      if (literals[0] >> 1 === variable) [literals[0], literals[1]] = [literals[1], literals[0]];
      let isOdd = false;
      let k = 1;
      for (; k < literals.length && values[literals[k]] !== 0; k++) isOdd = isOdd !== values[literals[k]] > 0;
      if (k === literals.length) {
        const needed = isOdd ? literals[0] ^ 1 : literals[0];
        if (values[needed] < 0) return clause;
        if (values[needed] === 0) this.assign(needed, clause);
        continue;
      }
      [literals[1], literals[k]] = [literals[k], literals[1]];
      this.equivalences[literals[1] >> 1].push(clause);
      watchers[i] = watchers[watchers.length - 1];
      watchers.pop();
    }
    return undefined;
  }
}
