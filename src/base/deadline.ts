/** Thrown by `Deadline.check`. Whoever owns the deadline catches it; the code in between need not. */
export class Stopped extends Error {}

/** When to give up: at a time, or when another thread raises a shared flag. */
export class Deadline {
  /** Milliseconds since the epoch. */
  readonly end: number;
  readonly flag: Int32Array;

  constructor(end: number = Infinity, flag: Int32Array = new Int32Array(new SharedArrayBuffer(4))) {
    this.end = end;
    this.flag = flag;
  }

  /** A deadline that expires with this one, or after `milliseconds` if that is sooner. */
  within(milliseconds: number): Deadline {
    return new Deadline(Math.min(this.end, Date.now() + milliseconds), this.flag);
  }

  stop(): void {
    Atomics.compareExchange(this.flag, 0, 0, 1);
  }

  expired(): boolean {
    return Atomics.load(this.flag, 0) !== 0 || Date.now() >= this.end;
  }

  check(): void {
    if (this.expired()) throw new Stopped('out of time');
  }
}
