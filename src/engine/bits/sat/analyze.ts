// What a conflict teaches: a clause at the first unique implication point, made smaller by the recursive test of
// Sörensson and Biere, "Minimizing Learned Clauses", or else the assumptions that are to blame.
import { LITERALS, NO_CLAUSE, SIZE, TAG, USE } from './clauses.ts';
import type { Trail } from './trail.ts';

const SEEN = 1;
const IMPLIED = 2;
const NEEDED = 3;
const DEEPEST = 24;

export class Analysis {
  /** The learnt clause. Its first literal is the one to assert, and its second is the latest of the rest. */
  readonly learnt: Int32Array;
  size = 0;
  /** The lowest tag among the clauses that it follows from. */
  tag = 0;
  /** The variables of the conflict, and after them others that were marked. */
  readonly involved: Int32Array;
  count = 0;
  private marked = 0;
  private readonly marks: Uint8Array;
  private readonly trail: Trail;

  constructor(trail: Trail) {
    const variables = trail.levels.length;
    this.trail = trail;
    this.learnt = new Int32Array(variables);
    this.involved = new Int32Array(variables);
    this.marks = new Uint8Array(variables);
  }

  /** Precondition: the conflict is above level 1. `now` is stamped on the learnt clauses that take part. */
  learn(conflict: number, now: number): void {
    const { marks, learnt } = this;
    const { levels, reasons, literals, level, store } = this.trail;
    const { arena } = store;
    let size = 1;
    let open = 0;
    let position = this.trail.size;
    this.tag = arena[conflict + TAG];
    for (let clause = conflict; ; clause = reasons[literals[position] >> 1]) {
      if (arena[clause + TAG] < this.tag) this.tag = arena[clause + TAG];
      if (arena[clause + USE] >= 0) arena[clause + USE] = now;
      for (let at = clause + LITERALS, end = at + arena[clause + SIZE]; at < end; at++) {
        const variable = arena[at] >> 1;
        if (marks[variable] !== 0 || levels[variable] === 0) continue;
        this.mark(variable, SEEN);
        if (levels[variable] === level) open++;
        else learnt[size++] = arena[at];
      }
      do position--;
      while (marks[literals[position] >> 1] === 0);
      if (--open === 0) break;
    }
    learnt[0] = literals[position] ^ 1;
    this.count = this.marked;
    this.minimize(size);
    this.unmark();
  }

  /** Stamps, in `blamed`, the assumptions that make this clause false, or else this literal. */
  blame(conflict: number, literal: number, blamed: Int32Array, stamp: number): void {
    const { marks, involved } = this;
    const { levels, reasons, values, store } = this.trail;
    const { arena } = store;
    const visit = (clause: number): void => {
      for (let at = clause + LITERALS, end = at + arena[clause + SIZE]; at < end; at++) {
        if (marks[arena[at] >> 1] === 0 && levels[arena[at] >> 1] > 0) this.mark(arena[at] >> 1, SEEN);
      }
    };
    if (conflict !== NO_CLAUSE) visit(conflict);
    else if (levels[literal >> 1] > 0) this.mark(literal >> 1, SEEN);
    for (let i = 0; i < this.marked; i++) {
      const variable = involved[i];
      if (reasons[variable] !== NO_CLAUSE) visit(reasons[variable]);
      else blamed[values[2 * variable] > 0 ? 2 * variable : 2 * variable + 1] = stamp;
    }
    this.unmark();
  }

  private minimize(size: number): void {
    const { learnt } = this;
    const { levels } = this.trail;
    let kept = 1;
    for (let i = 1; i < size; i++) {
      const literal = learnt[i];
      if (this.follows(literal >> 1, 0)) continue;
      learnt[kept++] = literal;
      if (levels[literal >> 1] <= levels[learnt[1] >> 1]) continue;
      learnt[kept - 1] = learnt[1];
      learnt[1] = literal;
    }
    this.size = kept;
  }

  /** Whether the rest of the learnt clause implies this variable's value. */
  private follows(variable: number, depth: number): boolean {
    const { marks } = this;
    const { levels, reasons, store } = this.trail;
    const { arena } = store;
    const clause = reasons[variable];
    // A reason that counts in fewer queries than the clause so far would take that much of its use away.
    if (clause === NO_CLAUSE || depth > DEEPEST || arena[clause + TAG] < this.tag) return false;
    for (let at = clause + LITERALS, end = at + arena[clause + SIZE]; at < end; at++) {
      const other = arena[at] >> 1;
      if (other === variable || levels[other] === 0) continue;
      if (marks[other] === 0) this.mark(other, this.follows(other, depth + 1) ? IMPLIED : NEEDED);
      if (marks[other] === NEEDED) return false;
    }
    return true;
  }

  private mark(variable: number, mark: number): void {
    this.marks[variable] = mark;
    this.involved[this.marked++] = variable;
  }

  private unmark(): void {
    while (this.marked > 0) this.marks[this.involved[--this.marked]] = 0;
  }
}
