// HyperSAT's search. It learns clauses, but walks a plain decision tree: after a conflict it flips the latest decision
// that took part, and confines the second branch to the B-cube of the first (see cubes.ts).
//
// Invariant: when a branch is left, each point of it that meets the obligations above it lies in a certificate, a cube
// without models, and each first branch on the path has been told of every certificate that names its literal.
import type { Deadline } from '../../base/deadline.ts';
import type { Answer } from '../solver.ts';
import { addCube, type Cube, forcedLiteral, isEverything, mayPrune } from './cubes.ts';
import { Learner } from './learn.ts';
import { Order } from './order.ts';
import { Restarts } from './restart.ts';
import { type Clause, clauseOf, Trail } from './trail.ts';

export interface SearchOptions {
  /** `bcube` if absent. */
  pruning?: 'bcube' | 'supercube' | 'none';
  restarts?: boolean;
}

const ROOM = { bcube: 8, supercube: 1, none: 0 };
const STEPS_BETWEEN_POLLS = 256;

interface Branch {
  literal: number;
  /** A `forced` literal is one whose negation lies outside an obligation. Only a `first` branch has a second. */
  kind: 'first' | 'second' | 'forced' | 'assumed';
  /** Of a first branch: its B-cube so far. */
  cubes: Cube[];
  /** Where the search must still look: in some cube of each of these. */
  obligations: readonly (readonly Cube[])[];
  /** Learned clauses that were unit here. They may be so further up too, where no watch would notice. */
  pending: Clause[];
}

export class Search {
  readonly trail = new Trail();
  /** After `unsat`: the assumptions that some certificate names. */
  readonly failed = new Set<number>();
  conflicts = 0;
  /** How many branches an obligation has cut off. */
  pruned = 0;
  readonly order = new Order();
  private readonly learner = new Learner(this.trail, this.order);
  private readonly room: number;
  private readonly restarts?: Restarts;
  private readonly path: Branch[] = [];
  private pending: Clause[] = [];
  private isRefuted = false;

  constructor({ pruning = 'bcube', restarts }: SearchOptions) {
    this.room = ROOM[pruning];
    this.restarts = restarts ? new Restarts() : undefined;
  }

  grow(variables: number): void {
    this.trail.grow(variables);
    this.order.grow(variables);
  }

  add(given: readonly number[]): void {
    this.returnToRoot();
    const { values } = this.trail;
    const distinct = new Set(given);
    if (given.some((literal) => values[literal] > 0 || distinct.has(literal ^ 1))) return;
    const literals = [...distinct].filter((literal) => values[literal] === 0);
    for (const literal of literals) this.order.bump(literal);
    if (literals.length > 1) this.trail.watch(clauseOf(literals));
    else if (literals.length === 1) this.trail.assign(literals[0]);
    else this.isRefuted = true;
  }

  /** Precondition: two or more distinct variables, none of them assigned. */
  addEquivalence(literals: number[]): void {
    for (const literal of literals) for (const sign of [0, 1]) this.order.bump(literal ^ sign);
    this.trail.watch(clauseOf(literals, true));
  }

  solve(assumptions: readonly number[], conflicts: number, deadline: Deadline): Answer {
    this.returnToRoot();
    this.failed.clear();
    const limit = this.conflicts + conflicts;
    for (let steps = 1; !this.isRefuted; steps++) {
      if (this.conflicts > limit || (steps % STEPS_BETWEEN_POLLS === 0 && deadline.expired())) return 'unknown';
      const conflict = this.assertPending() ?? this.trail.propagate();
      const answer = conflict ? this.resolve(conflict) : this.descend(assumptions);
      if (answer) return answer;
    }
    return 'unsat';
  }

  private resolve(conflict: Clause): Answer | undefined {
    this.conflicts++;
    const decisions = this.learner.decisionsBehind(conflict.literals);
    this.isRefuted = decisions.length === 0;
    if (this.isRefuted) return 'unsat';
    this.certify(decisions, []);
    this.pending.push(this.learner.learn(conflict));
    // This one certificate covers all that lies below its last decision.
    const level = this.trail.levels[decisions[decisions.length - 1] >> 1];
    while (this.path.length > level) this.leave();
    const answer = this.flip();
    if (!answer && this.restarts?.isDue(() => this.flips())) this.returnToRoot();
    return answer;
  }

