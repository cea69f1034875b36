// The second policy of the executor: follow one path at a time, depth first, and drop it as soon as a branch or an
// assumption makes it infeasible (Mukherjee, Joshi, Griesmayer, Kroening and Melham, "Equivalence Checking of a
// Floating-point Unit Against a High-level C Model"). No value is ever a choice between paths, so constants stay
// constants and fold the hardware away. The price is that the paths may be very many.
//
// A pass ends after so many questions, and the paths that wait are taken up in the next. So a shallow bug is found
// even if the paths never run out.
import type { Program } from '../model/program.ts';
import { termCount } from '../term/term.ts';
import { ForkingFrontier } from './frontier.ts';
import { ALWAYS, type Guard } from './guard.ts';
import { Oracle } from './oracle.ts';
import type { State } from './state.ts';
import { Unwinder, type Unwinding } from './unwind.ts';

/**
 * `full` keeps one solver for all paths. It assumes the literal of a path's condition, and fixes that to false once the
 * path is infeasible. `partial` asserts each stretch of a path for good, and starts a new solver for another path.
 */
export type Incremental = 'full' | 'partial';

const FIRST_QUESTIONS = 64;
const BRANCH_CONFLICTS = 5000;

export class Forker extends Unwinder {
  private readonly incremental: Incremental;
  private readonly paths: Oracle;
  private readonly report: Unwinding['progress'];
  /** The guards that the solver has not ruled out. */
  private readonly feasible = new WeakSet<Guard>([ALWAYS]);
  /** In partial mode, the path that the solver has taken for good. */
  private committed = ALWAYS;
  private parked: State[] = [];
  private questions = { allowed: FIRST_QUESTIONS, asked: 0 };
  private pruned = 0;

  constructor(program: Program, options: Unwinding, incremental: Incremental) {
    super(program, options);
    const { machine } = this;
    this.incremental = incremental;
    this.paths = incremental === 'full' ? this.oracle : new Oracle(options.makeSolver, machine.memory.addresses);
    this.report = options.progress;
    const start = machine.frontier.next() as State;
    machine.frontier = new ForkingFrontier();
    machine.frontier.add(start);
  }

  override pass(): boolean {
    const { machine, parked } = this;
    if (parked.length > 0) {
      this.raiseLimits(parked);
      this.questions = { allowed: Math.ceil(1.3 * this.questions.allowed), asked: 0 };
      machine.ledger.endings = machine.ledger.endings.filter(({ kind }) => kind !== 'postponed');
      // The state that was parked first has had its turn, so it now comes last.
      for (const state of parked.splice(0)) machine.frontier.add(state);
    }
    machine.run();
    return parked.length === 0;
  }

  override statistics(): string {
    const ends = this.machine.ledger.endings.filter(({ kind }) => kind === 'finished' || kind === 'bound');
    const waiting = this.parked.length > 0 ? ` ${this.parked.length} were left open.` : '';
    return `Forking explored ${ends.length} path${ends.length === 1 ? '' : 's'} and pruned ${this.pruned}.${waiting}`;
  }

  override dispose(): void {
    super.dispose();
    this.paths.reset();
  }

  intercepts(state: State): boolean {
    const { guard } = state;
    if (this.feasible.has(guard)) return false;
    if (this.questions.asked++ >= this.questions.allowed) return !this.postpone(state);
    this.report?.({ phase: `forking, ${this.pruned} paths pruned`, cycle: state.hardware?.cycle, size: termCount() });
    if (this.incremental === 'partial') this.follow(guard);
    if (this.paths.any([guard.term], { conflicts: BRANCH_CONFLICTS }) === 'unsat') {
      this.pruned++;
      return true;
    }
    this.feasible.add(guard);
    return false;
  }

  /** Each state is asked about before its next node anyway. */
  override calls(): boolean {
    return true;
  }

  protected override isFeasible(): boolean {
    return true;
  }

  protected override postpone(state: State): false {
    this.parked.push(state);
    return this.machine.end(state, { kind: 'postponed' });
  }

  /** Commits the solver to the part of this path that is known to be feasible. */
  private follow(guard: Guard): void {
    let known = guard;
    while (known.parent && !this.feasible.has(known)) known = known.parent;
    let shared = known;
    while (shared.parent && shared.depth > this.committed.depth) shared = shared.parent;
    if (shared !== this.committed) this.paths.reset();
    if (known !== this.committed) this.paths.commit(known.term);
    this.committed = known;
  }
}
