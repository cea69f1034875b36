// What a conflict teaches: the decisions that caused it, and one clause, cut at the first unique implication point.
import type { Order } from './order.ts';
import { type Clause, clauseOf, type Trail } from './trail.ts';

const FIRST_CAPACITY = 1 << 12;
const LAST_CAPACITY = 1 << 19;

export class Learner {
  private readonly trail: Trail;
  private readonly order: Order;
  private readonly stamps: number[] = [];
  private stamp = 0;
  private store: Clause[] = [];
  private capacity = FIRST_CAPACITY;
  private reductions = 0;

  constructor(trail: Trail, order: Order) {
    this.trail = trail;
    this.order = order;
  }

  /** The decisions that imply the values of these literals, by rising level. */
  decisionsBehind(literals: readonly number[]): number[] {
    const { trail } = this;
    const decisions: number[] = [];
    const stack = [literals];
    this.startVisit();
    for (let next = stack.pop(); next; next = stack.pop()) {
      for (const literal of next) {
        if (!this.visit(literal >> 1)) continue;
        const reason = trail.reasons[literal >> 1];
        if (reason) stack.push(reason.literals);
        else decisions.push(trail.trueLiteral(literal >> 1));
      }
    }
    return decisions.sort((a, b) => trail.levels[a >> 1] - trail.levels[b >> 1]);
  }

  /**
   * Precondition: the conflict rests on some decision. A literal that an obligation forces counts as a decision, so
   * the clause follows from the formula alone.
   */
  learn(conflict: Clause): Clause {
    const { trail } = this;
    const { levels } = trail;
    const literals = this.cut(conflict);
    const isNeeded = (literal: number, i: number): boolean =>
      i === 0 || !trail.reasons[literal >> 1]?.literals.every((other) => this.isVisited(other >> 1));
    const clause = clauseOf(literals.filter(isNeeded).sort((a, b) => levels[b >> 1] - levels[a >> 1]));
    this.order.countConflict();
    if (clause.literals.length > 1) trail.watch(clause);
    if (this.store.length >= this.capacity) this.reduce();
    if (clause.literals.length > 2) this.store.push(clause);
    return clause;
  }

  /** The negated implication point, then the false literals of lower levels. */
  private cut(conflict: Clause): number[] {
    const { trail } = this;
    const level = conflict.literals.reduce((highest, literal) => Math.max(highest, trail.levels[literal >> 1]), 0);
    const literals = [0];
    let open = 0;
    let position = trail.literals.length;
    this.startVisit();
    for (let clause = conflict; ; clause = trail.reasons[trail.literals[position] >> 1] as Clause) {
      clause.uses++;
      for (const literal of clause.literals) {
        if (!this.visit(literal >> 1)) continue;
        const falsified = trail.trueLiteral(literal >> 1) ^ 1;
        this.order.bump(falsified);
        if (trail.levels[literal >> 1] === level) open++;
        else literals.push(falsified);
      }
      do position--;
      while (this.stamps[trail.literals[position] >> 1] !== this.stamp);
      if (--open === 0) break;
    }
    literals[0] = trail.literals[position] ^ 1;
    return literals;
  }

  /** Drops the half that is long and little used. The store then grows, by less each time. */
  private reduce(): void {
    const cost = ({ literals, uses }: Clause): number => literals.length / (uses + 1);
    this.store.sort((a, b) => cost(a) - cost(b));
    for (const clause of this.store.splice(this.store.length >> 1)) clause.dropped = true;
    for (const clause of this.store) clause.uses >>= 1;
    this.capacity = Math.min(LAST_CAPACITY, Math.ceil(this.capacity * (1 + 1 / (5 + this.reductions++))));
  }

  private startVisit(): void {
    this.stamp++;
    while (this.stamps.length < this.trail.reasons.length) this.stamps.push(0);
  }

  private isVisited(variable: number): boolean {
    return this.stamps[variable] === this.stamp || this.trail.levels[variable] === 0;
  }

  private visit(variable: number): boolean {
    if (this.isVisited(variable)) return false;
    this.stamps[variable] = this.stamp;
    return true;
  }
}
