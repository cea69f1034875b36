// The policy of bounded model checking (Clarke, Kroening and Lerda, "A Tool for Checking ANSI-C Programs"), with no
// bound to choose: a loop is unwound for as long as the solver finds another round feasible.
//
// A loop may never end, so the work is done in passes. When a loop has used up the patience of a pass, the machine is
// saved and the state is postponed. The others run on to the end, which shows the bugs that lie at shallow depth. The
// next pass resumes from the saved machine with more patience, so the last pass merges all paths as if it were the only one.
import type { Deadline } from '../base/deadline.ts';
import type { Location } from '../base/location.ts';
import type { Program } from '../model/program.ts';
import type { Solver } from '../solver/solver.ts';
import * as t from '../term/build.ts';
import { type Term, termCount } from '../term/term.ts';
import type { Loop } from './code/graph.ts';
import { decide } from './facts.ts';
import { ALWAYS, narrow } from './guard.ts';
import { bookmark } from './ledger.ts';
import { Machine, type Policy } from './machine.ts';
import { Oracle } from './oracle.ts';
import { COUNT_BITS, cycleOf, fork, type Rounds, type State } from './state.ts';
import { plus, toTerm } from './word.ts';

export interface Unwinding {
  makeSolver(): Solver;
  deadline: Deadline;
  bound?: number;
  /** As CBMC counts: a path is cut when it comes to a loop's back edge for this time, or recurses once more than this. */
  unwind?: number;
  unwindSet?: ReadonlyMap<string, number>;
  /** Only runs on which this holds of the shared registers' first values are followed. */
  assume?: Term;
  wants?(property: number): boolean;
  progress?(progress: { phase: string; cycle?: number; size: number }): void;
}

/** What a round costs of the patience: when only the solver can end the loop, when a counter may, and when it builds no term. */
const COST = { open: 1, counted: 1 / 64, concrete: 1 / 32768 };

const FIRST_PASS = { patience: 1, terms: 30_000, cycles: 32, conflicts: 1000 };

/** After a round that builds so many terms, it is cheaper to ask the solver than to run one round too many. */
const DEAR_ROUND = 200;
const CHEAP_ROUND = 30;

const CALL_CONFLICTS = 200;

/** A loop, or a procedure that calls itself. */
export interface Repetition {
  name: string;
  location?: Location;
}

interface Saved {
  states: State[];
  restoreLedger(): void;
  /** The size of the solver's formula. */
  gates: number;
}

export class Unwinder implements Policy {
  readonly machine: Machine;
  readonly oracle: Oracle;
  private readonly options: Unwinding;
  protected readonly limits = { ...FIRST_PASS };
  /** The round in which to ask the solver next. All before it have been feasible on some entry. */
  private readonly nextQuestion = new Map<Repetition, number>();
  private saved?: Saved;
  protected termsBefore = termCount();
  private roundsRun = 0;
  private readonly callsAsked = { last: ALWAYS, inVain: 0, toSkip: 0 };

  constructor(program: Program, options: Unwinding) {
    const { deadline, bound, wants = () => true } = options;
    this.options = options;
    this.machine = new Machine(program, this, { deadline, bound, wants });
    this.oracle = new Oracle(options.makeSolver, this.machine.memory.addresses);
    const start = this.machine.initialState();
    start.guard = narrow(start.guard, options.assume ?? t.TRUE);
    this.machine.frontier.add(start);
  }

  /** Fills the machine's ledger. Returns whether that is complete, which it is unless a state was postponed. */
  pass(): boolean {
    if (this.saved) this.resume(this.saved);
    this.machine.run();
    return !this.saved;
  }

  /** What the verdict should say of the work so far. */
  statistics(): string | undefined {
    return undefined;
  }

  dispose(): void {
    this.oracle.reset();
  }

  /** How hard a query may be in this pass. */
  conflicts(): number {
    return this.limits.conflicts;
  }

  repeats(state: State, loop: Loop, counted: boolean): boolean {
    const { rounds, code } = state.frame;
    const last = rounds[loop.index];
    const next = this.nextRound(state, last, counted);
    rounds[loop.index] = next;
    const cap = this.options.unwindSet?.get(loop.name) ?? this.options.unwind;
    // The user cannot see the loops of the runtime, so one that runs on constants is not theirs to count.
    if (cap !== undefined && !(code.procedure.hidden && counted)) {
      next.taken = plus(last.taken, 1n, COUNT_BITS);
      const within = decide(t.ult(toTerm(next.taken, COUNT_BITS), t.constant(COUNT_BITS, cap)));
      this.machine.end(state, { kind: 'cut', loop: loop.name, location: loop.location }, t.not(within));
      state.guard = narrow(state.guard, within);
    }
    return this.goesOn(state, loop, last, next, !counted && next.terms - last.terms > DEAR_ROUND);
  }

