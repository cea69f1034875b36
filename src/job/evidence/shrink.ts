// Makes a run plainer by trial: drop cycles, and lower free values, for as long as it still fails. Cycles go in ever
// smaller blocks, as in Zeller and Hildebrandt, "Simplifying and Isolating Failure-Inducing Input". Every trial is a
// concrete run, so the outcome is a real one. The budget counts work, so that it does not depend on the machine.
import { Interpreter } from '../../model/program/interpret.ts';
import type { ProgramWitness } from '../../model/program/witness.ts';
import type { Instruction, Program } from '../../model/program.ts';
import { checkWitness } from '../../model/system/replay.ts';
import { cyclesOf } from '../../model/system/simulate.ts';
import { coneOfInfluence, goalTerms, sliceSystem } from '../../model/system/slice.ts';
import type { System, SystemWitness } from '../../model/system.ts';
import { ArrayValue, type Assignment, bitLength, mask, type Value } from '../../term/value.ts';

/** In evaluations of one term. */
export interface Budget {
  work: number;
}

/** What one instruction of a program costs, in the same unit. */
const STEP_WORK = 4;

/** Holds the plainest run so far. */
class Trials<Witness> {
  best: Witness;
  private readonly budget: Budget;
  private readonly attempt: (witness: Witness) => Witness | undefined;

  /** `attempt` gives the run back, perhaps cut short, if it still fails. */
  constructor(first: Witness, budget: Budget, attempt: (witness: Witness) => Witness | undefined) {
    this.best = first;
    this.budget = budget;
    this.attempt = attempt;
  }

  get spent(): boolean {
    return this.budget.work <= 0;
  }

  accepts(change: (best: Witness) => Witness): boolean {
    const better = this.spent ? undefined : this.attempt(change(this.best));
    this.best = better ?? this.best;
    return better !== undefined;
  }
}

/** One free value of a run. */
interface Slot<Witness> {
  get(witness: Witness): Value | undefined;
  set(witness: Witness, value: Value): Witness;
}

/** Zero is tried everywhere first, because it is the cheapest way to make a trace easy to read. */
function lower<Witness>(trials: Trials<Witness>, slots: Slot<Witness>[]): void {
  for (const { get, set } of slots) {
    const value = get(trials.best);
    if (value)
      trials.accepts((best) => set(best, typeof value === 'bigint' ? 0n : new ArrayValue(value.indexWidth, 0n)));
  }
  for (const { get, set } of slots) {
    const value = get(trials.best);
    if (typeof value !== 'bigint' || value <= 1n || trials.spent) continue;
    const accepts = (smaller: bigint): boolean => trials.accepts((best) => set(best, smaller));
    if (accepts(1n)) continue;
    let least = value;
    for (let bits = 2; bits < bitLength(least); bits *= 2) if (accepts(least & mask(bits))) least &= mask(bits);
    for (let shift = bitLength(least) >> 1; shift > 0; shift >>= 1) {
      while (least >> BigInt(shift) > 1n && accepts(least >> BigInt(shift))) least >>= BigInt(shift);
    }
    for (let bit = 1n << BigInt(bitLength(least) - 1); bit > 0n && !trials.spent; bit >>= 1n) {
      if (least & bit && accepts(least ^ bit)) least ^= bit;
    }
  }
}

function slotsOf({ start, inputs }: SystemWitness): Slot<SystemWitness>[] {
  const changed = (values: Assignment, name: string, value: Value): Assignment => new Map(values).set(name, value);
  const starts = Array.from(
    start.keys(),
    (name): Slot<SystemWitness> => ({
      get: (run) => run.start.get(name),
      set: (run, value) => ({ ...run, start: changed(run.start, name, value) }),
    }),
  );
  const ofCycle = (values: Assignment, cycle: number): Slot<SystemWitness>[] =>
    Array.from(values.keys(), (name) => ({
      get: (run) => run.inputs[cycle]?.get(name),
      set: (run, value) => ({ ...run, inputs: run.inputs.with(cycle, changed(run.inputs[cycle], name, value)) }),
    }));
  return starts.concat(inputs.flatMap(ofCycle));
}

