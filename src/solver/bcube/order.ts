// The decision heuristic of Babić, Bingham and Hu's HyperSAT. Each literal counts its recent conflicts. A variable
// ranks high if both counters are large, and higher if they differ, since its first branch then tends to be short.

const RESCALE_CONFLICTS = 300;

export function priority(positive: number, negative: number): number {
  return 8 * Math.abs(positive - negative) + (positive + 1) * (negative + 1);
}

export class Order {
  private readonly counters: number[] = [];
  private readonly priorities: number[] = [];
  /** The variables that may be unassigned, as a heap, and the slot of each variable in it or -1. */
  private readonly heap: number[] = [];
  private readonly slots: number[] = [];
  private readonly preferred = new Map<number, number>();
  private conflicts = 0;

  grow(variables: number): void {
    while (this.slots.length < variables) {
      this.counters.push(0, 0);
      this.priorities.push(priority(0, 0));
      this.insert(this.slots.push(-1) - 1);
    }
  }

  insert(variable: number): void {
    if (this.slots[variable] < 0) this.settle(variable, this.heap.push(variable) - 1);
  }

  bump(literal: number): void {
    this.counters[literal]++;
    this.rank(literal >> 1);
  }

  prefer(literal: number): void {
    this.preferred.set(literal >> 1, literal);
  }

  countConflict(): void {
    if (++this.conflicts % RESCALE_CONFLICTS !== 0) return;
    for (let variable = 0; variable < this.slots.length; variable++) {
      if (this.priorities[variable] === 1) continue;
      this.counters[2 * variable] >>= 1;
      this.counters[2 * variable + 1] >>= 1;
      this.rank(variable);
    }
  }

  /** Of the best unassigned variable, the literal with the smaller counter. */
  next(values: Int32Array): number | undefined {
    const { heap, counters } = this;
    while (heap.length > 0) {
      const positive = 2 * heap[0];
      const rarer = counters[positive] < counters[positive + 1] ? positive : positive + 1;
      if (values[positive] === 0) return this.preferred.get(heap[0]) ?? rarer;
      this.slots[heap[0]] = -1;
      const last = heap.pop() as number;
      if (heap.length > 0) this.settle(last, 0);
    }
    return undefined;
  }

  private rank(variable: number): void {
    this.priorities[variable] = priority(this.counters[2 * variable], this.counters[2 * variable + 1]);
    if (this.slots[variable] >= 0) this.settle(variable, this.slots[variable]);
  }

  /** A bump can also lower a priority, so a variable may have to move either way. */
  private settle(variable: number, from: number): void {
    const { heap, slots, priorities } = this;
    const own = priorities[variable];
    let slot = from;
    for (;;) {
      let other = (slot - 1) >> 1;
      if (slot === 0 || priorities[heap[other]] >= own) {
        other = 2 * slot + 1;
        if (other + 1 < heap.length && priorities[heap[other + 1]] > priorities[heap[other]]) other++;
        if (other >= heap.length || priorities[heap[other]] <= own) break;
      }
      heap[slot] = heap[other];
      slots[heap[slot]] = slot;
      slot = other;
    }
    heap[slot] = variable;
    slots[variable] = slot;
  }
}
