// Runs Clang or Yosys. A run is cached by its arguments and by everything that the tool read or looked for, and the
// child process starts only on a miss.
import { type ChildProcess, fork } from 'node:child_process';
import { readCache, writeCache } from '../cache.ts';
import { type Deadline, Stopped } from '../deadline.ts';
import { frugalWasmFlags, isCramped } from '../memory.ts';
import { manifest, packagePath } from '../package.ts';
import { stillTrue } from './disk.ts';
import { modernNode } from './modern-node.ts';
import { type Reply, type Request, type ToolName, type ToolResult, tools } from './tools.ts';

export { fromGuest, toGuest } from './paths.ts';
export type { ToolResult } from './tools.ts';

export interface ToolSession {
  /**
   * Name the user's files by `toGuest`. `files` adds virtual ones by guest path, which may hide real ones. For Clang,
   * `args` starts with `clang` or `clang++`. Rejects with `Stopped` once the deadline has expired.
   */
  run(args: string[], files?: Record<string, string>): Promise<ToolResult>;
  close(): void;
}

const POLL_MILLISECONDS = 50;

export function startTool(name: ToolName, deadline: Deadline): ToolSession {
  let child: ChildProcess | undefined;
  let queue: Promise<unknown> = Promise.resolve();
  const close = (): void => {
    child?.kill('SIGKILL');
    child = undefined;
  };
  const run = async (args: string[], files: Record<string, string> = {}): Promise<ToolResult> => {
    const key = JSON.stringify([name, manifest.dependencies[tools[name].package], args, files]);
    const cached = readCache<Reply>(key);
    if (cached && stillTrue(cached.observations)) return cached.result;
    const turn = queue.then(() => {
      child ??= spawnHost(name);
      return ask(child, { args, files }, deadline);
    });
    queue = turn.catch(close);
    const reply = await turn;
    writeCache(key, reply);
    return reply.result;
  };
  return { run, close };
}

function spawnHost(name: ToolName): ChildProcess {
  const child = fork(packagePath('dist', 'tool-host.js'), [name], {
    execPath: modernNode(),
    // A run touches little of these huge modules, and is too short to repay optimising what it touches.
    execArgv: ['--wasm-lazy-validation', '--wasm-tiering-budget=200000000', ...frugalWasmFlags(1 / 5)],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  child.unref();
  child.channel?.unref();
  return child;
}

function ask(child: ChildProcess, request: Request, deadline: Deadline): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const finish = (settle: () => void): void => {
      clearInterval(timer);
      child.removeAllListeners('message').off('exit', exited).off('error', fail);
      settle();
    };
    // Ctrl-C reaches the child too, so its death is no fault if the user has asked to stop.
    const fail = (cause: unknown): void => {
      const error = (): Error =>
        deadline.expired() ? new Stopped() : new Error(`the compiler's process ended (${cause})`);
      finish(() => setTimeout(() => reject(error()), POLL_MILLISECONDS));
    };
    const timer = setInterval(() => deadline.expired() && finish(() => reject(new Stopped())), POLL_MILLISECONDS);
    child.on('message', (reply: Reply) => finish(() => resolve(reply)));
    const exited = (code: number | null, signal: string | null): void =>
      fail(signal === 'SIGKILL' || (signal && isCramped()) ? 'out of memory' : (signal ?? `status ${code}`));
    child.on('exit', exited);
    child.on('error', fail);
    child.send(request);
  });
}
