import { readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { cacheFolder, readCache, writeCache } from '../../src/base/cache.ts';
import { Deadline, Stopped } from '../../src/base/deadline.ts';
import { startTool, toGuest } from '../../src/base/tool/run.ts';
import { project } from '../support/cli.js';

beforeEach(() => {
  vi.stubEnv('XDG_CACHE_HOME', project({}));
});
afterEach(() => vi.unstubAllEnvs());

const entries = () => readdirSync(cacheFolder()).map((name) => join(cacheFolder(), name));

test('an entry comes back, and a damaged one is a miss', () => {
  writeCache('key', { answer: 42n });
  expect(readCache('key')).toEqual({ answer: 42n });
  const [file] = entries();
  const bytes = readFileSync(file);
  bytes[bytes.length - 4] ^= 1;
  writeFileSync(file, bytes);
  expect(readCache('key')).toBeUndefined();
});

test('a cache that cannot be written is no error', () => {
  vi.stubEnv('XDG_CACHE_HOME', join(project({ file: '' }), 'file'));
  writeCache('key', 1);
  expect(readCache('key')).toBeUndefined();
});

test('the cap removes the entry used longest ago', () => {
  vi.stubEnv('BITPROOF_CACHE_MB', '1');
  writeCache('old', 'x'.repeat(600_000));
  utimesSync(entries()[0], 1, 1);
  writeCache('new', 'y'.repeat(600_000));
  expect([readCache('old'), readCache('new')?.[0]]).toEqual([undefined, 'y']);
});

test("a tool's run is reused until a file that it read or looked for changes", async () => {
  const folder = project({ 'src/a.c': '#include <n.h>\nN', 'first/other.h': '', 'second/n.h': '#define N 1111' });
  const args = [
    'clang',
    '-E',
    `-I${toGuest(folder)}/src/../first`,
    `-I${toGuest(folder)}/second`,
    toGuest(join(folder, 'src/a.c')),
  ];
  const session = startTool('clang', new Deadline());
  const expired = startTool('clang', new Deadline(0));
  expect((await session.run(args)).stdout).toContain('1111');
  expect((await expired.run(args)).stdout).toContain('1111');
  writeFileSync(join(folder, 'second/n.h'), '#define N 2222');
  await expect(expired.run(args)).rejects.toThrow(Stopped);
  expect((await session.run(args)).stdout).toContain('2222');
  writeFileSync(join(folder, 'first/n.h'), '#define N 3333');
  expect((await session.run(args)).stdout).toContain('3333');
  session.close();
});
