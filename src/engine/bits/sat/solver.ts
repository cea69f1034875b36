// A small SAT solver for very many easy queries about one circuit. A general solver spends nearly all of such a query
// on giving a value to every gate. This one looks only at the cone of the literals that are asked about: any values of
// the inputs of a cone extend to the whole circuit. After Su, Yang, Ci, Li, Bu and Huang, "Deeply Optimizing the SAT
// Solver for the IC3 Algorithm".
//
// One solver serves all frames of IC3. A lemma has a level, and counts in the queries of that level and below; a learnt
// clause takes the lowest level among the clauses that it follows from.
import { FALSE } from '../../../solver/aig/aig.ts';
import { Analysis } from './analyze.ts';
import { DELETED, FOREVER, GATE, LITERALS, NO_CLAUSE, SIZE, TAG, USE, useOfHandle } from './clauses.ts';
import type { Logic } from './logic.ts';
import { Order } from './order.ts';
import { Trail } from './trail.ts';

/** Tags of levels are odd. The even tag below is for clauses that last one query. */
const tagOf = (level: number): number => 2 * level + 1;

const FIRST_RESTART = 100;
const FEWEST_LEARNT = 2000;

export class ConeSolver {
  /** By literal, after `sat`: 1 if true and -1 if false. Both literals of a variable outside the cone have 1. */
  readonly values: Int8Array;
  conflicts = 0;
  queries = 0;
  private readonly logic: Logic;
  private readonly trail: Trail;
  private readonly analysis: Analysis;
  private readonly order: Order;
  private readonly phases: Uint8Array;
  /** The variables in the cone. The first `pinned` of them are in the cone of every query. */
  private readonly cone: Int32Array;
  private coneSize = 0;
  private pinned = 0;
  private readonly inCone: Uint8Array;
  /** Clauses of one literal, which no watcher finds: those of level 0, and the others. */
  private units: [number[], number[]] = [[], []];
  private readonly temporary: number[] = [];
  /** The clause of each lemma, by its handle. */
  private readonly lemmas: number[] = [];
  private readonly blamed: Int32Array;
  private readonly scratch: Int32Array;
  private learnt = 0;
  private mostLearnt = FEWEST_LEARNT;
  private garbage = 0;
  private contradictory = false;

  /** The literals of `constraints` are true in every query. */
  constructor(logic: Logic, constraints: readonly number[]) {
    const { variables } = logic;
    this.logic = logic;
    this.trail = new Trail(variables);
    this.values = this.trail.values;
    this.analysis = new Analysis(this.trail);
    this.order = new Order(variables);
    this.phases = new Uint8Array(variables).fill(1);
    this.cone = new Int32Array(variables);
    this.inCone = new Uint8Array(variables);
    this.blamed = new Int32Array(2 * variables);
    this.scratch = new Int32Array(variables + 1);
    const { starts, items } = logic.implicants;
    for (let literal = 2; literal < 2 * variables; literal++) {
      for (let at = starts[literal]; at < starts[literal + 1]; at += items[at] + 1) {
        this.scratch[0] = literal;
        for (let i = 1; i <= items[at]; i++) this.scratch[i] = items[at + i] ^ 1;
        this.store(this.scratch, items[at] + 1, FOREVER, GATE);
      }
    }
    for (const literal of constraints) this.store([literal], 1, FOREVER, GATE);
    this.tidy();
    this.pin(constraints);
  }

  /** Rules out a cube in the queries up to `level`. Above level 0, its variables join the cone of every query. */
  addLemma(cube: ArrayLike<number>, level: number): number {
    this.reset();
    if (level > 0) this.pin(cube);
    const handle = this.lemmas.length;
    const size = this.negated(cube);
    this.lemmas.push(size < 0 ? NO_CLAUSE : this.store(this.scratch, size, tagOf(level), useOfHandle(handle)));
    return handle;
  }

  /** Precondition: other lemmas imply it. */
  removeLemma(handle: number): void {
    this.reset();
    if (this.lemmas[handle] !== NO_CLAUSE) this.remove(this.lemmas[handle]);
    this.lemmas[handle] = NO_CLAUSE;
  }

  /** The next queries are about these literals only. */
  focus(some: ArrayLike<number>, more: ArrayLike<number> = []): void {
    this.shrinkCone();
    this.growCone(some);
    this.growCone(more);
  }

