// The concrete interpreter of a system, one cycle at a time. No rewrite rule or solver takes part in it.
import { type Evaluator, evaluator } from '../../term/evaluate.ts';
import type { Term } from '../../term/term.ts';
import { type Assignment, type Value, zeroValue } from '../../term/value.ts';
import type { System, SystemWitness } from '../system.ts';
import { initOrder } from './init.ts';

/** One cycle of a run. It never changes, so a caller may keep it. */
export interface Cycle {
  states: ReadonlyMap<Term, Value>;
  /** The value of any term over the system's variables. */
  value: Evaluator;
}

const given = (assignment: Assignment, variable: Term): Value => assignment.get(variable.name) ?? zeroValue(variable);

/** The logic settled over these states and inputs. Use it also to change the inputs within a cycle. */
export function settle(states: Cycle['states'], inputs: Assignment): Cycle {
  return { states, value: evaluator((variable) => states.get(variable) ?? given(inputs, variable)) };
}

/** Cycle 0. `start` has the states without `init`. */
export function firstCycle(system: System, start: Assignment, inputs: Assignment): Cycle {
  const declared = new Map(system.states.map(({ variable, init }) => [variable, init]));
  const value: Evaluator = evaluator((variable) => {
    const init = declared.get(variable);
    return init ? value(init) : given(declared.has(variable) ? start : inputs, variable);
  });
  return { states: new Map(initOrder(system.states).map(({ variable }) => [variable, value(variable)])), value };
}

/** The cycle after one clock edge. */
export function nextCycle(system: System, cycle: Cycle, inputs: Assignment): Cycle {
  return settle(new Map(system.states.map(({ variable, next }) => [variable, cycle.value(next)])), inputs);
}

export function* cyclesOf(system: System, witness: SystemWitness): Generator<Cycle> {
  let cycle: Cycle | undefined;
  for (const inputs of witness.inputs) {
    cycle = cycle ? nextCycle(system, cycle, inputs) : firstCycle(system, witness.start, inputs);
    yield cycle;
  }
}
