// k-induction: goals that cannot be reached in the first k cycles, nor in any cycle that follows k in which none was,
// are never reached. The step may take its states to differ from one another, because a shortest run repeats none; that
// is asked for only where a model repeats one. After Sheeran, Singh and Stålmarck, "Checking Safety Properties Using
// Induction and a SAT-Solver", and Eén and Sörensson, "Temporal Induction by Incremental SAT Solving".
//
// Assertions are often written to be inductive together. So each k starts with all goals, and drops those that the
// step can reach until the rest are inductive. Only then are the first k cycles checked, by `certify`.
import type { Proof } from '../../model/system/proof.ts';
import { goalTerms, statesBehind } from '../../model/system/slice.ts';
import { Unroller } from '../../model/system/unroll.ts';
import * as t from '../../term/build.ts';
import { type Term, termCount } from '../../term/term.ts';
import { sameValue } from '../../term/value.ts';
import { variablesOf } from '../../term/walk.ts';
import { unrollings } from '../bmc/bmc.ts';
import type { Engine } from '../engine.ts';
import { Agenda } from '../sequential/agenda.ts';
import { certify, differ } from '../sequential/certify.ts';
import { loadProver, type MakeProver, type Prover } from '../sequential/prover.ts';
import { type Reduced, reduce } from '../sequential/reduce.ts';
import { type Search, type Turn, takeTurns } from '../sequential/turns.ts';

const FIRST_PATIENCE = 1000;
const MOST_SEARCHES = 8;
const DEEPEST = 256;
const MOST_TERMS = 3_000_000;

/** Dropping goals one model at a time is slow, and a deeper step often takes them all. So most depths stop at this. */
const MOST_DROPS = 4;
const THOROUGH_EVERY = 4;

/** On two cores it makes way for the others: soon for a lone goal, which is seldom written to be inductive. */
const PACE = { lone: { after: 3000, rest: 2 }, several: { after: 20_000, rest: 2 } };

interface Shared {
  agenda: Agenda;
  reduced: Reduced;
  unroller: Unroller;
  makeProver: MakeProver;
  searches: number;
}

export const induction: Engine = async (problem, context) => {
  const agenda = new Agenda(problem, context);
  const makeProver = await loadProver(context);
  const reduced = reduce(agenda);
  const shared = {
    agenda,
    reduced,
    makeProver,
    unroller: new Unroller(reduced.system, { anyStart: true }),
    searches: 0,
  };
  const searches = agenda.groups().map((goals) => new Induction(shared, goals));
  const pace = searches[0]?.goals().length > 1 ? PACE.several : PACE.lone;
  // The step alone never shows that a goal can be reached.
  await takeTurns(agenda, agenda.withoutBmc ? [...unrollings(agenda, makeProver), ...searches] : searches, pace);
};

class Induction implements Search {
  private readonly shared: Shared;
  private readonly all: number[];
  /** The states on which the goals depend. */
  private readonly states: Term[];
  private readonly prover: Prover;
  private readonly distinct: [number, number][] = [];
  /** The proved goals that the step assumes, each with the number of cycles in which it does. */
  private readonly lemmas = new Map<number, number>();
  private depth = 0;
  private split = false;

  constructor(shared: Shared, goals: number[]) {
    this.shared = shared;
    this.all = goals;
    this.prover = shared.makeProver();
    this.states = statesBehind(
      shared.reduced.system,
      goals.map((goal) => this.bad(goal)),
    );
    shared.searches++;
  }

  goals(): number[] {
    return this.all.filter(this.shared.agenda.isOpen);
  }

  async *run(turn: Turn): AsyncGenerator<void, void> {
    const { agenda, unroller } = this.shared;
    const firstTerm = termCount();
    try {
      for (; this.depth <= Math.min(DEEPEST, agenda.bound) && this.goals().length > 0; this.depth++) {
        if (termCount() - firstTerm > MOST_TERMS) break;
        agenda.context.progress({ phase: 'induction', cycle: this.depth, size: this.prover.size() });
        this.prover.assert(unroller.allowed(this.depth));
        for (;;) {
          this.assumeLemmas();
          const inductive = yield* this.inductiveGoals(turn);
          if (inductive.length === 0) break;
          yield* this.conclude(inductive, turn);
        }
      }
    } finally {
      this.shared.searches--;
      this.prover.dispose();
    }
  }

  private bad(goal: number): Term {
    return goalTerms(this.shared.reduced.system.goals[goal])[0];
  }

