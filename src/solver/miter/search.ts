// A SAT solver over the gates of one graph, whose answers are patterns.
import type { Aig, Literal } from '../aig/aig.ts';
import { Cnf } from '../cnf/cnf.ts';
import type { SatOptions } from '../sat/cadical.ts';
import type { Sat } from '../sat/sat.ts';
import { type Miter, type Pattern, rootsOf } from './miter.ts';
import type { Work, Workbench } from './work.ts';

export type Found = Pattern | 'unsat' | 'unknown';

/** Conflicts between two pauses. Short runs would restart CaDiCaL's schedules too often, so they grow. */
const FIRST_RUN = 2000;
const LONGEST_RUN = 20_000;

export const searchOf = (miter: Miter, bench: Workbench): Search => new Search(miter.aig, rootsOf(miter), bench);

export class Search {
  readonly sat: Sat;
  readonly cnf: Cnf;
  private readonly aig: Aig;
  private readonly bench: Workbench;

  constructor(aig: Aig, asserted: readonly Literal[], bench: Workbench, options: SatOptions = {}) {
    this.aig = aig;
    this.bench = bench;
    this.sat = bench.makeSat({ lucky: false, ...options });
    this.cnf = new Cnf(aig, this.sat);
    this.cnf.assert(asserted);
  }

  /** Assumptions are CNF literals. */
  *run(conflicts: number, assumptions: readonly number[] = []): Work<Found> {
    for (let spent = 0; ; ) {
      const run = Math.min(conflicts - spent, FIRST_RUN + (spent >> 1), LONGEST_RUN);
      const answer = this.sat.solve(assumptions, { conflicts: run });
      if (answer !== 'unknown') return answer === 'sat' ? this.pattern() : answer;
      spent += run;
      if (spent >= conflicts) return answer;
      yield;
    }
  }

  /** Inputs that the solver has not seen are random. */
  private pattern(): Pattern {
    const { inputs } = this.aig;
    const pattern = new Uint8Array(inputs.length);
    for (let i = 0; i < inputs.length; i++) {
      const literal = this.cnf.existing(inputs[i] * 2);
      pattern[i] = literal === 0 ? this.bench.random.word() & 1 : Number(this.sat.value(literal));
    }
    return pattern;
  }
}
