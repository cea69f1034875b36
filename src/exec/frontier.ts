// The states that wait to run. The one that is furthest behind runs first, so all that can reach a place have reached
// it before any goes on, and they go on as one. The clock cycle counts before the place in the code: the hardware is
// then stepped once for each cycle and each place that ticks, however the loops around those places are nested.
import { cycleOf, type Frame, type State } from './state.ts';

/** Decides which state runs next, and whether states merge. */
export interface Frontier {
  add(state: State): void;
  next(): State | undefined;
  /** Whether a state that has come to a join should wait. */
  holdsBack(state: State): boolean;
  states(): readonly State[];
}

function compareFrames(a: Frame, b: Frame): number {
  if (a.code !== b.code) return a.code.symbol < b.code.symbol ? -1 : 1;
  if (a.at.nest && a.at.nest === b.at.nest && a.time !== b.time) return a.time - b.time;
  return a.at.segment.position - b.at.segment.position;
}

function compare(a: State, b: State): number {
  if (cycleOf(a) !== cycleOf(b)) return cycleOf(a) - cycleOf(b);
  let x: Frame | undefined = a.frame;
  let y: Frame | undefined = b.frame;
  // A state inside a call is behind one that has returned from it.
  let order = y.depth - x.depth;
  while (x && x.depth > b.frame.depth) x = x.caller;
  while (y && y.depth > a.frame.depth) y = y.caller;
  for (; x && y && x !== y; x = x.caller, y = y.caller) order = compareFrames(x, y) || order;
  return order;
}

/** Depth first, and no two states ever merge. */
export class ForkingFrontier implements Frontier {
  private readonly stack: State[] = [];

  add(state: State): void {
    this.stack.push(state);
  }

  next(): State | undefined {
    return this.stack.pop();
  }

  holdsBack(): boolean {
    return false;
  }

  states(): readonly State[] {
    return this.stack;
  }
}

export class MergingFrontier implements Frontier {
  private readonly heap: State[] = [];
  private readonly merge: (states: State[]) => State;

  constructor(merge: (states: State[]) => State) {
    this.merge = merge;
  }

  add(state: State): void {
    const { heap } = this;
    let at = heap.length;
    for (; at > 0 && compare(state, heap[(at - 1) >> 1]) < 0; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = state;
  }

  next(): State | undefined {
    if (this.heap.length === 0) return undefined;
    const together = [this.take()];
    while (this.holdsBack(together[0])) together.push(this.take());
    return together.length === 1 ? together[0] : this.merge(together);
  }

  holdsBack(state: State): boolean {
    return this.heap.length > 0 && compare(this.heap[0], state) <= 0;
  }

  states(): readonly State[] {
    return this.heap;
  }

  private take(): State {
    const { heap } = this;
    const [first] = heap;
    const last = heap.pop() as State;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && compare(heap[child + 1], heap[child]) < 0) child++;
      if (compare(last, heap[child]) <= 0) break;
      heap[at] = heap[child];
    }
    if (at < heap.length) heap[at] = last;
    return first;
  }
}
