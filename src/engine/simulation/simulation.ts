// Random simulation, 32 runs at a time. It proves nothing, but in a second it goes thousands of cycles deep, where no
// solver follows, and it is not slowed by arithmetic.
import { sliceSystem } from '../../model/system/slice.ts';
import type { SystemWitness } from '../../model/system.ts';
import { type Bit, type Circuit, circuitOf, witnessOf } from '../bits/circuit.ts';
import { Lanes } from '../bits/lanes.ts';
import type { Engine } from '../engine.ts';
import { Agenda } from '../sequential/agenda.ts';
import { abstractMemories, withMemories } from '../sequential/memory.ts';
import { type Turn, takeTurns } from '../sequential/turns.ts';

/** What it has not found in its first seconds it seldom finds. */
const PACE = { after: 1500, rest: 3 };
const MOST_MILLISECONDS = 10_000;
const SHORTEST_RUN = 32;
const LONGEST_RUN = 1 << 16;
/** A large memory reads as noise here, so a run may not replay. After this many such runs a goal is left alone. */
const MOST_MISSES = 8;

export const simulation: Engine = async (problem, context) => {
  const agenda = new Agenda(problem, context);
  const goals = agenda.openGoals();
  await takeTurns(agenda, [{ goals: () => goals, run: (turn) => simulate(agenda, goals, turn) }], PACE);
};

async function* simulate(agenda: Agenda, goals: number[], turn: Turn): AsyncGenerator<void, void> {
  const abstraction = abstractMemories(sliceSystem(agenda.system, goals), new Map());
  const circuit = circuitOf(abstraction.system, agenda.context.deadline);
  const lanes = new Lanes(circuit);
  const misses = goals.map(() => 0);
  const isWanted = (i: number): boolean => misses[i] < MOST_MISSES && agenda.isOpen(goals[i]);
  let open = [...goals.keys()];
  for (let seed = 1; open.length > 0 && turn.worked < MOST_MILLISECONDS; seed++, open = open.filter(isWanted)) {
    // Each length gets the same time: a run that is twice as long comes half as often.
    const last = Math.min(SHORTEST_RUN * (seed & -seed), LONGEST_RUN, agenda.bound);
    lanes.start(seed);
    for (let cycle = 0; cycle <= last && lanes.alive !== 0; cycle++, lanes.step()) {
      for (const i of open) {
        const hits = lanes.value(circuit.bad[i]) & lanes.alive;
        if (hits === 0 || !isWanted(i)) continue;
        const witness = withMemories(abstraction, runOf(circuit, seed, hits & -hits, cycle));
        if (!agenda.reach(goals.filter(agenda.isOpen), witness).includes(goals[i])) misses[i]++;
      }
      if (cycle % 16 === 0 && Date.now() >= turn.until) yield;
    }
    if (Date.now() >= turn.until) yield;
  }
}

/** Simulates again, and this time notes the values in one lane. */
function runOf(circuit: Circuit, seed: number, lane: number, last: number): SystemWitness {
  const lanes = new Lanes(circuit);
  const isSet = ({ literal }: Bit): boolean => (lanes.value(literal) & lane) !== 0;
  lanes.start(seed);
  const start = circuit.latches.filter(isSet);
  const inputs = [circuit.inputs.filter(isSet)];
  while (inputs.length <= last) {
    lanes.step();
    inputs.push(circuit.inputs.filter(isSet));
  }
  return witnessOf(start, inputs);
}
