// The clause store of the cone solver: all clauses in one typed array, and all watch lists in another.
import { withRoom } from '../../../solver/aig/aig.ts';

// A clause is a run of numbers in the arena, and is known by where that starts. Its first two literals are watched.
export const SIZE = 0;
/** The clause counts in the queries whose own tag is no higher. */
export const TAG = 1;
/** For a learnt clause the conflict in which it was last used. Negative for any other. */
export const USE = 2;
export const LITERALS = 3;

export const FOREVER = 0x3fffffff;
export const DELETED = -1;
export const NO_CLAUSE = 0;

/** The `USE` of a clause that defines a gate. Lower numbers stand for the handles of lemmas. */
export const GATE = -1;
export const useOfHandle = (handle: number): number => -2 - handle;

export class ClauseStore {
  arena = new Int32Array(1 << 12);
  /** Past the last clause. */
  end = 1;
  /**
   * Two numbers a watcher: another literal of the clause, which often spares a look at it, and the clause. That is
   * negated if it has two literals and always counts, so that it need not be looked at at all.
   */
  watchers = new Int32Array(1 << 12);
  /** By literal: where the watchers of the clauses that contain it start and end, and where their room ends. */
  readonly firstWatcher: Int32Array;
  readonly lastWatcher: Int32Array;
  private readonly roomEnd: Int32Array;
  private watchersEnd = 0;

  constructor(variables: number) {
    this.firstWatcher = new Int32Array(2 * variables);
    this.lastWatcher = new Int32Array(2 * variables);
    this.roomEnd = new Int32Array(2 * variables);
  }

  /** Stores and watches the first `size` of these literals. */
  add(literals: ArrayLike<number>, size: number, tag: number, use: number): number {
    const clause = this.end;
    this.end += LITERALS + size;
    if (this.end > this.arena.length) this.arena = withRoom(this.arena, this.end);
    const { arena } = this;
    arena[clause + SIZE] = size;
    arena[clause + TAG] = tag;
    arena[clause + USE] = use;
    for (let i = 0; i < size; i++) arena[clause + LITERALS + i] = literals[i];
    if (size < 2) return clause;
    const reference = size === 2 && use === GATE ? -clause : clause;
    this.watch(literals[0], literals[1], reference);
    this.watch(literals[1], literals[0], reference);
    return clause;
  }

  /** May replace `watchers`, but moves no list other than that of `literal`. */
  watch(literal: number, blocker: number, reference: number): void {
    if (this.lastWatcher[literal] === this.roomEnd[literal]) this.makeRoom(literal);
    const at = this.lastWatcher[literal];
    this.watchers[at] = blocker;
    this.watchers[at + 1] = reference;
    this.lastWatcher[literal] = at + 2;
  }

  remove(clause: number): void {
    const { arena, watchers, lastWatcher } = this;
    arena[clause + TAG] = DELETED;
    for (let i = 0; i < 2 && arena[clause + SIZE] > 1; i++) {
      const literal = arena[clause + LITERALS + i];
      const last = lastWatcher[literal] - 2;
      let at = last;
      while (watchers[at + 1] !== clause) at -= 2;
      watchers[at] = watchers[last];
      watchers[at + 1] = watchers[last + 1];
      lastWatcher[literal] = last;
    }
  }

  /** Forgets every clause, and returns the arena as it was. The watch lists keep their room. */
  clear(): Int32Array {
    const old = this.arena.slice(0, this.end);
    this.end = 1;
    let at = 0;
    for (let literal = 0; literal < this.roomEnd.length; literal++) {
      const room = this.roomEnd[literal] - this.firstWatcher[literal];
      this.firstWatcher[literal] = this.lastWatcher[literal] = at;
      at += room;
      this.roomEnd[literal] = at;
    }
    this.watchersEnd = at;
    return old;
  }

  private makeRoom(literal: number): void {
    const first = this.firstWatcher[literal];
    const length = this.lastWatcher[literal] - first;
    const start = this.watchersEnd;
    this.watchersEnd += Math.max(8, 2 * length);
    this.watchers = withRoom(this.watchers, this.watchersEnd);
    this.watchers.copyWithin(start, first, first + length);
    this.firstWatcher[literal] = start;
    this.lastWatcher[literal] = start + length;
    this.roomEnd[literal] = this.watchersEnd;
  }
}
