// Works through a tree of cases. A split is always into a condition and its negation, so the open cases cover every
// input that has not been ruled out, by construction. Cases are lent to other threads while there are some to spare.
import { FALSE, type Literal } from '../aig/aig.ts';
import { type Outcome, solveCase } from './case.ts';
import { gatesUnder, type Miter, type Pattern, restrict } from './miter.ts';
import { STEEPNESS } from './split.ts';
import type { Work, Workbench } from './work.ts';

/** Other threads. */
export interface Crew {
  hasIdle(): boolean;
  lend(miter: Miter): Promise<Outcome>;
}

/** One case for each condition, less the earlier ones, and one for the inputs that meet none. */
export function casesBy(miter: Miter, conditions: readonly Literal[]): Miter[] {
  const earlier = (count: number): Literal[] => conditions.slice(0, count).map((condition) => condition ^ 1);
  const cases = conditions.map((condition, i) => restrict(miter, [...earlier(i), condition]));
  return [...cases, restrict(miter, earlier(conditions.length))];
}

export interface Case {
  miter: Miter;
  /** A guess at its part of the time for the whole tree. */
  weight: number;
}

export class CaseTree {
  /** The cases that no thread has taken. The latest goes first, which keeps them few. */
  readonly open: Case[] = [];
  /** A pattern that satisfies one of the cases. */
  found?: Pattern;
  /** The weight of the cases that are not ruled out. */
  remaining = 1;
  /** How many cases are with other threads. */
  lent = 0;
  hasSplit = false;
  private readonly bench: Workbench;
  private readonly crew?: Crew;

  constructor(cases: Miter[], bench: Workbench, crew?: Crew) {
    this.bench = bench;
    this.crew = crew;
    this.receive(cases, 1);
  }

  /** Until a pattern is found or no case is left. After `until`, no further case is begun. */
  *run(until: number = Infinity): Work<void> {
    while (!this.found && this.open.length + this.lent > 0) {
      const next = this.open.pop();
      if (!next) yield 'idle';
      else yield* this.solve(next);
      if (Date.now() >= until) return;
    }
  }

  private *solve({ miter, weight }: Case): Work<void> {
    const work = solveCase(miter, this.bench, () => this.crew?.hasIdle() ?? false);
    try {
      for (let step = work.next(); !this.found; step = work.next()) {
        if (step.done) return this.receive(step.value, weight);
        this.lendSpare();
        yield;
      }
    } finally {
      work.return([]);
    }
  }

  /** The oldest cases are the largest, so they are the most worth the cost of sending. */
  private lendSpare(): void {
    while (this.open.length > 0 && this.crew?.hasIdle()) {
      this.lent++;
      const { miter, weight } = this.open.shift() as Case;
      void this.crew.lend(miter).then((outcome) => {
        this.lent--;
        this.receive(outcome, weight);
      });
    }
  }

  private receive(outcome: Outcome, weight: number): void {
    if (!Array.isArray(outcome)) {
      this.found ??= outcome;
      return;
    }
    const cases = outcome.filter(({ goal }) => goal !== FALSE);
    if (cases.length === 0) this.remaining -= weight;
    this.hasSplit ||= cases.length > 1;
    const costs = cases.map(({ aig, goal }) => (gatesUnder(aig, [goal]).length + 1) ** STEEPNESS);
    const total = costs.reduce((sum, cost) => sum + cost, 0);
    const weighted = cases.map((miter, i) => ({ miter, weight: (weight * costs[i]) / total }));
    for (const each of weighted.sort((a, b) => b.weight - a.weight)) this.open.push(each);
  }
}
