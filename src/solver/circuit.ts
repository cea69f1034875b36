// The gates of a formula, and the way back from values of their inputs to values of its variables.
import type { Deadline } from '../base/deadline.ts';
import { isArray, type Term } from '../term/term.ts';
import { type Value, zeroValue } from '../term/value.ts';
import { Aig, type Literal } from './aig/aig.ts';
import { Blaster, decode } from './aig/blast.ts';
import { Valuation } from './aig/valuation.ts';
import { ArrayCheck, type Instances } from './array/check.ts';
import { ARRAY_LIMITS, type ArrayLimits, Reads } from './array/reads.ts';

/** The value of each variable. */
export type Model = (variable: Term) => Value;

/** A model, or true conditions that the inputs break. There are none if the inputs could not be judged. */
export type Reading = { model: Model } | { lemmas: Term[] };

export class Circuit {
  readonly aig = new Aig();
  readonly blaster: Blaster;
  private readonly reads: Reads;
  private readonly instances = new Map<Term, Instances>();
  private readonly lemmas = new Set<Term>();

  constructor(deadline: Deadline, limits: ArrayLimits = ARRAY_LIMITS) {
    this.reads = new Reads(this.aig, limits);
    this.blaster = new Blaster(this.aig, { deadline, intercept: (term) => this.reads.intercept(term) });
  }

  /** Whether every assignment to the inputs is a model: no read of an array has been left open. */
  isExact(): boolean {
    return this.reads.owners.size === 0;
  }

  /** Precondition: these inputs make `roots` true, and all the lemmas returned so far. */
  interpret(trueInputs: Iterable<number>, roots: () => Iterable<Literal>): Reading {
    const valuation = new Valuation(this.aig, trueInputs);
    const check = new ArrayCheck(this.blaster, this.reads, valuation, this.instances);
    check.run(this.isExact() ? [] : roots());
    if (!check.consistent) {
      const lemmas = [...check.lemmas].filter((lemma) => !this.lemmas.has(lemma));
      for (const lemma of lemmas) this.lemmas.add(lemma);
      this.reads.renewCredit();
      return { lemmas };
    }
    const model: Model = (variable) => {
      if (isArray(variable) && !this.reads.isWhole(variable)) return check.contents.valueOf(variable);
      const word = this.blaster.known.get(variable);
      return word ? decode(variable, word, valuation.isTrue) : zeroValue(variable);
    };
    return { model };
  }
}
