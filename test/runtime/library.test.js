import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { runProgram } from '../../src/model/program/interpret.ts';
import { project } from '../support/cli.js';
import { compileSource, decideProgram } from '../support/program.js';

const source = readFileSync(new URL('library.c', import.meta.url), 'utf8');
let lower;

beforeAll(async () => {
  lower = await compileSource(source);
});

function failuresOf(program) {
  const { outcome, failed } = runProgram(program);
  return [outcome, ...failed.map((position) => program.properties[position].description)];
}

test("the expectations are those of the machine's own library", () => {
  const cwd = project({ 'library.c': source });
  execFileSync('gcc', ['-w', '-frounding-math', '-fno-builtin', 'library.c', '-o', 'library', '-lm'], { cwd });
  expect(execFileSync('./library', { cwd, encoding: 'utf8' })).toMatch(/^12 /);
});

test('the models meet them', () => {
  expect(failuresOf(lower('main'))).toEqual(['returned']);
});

test('the models meet them on a big-endian 32-bit target', async () => {
  expect(failuresOf((await compileSource(source, 'powerpc'))('main'))).toEqual(['returned']);
});

test('on a 16-bit target integers are formatted and scanned, and floats are refused', async () => {
  const text = `#include <stdio.h>
    int main(void) {
      char text[8];
      int back;
      sprintf(text, "%d", -123);
      assert(sscanf(text, "%d", &back) == 1 && back == -123);
      sprintf(text, "%.1f", 0.5);
    }`;
  const { failures } = await decideProgram((await compileSource(text, 'avr'))('main'));
  expect(failures.map(({ of }) => of.description)).toEqual([expect.stringContaining('on a 16-bit target')]);
});

test('the search for the end of an unterminated string ends', async () => {
  expect((await decideProgram(lower('unterminated'))).open).toBe(0);
});

test.each([
  ['unterminated', ['bounds']],
  ['too_long', ['bounds']],
  ['formats_too_much', ['bounds']],
  ['reads_a_line_too_long', ['bounds']],
  ['scans_too_much', ['bounds']],
  ['trusts_the_environment', ['pointer']],
  ['least_integer', ['overflow']],
  ['closed_stream', ['pointer']],
  ['stale_after_realloc', ['pointer']],
  ['reads_a_line', []],
])('%s refutes the checks %j', async (entry, kinds) => {
  const { failures, open } = await decideProgram(lower(entry), { unwind: 8 });
  expect([[...new Set(failures.map(({ of }) => of.kind))], open]).toEqual([kinds, 0]);
});
