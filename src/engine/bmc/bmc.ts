// Bounded model checking: ask, cycle by cycle, whether a goal can be reached in that cycle. One solver serves all the
// cycles, so what it learns in one speeds up the next, and the first run that it finds is a shortest one. After Biere,
// Cimatti, Clarke and Zhu, "Symbolic Model Checking without BDDs".
//
// The dearest queries are those just short of a failure, and a failure is easier to find with some cycles to spare. So
// once a cycle is slow, and the user has not asked for a depth, one query covers several.
import { Unroller } from '../../model/system/unroll.ts';
import type { Answer } from '../../solver/solver.ts';
import * as t from '../../term/build.ts';
import { type Term, termCount } from '../../term/term.ts';
import type { Engine } from '../engine.ts';
import { Agenda } from '../sequential/agenda.ts';
import { loadProver, type MakeProver, type Prover } from '../sequential/prover.ts';
import { type Search, type Turn, takeTurns } from '../sequential/turns.ts';

/** How long the goals may hold each other up in one cycle before each is tried alone. */
const FIRST_PATIENCE = 500;
/** Each search has a solver of its own. */
const MOST_SEARCHES = 16;
const REPORT_MILLISECONDS = 100;
const SLOW_CYCLE = 1500;
/** The part of the depth so far that one query then covers. */
const LEAP = 1 / 3;

/** Without a bound, the unrolling stops at this size and leaves the memory to the engines that can prove. */
const MOST_TERMS = 4_000_000;
const MOST_GATES = 20_000_000;
const MOST_CYCLES = 100_000;

interface Shared {
  agenda: Agenda;
  unroller: Unroller;
  makeProver: MakeProver;
  searches: number;
}

export const bmc: Engine = async (problem, context) => {
  const agenda = new Agenda(problem, context);
  await takeTurns(agenda, unrollings(agenda, await loadProver(context)));
};

export function unrollings(agenda: Agenda, makeProver: MakeProver): Search[] {
  const shared = { agenda, unroller: new Unroller(agenda.system), makeProver, searches: 0 };
  return agenda.groups().map((goals) => new Unrolling(shared, goals, 0));
}

/** Some goals that go through the cycles together. None is reached before `cycle`. */
class Unrolling implements Search {
  private readonly shared: Shared;
  private open: number[];
  private cycle: number;
  /** The last cycle of the current query. */
  private last = 0;
  private patience = FIRST_PATIENCE;
  private reported = 0;

  constructor(shared: Shared, goals: number[], cycle: number) {
    this.shared = shared;
    this.open = goals;
    this.cycle = cycle;
  }

  goals(): number[] {
    this.open = this.open.filter(this.shared.agenda.isOpen);
    return this.open;
  }

  async *run(turn: Turn): AsyncGenerator<void, void> {
    const { agenda, unroller, makeProver } = this.shared;
    const prover = makeProver();
    const firstTerm = termCount();
    this.shared.searches++;
    try {
      let asserted = 0;
      for (; this.cycle <= agenda.bound && this.goals().length > 0; this.cycle = this.last + 1) {
        const large = termCount() - firstTerm > MOST_TERMS || prover.size() > MOST_GATES || this.cycle > MOST_CYCLES;
        if (large && agenda.bound === Infinity) break;
        agenda.context.progress({ phase: 'bmc', cycle: this.cycle, size: prover.size() });
        while (asserted <= this.cycle) prover.assert(unroller.allowed(asserted++));
        const leaps = agenda.bound === Infinity && prover.longest > SLOW_CYCLE;
        this.last = this.cycle + (leaps ? Math.floor(LEAP * this.cycle) : 0);
        for (const steps = this.clear(prover, turn); !(await steps.next()).done; yield) this.report(false);
        this.report(false, this.last);
      }
    } finally {
      this.report(true);
      this.shared.searches--;
      prover.dispose();
    }
  }

  /** Decides the current cycles for every goal that stays in this search. */
  private async *clear(prover: Prover, turn: Turn): AsyncGenerator<void, void> {
    while (this.goals().length > 0) {
      const alone = this.open.length === 1 || this.shared.searches >= MOST_SEARCHES;
      const answer = yield* this.decide(this.open, prover, turn, alone ? Infinity : this.patience);
      if (answer === 'unsat') return;
      if (answer === 'sat') continue;
      const hard: number[] = [];
      for (const goal of this.open) {
        if ((yield* this.decide([goal], prover, turn, this.patience)) === 'unknown') hard.push(goal);
      }
      this.patience *= 2;
      if (hard.length === 0) return;
      const easy = this.goals().filter((goal) => !hard.includes(goal));
      if (easy.length > 0) turn.spawn(new Unrolling(this.shared, easy, this.last + 1));
      this.open = hard;
    }
  }

  private async *decide(goals: number[], prover: Prover, turn: Turn, patience: number): AsyncGenerator<void, Answer> {
    const { agenda, unroller } = this.shared;
    const failures = goals.filter(agenda.isOpen).map((goal) => agenda.bad(goal));
    const failsIn = (cycle: number): Term => t.any(failures.map((failure) => unroller.at(failure, cycle)));
    let bad = failsIn(this.last);
    for (let cycle = this.last; cycle > this.cycle; cycle--)
      bad = t.or(failsIn(cycle - 1), t.and(unroller.allowed(cycle), bad));
    const answer = yield* prover.check([bad], turn, patience);
    if (answer === 'sat') agenda.refute(goals, unroller.witness(this.last, prover.value));
    if (answer === 'unsat') prover.learn(t.not(bad));
    return answer;
  }

  /** Thousands of cycles may pass in a second, so the depth goes out only now and then. */
  private report(now: boolean, depth: number = this.cycle - 1): void {
    if (!now && Date.now() - this.reported < REPORT_MILLISECONDS) return;
    this.reported = Date.now();
    for (const goal of this.open) this.shared.agenda.holds(goal, depth);
  }
}
