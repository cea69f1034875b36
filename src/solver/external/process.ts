// Runs an installed solver on one query and waits for it, as the solver interface demands. No shell takes part.
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Deadline } from '../../base/deadline.ts';
import { type UserError, usageError } from '../../base/diagnostic.ts';
import { packagePath } from '../../base/package.ts';
import type { Budget } from '../solver.ts';

export interface Request {
  program: string;
  args: string[];
  input: string;
}

export interface Outcome {
  /** Why it has no exit status. */
  failure?: string;
  status?: number;
  stdout: string;
  stderr: string;
}

/** To the relay in `host.ts`, which rings the bell when it has posted an outcome. */
export interface Line {
  port: MessagePort;
  bell: Int32Array;
}

const POLL_MILLISECONDS = 10;
const KILL_MILLISECONDS = 2000;
const SHORTEST_ATTEMPT = 1000;
const CONFLICTS_PER_MILLISECOND = 10;

let line: Line | undefined;

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

export function findProgram(name: string): string {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  const program = folders.map((folder) => join(folder, file)).find(isProgram);
  if (program) return program;
  throw usageError(
    `the solver ${name} is not on the PATH`,
    'Install it, or leave out --solver to use the built-in one.',
  );
}

function openLine(): Line {
  const { port1, port2 } = new MessageChannel();
  const bell = new Int32Array(new SharedArrayBuffer(4));
  const workerData: Line = { port: port2, bell };
  new Worker(packagePath('dist', 'solver-host.js'), {
    workerData,
    transferList: [port2],
    execArgv: [],
    resourceLimits: { codeRangeSizeMb: 8 },
  }).unref();
  return { port: port1, bell };
}

function exchange(request: Request, deadline: Deadline): Outcome | undefined {
  line ??= openLine();
  const { port, bell } = line;
  Atomics.store(bell, 0, 0);
  port.postMessage(request);
  while (!deadline.expired()) {
    if (Atomics.wait(bell, 0, 0, POLL_MILLISECONDS) !== 'timed-out') return receiveMessageOnPort(port)?.message;
  }
  port.postMessage('stop');
  // An outcome that came later still would be taken for that of the next query.
  if (Atomics.wait(bell, 0, 0, KILL_MILLISECONDS) === 'timed-out') line = undefined;
  else receiveMessageOnPort(port);
  return undefined;
}

export class Installed {
  readonly deadline: Deadline;
  private readonly name: string;
  private readonly program: string;
  private readonly args: string[];
  /** An attempt that is cut short is lost, so each that is gives the next one twice as long. */
  private shortest = SHORTEST_ATTEMPT;

  constructor(name: string, args: string[], deadline: Deadline) {
    this.name = name;
    this.program = findProgram(name);
    this.args = args;
    this.deadline = deadline;
  }

  /** Nothing if the budget ran out. */
  run(input: string, { conflicts = Infinity, milliseconds = Infinity }: Budget): Outcome | undefined {
    const { program, args, deadline } = this;
    deadline.check();
    const allowed = Math.max(this.shortest, Math.min(milliseconds, conflicts / CONFLICTS_PER_MILLISECOND));
    const outcome = exchange({ program, args, input }, deadline.within(allowed));
    deadline.check();
    if (outcome?.failure) throw this.fault(outcome.failure);
    if (!outcome) this.shortest *= 2;
    return outcome;
  }

  fault(what: string): UserError {
    return usageError(`the solver ${this.name} ${what}`, `Check ${this.program}, or leave out --solver.`);
  }

  noAnswer({ status, stdout, stderr }: Outcome): UserError {
    const [said] = `${stderr}\n${stdout}`.trim().slice(0, 200).split('\n');
    return this.fault(`gave no answer (exit status ${status}${said ? `: ${said}` : ''})`);
  }

  falseModel(): UserError {
    return this.fault('gave a model that does not satisfy the formula');
  }
}
