// Timing whole commands, and printing tables of the results.
import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export const bitproof = (...args) => [process.execPath, join(root, 'bin', 'bitproof.js'), ...args];

export function isInstalled(command) {
  return spawnSync('sh', ['-c', 'command -v "$0"', command]).status === 0;
}

const scratch = mkdtempSync(join(tmpdir(), 'bitproof-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** A folder that is removed when the benchmark ends. */
export function scratchFolder() {
  return mkdtempSync(join(scratch, 'folder-'));
}

/** Linux only; elsewhere 0. */
function peakMegabytes(pid) {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
  } catch {
    return 0;
  }
}

/** Runs a command to its end, or for `limit` seconds. `cache` is the folder for bitproof's cache. */
export function measure([command, ...args], { cwd, limit = 3600, cache, signal } = {}) {
  const started = performance.now();
  const env = cache ? { ...process.env, XDG_CACHE_HOME: cache } : process.env;
  const child = spawn(command, args, { cwd, env, timeout: 1000 * limit, killSignal: 'SIGKILL', signal });
  const run = { stdout: '', stderr: '', megabytes: 0 };
  for (const name of ['stdout', 'stderr']) {
    child[name].on('data', (text) => {
      run[name] += text;
    });
  }
  const watch = setInterval(() => {
    run.megabytes = Math.max(run.megabytes, peakMegabytes(child.pid));
  }, 20);
  return new Promise((resolve) => {
    child.on('error', () => undefined);
    child.on('close', (code) => {
      clearInterval(watch);
      resolve({ ...run, code, seconds: (performance.now() - started) / 1000 });
    });
  });
}

/** As `measure`, but a figure for a wrong answer is no figure. */
export async function measureExpecting(code, command, options) {
  const run = await measure(command, options);
  if (run.code !== code)
    throw new Error(`${command.join(' ')} exited with ${run.code}, not ${code}\n${run.stdout}${run.stderr}`);
  return run;
}

export async function median(times, run) {
  const runs = [];
  for (let i = 0; i < times; i++) runs.push(await run());
  return runs.sort((a, b) => a.seconds - b.seconds)[times >> 1];
}

/** In Markdown, ready for docs/performance.md. */
export function printTable(heading, rows) {
  const cell = (value) => (typeof value === 'number' && !Number.isInteger(value) ? value.toFixed(2) : value);
  for (const row of [heading, heading.map(() => '---'), ...rows]) console.log(`| ${row.map(cell).join(' | ')} |`);
  console.log();
}
