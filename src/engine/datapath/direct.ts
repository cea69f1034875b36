// The plain ways to decide a goal: random patterns, and one incremental solver for all goals. They settle the easy
// goals before anything dearer starts, and then keep a share of the time in case the dearer methods do not suit.
import { Circuit } from '../../solver/circuit.ts';
import { IncrementalSolver } from '../../solver/incremental.ts';
import { lowestLane, Random, randomBatch, Simulator } from '../../solver/miter/simulate.ts';
import type { Work } from '../../solver/miter/work.ts';
import type { ProveOptions } from '../../solver/prove.ts';
import type { Budget } from '../../solver/solver.ts';
import type { Goals, OpenGoal } from './goals.ts';

/** Simulation stops after so many batches, or so many gates in all. */
const SIMULATION = { batches: 64, gates: 10_000_000 };
const FIRST_CONFLICTS = 300;
const TURN_MILLISECONDS = { first: 50, longest: 1000 };
/** While the prover sweeps, a plain search may well finish first. Later the prover has one of its own. */
const EARLY = { share: 0.6, milliseconds: 400, perGate: 0.02 };
const LATE_SHARE = 0.04;
const LONG_COPY = 'an array is compared with a long copy of itself; bound the length that is copied';

export class Direct {
  private readonly goals: Goals;
  private readonly circuit: Circuit;
  private readonly solver: IncrementalSolver;
  private spent = 0;

  constructor(goals: Goals, { deadline, makeSat }: ProveOptions) {
    this.goals = goals;
    this.circuit = new Circuit(deadline);
    this.solver = new IncrementalSolver(this.circuit, makeSat({ lucky: false }));
    for (const constraint of goals.constraints) this.solver.assert(constraint);
  }

  settleEasyGoals(): void {
    this.simulate();
    for (const goal of this.goals.open()) this.check(goal, { conflicts: FIRST_CONFLICTS });
  }

  /** Takes the open goals in turn, for longer each time round. */
  *persist(): Work<void> {
    for (let turn = TURN_MILLISECONDS.first; this.goals.open().length > 0; turn *= 1.2) {
      for (const goal of this.goals.open()) {
        const started = Date.now();
        const milliseconds = Math.min(turn, TURN_MILLISECONDS.longest);
        this.check(goal, { milliseconds });
        const took = Date.now() - started;
        this.spent += took;
        // Nothing else ends a check early without an answer.
        if (took < milliseconds / 2 && this.goals.isOpen(goal)) this.goals.gaveUp(goal, LONG_COPY);
        yield;
      }
    }
  }

  /** The time that it deserves now, relative to the prover, which is no match for it at lemmas on arrays. */
  share(): number {
    const isEarly = this.spent < EARLY.milliseconds + this.size() * EARLY.perGate;
    return this.circuit.isExact() ? (isEarly ? EARLY.share : LATE_SHARE) : 1;
  }

  size(): number {
    return this.solver.size();
  }

  dispose(): void {
    this.solver.dispose();
  }

  private check(goal: OpenGoal, budget: Budget): void {
    if (!this.goals.isOpen(goal)) return;
    const answer = this.solver.check([goal.bad], budget);
    if (answer === 'unsat') this.goals.proved(goal);
    if (answer === 'sat') this.goals.reached((variable) => this.solver.value(variable), [goal]);
  }

  private simulate(): void {
    const { circuit, goals } = this;
    const { aig, blaster } = circuit;
    const care = goals.constraints.map((constraint) => blaster.literal(constraint));
    const targets = goals.open().map((goal) => ({ goal, bad: blaster.literal(goal.bad) }));
    if (!circuit.isExact()) return;
    const simulator = new Simulator(aig, care.concat(targets.map(({ bad }) => bad)));
    const random = new Random();
    for (let count = 0; count < Math.min(SIMULATION.batches, SIMULATION.gates / aig.size); count++) {
      const batch = randomBatch(aig.inputs.length, random);
      simulator.run(batch);
      const cared = simulator.lanesOfAll(care);
      for (const { goal, bad } of targets) {
        const hits = cared & simulator.lanes(bad);
        if (hits === 0 || !goals.isOpen(goal)) continue;
        const trueInputs = aig.inputs.filter((_, position) => (batch[position] >>> lowestLane(hits)) & 1);
        const reading = circuit.interpret(trueInputs, () => []);
        if ('model' in reading) goals.reached(reading.model, [goal]);
      }
    }
  }
}
