// The files that the report flags ask for.
import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { usageError } from '../base/diagnostic.ts';
import type { Bundle, Result } from '../model/result.ts';
import { junitText } from '../report/junit.ts';
import { vcdText } from '../report/vcd.ts';
import { printWarning, protectInputs, saveFile } from './output.ts';

export interface SaveOptions {
  junit?: string;
  vcd?: string;
  witness?: string;
  report?: string;
  replay?: string;
  certificate?: string;
}

/** Extensions that a report never has. `--vcd design.v` is a forgotten file name, not a wish to lose the design. */
const SOURCE_FILE = /\.(c|cc|cpp|cxx|h|hpp|v|sv|vh|svh|psl|f)$/i;

/** Lists what bitproof wrote into a folder, so that a later run replaces those files and no others. */
const INDEX = '.bitproof-files';
const INDEX_HEADING = 'bitproof files, format 1';

/** Refuses, before any work is done, an output that would cost the user a file. */
export function checkOutputs(
  { junit, vcd, witness, report, replay, certificate }: SaveOptions,
  inputs: string[],
): void {
  const outputs = [junit, vcd, witness, report, replay, certificate];
  protectInputs(outputs, inputs);
  const source = outputs.find((output) => output && SOURCE_FILE.test(output));
  if (source)
    throw usageError(
      `${source} looks like a source file, so no report is written to it`,
      'Put the name of the report after its flag.',
    );
  for (const folder of [replay, certificate]) {
    if (folder && statSync(folder, { throwIfNoEntry: false })?.isFile())
      throw usageError(`${folder} is a file, not a folder`, 'Name a new folder.');
  }
}

export async function saveOutputs(
  result: Result,
  options: SaveOptions,
  job: { name: string; seconds: number },
): Promise<void> {
  const { properties, witness, evidence } = result;
  const skip = (output: string, why: string): void => printWarning({ message: `${why}, so ${output} was not written` });
  const traced = properties.filter(({ trace }) => trace);
  const refuted = traced.find(({ status }) => status === 'refuted');
  if (options.junit) saveFile(options.junit, junitText([{ ...job, result }]));
  if (options.vcd) {
    const property = refuted ?? traced[0];
    if (property?.trace) saveFile(options.vcd, vcdText(property, property.trace));
    else skip(options.vcd, 'there is no trace');
  }
  if (options.witness) {
    if (witness === undefined) skip(options.witness, 'only AIGER and BTOR2 have a witness format');
    else saveFile(options.witness, witness);
  }
  if (options.report) saveFile(options.report, (await import('../report/html.ts')).htmlText(result, job.name));
  if (options.replay) {
    const bundle = refuted && (await evidence?.replay(refuted));
    if (!saveBundle(options.replay, 'replay', bundle)) skip(options.replay, 'there is no counterexample to replay');
  }
  if (options.certificate && !saveBundle(options.certificate, 'certificate', await evidence?.certificate())) {
    skip(options.certificate, 'there is no proof to certify');
  }
}

/** What an earlier run left is removed even if there is nothing new, since it would pass for evidence of this one. */
function saveBundle(folder: string, kind: string, bundle: Bundle | undefined): boolean {
  const { files = new Map<string, string>(), remarks = [] } = bundle ?? {};
  for (const message of remarks) printWarning({ message });
  const index = join(folder, `${INDEX}-${kind}`);
  const isInside = (name: string): boolean => /^(\w[\w.-]*\/)?\w[\w.-]*$/.test(name);
  const old = existsSync(index) ? readFileSync(index, 'utf8').split('\n').slice(1).filter(isInside) : [];
  const foreign = [...files.keys()].find((name) => existsSync(join(folder, name)) && !old.includes(name));
  if (foreign) throw usageError(`${join(folder, foreign)} is not bitproof's to replace`, 'Name a new folder.');
  for (const name of old.filter((each) => !files.has(each))) rmSync(join(folder, name), { force: true });
  if (files.size > 0 || old.length > 0) saveFile(index, `${[INDEX_HEADING, ...files.keys()].join('\n')}\n`);
  for (const [name, text] of files) saveFile(join(folder, name), text);
  return files.size > 0;
}
