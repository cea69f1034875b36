import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../src/base/package.ts';
import { bitproofJson } from './support/cli.js';

const names = readdirSync(packagePath('examples')).filter((name) =>
  existsSync(packagePath('examples', name, 'example.json')),
);

describe.each(names)('example %s', (name) => {
  const folder = packagePath('examples', name);
  const { holds, fails, alsoFails = [] } = JSON.parse(readFileSync(`${folder}/example.json`, 'utf8'));

  test('holds, and not vacuously', async () => {
    const report = await bitproofJson(holds, folder);
    expect(report).toMatchObject({ code: 0, verdict: 'successful' });
    expect(report.properties.filter(({ kind }) => kind === 'assertion')).not.toEqual([]);
    expect(report.properties.filter(({ vacuous }) => vacuous)).toEqual([]);
  });

  test.for([fails, ...alsoFails].map((args) => ({ args })))(
    'has a twin that is refuted with a trace',
    async ({ args }) => {
      const { code, properties } = await bitproofJson(args, folder);
      expect(code).toBe(10);
      expect(properties.find(({ status }) => status === 'refuted').trace).not.toBeNull();
    },
  );
});
