// The worker threads of this process. One that ends its task is kept, because its code is by then loaded and optimised.
import { Worker } from 'node:worker_threads';
import { isOutOfMemory, threadLimits } from '../base/memory.ts';
import { packagePath } from '../base/package.ts';
import type { Ending, FromWorker, Task, ToWorker } from './protocol.ts';

/** How long a task may take to notice its flag, before its thread is ended by force. */
const GRACE_MILLISECONDS = 100;
const IDLE_MILLISECONDS = 10_000;

const idle = new Map<Worker, NodeJS.Timeout>();

export interface RunningTask {
  send(message: ToWorker): void;
  /** No message of the task arrives after this. */
  cancel(): void;
}

function newThread(): Worker {
  const thread = new Worker(packagePath('dist', 'worker.js'), {
    execArgv: process.execArgv.filter((flag) => /^--(cpu-prof|enable-source-maps)/.test(flag)),
    resourceLimits: threadLimits(),
  });
  // An error after its task has been cancelled concerns nobody.
  thread.on('error', () => idle.delete(thread));
  return thread;
}

function rest(thread: Worker): void {
  thread.unref();
  const retire = (): void => {
    idle.delete(thread);
    void thread.terminate();
  };
  idle.set(thread, setTimeout(retire, IDLE_MILLISECONDS).unref());
}

/** Starts a thread now, so that it is ready when the front ends are. */
export function warmUp(): void {
  if (idle.size === 0) rest(newThread());
}

function takeThread(): Worker {
  const [thread = newThread()] = idle.keys();
  clearTimeout(idle.get(thread));
  idle.delete(thread);
  thread.ref();
  return thread;
}

/** Runs a task in a thread. Unless it is cancelled, its last message is `end`. */
export function startTask(task: Task, onMessage: (message: FromWorker) => void): RunningTask {
  const thread = takeThread();
  let state: 'running' | 'cancelled' | 'over' = 'running';
  let force: NodeJS.Timeout | undefined;
  const receive = (message: FromWorker, alive: boolean = true): void => {
    const wanted = state === 'running';
    if (message.type === 'end') {
      state = 'over';
      clearTimeout(force);
      thread.off('message', receive).off('error', crash);
      if (alive && message.ending.how === 'finished') rest(thread);
      else void thread.terminate();
    }
    if (wanted) onMessage(message);
  };
  const crash = (error: Error): void => {
    const ending: Ending = isOutOfMemory(error)
      ? { how: 'memory' }
      : { how: 'fault', stack: error.stack ?? error.message };
    receive({ type: 'end', ending }, false);
  };
  thread.on('message', receive).on('error', crash);
  thread.postMessage({ type: 'task', task } satisfies ToWorker);
  return {
    send: (message) => thread.postMessage(message),
    cancel: () => {
      if (state !== 'running') return;
      state = 'cancelled';
      Atomics.store(task.deadline.flag, 0, 1);
      force = setTimeout(() => receive({ type: 'end', ending: { how: 'finished' } }, false), GRACE_MILLISECONDS);
    },
  };
}
