// Under `ulimit -v`, Node as it normally starts cannot run WebAssembly: it reserves 10 GB of addresses for each memory,
// and glibc 64 MB for each thread. Both can be turned off, but only at start-up, so the command starts again.
import { fork } from 'node:child_process';
import { constants } from 'node:os';
import { frugalWasmFlags } from '../base/memory.ts';
import { exitCodes } from './exit.ts';

const FLAG = '--disable-wasm-trap-handler';
/** Of the addresses, for the SAT solver of each engine. */
const SOLVER_SHARE = 1 / 12;
/** What Node prints, before its own stack, when it aborts for want of addresses. */
const LAST_WORDS = /^(<--- Last few GCs|FATAL ERROR|#\s*$|# +Fatal|terminate called)/m;

/** False if there is no need, or no way. `explain` reports that memory ran out. */
export function relaunch(args: string[], explain: () => void): boolean {
  const { NODE_OPTIONS = '', BITPROOF_RELAUNCHED } = process.env;
  if (BITPROOF_RELAUNCHED) process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  if (BITPROOF_RELAUNCHED || !process.allowedNodeEnvironmentFlags.has(FLAG)) return false;
  const env = {
    ...process.env,
    NODE_OPTIONS: `${NODE_OPTIONS} ${FLAG}`,
    MALLOC_ARENA_MAX: '1',
    BITPROOF_RELAUNCHED: '1',
  };
  const child = fork(process.argv[1], args, {
    env,
    execArgv: frugalWasmFlags(SOLVER_SHARE),
    stdio: ['inherit', 'inherit', 'pipe', 'ipc'],
  });
  let aborting = false;
  child.stderr?.on('data', (bytes: Buffer) => {
    aborting ||= LAST_WORDS.test(bytes.toString());
    if (!aborting) process.stderr.write(bytes);
  });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  child.on('close', (code, signal) => {
    if (signal && aborting) explain();
    else process.exit(signal ? 128 + constants.signals[signal] : (code ?? exitCodes.internal));
  });
  return true;
}
