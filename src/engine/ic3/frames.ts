// The frames of IC3. Frame `i` holds every state that a run reaches within `i` steps; it is what the lemmas of level
// `i` and above leave. Frame 0 is the initial states.
import { ConeSolver } from '../bits/sat/solver.ts';
import { Lifter, type Step } from './lift.ts';
import { type Cube, hasInitialState, type Machine } from './machine.ts';

/** That no state of the cube is in the frames up to `level`. */
export interface Lemma {
  cube: Cube;
  /** 0 once a stronger lemma has replaced it. */
  level: number;
  /** A bit for each literal, so that most tests for a subset end at once. */
  signature: number;
  handle: number;
  /** A state of its frame that steps into the cube, and how many lemmas there had been when that was last so. */
  obstacle?: { ones: number[]; since: number };
}

/** Thrown when a turn is over. The frames are whole between any two queries, so the search can start again from them. */
export class Paused extends Error {}

const ACTIVITY_DECAY = 0.99;
const CONFLICTS_BETWEEN_POLLS = 2000;

function signatureOf(cube: Cube): number {
  let signature = 0;
  for (const literal of cube) signature |= 1 << (Math.imul(literal, 0x9e3779b1) >>> 27);
  return signature;
}

export class Frames {
  readonly machine: Machine;
  readonly solver: ConeSolver;
  /** The lemmas, by level. The last level is the frontier. */
  readonly levels: Lemma[][] = [[]];
  /** By variable: how often and how lately its latch was in a lemma. */
  readonly activity: Float64Array;
  /** The lowest level that has gained a lemma since the lemmas were last pushed. */
  changed = 1;
  /** A query that is still running at this time throws `Paused`. */
  interruptAt = Infinity;
  /** Every lemma so far, oldest first. */
  private readonly history: Lemma[] = [];
  private readonly lifter: Lifter;
  private readonly marks: Int32Array;
  private stamp = 0;
  private targets: number[] = [];
  private bump = 1;

  constructor(machine: Machine) {
    const { logic, notInitial } = machine;
    this.machine = machine;
    this.solver = new ConeSolver(logic, machine.constraints);
    this.lifter = new Lifter(machine);
    this.activity = new Float64Array(logic.variables);
    this.marks = new Int32Array(2 * logic.variables);
    for (const [literal, isFalse] of notInitial.entries()) if (isFalse) this.solver.addLemma([literal], 0);
  }

  get frontier(): number {
    return this.levels.length - 1;
  }

  /** Whether some state of the frame makes this literal true. */
  reaches(level: number, literal: number): boolean {
    this.targets = [literal];
    this.solver.focus(this.targets);
    return this.solve(level);
  }

  /**
   * Whether no state of frame `level - 1` outside the cube steps into it. If so, returns the part of the cube that the
   * proof needed, which tends to be its last literals. Precondition: the cube has no initial state.
   */
  blocked(level: number, cube: Cube): Cube | undefined {
    const { solver } = this;
    const { next, notInitial } = this.machine;
    const targets: number[] = [];
    for (let i = cube.length - 1; i >= 0; i--) targets.push(next[cube[i]]);
    this.targets = targets;
    solver.focus(targets, cube);
    if (this.solve(level - 1, cube)) return undefined;
    const core = cube.filter((literal) => solver.isBlamed(next[literal]));
    if (!hasInitialState(this.machine, core)) return core;
    const apart = cube.findLast((literal) => notInitial[literal]);
    return cube.filter((literal) => literal === apart || solver.isBlamed(next[literal]));
  }

  /** After `reaches` has said yes or `blocked` has said no: the states that show it. */
  predecessor(): Step {
    return this.lifter.lift(this.solver.values, this.targets, this.activity);
  }

  /** The highest level, from `level` up, at which a lemma rules out the whole cube. 0 if there is none. */
  coveredAt(level: number, cube: Cube): number {
    const outside = ~this.mark(cube);
    for (let above = this.frontier; above >= level; above--) {
      for (const lemma of this.levels[above])
        if ((lemma.signature & outside) === 0 && this.isMarked(lemma)) return above;
    }
    return 0;
  }

