// IC3 as an engine: which goals share a search, and the way from its cubes back to runs and invariants of the system.
import type { Proof } from '../../model/system/proof.ts';
import { goalTerms, sliceSystem } from '../../model/system/slice.ts';
import { firstCycleState, withConstantInit } from '../../model/system/transform.ts';
import type { SystemWitness } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { type Bit, circuitOf, termOfBit, witnessOf } from '../bits/circuit.ts';
import type { Engine } from '../engine.ts';
import { Agenda } from '../sequential/agenda.ts';
import { certify } from '../sequential/certify.ts';
import { type Abstraction, abstractMemories, isLarge, withMemories } from '../sequential/memory.ts';
import { loadProver, type MakeProver } from '../sequential/prover.ts';
import { type Reduced, reduce } from '../sequential/reduce.ts';
import { Refinement } from '../sequential/refine.ts';
import { type Search, type Turn, takeTurns } from '../sequential/turns.ts';
import type { Step } from './lift.ts';
import { type Machine, machineOf } from './machine.ts';
import { Reachability, type Strategy } from './search.ts';

/** Goals often need the same lemmas, so they start out in one search. After this long each half also gets its own. */
const SPLIT_MILLISECONDS = 1000;
const MOST_SEARCHES = 64;

/** The solver's frames start from constants. Any other initial value is a constraint for as long as this is true. */
const STARTING = firstCycleState('$ic3.start');

interface Shared {
  agenda: Agenda;
  reduced: Reduced;
  makeProver: MakeProver;
  strategy: Strategy;
  searches: number;
}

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
  private spent = 0;
  private split = false;

  constructor(shared: Shared, goals: number[]) {
    this.shared = shared;
    this.all = goals;
    shared.searches++;
  }

  goals(): number[] {
    return this.all;
  }

  async *run(turn: Turn): AsyncGenerator<void, void> {
    const { agenda, reduced } = this.shared;
    try {
      const refinement = new Refinement(sliceSystem(reduced.system, this.all));
      while (yield* this.search(refinement, turn)) yield;
    } finally {
      this.shared.searches--;
    }
    const open = this.all.filter(agenda.isOpen);
    if (open.length > 1) this.divide(open, turn);
    else agenda.giveUp(open, 'a proof needs more of a large memory than can be tracked; try a smaller one, or --bound');
  }

  /** Returns true if the abstraction has been refined, and the search must start again. */
  private async *search(refinement: Refinement, turn: Turn): AsyncGenerator<void, boolean> {
    const { agenda, strategy } = this.shared;
    const { deadline, progress } = agenda.context;
    const abstraction = abstractMemories(refinement.system, refinement.tracked);
    const machine = machineOf(circuitOf(withConstantInit(abstraction.system, STARTING), deadline));
    const reachability = new Reachability(machine, strategy, (goal) => agenda.isOpen(this.all[goal]));
    for (let open = this.all; open.length > 0; open = open.filter(agenda.isOpen)) {
      const started = Date.now();
      const outcome = reachability.advance(turn.until, Math.min(turn.until + this.spent / 2, deadline.end));
      this.spent += Date.now() - started;
      if (outcome.kind === 'paused') {
        progress({ phase: 'ic3', cycle: reachability.frames.frontier, size: machine.logic.variables });
        if (this.spent > SPLIT_MILLISECONDS && this.shared.searches < MOST_SEARCHES) this.divide(open, turn);
        yield;
      } else if (outcome.kind === 'holds') {
        // Nothing checks this depth a second time, so it is given only where there is no other.
        if (agenda.withoutBmc) for (const goal of open) agenda.holds(goal, outcome.depth);
      } else if (outcome.kind === 'proved') {
        const lemmas = outcome.cubes.map((cube) => t.not(t.all(cube.map((literal) => termOf(machine, literal)))));
        yield* this.conclude(abstraction, lemmas, turn);
      } else {
        const run = runOf(machine, outcome.steps);
        const witness = withMemories(abstraction, run);
        if (abstraction.system === refinement.system) agenda.refute(open, witness);
        else if (agenda.reach(open, witness).length === 0) return refinement.refine(abstraction, run, witness);
      }
    }
    return false;
  }

  private divide(open: number[], turn: Turn): void {
    if (this.split || open.length < 2) return;
    this.split = true;
    const half = open.length >> 1;
    for (const goals of [open.slice(0, half), open.slice(half)]) turn.spawn(new Attempt(this.shared, goals));
  }

  private async *conclude(abstraction: Abstraction, lemmas: Term[], turn: Turn): AsyncGenerator<void, void> {
    const { agenda, reduced, makeProver } = this.shared;
    const { watched, links } = abstraction;
    const known = new Set(agenda.system.states.map(({ variable }) => variable));
    const helpers = watched.states.filter(({ variable }) => !known.has(variable));
    const ties = watched.states.flatMap(({ variable, init }) =>
      init && init.op !== 'const' && !isLarge(variable) ? [t.implies(STARTING.variable, t.eq(variable, init))] : [],
    );
    const open = this.all.filter(agenda.isOpen);
    const safe = open.map((goal) => t.not(t.all(goalTerms(watched.goals[this.all.indexOf(goal)]))));
    const proof: Proof = {
      system: { ...agenda.system, states: [...agenda.system.states, ...helpers, STARTING] },
      merges: reduced.merges,
      lemmas: [],
      invariant: [...ties, ...links, ...lemmas, ...safe],
      depth: 1,
    };
    if (yield* certify(proof, makeProver, turn)) throw new Error('an invariant that was found fails at the start');
    agenda.prove(open, proof);
  }
}

function termOf({ bits }: Machine, literal: number): Term {
  const bit = termOfBit(bits[literal >> 1] as Bit);
  return literal & 1 ? t.not(bit) : bit;
}

function runOf({ bits }: Machine, steps: readonly Step[]): SystemWitness {
  const ones = (literals: readonly number[]): Bit[] =>
    literals.flatMap((literal) => (literal & 1 ? [] : [bits[literal >> 1] as Bit]));
  return witnessOf(
    ones(steps[0].cube),
    steps.map(({ inputs }) => ones(inputs)),
  );
}
