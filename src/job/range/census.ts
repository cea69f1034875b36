// The values of a model that only the engines can decide. Each of their answers costs a race, so this asks them little:
// a formula of the first steps finds what it can, every value seen is kept, and a small set is proved whole at once.
import type { Deadline } from '../../base/deadline.ts';
import { Undecided } from '../../engine/range/nearest.ts';
import type { Members } from '../../engine/range/refine.ts';
import { within } from '../../engine/range/runs.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Formula } from './formula.ts';

/** The keys that one run has, of which one is `sought`. None if there is no such run. */
export type Race = (sought: (key: Term) => Term, deadline: Deadline) => Promise<bigint[]>;

/** Two races confirm a minimum and a maximum. After those it pays to try for the whole set, within these limits. */
const WHOLE = { after: 2, values: 200, races: 8, milliseconds: 2000, patience: 4 };

export class Census {
  private readonly race: Race;
  private readonly formula: Formula | undefined;
  private readonly seen = new Set<bigint>();
  private readonly started = Date.now();
  private isWhole = false;
  private races = 0;

  constructor(race: Race, formula: Formula | undefined) {
    this.race = race;
    this.formula = formula;
  }

  readonly members = (deadline: Deadline): Members => {
    const { find: guess, runEnd = async (member: bigint) => member } = this.formula?.members(deadline) ?? {};
    return { find: (low, high) => this.find(low, high, deadline), guess, runEnd };
  };

  readonly dispose = (): void => this.formula?.dispose();

  private among(low: bigint, high: bigint): bigint | undefined {
    if (low === high) return this.seen.has(low) ? low : undefined;
    return [...this.seen].find((key) => low <= key && key <= high);
  }

  private async find(low: bigint, high: bigint, deadline: Deadline): Promise<bigint | undefined> {
    const isOpen = (): boolean => !this.isWhole && this.among(low, high) === undefined;
    if (isOpen() && this.races++ === WHOLE.after) {
      await this.findAll(deadline.within(WHOLE.milliseconds + WHOLE.patience * (Date.now() - this.started)));
    }
    if (isOpen()) for (const key of await this.race((each) => within(each, low, high), deadline)) this.seen.add(key);
    return this.among(low, high);
  }

  private async findAll(deadline: Deadline): Promise<void> {
    const { seen } = this;
    const isNew = (key: Term): Term => t.all(Array.from(seen, (known) => t.ne(key, t.constant(key.width, known))));
    try {
      for (let races = 0; !this.isWhole && races < WHOLE.races && seen.size < WHOLE.values; ) {
        const guessed = races === 0 ? await this.formula?.ask(isNew, deadline) : undefined;
        const found = guessed === undefined ? await this.race(isNew, deadline) : [guessed];
        if (guessed === undefined) races++;
        for (const key of found) seen.add(key);
        this.isWhole = found.length === 0;
      }
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
    }
  }
}
