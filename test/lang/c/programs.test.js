import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { TARGETS } from '../../../src/lang/c/read.ts';
import { compileFiles, failuresOf } from '../../support/c.js';

/** For each entry, the failures that its comments announce, as `line class`. */
function announced(file) {
  const entries = new Map();
  let failures;
  for (const [index, line] of readFileSync(file, 'utf8').split('\n').entries()) {
    const entry = /^void (test_\w+)/.exec(line)?.[1];
    if (entry) failures = entries.set(entry, []).get(entry);
    const classes = /\/\/ fails: (.*)/.exec(line)?.[1].split(' ') ?? [];
    failures?.push(...classes.map((name) => `${index + 1} ${name}`));
  }
  return entries;
}

const cases = [
  ['checks.c', 'x86_64'],
  ['classes.cpp', 'x86_64'],
  ['objects.cpp', 'x86_64'],
  ['objects.cpp', 'armv7m'],
  ...TARGETS.map((target) => ['language.c', target]),
];

describe.each(cases)('%s for %s', (name, target) => {
  const file = fileURLToPath(new URL(`programs/${name}`, import.meta.url));
  let compiled;
  test.each([...announced(file)])('%s', async (entry, expected) => {
    compiled ??= compileFiles([file], { target });
    const failures = await failuresOf(await compiled, { entry });
    const found = failures.map(({ name, location }) => `${location.line} ${name.split('.')[1]}`);
    expect(new Set(found)).toEqual(new Set(expected));
  });
});
