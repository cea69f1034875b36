// IC3 as an engine: which goals share a search, and when the abstraction of memories is refined.
import { sliceSystem } from '../../model/system/slice.ts';
import type { Engine } from '../engine.ts';
import { Agenda } from '../sequential/agenda.ts';
import { abstractMemories, withMemories } from '../sequential/memory.ts';
import { loadProver } from '../sequential/prover.ts';
import { reduce } from '../sequential/reduce.ts';
import { Refinement } from '../sequential/refine.ts';
import { type Search, type Turn, takeTurns } from '../sequential/turns.ts';
import { countRounds } from './rounds.ts';
import type { Strategy } from './search.ts';
import { Session, type Shared } from './session.ts';

/** Goals often need the same lemmas, so they start out in one search. After this long each half also gets its own. */
const SPLIT_MILLISECONDS = 1500;
const MOST_SEARCHES = 64;

const MEMORY_ADVICE = 'a proof needs more of a large memory than can be tracked; try a smaller one, or --bound';

export function ic3With(strategy: Strategy): Engine {
  return async (problem, context) => {
    const agenda = new Agenda(problem, context);
    const shared = { agenda, makeProver: await loadProver(context), reduced: reduce(agenda), strategy, searches: 0 };
    await takeTurns(
      agenda,
      agenda.groups().map((goals) => new Attempt(shared, goals)),
    );
  };
}

class Attempt implements Search {
  private readonly shared: Shared;
  private readonly all: number[];
  /** The goals of the searches that it has split off. */
  private halves: number[][] = [];
  private split = false;

  constructor(shared: Shared, goals: number[]) {
    this.shared = shared;
    this.all = goals;
  }

  /** Once one half is settled, the other half's own search does the same work on a smaller cone. */
  goals(): number[] {
    const { isOpen } = this.shared.agenda;
    return this.halves.every((half) => half.some(isOpen)) ? this.all.filter(isOpen) : [];
  }

  async *run(turn: Turn): AsyncGenerator<void, void> {
    const { agenda, reduced } = this.shared;
    this.shared.searches++;
    try {
      const refinement = new Refinement(sliceSystem(reduced.system, this.all));
      while (yield* this.search(refinement, turn)) yield;
    } finally {
      this.shared.searches--;
    }
    if (this.goals().length > 1) this.divide(turn);
    else agenda.giveUp(this.goals(), MEMORY_ADVICE);
  }

  /** Returns true if the abstraction has been refined, and the search must start again. */
  private async *search(refinement: Refinement, turn: Turn): AsyncGenerator<void, boolean> {
    const { agenda } = this.shared;
    const abstraction = abstractMemories(refinement.system, refinement.tracked);
    const session = new Session(this.shared, abstraction, this.all);
    for (let open = this.goals(); open.length > 0; open = this.goals()) {
      const outcome = session.advance(turn);
      if (outcome.kind === 'paused') {
        if (session.spent > SPLIT_MILLISECONDS && this.shared.searches < MOST_SEARCHES) this.divide(turn);
        yield;
      } else if (outcome.kind === 'holds') {
        // Nothing checks this depth a second time, so it is given only where there is no other.
        if (agenda.withoutBmc) for (const goal of open) agenda.holds(goal, outcome.depth);
      } else if (outcome.kind === 'proved') yield* session.conclude(outcome.cubes, turn);
      else {
        const run = session.runOf(outcome.steps);
        const witness = withMemories(abstraction, run);
        if (abstraction.system === refinement.system) agenda.refute(open, witness);
        else if (agenda.reach(open, witness).length === 0) return refinement.refine(abstraction, run, witness);
      }
    }
    return false;
  }

  /** Starts other searches for the open goals: one for each half of them, or another way to prove the last. */
  private divide(turn: Turn): void {
    const { shared } = this;
    const open = this.goals();
    if (this.split || open.length === 0) return;
    if (open.length > 1) {
      const half = open.length >> 1;
      this.halves = [open.slice(0, half), open.slice(half)];
      for (const goals of this.halves) turn.spawn(new Attempt(shared, goals));
    } else if (shared.agenda.recurring(open[0])) {
      turn.spawn({ goals: () => open, run: () => countRounds(shared, open[0], turn) });
    }
    this.split = true;
  }
}
