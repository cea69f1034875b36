import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/base/package.ts';
import { modernNode } from '../../src/base/tool/modern-node.ts';
import { bitproof, project } from '../support/cli.js';

const easy = (name = 'easy') =>
  `1 sort bitvec 4\n2 sort bitvec 1\n3 input 1 a\n4 mul 1 3 3\n5 redand 2 4\n6 bad 5 ${name}\n`;
const huge = '1 sort bitvec 1\n2 sort bitvec 60000\n3 input 2\n4 input 2\n5 udiv 2 4 3\n6 redxor 1 5\n7 bad 6\n';

function inShell(script, cwd) {
  const env = { ...process.env, BITPROOF: packagePath('bin', 'bitproof.js') };
  return spawnSync('sh', ['-c', `bitproof() { node "$BITPROOF" "$@"; }\n${script}`], { cwd, env, encoding: 'utf8' });
}

/** Runs a job that refutes one property and then never yields, under the command's own supervisor. */
const STUCK = `
  import { isMainThread, parentPort, workerData } from 'node:worker_threads';
  import { attachSupervisor } from '${packagePath('src/base/supervision.ts')}';
  import { supervise } from '${packagePath('src/cli/supervisor.ts')}';
  import { verifying } from '${packagePath('src/job/session.ts')}';
  import { writeSync } from 'node:fs';
  if (isMainThread) await supervise(new URL(import.meta.url), process.argv.slice(2));
  else {
    attachSupervisor({ send: (message) => parentPort.postMessage(message), remains: workerData.remains });
    const result = await verifying({ timeout: 0.1 }, {}, async ({ listener }) => {
      listener.settled({ name: 'first', status: 'refuted' });
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    });
    writeSync(1, JSON.stringify(result));
    parentPort.postMessage({ type: 'exit', code: 0 });
  }`;

describe('stopping', () => {
  test('a job that never yields is ended, and its verdicts are reported', () => {
    const cwd = project({ 'stuck.mjs': STUCK });
    const { stdout } = spawnSync(modernNode(), ['stuck.mjs'], { cwd, encoding: 'utf8', timeout: 100_000 });
    expect(JSON.parse(stdout)).toMatchObject({
      verdict: 'failed',
      properties: [{ name: 'first' }],
      notes: [expect.stringContaining('timeout')],
    });
  });

  test('running out of memory is inconclusive', async () => {
    const { code, stdout } = await bitproof('check a.btor2', project({ 'a.btor2': huge }), {
      BITPROOF_MEMORY_MB: '160',
    });
    expect([code, stdout]).toEqual([5, expect.stringContaining('memory')]);
  });

  test.runIf(process.platform === 'linux')('the SAT solver works under ulimit -v', () => {
    const { status, stdout } = inShell('ulimit -v 2097152; bitproof check a.btor2', project({ 'a.btor2': easy() }));
    expect([status, stdout]).toEqual([0, expect.stringContaining('PROVED')]);
  });
});

test.each([
  ['check wide.btor2', /wide.btor2:1: .*limit of 1048576 on the width/],
  ['check long.btor2', /long.btor2: .*limit of \d+ on the size of a file/],
  ['check deep.v', /deep.v:1: .*limit of 1000 on the depth/],
  ['check a.btor2 --bound 99999999999', /limit of 10000000 on a bound/],
])('%s names the limit', async (command, message) => {
  const cwd = project({
    'wide.btor2': '1 sort bitvec 4000000000',
    'long.btor2': '',
    'deep.v': `module m; wire w = ${'('.repeat(50_000)}`,
    'a.btor2': easy(),
  });
  truncateSync(join(cwd, 'long.btor2'), 2 ** 29);
  expect(await bitproof(command, cwd)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

describe('output', () => {
  test.runIf(existsSync('/dev/full'))('a full standard output is no success', () => {
    const { status, stderr } = inShell('bitproof check a.btor2 > /dev/full', project({ 'a.btor2': easy() }));
    expect([status, stderr]).toEqual([1, expect.stringContaining('cannot write to standard output')]);
  });

  test('a reader that leaves early changes no exit code', async () => {
    const run = bitproof('check a.btor2', project({ 'a.btor2': easy() }));
    run.child.stdout.destroy();
    expect(await run).toMatchObject({ code: 0, stderr: '' });
  });

  test('a file that cannot be written in full stays as it was', () => {
    const cwd = project({ 'a.btor2': easy(), 'old.dot': 'old' });
    const { status, stderr } = inShell(`trap '' XFSZ; ulimit -f 0; bitproof export a.btor2 --to dot -o old.dot`, cwd);
    expect([status, stderr]).toEqual([1, expect.stringContaining('cannot write old.dot')]);
    expect([readdirSync(cwd), readFileSync(join(cwd, 'old.dot'), 'utf8')]).toEqual([['a.btor2', 'old.dot'], 'old']);
  });

  test('an input is not overwritten through a link', async () => {
    const cwd = project({ 'a.btor2': easy() });
    symlinkSync('a.btor2', join(cwd, 'link'));
    expect((await bitproof('export a.btor2 --to dot -o link', cwd)).stderr).toContain('both an input and an output');
  });

  test('names cannot steer the terminal, NO_COLOR wins, and any file name will do', async () => {
    const file = 'mes modèles/$(a b);.BTOR2';
    const cwd = project({ [file]: easy('a\x1b[2J\x07\x9b') });
    const { code, stdout } = await bitproof(['check', file], cwd, { NO_COLOR: '1', FORCE_COLOR: '1' });
    expect([code, stdout]).toEqual([0, expect.stringContaining(`[a\\u001b[2J\\u0007\\u009b] ${file}:6`)]);
    expect(stdout).not.toContain('\x1b');
  });
});