  /** A lemma over other states would need those to differ too, and could not help. */
  private assumeLemmas(): void {
    const { agenda, unroller } = this.shared;
    const known = new Set([...this.states, ...agenda.system.inputs]);
    for (const goal of agenda.system.goals.keys()) {
      if (!agenda.isProved(goal)) continue;
      if (!this.lemmas.has(goal)) {
        const inside = variablesOf([this.bad(goal)]).every((variable) => known.has(variable));
        this.lemmas.set(goal, inside ? 0 : Infinity);
      }
      for (let cycle = this.lemmas.get(goal) as number; cycle <= this.depth; cycle++) {
        this.prover.assert(t.not(unroller.at(this.bad(goal), cycle)));
        this.lemmas.set(goal, cycle + 1);
      }
    }
  }

  /** The largest set of open goals for which the step holds at this depth, or none if that takes many queries to find. */
  private async *inductiveGoals(turn: Turn): AsyncGenerator<void, number[]> {
    const { prover } = this;
    let goals = this.goals();
    const thorough = this.depth % THOROUGH_EVERY === 0;
    for (let drops = 0; goals.length > 0; ) {
      if (drops > MOST_DROPS && !thorough) return [];
      const alone = goals.length === 1 || this.split || this.shared.searches >= MOST_SEARCHES;
      const answer = yield* prover.check(this.step(goals, goals), turn, alone ? Infinity : FIRST_PATIENCE);
      if (answer === 'unsat') break;
      if (answer === 'unknown') yield* this.splitOffEasyGoals(goals, turn);
      else if (!this.ruleOutRepeat()) {
        goals = goals.filter((goal) => !prover.value(this.reached(goal)));
        drops++;
      }
    }
    return goals;
  }

  private reached(goal: number, cycle: number = this.depth): Term {
    return this.shared.unroller.at(this.bad(goal), cycle);
  }

  private step(assumed: number[], checked: number[]): Term[] {
    const before = Array.from({ length: this.depth }, (_, cycle) =>
      t.not(t.any(assumed.map((goal) => this.reached(goal, cycle)))),
    );
    return [...before, t.any(checked.map((goal) => this.reached(goal)))];
  }

  /** Hard goals stay, and so do the easy ones that they may need. But those also go on without them. */
  private async *splitOffEasyGoals(goals: number[], turn: Turn): AsyncGenerator<void, void> {
    const hard = new Set<number>();
    for (const goal of goals) {
      if ((yield* this.prover.check(this.step(goals, [goal]), turn, FIRST_PATIENCE / 2)) === 'unknown') hard.add(goal);
    }
    const easy = this.goals().filter((goal) => !hard.has(goal));
    this.split = true;
    if (hard.size > 0 && easy.length > 0) turn.spawn(new Induction(this.shared, easy));
    if (hard.size > 1)
      for (const goal of [...hard].slice(0, MOST_SEARCHES)) turn.spawn(new Induction(this.shared, [goal]));
  }

  /** If the model is in the same state in two cycles, forbids that. */
  private ruleOutRepeat(): boolean {
    const { prover, states } = this;
    const { unroller } = this.shared;
    const same = (first: number, second: number): boolean =>
      states.every((state) =>
        sameValue(prover.value(unroller.at(state, first)), prover.value(unroller.at(state, second))),
      );
    for (let second = 1; second <= this.depth; second++) {
      for (let first = second - 1; first >= 0; first--) {
        if (!same(first, second)) continue;
        this.distinct.push([first, second]);
        prover.assert(differ(unroller, states, [first, second]));
        return true;
      }
    }
    return false;
  }

  private async *conclude(goals: number[], turn: Turn): AsyncGenerator<void, void> {
    const { agenda, reduced, makeProver } = this.shared;
    const lemmas = [...this.lemmas].filter(([, cycles]) => cycles < Infinity).map(([goal]) => t.not(agenda.bad(goal)));
    const proof: Proof = {
      system: agenda.system,
      merges: reduced.merges,
      lemmas,
      invariant: goals.map((goal) => t.not(agenda.bad(goal))),
      depth: this.depth,
      distinct: { states: this.states, cycles: [...this.distinct] },
    };
    const run = yield* certify(proof, makeProver, turn, {
      step: this.prover.delegated,
      cycle: (cycle) => !agenda.withoutBmc && goals.every((goal) => agenda.context.holdsTo(goal) >= cycle),
    });
    if (run) agenda.refute(goals, run);
    else agenda.prove(goals, proof);
  }
}