  /** A lemma of exactly this level that rules out the whole cube. */
  lemmaCovering(level: number, cube: Cube): Lemma | undefined {
    const outside = ~this.mark(cube);
    return this.levels[level].find((lemma) => (lemma.signature & outside) === 0 && this.isMarked(lemma));
  }

  /** Adds a lemma, and removes those that it makes redundant. */
  add(level: number, cube: Cube): void {
    const signature = this.mark(cube);
    let lowest = 1;
    for (let below = level; below > 0; below--) {
      const lemmas = this.levels[below];
      for (let i = lemmas.length - 1; i >= 0; i--) {
        const lemma = lemmas[i];
        if ((signature & ~lemma.signature) !== 0 || this.countMarked(lemma.cube) < cube.length) continue;
        if (lemma.cube.length === cube.length) lowest = Math.max(lowest, below + 1);
        this.solver.removeLemma(lemma.handle);
        lemma.level = 0;
        lemma.obstacle = undefined;
        lemmas[i] = lemmas[lemmas.length - 1];
        lemmas.pop();
      }
    }
    const lemma = { cube, level, signature, handle: this.solver.addLemma(cube, level) };
    this.levels[level].push(lemma);
    this.history.push(lemma);
    this.changed = Math.min(this.changed, lowest);
  }

  /** Raises a lemma by one level if it holds there. Most do not, for the same reason as the last time. */
  push(lemma: Lemma): void {
    if (this.isObstructed(lemma)) return;
    const core = this.blocked(lemma.level + 1, this.byActivity(lemma.cube));
    if (core) this.add(lemma.level + 1, core);
    else {
      const ones = this.machine.latches.filter((variable) => this.solver.value(2 * variable));
      lemma.obstacle = { ones, since: this.history.length };
    }
  }

  /** Counts the latches of a new lemma as more likely to matter. */
  reward(cube: Cube): void {
    const { activity } = this;
    this.bump /= ACTIVITY_DECAY;
    if (this.bump > 4) {
      for (let variable = 0; variable < activity.length; variable++) activity[variable] /= this.bump;
      this.bump = 1;
    }
    for (const literal of cube) activity[literal >> 1] += this.bump;
  }

  /** The least active literals first. */
  byActivity(cube: Cube): number[] {
    const { activity } = this;
    return [...cube].sort((a, b) => activity[a >> 1] - activity[b >> 1]);
  }

  private isObstructed({ obstacle, level }: Lemma): boolean {
    if (!obstacle) return false;
    const { history, marks } = this;
    const stamp = ++this.stamp;
    for (const variable of obstacle.ones) marks[2 * variable] = stamp;
    const isTrue = (literal: number): boolean => (marks[literal & ~1] === stamp) === ((literal & 1) === 0);
    for (; obstacle.since < history.length; obstacle.since++) {
      const later = history[obstacle.since];
      if (later.level >= level && later.cube.every(isTrue)) return false;
    }
    return true;
  }

  private solve(level: number, excluded?: Cube): boolean {
    for (let conflicts = CONFLICTS_BETWEEN_POLLS; ; conflicts *= 1.2) {
      const answer = this.solver.solve(level, this.targets, excluded, conflicts);
      if (answer !== undefined) return answer;
      if (Date.now() >= this.interruptAt) throw new Paused();
    }
  }

  /** Returns the cube's signature. */
  private mark(cube: Cube): number {
    this.stamp++;
    for (const literal of cube) this.marks[literal] = this.stamp;
    return signatureOf(cube);
  }

  private isMarked({ cube }: Lemma): boolean {
    for (const literal of cube) if (this.marks[literal] !== this.stamp) return false;
    return true;
  }

  private countMarked(cube: Cube): number {
    let count = 0;
    for (const literal of cube) if (this.marks[literal] === this.stamp) count++;
    return count;
  }
}
