// The hardware of a concrete run: the simulator, with the inputs that the program drives.
import type { Term } from '../../term/term.ts';
import type { Assignment, Value } from '../../term/value.ts';
import { type Cycle, firstCycle, settle } from '../system/simulate.ts';
import type { System, SystemWitness } from '../system.ts';

export class ConcreteHardware {
  cycle = 0;
  readonly system: System;
  private readonly witness?: SystemWitness;
  private readonly driven = new Map<Term, { value: Value; hold: boolean }>();
  /** Undefined while the registers have their initial values, which may depend on the inputs. */
  private states?: Cycle['states'];
  private present?: Cycle;

  constructor(system: System, witness?: SystemWitness) {
    this.system = system;
    this.witness = witness;
  }

  now(): Cycle {
    if (!this.present) {
      const inputs: Assignment = new Map(this.witness?.inputs[this.cycle]);
      for (const [{ name }, { value }] of this.driven) inputs.set(name, value);
      this.present = this.states
        ? settle(this.states, inputs)
        : firstCycle(this.system, this.witness?.start ?? new Map(), inputs);
    }
    return this.present;
  }

  drive(input: Term, value: Value, hold: boolean): void {
    this.driven.set(input, { value, hold });
    this.present = undefined;
  }

  settle(): void {
    if (!this.system.states.some(({ settled }) => settled)) return;
    const { value } = this.now();
    this.states = new Map(this.system.states.map(({ variable, settled }) => [variable, value(settled ?? variable)]));
    this.present = undefined;
  }

  tick(): void {
    const { value } = this.now();
    this.states = new Map(this.system.states.map(({ variable, next }) => [variable, value(next)]));
    for (const [input, { hold }] of this.driven) if (!hold) this.driven.delete(input);
    this.present = undefined;
    this.cycle++;
  }
}
