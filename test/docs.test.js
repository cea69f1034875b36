// Every command that the manual shows is run. In a `sh` block a command must exit with 0, or as a closing comment says:
// `# exits 10`. They run in order, in a scratch folder that has the examples.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../src/base/package.ts';
import { project } from './support/cli.js';

const pages = [
  'README.md',
  ...readdirSync(packagePath('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

// CI itself runs the first, and the benchmarks take minutes.
const NOT_RUN = /^(scripts\/test|node bench\/)/;

function commandsOf(text) {
  const blocks = [...text.matchAll(/^```sh\n(.*?)^```/gms)].map(([, block]) => block.replaceAll('\\\n', ' '));
  const lines = blocks
    .flatMap((block) => block.split('\n'))
    .filter((line) => line && !line.startsWith('#') && !NOT_RUN.test(line));
  return lines.map((line) => line.replace(/^npm ci && /, '').replace(/^npx /, ''));
}

describe.each(pages)('%s', (page) => {
  const text = readFileSync(packagePath(page), 'utf8');
  const commands = commandsOf(text);

  test('links to files that exist', () => {
    const prose = text.replace(/```.*?```|`[^`\n]*`/gs, '');
    const targets = [...prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(packagePath(dirname(page), target)))).toEqual([]);
  });

  if (commands.length === 0) return;
  test('shows commands that work', () => {
    const cwd = project({ page });
    symlinkSync(packagePath('examples'), join(cwd, 'examples'));
    for (const command of commands) {
      const script = `bitproof() { node "$BITPROOF" "$@"; }\n${command}`;
      const { status, stderr } = spawnSync('sh', ['-c', script], {
        cwd,
        env: { ...process.env, BITPROOF: packagePath('bin', 'bitproof.js') },
      });
      expect(status, `${command}\n${stderr}`).toBe(Number(/# exits (\d+)$/.exec(command)?.[1] ?? 0));
    }
  });
});
