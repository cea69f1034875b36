// Widens one state of a model to a cube of states that all take the same step. A gate's value is justified by any one
// of its implicants that the model makes true, so walking back from the targets through one implicant of each gate
// ends at latches and inputs that are enough. That keeps no more than ternary simulation of the same choices would, in
// two passes over the cone: the first estimates how many latches each gate needs, and the second picks the cheapest.
import type { Machine } from './machine.ts';

export interface Step {
  cube: number[];
  /** The literals of inputs under which every state of the cube satisfies the constraints and reaches the targets. */
  inputs: number[];
}

export class Lifter {
  private readonly machine: Machine;
  private readonly costs: Float64Array;
  private readonly marks: Int32Array;
  private readonly needed: Int32Array;
  private stamp = 0;

  constructor(machine: Machine) {
    const { variables } = machine.logic;
    this.machine = machine;
    this.costs = new Float64Array(variables);
    this.marks = new Int32Array(variables);
    this.needed = new Int32Array(variables);
  }

  /** `values` is a model of the cone of the targets. Latches of high `activity` are the first choice. */
  lift(values: Int8Array, targets: readonly number[], activity: Float64Array): Step {
    const { marks, needed, costs } = this;
    const { logic, next, constraints } = this.machine;
    const { starts, items } = logic.implicants;
    this.estimate(values, activity);
    const stamp = ++this.stamp;
    let count = 0;
    const need = (literal: number): void => {
      if (marks[literal >> 1] === stamp) return;
      marks[literal >> 1] = stamp;
      costs[literal >> 1] = 0;
      needed[count++] = literal;
    };
    targets.forEach(need);
    constraints.forEach(need);
    const step: Step = { cube: [], inputs: [] };
    for (let i = 0; i < count; i++) {
      const literal = needed[i];
      if (starts[literal] === starts[literal + 1]) (next[literal] ? step.cube : step.inputs).push(literal);
      else {
        const best = this.cheapest(values, literal);
        for (let at = best + items[best]; at > best; at--) need(items[at]);
      }
    }
    return step;
  }

  private estimate(values: Int8Array, activity: Float64Array): void {
    const { costs } = this;
    const { logic, next } = this.machine;
    const { starts, items } = logic.implicants;
    for (let variable = 1; variable < logic.variables; variable++) {
      if (values[2 * variable] === values[2 * variable + 1]) continue;
      const literal = values[2 * variable] > 0 ? 2 * variable : 2 * variable + 1;
      if (starts[literal] === starts[literal + 1]) {
        costs[variable] = next[literal] ? 1 + 1 / (1 + activity[variable]) : 0;
        continue;
      }
      const best = this.cheapest(values, literal);
      let cost = 0;
      for (let at = best + items[best]; at > best; at--) cost += costs[items[at] >> 1];
      costs[variable] = Math.min(cost, 1e30);
    }
  }

  /** Where the cheapest true implicant of a true literal starts. */
  private cheapest(values: Int8Array, literal: number): number {
    const { costs } = this;
    const { starts, items } = this.machine.logic.implicants;
    let best = 0;
    let least = Infinity;
    for (let first = starts[literal], end = starts[literal + 1]; first < end; first += items[first] + 1) {
      let cost = 0;
      let at = first + items[first];
      for (; at > first && values[items[at]] > 0; at--) cost += costs[items[at] >> 1];
      if (at > first || cost >= least) continue;
      best = first;
      least = cost;
    }
    return best;
  }
}
