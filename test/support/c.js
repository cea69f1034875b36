// Compiles and decides C in this process. One Clang serves all tests, since starting it costs more than running it.
import { join } from 'node:path';
import { expect } from 'vitest';
import { Deadline } from '../../src/base/deadline.ts';
import { startTool } from '../../src/base/tool/run.ts';
import { compileC, lowerC } from '../../src/lang/c/read.ts';
import { project } from './cli.js';
import { decideProgram } from './program.js';

const clang = startTool('clang', new Deadline());

/** `options` are those of `compileC`. The result also lists the `warnings`. */
export async function compileFiles(files, options = {}) {
  const warnings = [];
  const context = { deadline: new Deadline(), warn: (warning) => warnings.push(warning), clang };
  return { ...(await compileC({ files, ...options }, context)), warnings };
}

/** `texts` are by file name. Headers among them are only included. */
export function compileTexts(texts, options) {
  const folder = project(texts);
  const sources = Object.keys(texts).filter((name) => !name.endsWith('.h'));
  return compileFiles(
    sources.map((name) => join(folder, name)),
    options,
  );
}

/** The properties that fail, each with its replayed `trace`. `options` are those of `lowerC`. */
export async function failuresOf(compiled, options) {
  const { failures, open } = await decideProgram(lowerC(compiled, options).program, { seconds: 200 });
  expect(open).toBe(0);
  return failures.map(({ of, trace }) => ({ ...of, trace }));
}
