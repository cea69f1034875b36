// The main loop of IC3. A bad state in the frontier is an obligation: show that its frame cannot reach it. Either the
// frame below has no predecessor of it, which gives a lemma, or that predecessor becomes an obligation too. A chain of
// obligations that arrives at an initial state is a run. When the frontier has no bad state, lemmas are pushed to the
// next level; a level left without any means that two frames are equal, and so inductive. After Bradley, "SAT-Based
// Model Checking without Unrolling", and Eén, Mishchenko and Brayton, "Efficient Implementation of Property Directed
// Reachability".
import { Frames, type Lemma, Paused } from './frames.ts';
import { learn, PLAIN, type Zeal } from './generalize.ts';
import type { Step } from './lift.ts';
import { type Cube, hasInitialState, type Machine } from './machine.ts';

/** States from which a goal can be reached. */
interface Obligation extends Step {
  goal: number;
  successor?: Obligation;
  /** How often it has been taken up, with the times at lower levels counting less. */
  visits: number;
}

export type Outcome =
  | { kind: 'paused' }
  /** No open goal is reached in the cycles up to this one. */
  | { kind: 'holds'; depth: number }
  | { kind: 'reached'; steps: Step[] }
  /** No run comes to a state of these cubes, and every other state is safe from the open goals. */
  | { kind: 'proved'; cubes: Cube[] };

/** `adaptive` spends more on a lemma the longer the obligations above it have resisted. */
export type Strategy = 'plain' | 'steady' | 'adaptive';

const STEADY: Zeal = { counterexamples: 3, reach: 1 };
const VISIT_DECAY = 0.6;
/** An obligation that keeps coming back is dropped. If it matters, it is found again, perhaps as a better cube. */
const MOST_VISITS = 20;

export class Reachability {
  readonly frames: Frames;
  private readonly strategy: Strategy;
  private readonly isOpen: (goal: number) => boolean;
  /** By level, the latest last. Those past the frontier wait for it. */
  private readonly obligations: Obligation[][] = [[], []];
  /** The goals before this one have no state in the frontier. */
  private goal = 0;
  /** The lemmas of this level are being pushed, unless it is 0. */
  private pushing = 0;
  private unpushed: Lemma[] = [];

  constructor(machine: Machine, strategy: Strategy, isOpen: (goal: number) => boolean) {
    this.frames = new Frames(machine);
    this.strategy = strategy;
    this.isOpen = isOpen;
  }

  /** Goes on until there is news, or the time `until` has come. A long query is dropped at the time `interruptAt`. */
  advance(until: number, interruptAt: number): Outcome {
    this.frames.interruptAt = interruptAt;
    try {
      while (Date.now() < until) {
        const outcome = this.pushing > 0 ? this.pushLemma() : this.blockNext();
        if (outcome) return outcome;
      }
    } catch (error) {
      if (!(error instanceof Paused)) throw error;
    }
    return { kind: 'paused' };
  }

  private blockNext(): Outcome | undefined {
    const { frames, obligations } = this;
    const level = obligations.findIndex(({ length }) => length > 0);
    if (level >= 0 && level <= frames.frontier) return this.block(level);
    const { bad } = frames.machine;
    if (this.goal === bad.length) return this.extend();
    if (!this.isOpen(this.goal) || !frames.reaches(frames.frontier, bad[this.goal])) this.goal++;
    else obligations[frames.frontier].push({ ...frames.predecessor(), goal: this.goal, visits: 0 });
    return undefined;
  }

  /** An obligation leaves its level only once its queries are over, since any of them may be interrupted. */
  private block(level: number): Outcome | undefined {
    const { frames } = this;
    const waiting = this.obligations[level];
    const obligation = waiting[waiting.length - 1];
    if (!this.isOpen(obligation.goal)) return void waiting.pop();
    if (hasInitialState(frames.machine, obligation.cube)) {
      waiting.pop();
      return { kind: 'reached', steps: chainFrom(obligation) };
    }
    let blockedTo = frames.coveredAt(level, obligation.cube);
    if (blockedTo === 0) {
      if (++obligation.visits > MOST_VISITS && this.strategy !== 'adaptive') return void waiting.pop();
      const core = frames.blocked(level, frames.byActivity(obligation.cube));
      if (!core) {
        this.obligations[level - 1].push({
          ...frames.predecessor(),
          goal: obligation.goal,
          successor: obligation,
          visits: 0,
        });
        return undefined;
      }
      blockedTo = learn(frames, level, core, this.zealFor(obligation));
    }
    // Taking it up again at a higher level finds runs that are longer than the frontier is deep.
    waiting.pop();
    obligation.visits *= VISIT_DECAY ** (blockedTo + 1 - level);
    this.obligations[blockedTo + 1].push(obligation);
    return undefined;
  }

  /** After Su, Yang and Ci, "Extended CTG Generalization and Dynamic Adjustment of Generalization Strategies in IC3". */
  private zealFor({ successor }: Obligation): Zeal {
    if (this.strategy !== 'adaptive') return this.strategy === 'steady' ? STEADY : PLAIN;
    const visits = Math.max(successor?.visits ?? 0, successor?.successor?.visits ?? 0);
    if (visits < 10) return PLAIN;
    if (visits < 40) return { counterexamples: 1 + Math.floor(visits / 10), reach: 1 };
    return { counterexamples: 5, reach: 5 + Math.floor(2 * Math.sqrt(visits - 40)) };
  }

  private extend(): Outcome {
    const { frames } = this;
    frames.levels.push([]);
    this.obligations.push([]);
    this.goal = 0;
    this.startPushing(frames.changed);
    return { kind: 'holds', depth: frames.frontier - 1 };
  }

  private startPushing(level: number): void {
    const { frames } = this;
    this.pushing = level < frames.frontier ? level : 0;
    if (this.pushing === 0) frames.changed = frames.frontier;
    else this.unpushed = frames.levels[level].toSorted((a, b) => b.cube.length - a.cube.length);
  }

  private pushLemma(): Outcome | undefined {
    const { frames, pushing } = this;
    const lemma = this.unpushed.at(-1);
    if (lemma) {
      if (lemma.level === pushing) frames.push(lemma);
      this.unpushed.pop();
    } else if (frames.levels[pushing].length > 0) this.startPushing(pushing + 1);
    else
      return {
        kind: 'proved',
        cubes: frames.levels.slice(pushing).flatMap((lemmas) => lemmas.map(({ cube }) => cube)),
      };
    return undefined;
  }
}

function chainFrom(first: Obligation): Step[] {
  const steps: Step[] = [];
  for (let step: Obligation | undefined = first; step; step = step.successor) steps.push(step);
  return steps;
}