  /**
   * Can the assumptions hold at this level, outside the cube `excluded`? Earlier assumptions are blamed first.
   * Undefined if that takes more than so many conflicts.
   */
  solve(
    level: number,
    assumptions: ArrayLike<number>,
    excluded?: ArrayLike<number>,
    conflicts: number = Infinity,
  ): boolean | undefined {
    this.reset();
    this.queries++;
    if (this.learnt > this.mostLearnt || 2 * this.garbage > this.trail.store.end) this.tidy();
    this.trail.tag = tagOf(level) - 1;
    const size = excluded ? this.negated(excluded) : -1;
    if (this.contradictory || size === 0) return false;
    const exclusion = size > 0 ? this.store(this.scratch, size, this.trail.tag, GATE - 1) : NO_CLAUSE;
    this.trail.openLevel();
    if (size === 1 && !this.assume(this.scratch[0], exclusion)) return false;
    if (!this.assumeUnits(this.units[1]) || (level === 0 && !this.assumeUnits(this.units[0]))) return false;
    for (let i = 0; i < assumptions.length; i++) if (!this.assume(assumptions[i], NO_CLAUSE)) return false;
    return this.search(this.conflicts + conflicts);
  }

  /** After an answer of false: whether this assumption took part. */
  isBlamed(literal: number): boolean {
    return this.blamed[literal] === this.queries;
  }

  /** After an answer of true. Undefined if any value will do. */
  value(literal: number): boolean | undefined {
    return this.values[literal] === this.values[literal ^ 1] ? undefined : this.values[literal] > 0;
  }

  private assumeUnits(units: readonly number[]): boolean {
    const { store, tag } = this.trail;
    for (let i = 0; i < units.length; i++) {
      const clause = units[i];
      if (store.arena[clause + TAG] >= tag && !this.assume(store.arena[clause + LITERALS], clause)) return false;
    }
    return true;
  }

  private assume(literal: number, reason: number): boolean {
    const { trail, values } = this;
    if (values[literal] > 0) return true;
    let conflict = NO_CLAUSE;
    if (values[literal] === 0) {
      trail.assign(literal, reason);
      conflict = trail.propagate();
      if (conflict === NO_CLAUSE) return true;
    } else if (reason === NO_CLAUSE) this.blamed[literal] = this.queries;
    this.analysis.blame(conflict, literal, this.blamed, this.queries);
    return false;
  }

  private search(lastConflict: number): boolean | undefined {
    const { trail, order, values, phases } = this;
    let interval = FIRST_RESTART;
    let restart = this.conflicts + interval;
    order.rewind();
    for (;;) {
      const conflict = trail.propagate();
      if (conflict === NO_CLAUSE) {
        const variable = order.next(values);
        if (variable === 0) return true;
        trail.openLevel();
        trail.assign(2 * variable + phases[variable], NO_CLAUSE);
      } else if (trail.level === 1) {
        this.analysis.blame(conflict, 0, this.blamed, this.queries);
        return false;
      } else {
        if (++this.conflicts > lastConflict) return undefined;
        this.learn(conflict);
        if (this.conflicts >= restart) {
          trail.backtrack(1, phases);
          interval *= 1.1;
          restart = this.conflicts + interval;
        }
        order.rewind();
      }
    }
  }

  private learn(conflict: number): void {
    const { trail, analysis } = this;
    const now = this.conflicts & FOREVER;
    analysis.learn(conflict, now);
    const { learnt, size, tag } = analysis;
    this.order.bump(analysis.involved, analysis.count);
    trail.backtrack(size > 1 ? trail.levels[learnt[1] >> 1] : 1, this.phases);
    trail.assign(learnt[0], this.store(learnt, size, tag, now));
    if (tag & 1) this.learnt++;
  }

  /** Puts the negation of a cube in `scratch`, less what is always false, and returns its size; -1 if it is always true. */
  private negated(cube: ArrayLike<number>): number {
    let size = 0;
    for (let i = 0; i < cube.length; i++) {
      const value = this.value(cube[i]);
      if (value === false) return -1;
      if (value === undefined) this.scratch[size++] = cube[i] ^ 1;
    }
    return size;
  }

