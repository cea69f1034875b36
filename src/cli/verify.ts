// What every command that ends in a verdict does around its job: progress, printing, files and the exit code.
import picocolors from 'picocolors';
import type { Listener } from '../job/session.ts';
import type { PropertyResult, Result } from '../model/result.ts';
import { toReport } from '../report/json.ts';
import { isListed, propertyLine, resultText, type TextStyle } from '../report/text.ts';
import { exitCodes } from './exit.ts';
import { printWarning } from './output.ts';
import { openProgressLine } from './progress.ts';
import { checkOutputs, type SaveOptions, saveOutputs } from './save.ts';

export interface ReportOptions extends SaveOptions {
  json?: boolean;
  verbose?: boolean;
}

export interface Verification {
  inputs: string[];
  job(listener: Listener): Promise<Result>;
  /** Replaces the usual text, and the printing of verdicts as they come. */
  text?(result: Result, style: TextStyle): string;
}

/** A run that ends sooner lists its properties in source order, not in the order in which they were decided. */
const EAGER_MILLISECONDS = 3000;

export async function verify({ inputs, job, text }: Verification, options: ReportOptions): Promise<number> {
  checkOutputs(options, inputs);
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
  await saveOutputs(result, options, { name: inputs.join(' '), seconds: (Date.now() - started) / 1000 });
  return exitCodes[result.verdict];
}

async function follow(job: Verification['job'], print: (property: PropertyResult) => void): Promise<Result> {
  const line = openProgressLine(process.stderr);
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
    return await job(listener);
  } finally {
    clearInterval(timer);
    line.close();
  }
}
