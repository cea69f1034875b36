// Compiles and decides C in this process. One Clang serves all tests, since starting it costs more than running it.
import { join } from 'node:path';
import { expect } from 'vitest';
import { Deadline } from '../../src/base/deadline.ts';
import { startTool } from '../../src/base/tool/run.ts';
import { compileC, lowerC } from '../../src/lang/c/read.ts';
import { replayProgram } from '../../src/model/program/replay.ts';
import { programPortfolio } from '../../src/run/portfolio/program.ts';
import { project } from './cli.js';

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
  return compileFiles(sources.map((name) => join(folder, name)), options);
}

/** The properties, each with its `status`, and with the replayed `trace` if it is reached. */
export async function decideProgram(program, effort = {}) {
  const results = program.properties.map((property) => ({ ...property, status: 'open' }));
  const report = ({ kind, property, witness }) => {
    if (results[property]?.status !== 'open') return;
    results[property].status = kind;
    if (kind === 'reached') results[property].trace = replayProgram(program, property, witness);
  };
  const problem = { kind: 'program', program, effort };
  const engine = await programPortfolio.find((member) => !member.guard && member.accepts(problem)).load();
  await engine(problem, {
    deadline: new Deadline(Date.now() + 200_000),
    jobs: 1,
    isOpen: (property) => results[property]?.status === 'open',
    isProved: (property) => results[property]?.status === 'proved',
    report,
    progress() {},
    delegate: async () => {},
  });
  return results;
}

/** The properties that fail. All others must be proved. `options` are those of `lowerC`. */
export async function failuresOf(compiled, options) {
  const results = await decideProgram(lowerC(compiled, options).program);
  expect(results.filter(({ status }) => status !== 'proved' && status !== 'reached')).toEqual([]);
  return results.filter(({ status }) => status === 'reached');
}