  recurses(state: State): boolean {
    const { procedure } = state.frame.code;
    const last = state.frame.recursion as Rounds;
    const next = this.nextRound(state, last, false);
    state.frame.recursion = next;
    if (next.count > (this.options.unwindSet?.get(procedure.name) ?? this.options.unwind ?? Infinity)) {
      return this.machine.end(state, { kind: 'cut', loop: procedure.name, location: procedure.location });
    }
    // A recursion may branch, so that one round too many doubles the work.
    return this.goesOn(state, procedure, last, next, true);
  }

  /** A branch that no run takes can call half the program. While asking about that prunes nothing, it asks less and less. */
  calls(state: State): boolean {
    const asked = this.callsAsked;
    if (state.guard === asked.last || state.guard === ALWAYS || !state.frame.code.isLarge || asked.toSkip-- > 0)
      return true;
    const feasible = this.oracle.any([state.guard.term], { conflicts: CALL_CONFLICTS }) !== 'unsat';
    if (feasible) asked.last = state.guard;
    asked.inVain = feasible ? asked.inVain + 1 : 0;
    asked.toSkip = Math.floor(1.3 ** asked.inVain) - 1;
    return feasible;
  }

  ticks(state: State): boolean {
    if (cycleOf(state) < this.limits.cycles) return true;
    return this.postpone(state);
  }

  private nextRound(state: State, last: Rounds, counted: boolean): Rounds {
    const [terms, cycle] = [termCount(), cycleOf(state)];
    const open = state.guard !== last.guard && !counted;
    const cost = open ? COST.open : (terms === last.terms ? COST.concrete : COST.counted) / this.limits.patience;
    // The clock has a limit of its own.
    const spent = cycle > last.cycle ? 0 : last.cost + cost;
    return { count: last.count + 1, taken: last.taken, cost: spent, guard: state.guard, terms, cycle };
  }

  private goesOn(state: State, repetition: Repetition, last: Rounds, next: Rounds, alwaysAsk: boolean): boolean {
    if (state.guard.term === t.FALSE) return false;
    const narrowed = state.guard !== last.guard;
    if (narrowed || ++this.roundsRun % 1024 === 0) {
      const phase = `unwinding ${repetition.name}, round ${next.count}`;
      this.options.progress?.({ phase, cycle: state.hardware?.cycle, size: termCount() });
    }
    const overgrown = narrowed && termCount() - this.termsBefore > this.limits.terms;
    if (next.cost > this.limits.patience || overgrown) {
      return this.postpone(state, { name: repetition.name, location: repetition.location, rounds: next.count });
    }
    const due = next.count >= (this.nextQuestion.get(repetition) ?? 2);
    if (!narrowed || !(due || alwaysAsk || isPowerOfFour(next.count * 2))) return true;
    if (!this.isFeasible(state, 1)) return false;
    // Cheap rounds may overshoot further.
    const slack = next.terms - last.terms < CHEAP_ROUND && next.count > 32 ? 2 * next.count : next.count >> 2;
    if (due) this.nextQuestion.set(repetition, next.count + 1 + slack);
    return true;
  }

  protected isFeasible(state: State, effort: number): boolean {
    return this.oracle.any([state.guard.term], { conflicts: effort * this.limits.conflicts }) !== 'unsat';
  }

  protected postpone(state: State, loop?: Repetition & { rounds: number }): false {
    const { frontier, ledger } = this.machine;
    // Once another pass is certain, that pass can ask.
    if (!this.saved && !this.isFeasible(state, 10)) return false;
    this.saved ??= {
      states: [state, ...frontier.states()].map(fork),
      restoreLedger: bookmark(ledger),
      gates: this.oracle.size(),
    };
    return this.machine.end(state, { kind: 'postponed', loop });
  }

  private resume({ states, restoreLedger, gates }: Saved): void {
    restoreLedger();
    this.raiseLimits(states);
    // What the other states have added since is of no use to the next pass.
    if (states.length > 1 && !states[0].hardware && this.oracle.size() > 1.5 * gates) this.oracle.reset();
    this.saved = undefined;
    for (const state of states) this.machine.frontier.add(state);
  }

  /** For the next pass, which starts from these states. */
  protected raiseLimits(states: readonly State[]): void {
    const { limits } = this;
    if (states.some((state) => cycleOf(state) >= limits.cycles)) limits.cycles *= 2;
    else {
      limits.patience = Math.ceil(1.4 * limits.patience);
      limits.terms *= 2;
    }
    limits.conflicts = Math.ceil(limits.conflicts * 1.6);
    this.termsBefore = termCount();
  }
}

const isPowerOfFour = (n: number): boolean => (n & (n - 1)) === 0 && (n & 0x55555555) !== 0;
