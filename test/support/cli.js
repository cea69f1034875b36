// Runs the built command as a user would, in a scratch folder.
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { digest } from '../../src/base/cache.ts';
import { packagePath } from '../../src/base/package.ts';

// npm puts the optional Node 24 first on the PATH. The command should be tested under the user's own Node.
const node = process.env.npm_node_execpath ?? process.execPath;

/** A folder with these files in it, which is removed when the test ends. */
export function project(files) {
  // The same files get the same path where they can, so that Clang and Yosys read them only once.
  const usual = join(tmpdir(), `bitproof-test-${process.pid}-${digest(JSON.stringify(files)).slice(0, 12)}`);
  const folder = mkdirSync(usual, { recursive: true }) ?? mkdtempSync(usual);
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** `args` is an array, or words between spaces. The promise also carries the `child`. */
export function bitproof(args, cwd, env = {}) {
  const words = Array.isArray(args) ? args : args.split(' ');
  const child = spawn(node, [packagePath('bin', 'bitproof.js'), ...words], {
    cwd,
    env: { ...process.env, FORCE_COLOR: '0', ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  const ended = new Promise((resolve) => child.on('close', (code) => resolve({ code, ...output })));
  return Object.assign(ended, { child });
}

/** Runs with `--json`. Adds the exit code, and each property's status by its name. */
export async function bitproofJson(args, cwd) {
  const { code, stdout } = await bitproof([...(Array.isArray(args) ? args : args.split(' ')), '--json'], cwd);
  const report = JSON.parse(stdout);
  return { code, ...report, statuses: Object.fromEntries(report.properties.map(({ name, status }) => [name, status])) };
}