  private descend(assumptions: readonly number[]): Answer | undefined {
    const { values } = this.trail;
    const top = this.path.at(-1);
    if (!top || top.kind === 'assumed') {
      const from = top ? assumptions.indexOf(top.literal) : 0;
      const assumed = assumptions.find((literal, i) => i >= from && values[literal] <= 0);
      if (assumed !== undefined) return this.assume(assumed);
    } else if (top.obligations.length > 0) {
      top.obligations = this.narrow(top.obligations);
      if (top.obligations.some((cubes) => cubes.length === 0)) {
        this.pruned++;
        return this.flip();
      }
      for (const cubes of top.obligations) {
        const forced = forcedLiteral(cubes, values);
        if (forced === undefined) continue;
        this.pruned++;
        return this.enter(forced, 'forced');
      }
    }
    const literal = this.order.next(values);
    return literal === undefined ? 'sat' : this.enter(literal, 'first');
  }

  private assume(literal: number): Answer | undefined {
    if (this.trail.values[literal] === 0) return this.enter(literal, 'assumed');
    this.certify(this.learner.decisionsBehind([literal]), []);
    this.failed.add(literal);
    return 'unsat';
  }

  /** The obligations that are not yet met, without the cubes that have become false. */
  private narrow(obligations: Branch['obligations']): Branch['obligations'] {
    const { values, reasons } = this.trail;
    const isAlive = (cube: Cube): boolean => {
      const literal = cube.find((each) => values[each] < 0);
      if (literal === undefined) return true;
      // Against a decision the cube lies in another branch. Against an implication it lies here, and has no model.
      if (reasons[literal >> 1] || this.trail.levels[literal >> 1] === 0)
        this.certify(this.learner.decisionsBehind([literal]), [literal]);
      return false;
    };
    const isMet = (cubes: readonly Cube[]): boolean => cubes.some((cube) => cube.every((each) => values[each] > 0));
    return obligations.filter((cubes) => !isMet(cubes)).map((cubes) => cubes.filter(isAlive));
  }

  /** No model has these decisions, which rise by level, together with the `others`. */
  private certify(decisions: readonly number[], others: Cube): void {
    const certificate = decisions.concat(others);
    for (const [i, literal] of decisions.entries()) {
      const { kind, cubes } = this.path[this.trail.levels[literal >> 1] - 1];
      if (kind === 'assumed') this.failed.add(literal);
      if (kind !== 'first' || isEverything(cubes)) continue;
      addCube(cubes, this.room > 0 ? certificate.slice(i + 1) : [], this.room);
    }
  }

  /** The last branch is done with. Goes on to the next second branch that may hold a model. */
  private flip(): Answer | undefined {
    while (this.path.length > 0) {
      const { kind, literal, cubes } = this.leave();
      if (kind !== 'first') continue;
      const above = this.path.at(-1)?.obligations ?? [];
      if (isEverything(cubes) || !mayPrune(above, literal ^ 1)) return this.enter(literal ^ 1, 'second');
      if (cubes.length > 0) return this.enter(literal ^ 1, 'second', [...above, cubes]);
    }
    this.isRefuted = this.failed.size === 0;
    return 'unsat';
  }

  private enter(literal: number, kind: Branch['kind'], obligations = this.path.at(-1)?.obligations ?? []): undefined {
    this.path.push({ literal, kind, cubes: [], obligations, pending: [] });
    this.trail.decide(literal);
  }

  private leave(): Branch {
    const branch = this.path.pop() as Branch;
    for (const clause of branch.pending) this.pending.push(clause);
    this.trail.undo((variable) => this.order.insert(variable));
    return branch;
  }

  private returnToRoot(): void {
    while (this.path.length > 0) this.leave();
  }

  private flips(): boolean[] {
    return this.path.flatMap(({ kind }) => (kind === 'first' || kind === 'second' ? [kind === 'second'] : []));
  }

  /** Assigns what the pending clauses imply, and returns one that is false, if any. */
  private assertPending(): Clause | undefined {
    const { values } = this.trail;
    for (let clause = this.pending.pop(); clause; clause = this.pending.pop()) {
      const open = clause.literals.filter((literal) => values[literal] >= 0);
      if (open.length > 1 || clause.dropped) continue;
      this.path.at(-1)?.pending.push(clause);
      if (open.length === 0) return clause;
      if (values[open[0]] === 0) this.trail.assign(open[0], clause);
    }
    return undefined;
  }
}
