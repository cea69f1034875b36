// Makes an abstraction of memories finer, so that it no longer has a run that the system lacks. See `memory.ts`.
import { cyclesOf } from '../../model/system/simulate.ts';
import { goalTerms } from '../../model/system/slice.ts';
import type { State, System, SystemWitness } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { type Abstraction, type Read, type Tracked, track } from './memory.ts';

const MOST_GUESSES = 4;
/** How many cycles before the failure a read may lie for its address to be guessed. */
const LONGEST_DELAY = 8;

interface Misread {
  read: Read;
  cycle: number;
  address: bigint;
  value: bigint;
}

export class Refinement {
  readonly tracked: Tracked = new Map();
  /** The system, with its goals narrowed to the runs in which the guesses are right. */
  system: System;
  private readonly guessed = new Set<string>();

  constructor(system: System) {
    this.system = system;
  }

  /** `run` fails in the abstraction, and `witness`, which is made from it, does not in the system. False if stuck. */
  refine(abstraction: Abstraction, run: SystemWitness, witness: SystemWitness): boolean {
    const memories = new Set(this.system.states.map(({ variable }) => variable));
    const misreads = misreadsOf(abstraction, run, witness);
    const culprit = culpritAmong(misreads, abstraction.system, run);
    if (
      culprit &&
      memories.has(culprit.read.memory) &&
      this.guess(culprit.read, run.inputs.length - 1 - culprit.cycle)
    ) {
      return true;
    }
    const cellsOf = (some: Misread[]): { memory: Term; address: Term }[] =>
      some
        .filter(({ read }) => memories.has(read.memory))
        .map(({ read: { memory }, address }) => ({ memory, address: t.constant(memory.indexWidth, address) }));
    return track(this.tracked, cellsOf(culprit ? [culprit] : [])) || track(this.tracked, cellsOf(misreads));
  }

  /** Every failing run reads some address at that time, so no failure is lost by demanding that a free guess equals it. */
  private guess({ memory, address }: Read, delay: number): boolean {
    const key = `${memory.id} ${address.id} ${delay}`;
    if (this.guessed.has(key) || this.guessed.size >= MOST_GUESSES || delay > LONGEST_DELAY) return false;
    this.guessed.add(key);
    const guess = t.fresh('$guess', address.width);
    const states: State[] = [{ variable: guess, next: guess, role: 'helper', guess: { address, delay } }];
    let right = t.eq(address, guess);
    // A run that fails sooner than `delay` has no such read, and then any guess is right.
    for (let i = 0; i < delay; i++) {
      const variable = t.fresh('$guessed', 1);
      states.push({ variable, init: t.TRUE, next: right, role: 'helper' });
      right = variable;
    }
    const goals = this.system.goals.map((goal) => ({
      ...goal,
      kind: 'safety' as const,
      bad: t.all([...goalTerms(goal), right]),
    }));
    this.system = { ...this.system, states: [...this.system.states, ...states], goals };
    return track(this.tracked, [{ memory, address: guess }]);
  }
}

/** The reads to which the abstraction gave another value than the system does, earliest first. */
function misreadsOf({ watched, reads }: Abstraction, run: SystemWitness, witness: SystemWitness): Misread[] {
  const misreads: Misread[] = [];
  let cycle = 0;
  for (const { value } of cyclesOf(watched, witness)) {
    for (const read of reads) {
      const address = value(read.address) as bigint;
      const cell = value(t.select(read.memory, read.address)) as bigint;
      if (cell !== (run.inputs[cycle].get(read.input.name) ?? 0n)) misreads.push({ read, cycle, address, value: cell });
    }
    cycle++;
  }
  return misreads;
}

/** A read such that the run still fails with those before it put right, but not with it put right too. */
function culpritAmong(misreads: readonly Misread[], system: System, run: SystemWitness): Misread | undefined {
  const stillFails = (count: number): boolean => {
    const inputs = run.inputs.map((values) => new Map(values));
    for (const { read, cycle, value } of misreads.slice(0, count)) inputs[cycle].set(read.input.name, value);
    let fails = false;
    for (const { value } of cyclesOf(system, { start: run.start, inputs })) {
      if (!system.constraints.every(({ holds }) => value(holds))) return false;
      fails = system.goals.flatMap(goalTerms).some((bad) => value(bad));
    }
    return fails;
  };
  let [failing, passing] = [0, misreads.length];
  while (failing + 1 < passing) {
    const middle = (failing + passing) >> 1;
    if (stillFails(middle)) failing = middle;
    else passing = middle;
  }
  return misreads[passing - 1];
}
