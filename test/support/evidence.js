// Runs what `--replay` and `--certificate` write, as a user would.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export function runScript(...path) {
  const { status, stdout, stderr } = spawnSync('sh', [join(...path)], { encoding: 'utf8', timeout: 200_000 });
  return { status, output: stdout + stderr };
}
