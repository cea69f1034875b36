import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../../src/base/package.ts';
import { bitproof, project } from '../../support/cli.js';
import { runScript } from '../../support/evidence.js';
import { faultsOf } from '../../support/schema.js';

const argumentsOf = (name) => JSON.parse(readFileSync(packagePath('examples', name, 'example.json'), 'utf8'));

const twins = readdirSync(packagePath('examples')).filter(
  (name) =>
    existsSync(packagePath('examples', name, 'example.json')) &&
    argumentsOf(name).fails.some((word) => /\.(c|cpp|s?v)\b/.test(word)),
);

async function run(name, which, flag) {
  const folder = project({ example: name });
  const { code, stdout } = await bitproof(
    [...argumentsOf(name)[which], '--json', flag, folder],
    packagePath('examples', name),
  );
  expect(faultsOf(JSON.parse(stdout))).toEqual([]);
  return { code, folder };
}

test.each(twins)('the twin of %s fails, and does so outside bitproof too', async (name) => {
  const { code, folder } = await run(name, 'fails', '--replay');
  expect(code).toBe(10);
  const { status, output } = runScript(folder, 'run.sh');
  expect(status, output).toBe(10);
});

test('a replay does not fail on the design without the bug', async () => {
  const { folder } = await run('cdc', 'fails', '--replay');
  const copy = join(folder, 'testbench_sources', 'cdc_bug.sv');
  writeFileSync(copy, readFileSync(copy, 'utf8').replace('[0], request_seen[0]}', '[0], acknowledge}'));
  expect(runScript(folder, 'run.sh')).toEqual({ status: 1, output: expect.stringContaining('DIVERGED') });
});

test('a certificate is confirmed, and no longer once its invariant is damaged', async () => {
  const { code, folder } = await run('cdc', 'holds', '--certificate');
  expect(code).toBe(0);
  expect(runScript(folder, 'check.sh')).toEqual({ status: 0, output: 'proof.smt2: confirmed\n' });
  const proof = readFileSync(join(folder, 'proof.smt2'), 'utf8');
  const withInvariant = (body) => proof.replace(/^(\(define-fun invariant-\d+ .* Bool)\n[^;]*/gm, `$1 ${body})\n`);
  for (const damaged of [withInvariant('true'), withInvariant('false'), proof.slice(0, proof.lastIndexOf('(push'))]) {
    writeFileSync(join(folder, 'proof.smt2'), damaged);
    expect(runScript(folder, 'check.sh')).toEqual({
      status: 1,
      output: expect.stringMatching(/^proof.smt2: NOT CONFIRMED\n(?!.*error)/),
    });
  }
});
