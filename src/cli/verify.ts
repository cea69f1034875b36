// What every command that ends in a verdict does around its job: progress, Ctrl-C, printing, files and the exit code.
import picocolors from 'picocolors';
import { usageError } from '../base/diagnostic.ts';
import type { Listener } from '../job/session.ts';
import type { PropertyResult, Result } from '../model/result.ts';
import { toReport } from '../report/json.ts';
import { junitText } from '../report/junit.ts';
import { isListed, propertyLine, resultText, type TextStyle } from '../report/text.ts';
import { vcdText } from '../report/vcd.ts';
import { exitCodes } from './exit.ts';
import { printWarning, protectInputs, saveFile } from './output.ts';
import { openProgressLine } from './progress.ts';

export interface ReportOptions {
  json?: boolean;
  junit?: string;
  vcd?: string;
  witness?: string;
  verbose?: boolean;
}

export interface Verification {
  inputs: string[];
  job(listener: Listener, signal: AbortSignal): Promise<Result>;
  /** Replaces the usual text, and the printing of verdicts as they come. */
  text?(result: Result, style: TextStyle): string;
}

/** A run that ends sooner lists its properties in source order, not in the order in which they were decided. */
const EAGER_MILLISECONDS = 3000;

/** Extensions that a report never has. `--vcd design.v` is a forgotten file name, not a wish to lose the design. */
const SOURCE_FILE = /\.(c|cc|cpp|cxx|h|hpp|v|sv|vh|svh|psl|f)$/i;

export async function verify({ inputs, job, text }: Verification, options: ReportOptions): Promise<number> {
  const outputs = [options.junit, options.vcd, options.witness];
  protectInputs(outputs, inputs);
  const source = outputs.find((output) => output && SOURCE_FILE.test(output));
  if (source)
    throw usageError(
      `${source} looks like a source file, so no report is written to it`,
      'Put the name of the report after its flag.',
    );
  const { NO_COLOR, FORCE_COLOR } = process.env;
  const colors = picocolors.createColors(
    !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : process.stdout.isTTY === true),
  );
  const style = { colors, verbose: options.verbose === true };
  const started = Date.now();
  const printed = new Set<string>();
  const result = await follow(job, (property) => {
    if (options.json || text || !isListed(property, style)) return;
    printed.add(property.name);
    process.stdout.write(`${propertyLine(property, style)}\n`);
  });
  if (options.json) process.stdout.write(`${JSON.stringify(toReport(result))}\n`);
  else process.stdout.write(text ? text(result, style) : resultText(result, style, printed));
  if (options.junit)
    saveFile(options.junit, junitText([{ name: inputs.join(' '), seconds: (Date.now() - started) / 1000, result }]));
  saveReports(result, options);
  return exitCodes[result.verdict];
}

async function follow(job: Verification['job'], print: (property: PropertyResult) => void): Promise<Result> {
  const line = openProgressLine(process.stderr);
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  // A second signal finds no handler, and ends the process at once.
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  const started = Date.now();
  const settled: PropertyResult[] = [];
  const timer = setInterval(() => {
    if (Date.now() - started < EAGER_MILLISECONDS || settled.length === 0) return;
    line.clear();
    for (const property of settled.splice(0)) print(property);
  }, 100);
  const listener: Listener = {
    progress: line.update,
    settled: (property) => settled.push(property),
    warning: (warning) => {
      line.clear();
      printWarning(warning);
    },
  };
  try {
    return await job(listener, interruption.signal);
  } finally {
    clearInterval(timer);
    line.close();
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}

function saveReports({ properties, witness }: Result, options: ReportOptions): void {
  if (options.vcd) {
    const traced = properties.filter(({ trace }) => trace);
    const property = traced.find(({ status }) => status === 'refuted') ?? traced[0];
    if (property?.trace) saveFile(options.vcd, vcdText(property, property.trace));
    else printWarning({ message: `there is no trace, so ${options.vcd} was not written` });
  }
  if (options.witness) {
    if (witness === undefined)
      printWarning({ message: `only AIGER and BTOR2 have a witness format, so ${options.witness} was not written` });
    else saveFile(options.witness, witness);
  }
}
