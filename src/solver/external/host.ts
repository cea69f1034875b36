// Between a thread that waits for an installed solver, and that solver. A waiting thread hears no events, so a relay
// thread listens for it. The relay's child, the keeper, starts each solver, and kills it when the line to bitproof
// goes dead: so no solver outlives bitproof, however that ends.
import { type ChildProcess, fork, spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { isMainThread, workerData } from 'node:worker_threads';
import type { Line, Outcome, Request } from './process.ts';

const MOST_OUTPUT = 2 ** 28;

function relay({ port, bell }: Line): void {
  const answer = (outcome: Outcome): void => {
    port.postMessage(outcome);
    Atomics.store(bell, 0, 1);
    Atomics.notify(bell, 0);
  };
  // In a group of its own, it survives a signal to bitproof's group for long enough to clean up.
  const keeper = fork(fileURLToPath(import.meta.url), {
    execArgv: [],
    detached: process.platform !== 'win32',
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const lost = (): void => answer({ failure: 'could not be run', stdout: '', stderr: '' });
  keeper.on('message', answer).on('error', lost).on('exit', lost);
  port.on('message', (request) => keeper.send(request));
}

/** A solver may be a script, so its whole group goes. */
function kill(solver: ChildProcess | undefined): void {
  if (solver?.pid === undefined) return;
  try {
    process.kill(process.platform === 'win32' ? solver.pid : -solver.pid, 'SIGKILL');
  } catch {
    // It has already gone.
  }
}

function start({ program, args, input }: Request, done: (outcome: Outcome) => void): ChildProcess {
  const solver = spawn(program, args, { detached: process.platform !== 'win32', windowsHide: true });
  const outcome: Outcome = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    solver[name].setEncoding('latin1').on('data', (text: string) => {
      if (outcome[name].length < MOST_OUTPUT) outcome[name] += text;
      else kill(solver);
    });
  }
  solver.stdin.on('error', () => undefined).end(input);
  solver.on('error', ({ message }) => {
    outcome.failure = `could not be run (${message})`;
  });
  solver.on('exit', () => kill(solver));
  solver.on('close', (status, signal) =>
    done(signal ? { ...outcome, failure: `was ended by ${signal}` } : { ...outcome, status: status ?? undefined }),
  );
  return solver;
}

function keep(): void {
  let solver: ChildProcess | undefined;
  const leave = (): void => {
    kill(solver);
    process.exit();
  };
  process.on('message', (request: Request | 'stop') => {
    if (request === 'stop') return kill(solver);
    solver = start(request, (outcome) => {
      solver = undefined;
      process.send?.(outcome);
    });
  });
  for (const event of ['disconnect', 'SIGTERM', 'uncaughtException']) process.on(event, leave);
}

if (isMainThread) keep();
else relay(workerData);
