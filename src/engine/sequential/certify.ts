// Checks a proof again before it is reported. Fresh solvers work on the terms of the user's model, so no fault in
// slicing, abstraction, the search for equal registers or IC3's own solver can make a false proof.
import type { Proof } from '../../model/system/proof.ts';
import { statesBehind } from '../../model/system/slice.ts';
import { mergeStates } from '../../model/system/transform.ts';
import { Unroller } from '../../model/system/unroll.ts';
import type { System, SystemWitness } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { type Substitution, substitution } from '../../term/walk.ts';
import type { MakeProver, Prover } from './prover.ts';
import type { Turn } from './turns.ts';

/** How many conjuncts of an invariant are checked in one query. */
const BATCH = 32;

/** The maps that have been checked. Many proofs share them. */
const checkedMerges = new WeakSet<ReadonlyMap<Term, Term>>();

/** The parts of a proof that a fresh solver has already decided on the user's model. */
export interface Settled {
  step: boolean;
  /** Whether the invariant holds in this cycle of every run. */
  cycle(cycle: number): boolean;
}

/** That some of these states differ between two cycles. */
export function differ(unroller: Unroller, states: readonly Term[], [first, second]: [number, number]): Term {
  return t.any(states.map((state) => t.ne(unroller.at(state, first), unroller.at(state, second))));
}

/**
 * Returns a run if the invariant fails in one of the first
 * cycles, and nothing if the proof is right. Throws if it is not inductive, which is a fault of the engine.
 */
export async function* certify(
  proof: Proof,
  makeProver: MakeProver,
  turn: Turn,
  settled?: Settled,
): AsyncGenerator<void, SystemWitness | undefined> {
  const checker = new Checker(makeProver, turn);
  try {
    const { system, rewrite } = yield* checker.merged(proof);
    const lemmas = proof.lemmas.map(rewrite);
    const merged = { ...proof, system, lemmas, invariant: proof.invariant.map(rewrite) };
    // An initial value may read the inputs of cycle 0, so a run can be shortened only between later cycles.
    const run = yield* checker.base(
      system,
      merged.invariant,
      proof.depth + (proof.distinct?.cycles.length ? 1 : 0),
      settled,
    );
    if (!run && !settled?.step) yield* checker.step(merged);
    return run;
  } finally {
    checker.dispose();
  }
}

class Checker {
  private readonly makeProver: MakeProver;
  private readonly turn: Turn;
  private prover?: Prover;

  constructor(makeProver: MakeProver, turn: Turn) {
    this.makeProver = makeProver;
    this.turn = turn;
  }

  /** Checks that the merged states are equal, which justifies substituting them. */
  async *merged(proof: Proof): AsyncGenerator<void, { system: System; rewrite: Substitution }> {
    let { system } = proof;
    const rewrites: Substitution[] = [];
    for (const equals of proof.merges) {
      const rewrite = substitution((variable) => equals.get(variable));
      if (equals.size > 0 && !checkedMerges.has(equals)) {
        const equations = Array.from(equals, ([state, value]) => t.eq(state, value));
        if (yield* this.base(system, equations, 1)) throw new Error('registers that were merged start out different');
        const nextOf = new Map(system.states.map(({ variable, next }) => [variable, next]));
        const advance = substitution((variable) => nextOf.get(variable));
        const prover = this.fresh();
        for (const { holds } of system.constraints) prover.assert(rewrite(holds));
        const equalNext = equations.map((equation) => rewrite(advance(equation)));
        if (yield* this.canFail(prover, equalNext)) throw new Error('registers that were merged do not stay equal');
        checkedMerges.add(equals);
      }
      system = mergeStates(system, equals);
      rewrites.push(rewrite);
    }
    return { system, rewrite: (term) => rewrites.reduce((result, rewrite) => rewrite(result), term) };
  }

  /** A run on which the invariant fails within so many cycles. */
  async *base(
    system: System,
    invariant: Term[],
    cycles: number,
    settled?: Settled,
  ): AsyncGenerator<void, SystemWitness | undefined> {
    const unroller = new Unroller(system);
    const prover = this.fresh();
    for (let cycle = 0; cycle < cycles; cycle++) {
      prover.assert(unroller.allowed(cycle));
      const claims = invariant.map((claim) => unroller.at(claim, cycle));
      if (settled?.cycle(cycle)) prover.learn(t.all(claims));
      else if (yield* this.canFail(prover, claims)) return unroller.witness(cycle, prover.value);
    }
    return undefined;
  }

  async *step({ system, lemmas, invariant, depth, distinct }: Proof): AsyncGenerator<void, void> {
    const unroller = new Unroller(system, { anyStart: true });
    const prover = this.fresh();
    for (let cycle = 0; cycle <= depth; cycle++) {
      prover.assert(unroller.allowed(cycle));
      for (const claim of cycle < depth ? [...lemmas, ...invariant] : lemmas) prover.assert(unroller.at(claim, cycle));
    }
    if (distinct?.cycles.length) {
      const states = statesBehind(system, [...distinct.states, ...lemmas, ...invariant]);
      for (const pair of distinct.cycles) prover.assert(differ(unroller, states, pair));
    }
    const claims = invariant.map((claim) => unroller.at(claim, depth));
    if (yield* this.canFail(prover, claims)) throw new Error('an invariant that was found is not inductive');
  }

  dispose(): void {
    this.prover?.dispose();
  }

  private fresh(): Prover {
    this.dispose();
    this.prover = this.makeProver();
    return this.prover;
  }

  private async *canFail(prover: Prover, claims: readonly Term[]): AsyncGenerator<void, boolean> {
    const open = claims.filter((claim) => claim !== t.TRUE);
    for (let first = 0; first < open.length; first += BATCH) {
      const batch = t.all(open.slice(first, first + BATCH));
      if ((yield* prover.check([t.not(batch)], this.turn)) !== 'unsat') return true;
      prover.learn(batch);
    }
    return false;
  }
}
