// A worker thread: runs one engine at a time, and gives it a `Context` that speaks to the scheduler.
import { parentPort } from 'node:worker_threads';
import { Deadline, Stopped } from '../base/deadline.ts';
import { UserError } from '../base/diagnostic.ts';
import { isOutOfMemory } from '../base/memory.ts';
import type { Context, Finding, Member } from '../engine/engine.ts';
import { useSolver } from '../solver/choice.ts';
import { pack, unpack } from '../term/serial.ts';
import { members } from './portfolio/index.ts';
import { type Ending, type FromWorker, OPEN, PROVED, type Task, type ToWorker } from './protocol.ts';

const PROGRESS_MILLISECONDS = 100;

const delegated = new Map<number, { onFinding: (finding: Finding, engine: string) => void; resolve: () => void }>();
let delegations = 0;

function send(message: FromWorker): void {
  parentPort?.postMessage(message);
}

function contextOf({ board, depths, deadline, jobs }: Task): Context {
  let lastProgress = 0;
  return {
    deadline: new Deadline(deadline.end, deadline.flag),
    jobs,
    isOpen: (property) => Atomics.load(board, property) === OPEN,
    isProved: (property) => Atomics.load(board, property) === PROVED,
    holdsTo: (property) => Atomics.load(depths, property),
    report: (finding) => send({ type: 'finding', finding: pack(finding) }),
    progress: (progress) => {
      if (Date.now() - lastProgress < PROGRESS_MILLISECONDS) return;
      lastProgress = Date.now();
      send({ type: 'progress', progress });
    },
    delegate: (problem, onFinding, signal) =>
      new Promise((resolve) => {
        if (signal?.aborted) return resolve();
        const id = delegations++;
        delegated.set(id, { onFinding, resolve });
        signal?.addEventListener('abort', () => send({ type: 'abort', id }));
        send({ type: 'delegate', id, problem: pack(problem) });
      }),
  };
}

function endingOf(error: unknown): Ending {
  if (error instanceof Stopped) return { how: 'finished' };
  if (isOutOfMemory(error)) return { how: 'memory' };
  if (!(error instanceof UserError)) return { how: 'fault', stack: (error as Error).stack ?? String(error) };
  const { kind, message, location, hint } = error;
  return { how: 'refused', kind, diagnostic: { message, location, hint } };
}

async function perform(task: Task): Promise<void> {
  useSolver(task.solver);
  const engine = await (members.find(({ name }) => name === task.member) as Member).load();
  await engine(unpack(task.problem), contextOf(task));
}

function end(ending: Ending): void {
  delegated.clear();
  send({ type: 'end', ending });
}

parentPort?.on('message', (message: ToWorker) => {
  if (message.type === 'task')
    perform(message.task)
      .then(() => ({ how: 'finished' }) as Ending, endingOf)
      .then(end);
  else if (message.type === 'sub-finding')
    delegated.get(message.id)?.onFinding(unpack(message.finding), message.engine);
  else {
    delegated.get(message.id)?.resolve();
    delegated.delete(message.id);
  }
});