  private store(literals: ArrayLike<number>, size: number, tag: number, use: number): number {
    if (size === 0) return this.store([this.logic.literalOf(FALSE)], 1, tag, use);
    const clause = this.trail.store.add(literals, size, tag, use);
    if ((tag & 1) === 0) this.temporary.push(clause);
    else if (size === 1) this.units[tag === tagOf(0) ? 0 : 1].push(clause);
    return clause;
  }

  private remove(clause: number): void {
    this.garbage += LITERALS + this.trail.store.arena[clause + SIZE];
    this.trail.store.remove(clause);
  }

  private reset(): void {
    this.trail.backtrack(0, this.phases);
    while (this.temporary.length > 0) this.remove(this.temporary.pop() as number);
  }

  private shrinkCone(): void {
    this.reset();
    const { cone, inCone, values } = this;
    for (let i = this.pinned; i < this.coneSize; i++) {
      const literal = 2 * cone[i];
      inCone[cone[i]] = 0;
      if (values[literal] === 0) values[literal] = values[literal + 1] = 1;
    }
    this.coneSize = this.pinned;
  }

  private growCone(literals: ArrayLike<number>): void {
    const { cone } = this;
    const { starts, items } = this.logic.fanins;
    let next = this.coneSize;
    for (let i = 0; i < literals.length; i++) this.enter(literals[i] >> 1);
    for (; next < this.coneSize; next++) {
      for (let at = starts[cone[next]], end = starts[cone[next] + 1]; at < end; at++) this.enter(items[at]);
    }
  }

  private enter(variable: number): void {
    if (this.inCone[variable]) return;
    const { values } = this;
    this.inCone[variable] = 1;
    this.cone[this.coneSize++] = variable;
    if (values[2 * variable] === values[2 * variable + 1]) values[2 * variable] = values[2 * variable + 1] = 0;
  }

  /** Ends the focus. */
  private pin(literals: ArrayLike<number>): void {
    this.shrinkCone();
    this.growCone(literals);
    this.pinned = this.coneSize;
  }

  /** Fixes what has become true for good, drops the learnt clauses that were used longest ago, and packs the rest. */
  private tidy(): void {
    const { trail, values, inCone } = this;
    const isOpen = (variable: number): boolean => values[2 * variable] === values[2 * variable + 1];
    for (let variable = 1; variable < inCone.length; variable++)
      if (isOpen(variable)) values[2 * variable] = values[2 * variable + 1] = 0;
    trail.tag = FOREVER;
    this.contradictory ||= !this.assumeUnits(this.units[1]);
    const old = trail.store.clear();
    const cutoff = this.learnt > this.mostLearnt ? medianUse(old) : 0;
    if (cutoff > 0) this.mostLearnt += 100;
    this.units = [[], []];
    this.learnt = this.garbage = 0;
    for (let clause = 1; clause < old.length && !this.contradictory; clause += LITERALS + old[clause + SIZE]) {
      const use = old[clause + USE];
      if (old[clause + TAG] === DELETED || (use >= 0 && use < cutoff && old[clause + SIZE] > 2)) continue;
      const size = this.simplified(old, clause);
      const moved = size < 0 ? NO_CLAUSE : this.store(this.scratch, size, old[clause + TAG], use);
      if (use < GATE) this.lemmas[useOfHandle(use)] = moved;
      else if (use >= 0 && old[clause + SIZE] > 2) this.learnt++;
    }
    if (this.contradictory) this.lemmas.fill(NO_CLAUSE);
    for (let variable = 1; variable < inCone.length; variable++) {
      if (!inCone[variable] && isOpen(variable)) values[2 * variable] = values[2 * variable + 1] = 1;
    }
  }

  /** As `negated`, for the literals of a clause. */
  private simplified(arena: Int32Array, clause: number): number {
    let size = 0;
    for (let at = clause + LITERALS, end = at + arena[clause + SIZE]; at < end; at++) {
      if (this.values[arena[at]] > 0) return -1;
      if (this.values[arena[at]] === 0) this.scratch[size++] = arena[at];
    }
    return size;
  }
}

function medianUse(arena: Int32Array): number {
  const uses: number[] = [];
  for (let clause = 1; clause < arena.length; clause += LITERALS + arena[clause + SIZE]) {
    if (arena[clause + USE] >= 0 && arena[clause + TAG] !== DELETED) uses.push(arena[clause + USE]);
  }
  return Int32Array.from(uses).sort()[uses.length >> 1];
}
