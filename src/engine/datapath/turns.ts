// Several pieces of work on one thread, each with its share of the time: stride scheduling, after Waldspurger and
// Weihl.
import { setImmediate, setTimeout } from 'node:timers/promises';
import type { Work } from '../../solver/miter/work.ts';

export interface Task {
  work: Work<void>;
  /** Its part of the time, relative to the other tasks. At 0 it is dropped. */
  share(): number;
}

const TURN_MILLISECONDS = 10;

export class Turns {
  /** How many milliseconds a task with a share of 1 has had. */
  clock = 0;
  /** When each task's next turn is due. */
  private readonly due = new Map<Task, number>();

  add(task: Task): void {
    this.due.set(task, this.clock);
  }

  /** Gives a turn to the task that is due. False if there is none. */
  async next(): Promise<boolean> {
    if (this.due.size === 0) return false;
    const [task, due] = [...this.due].reduce((a, b) => (b[1] < a[1] ? b : a));
    const share = task.share();
    const started = performance.now();
    let step = share > 0 ? task.work.next() : task.work.return();
    while (!step.done && !step.value && performance.now() < started + TURN_MILLISECONDS) step = task.work.next();
    // The findings of other threads arrive here.
    await (step.value === 'idle' ? setTimeout(TURN_MILLISECONDS) : setImmediate());
    this.clock = due;
    if (step.done) this.due.delete(task);
    else this.due.set(task, due + (performance.now() - started) / share);
    return true;
  }

  stop(): void {
    for (const { work } of this.due.keys()) work.return();
  }
}
