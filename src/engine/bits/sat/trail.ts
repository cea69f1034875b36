// The assignment of the cone solver, and unit propagation.
//
// Both literals of a variable outside the cone count as true. Every clause that mentions it then looks satisfied, so
// propagation stays within the cone at no cost.
import { ClauseStore, LITERALS, NO_CLAUSE, SIZE, TAG } from './clauses.ts';

export class Trail {
  readonly store: ClauseStore;
  /** By literal: 1 if true, -1 if false, 0 if open. */
  readonly values: Int8Array;
  /** By variable. Level 0 holds what is always true, level 1 all assumptions, and each further level one decision. */
  readonly levels: Int32Array;
  readonly reasons: Int32Array;
  /** The true literals, in the order in which they were set. */
  readonly literals: Int32Array;
  size = 0;
  level = 0;
  /** Where each level ends among the literals. */
  readonly levelEnds: Int32Array;
  /** The tag of the current query. */
  tag = 0;
  private propagated = 0;

  constructor(variables: number) {
    this.store = new ClauseStore(variables);
    this.values = new Int8Array(2 * variables);
    this.levels = new Int32Array(variables);
    this.reasons = new Int32Array(variables);
    this.literals = new Int32Array(variables);
    this.levelEnds = new Int32Array(variables + 2);
  }

  assign(literal: number, reason: number): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[literal >> 1] = this.level;
    this.reasons[literal >> 1] = reason;
    this.literals[this.size++] = literal;
  }

  openLevel(): void {
    this.levelEnds[this.level++] = this.size;
  }

  /** Undoes the levels above this one, and notes in `phases` the sign that each variable had. */
  backtrack(level: number, phases: Uint8Array): void {
    if (this.level <= level) return;
    const { values, literals } = this;
    const end = this.levelEnds[level];
    for (let i = this.size - 1; i >= end; i--) {
      const literal = literals[i];
      values[literal] = values[literal ^ 1] = 0;
      phases[literal >> 1] = literal & 1;
    }
    this.size = this.propagated = end;
    this.level = level;
  }

  /** Sets what the assignment implies. Returns a clause that it makes false, if there is one. */
  propagate(): number {
    const { store, values, literals, tag } = this;
    const { arena, firstWatcher, lastWatcher } = store;
    let { watchers } = store;
    let conflict = NO_CLAUSE;
    while (conflict === NO_CLAUSE && this.propagated < this.size) {
      const falsified = literals[this.propagated++] ^ 1;
      let end = lastWatcher[falsified];
      for (let at = firstWatcher[falsified]; at < end; at += 2) {
        const blocker = watchers[at];
        if (values[blocker] > 0) continue;
        const clause = watchers[at + 1];
        if (clause < 0) {
          if (values[blocker] === 0) this.assign(blocker, -clause);
          else {
            conflict = -clause;
            break;
          }
          continue;
        }
        if (arena[clause + TAG] < tag) continue;
        const first = clause + LITERALS;
        const other = arena[first] ^ arena[first + 1] ^ falsified;
        if (values[other] > 0) {
          watchers[at] = other;
          continue;
        }
        const last = first + arena[clause + SIZE];
        let place = first + 2;
        while (place < last && values[arena[place]] < 0) place++;
        if (place < last) {
          const replacement = arena[place];
          arena[first] = other;
          arena[first + 1] = replacement;
          arena[place] = falsified;
          store.watch(replacement, other, clause);
          watchers = store.watchers;
          end -= 2;
          watchers[at] = watchers[end];
          watchers[at + 1] = watchers[end + 1];
          at -= 2;
        } else if (values[other] === 0) this.assign(other, clause);
        else {
          conflict = clause;
          break;
        }
      }
      lastWatcher[falsified] = end;
    }
    return conflict;
  }
}
