// Shares one thread among searches, so that a hard goal never starves the others.
import { setImmediate, setTimeout } from 'node:timers/promises';
import type { Agenda } from './agenda.ts';

/** What a search knows of its turn. */
export interface Turn {
  /** When the current turn ends. The search should `yield` soon after. */
  until: number;
  /** How many milliseconds all the searches have had. */
  worked: number;
  /** Starts another search beside this one. */
  spawn(search: Search): void;
}

export interface Search {
  /** It is ended once none of these is open. */
  goals(): readonly number[];
  run(turn: Turn): AsyncGenerator<void, void>;
}

const SHORTEST_TURN = 10;
const POLL = 25;
/** A turn is this part of the time that its search has had, so that turns get longer and interrupt less. */
const TURN_SHARE = 0.25;
/** How much a trigger's time counts for, against that of a goal with a verdict. */
const TRIGGER_COST = 5;

export interface Pace {
  /** After so many milliseconds of work, leave the processor to other engines for `rest` times as long as each turn. */
  after: number;
  rest: number;
}

interface Running {
  search: Search;
  steps: AsyncGenerator<void, void>;
  /** The time that it has had, weighted. */
  spent: number;
}

/** Always advances the search that has had the least time, until all have ended. */
export async function takeTurns(agenda: Agenda, searches: readonly Search[], pace?: Pace): Promise<void> {
  const running = new Set<Running>();
  let current: Running | undefined;
  const turn: Turn = {
    until: 0,
    worked: 0,
    spawn: (search) => running.add({ search, steps: search.run(turn), spent: current?.spent ?? 0 }),
  };
  searches.forEach(turn.spawn);
  const crowded = agenda.context.jobs <= 2 && !agenda.effort.engines;
  try {
    while (running.size > 0) {
      agenda.context.deadline.check();
      current = [...running].reduce((least, other) => (other.spent < least.spent ? other : least));
      const open = current.search.goals().filter(agenda.isOpen);
      const cost = open.every(agenda.isTrigger) ? TRIGGER_COST : 1;
      const started = Date.now();
      turn.until = started + Math.max(SHORTEST_TURN, (TURN_SHARE * current.spent) / cost);
      const { done } = await (open.length > 0 ? current.steps.next() : current.steps.return());
      if (done) running.delete(current);
      const time = Date.now() - started;
      current.spent += cost * (time + 1);
      turn.worked += time;
      await (pace && crowded && turn.worked > pace.after ? rest(agenda, time * pace.rest) : setImmediate());
    }
  } finally {
    for (const { steps } of running) await steps.return();
  }
}

async function rest(agenda: Agenda, milliseconds: number): Promise<void> {
  const end = Date.now() + milliseconds;
  while (Date.now() < end && !agenda.context.deadline.expired() && agenda.openGoals().length > 0)
    await setTimeout(POLL);
}
