// Assumptions after a loop that may run for ever do not end every run, since one may stay in the loop. The pass is
// empty all the same if some run is lost at an assumption, none gets to an end, and none comes to any assertion.
import type { Stepped } from '../../exec/system/index.ts';
import type { Goal } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Finding } from '../engine.ts';

export class DeadEnd {
  /** The first is reached where a run ends, and each other where it is lost at an assumption. */
  readonly goals: Goal[] = [];
  private readonly names: string[];
  private readonly losing = new Set<string>();
  private neverEnds = false;

  /** The goals are triggers of `parent`, so that no verdict waits long for them. */
  constructor({ places, at }: Stepped, parent: string | undefined) {
    const losses = new Map<string, Term>();
    for (const place of places) {
      for (const { before, after } of place.ledger.assumptions) {
        const [name] = after.assumptions;
        const lost = t.all([at(place), before.term, t.not(after.term)]);
        losses.set(name, t.or(losses.get(name) ?? t.FALSE, lost));
      }
    }
    this.names = [...losses.keys()];
    if (parent === undefined || losses.size === 0) return;
    const ends = places.flatMap((place) => place.ledger.endings.map(({ when }) => t.and(at(place), when)));
    this.goals = [t.any(ends), ...losses.values()].map((bad, k) => ({
      kind: 'safety',
      bad,
      property: { name: `${parent}.dead-end.${k}`, kind: 'trigger', description: 'no run gets here', parent },
    }));
  }

  hear(goal: number, reached: boolean): void {
    if (goal === 0) this.neverEnds = !reached;
    else if (reached) this.losing.add(this.names[goal - 1]);
  }

  /** Precondition: no run comes to any assertion. */
  contradiction(): Finding | undefined {
    const assumptions = this.names.filter((name) => this.losing.has(name));
    return this.neverEnds && assumptions.length > 0 ? { kind: 'contradiction', assumptions } : undefined;
  }
}
