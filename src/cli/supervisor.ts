// The main thread. It asks the job to stop on a signal or when memory runs short. A job that does not stop in time is
// ended, and the command then runs once more, only to report the verdicts that the job had reached.
import { isatty } from 'node:tty';
import { Worker } from 'node:worker_threads';
import { addressLimit, isOutOfMemory, memoryAllowed, threadLimits } from '../base/memory.ts';
import { RAISED_FOR_MEMORY, type Remains, type StopCause, type ToSupervisor } from '../base/supervision.ts';
import { exitCodes } from './exit.ts';
import type { Terminals } from './streams.ts';

export interface Order {
  args: string[];
  terminals: Terminals;
  remains?: Remains;
  /** What ended the thread before, if all there is to do is to explain that. */
  crash?: Error | StopCause;
}

export type FromThread = ToSupervisor | { type: 'input' } | { type: 'exit'; code: number };

const POLL_MILLISECONDS = 50;
/** How long a job may take to stop by itself, which gives the fuller report. */
const GRACE_MILLISECONDS = 1500;
/** The compilers' processes and the report need the rest. */
const MEMORY_SHARE = { ask: 0.8, force: 0.92 };
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export async function supervise(entry: URL, args: string[]): Promise<void> {
  const terminal = (descriptor: number, name: 'stdout' | 'stderr'): Terminals['stdout'] =>
    isatty(descriptor) ? { isTTY: true, columns: process[name].columns } : {};
  const terminals = { stdin: { isTTY: isatty(0) }, stdout: terminal(1, 'stdout'), stderr: terminal(2, 'stderr') };
  const start = (crash?: StopCause): void => new Supervisor(entry, { args, terminals, crash }).start();
  if (addressLimit() === Infinity || !(await import('./relaunch.ts')).relaunch(args, () => start('memory'))) start();
}

class Supervisor {
  private readonly entry: URL;
  private readonly order: Order;
  private readonly thread: Worker;
  private readonly kept: unknown[] = [];
  private readonly memory = memoryAllowed();
  private watched?: Extract<ToSupervisor, { type: 'watch' }>;
  private stopping?: { cause: StopCause; since: number };
  private timer?: NodeJS.Timeout;
  private reading = false;

  constructor(entry: URL, order: Order) {
    this.entry = entry;
    this.order = order;
    const resourceLimits = threadLimits();
    this.thread = new Worker(entry, { workerData: order, resourceLimits, stdin: true, stdout: true, stderr: true });
  }

  start(): void {
    this.thread.on('message', (message) => this.receive(message));
    this.thread.on('error', (error: Error) => this.crashed(error));
    this.thread.on('exit', () => this.crashed(new Error('the command ended without a result')));
    if (!this.isReporting()) this.timer = setInterval(() => this.poll(), POLL_MILLISECONDS);
  }

  private isReporting(): boolean {
    return this.order.remains !== undefined || this.order.crash !== undefined;
  }

  private receive(message: FromThread): void {
    if (message.type === 'exit') process.exit(message.code);
    else if (message.type === 'keep') this.kept.push(message.item);
    else if (message.type === 'release') this.release();
    else if (message.type === 'watch') {
      this.watched = message;
      for (const signal of SIGNALS) process.on(signal, this.interrupt);
    } else if (!this.reading && this.thread.stdin) {
      this.reading = true;
      process.stdin.pipe(this.thread.stdin);
    }
  }

  /** `npx` and `timeout` pass on a signal that has already come, so a second one says nothing new. */
  private readonly interrupt = (): void => this.stop('interrupted');

  /** Signals stay caught for a moment more, in which the report is written. */
  private release(): void {
    clearInterval(this.timer);
    this.watched = undefined;
    this.stopping = undefined;
    setTimeout(() => {
      for (const signal of SIGNALS) process.off(signal, this.interrupt);
    }, GRACE_MILLISECONDS);
  }

  private stop(cause: StopCause): void {
    if (!this.watched) return;
    this.stopping ??= { cause, since: Date.now() };
    Atomics.compareExchange(this.watched.flag, 0, 0, cause === 'memory' ? RAISED_FOR_MEMORY : 1);
  }

  private poll(): void {
    const used = process.memoryUsage.rss() / this.memory;
    if (used > MEMORY_SHARE.ask) this.stop('memory');
    if (Date.now() >= (this.watched?.end ?? Infinity)) this.stop('timeout');
    if (used > MEMORY_SHARE.force) this.force('memory');
    else if (this.stopping && Date.now() - this.stopping.since > GRACE_MILLISECONDS) this.force(this.stopping.cause);
  }

  private crashed(error: Error): void {
    if (this.order.crash) process.exit(exitCodes.internal);
    if (isOutOfMemory(error) && !this.isReporting()) this.force('memory');
    else this.report({ crash: error });
  }

  private force(cause: StopCause): void {
    this.report(this.watched?.forced ? { remains: { cause, kept: this.kept } } : { crash: cause });
  }

  private report(ending: Pick<Order, 'remains' | 'crash'>): void {
    this.release();
    this.thread.removeAllListeners().on('error', () => undefined);
    void this.thread.terminate();
    if (this.order.terminals.stderr.isTTY) process.stderr.write('\r\x1b[K');
    new Supervisor(this.entry, { ...this.order, ...ending }).start();
  }
}
