// Runs the engines that decide a Program in this thread, and replays whatever they refute.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Deadline, Stopped } from '../../src/base/deadline.ts';
import { propertiesOf } from '../../src/engine/engine.ts';
import { compileC, lowerC } from '../../src/lang/c/read.ts';
import { replayProgram } from '../../src/model/program/replay.ts';
import { settles } from '../../src/run/board.ts';
import { members } from '../../src/run/portfolio/index.ts';

const engineNamed = (name) => members.find((member) => member.name === name).load();

async function runEngine(name, problem, deadline, onFinding, delegates) {
  const settled = new Set();
  const context = {
    deadline,
    jobs: 1,
    isOpen: (property) => !settled.has(property),
    isProved: () => false,
    report: (finding) => {
      if (settles(finding, problem.effort.bound)) settled.add(finding.property);
      onFinding(finding, name);
    },
    progress: () => {},
    delegate: (sub, onSub) =>
      runEngine(sub.system.states.length > 0 ? delegates : 'datapath', sub, deadline, onSub, delegates),
  };
  try {
    await (await engineNamed(name))(problem, context);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  }
}

/** `verdicts` has each settled property with its finding, and with its trace if it is refuted. */
export async function decideProgram(program, { engine = 'merge', delegates = 'ic3', seconds = 60, ...effort } = {}) {
  const problem = { kind: 'program', program, effort };
  const properties = propertiesOf(problem);
  const verdicts = [];
  const remarks = [];
  const note = (finding) => {
    if (!settles(finding, effort.bound)) return remarks.push(finding);
    const trace = finding.kind === 'reached' ? replayProgram(program, finding.property, finding.witness) : undefined;
    return verdicts.push({ ...finding, trace, of: properties[finding.property] });
  };
  await runEngine(engine, problem, new Deadline(Date.now() + 1000 * seconds), note, delegates);
  const failures = verdicts.filter(({ kind }) => kind === 'reached');
  return { verdicts, remarks, failures, open: properties.length - verdicts.length };
}

/** Compiles once. The result lowers any function of the source as the entry. */
export async function compileSource(source, target = 'x86_64') {
  const folder = mkdtempSync(join(tmpdir(), 'bitproof-'));
  const file = join(folder, 'test.c');
  writeFileSync(file, source);
  try {
    const compiled = await compileC({ files: [file], target }, { deadline: new Deadline(), warn: () => {} });
    return (entry, options = {}) => lowerC(compiled, { entry, ...options }).program;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