export function shrinkSystemRun(whole: System, goal: number, witness: SystemWitness, budget: Budget): SystemWitness {
  const system = sliceSystem(whole, [goal]);
  const size = coneOfInfluence(
    system,
    goalTerms(system.goals[0]).concat(system.constraints.map(({ holds }) => holds)),
  ).size;
  const trials = new Trials(witness, budget, (run) => {
    budget.work -= (size + 20) * run.inputs.length;
    return untilFailure(system, run);
  });
  const isLasso = system.goals[0].kind === 'liveness';
  for (let block = isLasso ? 0 : witness.inputs.length >> 1; block > 0; block >>= 1) {
    for (let from = trials.best.inputs.length - 1 - block; from >= 0 && !trials.spent; from -= block) {
      trials.accepts((best) => ({ ...best, inputs: best.inputs.toSpliced(from, block) }));
    }
  }
  lower(trials, slotsOf(trials.best));
  return trials.best;
}

/** The run up to the first cycle in which it reaches the system's one goal, if it does. */
function untilFailure(system: System, run: SystemWitness): SystemWitness | undefined {
  const [goal] = system.goals;
  if (goal.kind === 'liveness') {
    try {
      checkWitness(system, goal, run);
      return run;
    } catch {
      return undefined;
    }
  }
  let length = 0;
  for (const { value } of cyclesOf(system, run)) {
    length++;
    if (!system.constraints.every(({ holds }) => value(holds))) break;
    if (value(goal.bad)) return { ...run, inputs: run.inputs.slice(0, length) };
  }
  return undefined;
}

/** Notes the instruction that takes each choice. Those that set up the globals come before any, and are left out. */
class Chooser extends Interpreter {
  readonly takers: Instruction[] = [];
  steps = 0;
  private expected?: Instruction[];

  override choose(): Value | undefined {
    const { frame } = this;
    if (!frame) return super.choose();
    const taker = frame.procedure.blocks[frame.block].instructions[frame.index - 1];
    if (this.expected && this.expected[this.takers.length] !== taker)
      throw new Error('another instruction takes this choice');
    this.takers.push(taker);
    return super.choose();
  }

  /** Runs until the property fails. It gives up where it leaves the choices of `model`, or runs longer than that. */
  fails(property: number, model: { steps: number; takers?: Instruction[] }): boolean {
    this.expected = model.takers;
    let failed = false;
    this.observer = {
      fails: (each) => {
        failed ||= each === property;
      },
    };
    try {
      for (; !failed && !this.outcome && this.steps < model.steps; this.steps++) this.step();
    } catch {
      // It has left those choices, or one of them numbers an object that is now still alive.
    }
    return failed;
  }
}

/** Each choice has the sort that its instruction wants, so a trial counts only if the same instructions take them. */
export function shrinkProgramRun(
  program: Program,
  property: number,
  witness: ProgramWitness,
  budget: Budget,
): ProgramWitness {
  const system = program.hardware?.system;
  const cycleWork = system
    ? coneOfInfluence(
        system,
        system.signals.map(({ value }) => value),
      ).size
    : 0;
  const first = new Chooser(program, witness);
  if (!first.fails(property, { steps: budget.work / STEP_WORK })) return witness;
  const cyclesOfRun = ({ hardware }: Chooser): number => 1 + (hardware?.cycle ?? 0);
  const trials = new Trials(witness, budget, (run) => {
    const trial = new Chooser(program, run);
    const failed = trial.fails(property, first);
    budget.work -= STEP_WORK * (trial.steps + program.objects.length) + 2 * cycleWork * cyclesOfRun(trial);
    return failed && cyclesOfRun(trial) <= cyclesOfRun(first) ? run : undefined;
  });
  const globals =
    program.registers.filter(({ init }) => !init).length + program.objects.filter(({ rest }) => rest === 'free').length;
  const choices = witness.choices
    .slice(0, globals + first.takers.length)
    .flatMap((choice, k): Slot<ProgramWitness>[] => {
      const numbersObject = typeof choice === 'bigint' && first.takers[k - globals]?.op === 'allocate';
      if (numbersObject) return [];
      return [{ get: (run) => run.choices[k], set: (run, value) => ({ ...run, choices: run.choices.with(k, value) }) }];
    });
  const inputs = (witness.hardware ? slotsOf(witness.hardware) : []).map(
    ({ get, set }): Slot<ProgramWitness> => ({
      get: (run) => get(run.hardware as SystemWitness),
      set: (run, value) => ({ ...run, hardware: set(run.hardware as SystemWitness, value) }),
    }),
  );
  lower(trials, choices.concat(inputs));
  return trials.best;
}
