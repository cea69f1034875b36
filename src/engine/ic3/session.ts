// IC3 on one system, and the way from its cubes back to runs and invariants in terms.
import type { Proof } from '../../model/system/proof.ts';
import { goalTerms } from '../../model/system/slice.ts';
import { firstCycleState, withConstantInit } from '../../model/system/transform.ts';
import type { SystemWitness } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { type Bit, circuitOf, termOfBit, witnessOf } from '../bits/circuit.ts';
import type { Agenda } from '../sequential/agenda.ts';
import { certify } from '../sequential/certify.ts';
import { type Abstraction, isLarge } from '../sequential/memory.ts';
import type { MakeProver } from '../sequential/prover.ts';
import type { Reduced } from '../sequential/reduce.ts';
import type { Turn } from '../sequential/turns.ts';
import type { Step } from './lift.ts';
import { type Cube, type Machine, machineOf } from './machine.ts';
import { type Outcome, Reachability, type Strategy } from './search.ts';

/** The frames start from constants. Any other initial value is a constraint for as long as this is true. */
const STARTING = firstCycleState('$ic3.start');

/** What all the searches of one engine have in common. */
export interface Shared {
  agenda: Agenda;
  reduced: Reduced;
  makeProver: MakeProver;
  strategy: Strategy;
  searches: number;
}

export class Session {
  /** In milliseconds. */
  spent = 0;
  private readonly shared: Shared;
  private readonly abstraction: Abstraction;
  private readonly goals: readonly number[];
  private readonly machine: Machine;
  private readonly reachability: Reachability;

  /** Each goal of the abstraction stands for the goal of the agenda at its position in `goals`. */
  constructor(shared: Shared, abstraction: Abstraction, goals: readonly number[]) {
    const { agenda, strategy } = shared;
    this.shared = shared;
    this.abstraction = abstraction;
    this.goals = goals;
    this.machine = machineOf(circuitOf(withConstantInit(abstraction.system, STARTING), agenda.context.deadline));
    this.reachability = new Reachability(this.machine, strategy, (position) => agenda.isOpen(goals[position]));
  }

  advance(turn: Turn): Outcome {
    const { context } = this.shared.agenda;
    const started = Date.now();
    const outcome = this.reachability.advance(turn.until, Math.min(turn.until + this.spent / 2, context.deadline.end));
    this.spent += Date.now() - started;
    context.progress({ phase: 'ic3', cycle: this.reachability.frames.frontier, size: this.machine.logic.variables });
    return outcome;
  }

  /** A run of the abstraction. */
  runOf(steps: readonly Step[]): SystemWitness {
    const ones = (literals: readonly number[]): Bit[] =>
      literals.filter((literal) => (literal & 1) === 0).map((literal) => this.bitOf(literal));
    return witnessOf(
      ones(steps[0].cube),
      steps.map(({ inputs }) => ones(inputs)),
    );
  }

  /** Checks the invariant that excludes these cubes, and reports the open goals as proved. */
  async *conclude(cubes: readonly Cube[], turn: Turn): AsyncGenerator<void, void> {
    const { agenda, reduced, makeProver } = this.shared;
    const { watched, links } = this.abstraction;
    const known = new Set(agenda.system.states.map(({ variable }) => variable));
    const helpers = watched.states.filter(({ variable }) => !known.has(variable));
    const ties = watched.states.flatMap(({ variable, init }) =>
      init && init.op !== 'const' && !isLarge(variable) ? [t.implies(STARTING.variable, t.eq(variable, init))] : [],
    );
    const lemmas = cubes.map((cube) => t.not(t.all(cube.map((literal) => this.termOf(literal)))));
    const open = [...this.goals.entries()].filter(([, goal]) => agenda.isOpen(goal));
    const safe = open.map(([position]) => t.not(t.all(goalTerms(watched.goals[position]))));
    const proof: Proof = {
      system: { ...agenda.system, states: [...agenda.system.states, ...helpers, STARTING] },
      merges: reduced.merges,
      lemmas: [],
      invariant: [...ties, ...links, ...lemmas, ...safe],
      depth: 1,
    };
    if (yield* certify(proof, makeProver, turn)) throw new Error('an invariant that was found fails at the start');
    agenda.prove(
      open.map(([, goal]) => goal),
      proof,
    );
  }

  private bitOf(literal: number): Bit {
    return this.machine.bits[literal >> 1] as Bit;
  }

  private termOf(literal: number): Term {
    const bit = termOfBit(this.bitOf(literal));
    return literal & 1 ? t.not(bit) : bit;
  }
}
