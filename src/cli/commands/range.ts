import { InvalidArgumentError } from 'commander';
import { usageError } from '../../base/diagnostic.ts';
import type { RangeOptions, RangeReport } from '../../job/range.ts';
import type { Command } from '../command.ts';
import { exitCodes } from '../exit.ts';
import { effortFlags, modelFlags, reportFlags, sourceFlags } from '../flags.ts';
import { printWarning } from '../output.ts';

function stepCount(text: string): number {
  if (/^-?[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1 up, or -1 for no limit.');
}

function rangeText({ minimum, maximum, precision, intervals, bound, reason }: RangeReport): string {
  const missing = reason ? `unknown (${reason})` : 'none';
  const label = `${precision === 'exact' ? 'exact set' : precision}${bound === undefined ? '' : ` up to bound ${bound}`}`;
  const set = intervals.map(([low, high]) => `[${low}, ${high}]`).join(' ') || 'empty';
  return `minimum: ${minimum ?? missing}\nmaximum: ${maximum ?? missing}\n${label}: ${set}\n`;
}

const { checks: _, ...readingFlags } = sourceFlags;

export const rangeCommand: Command<RangeOptions & { unsigned?: boolean; json?: boolean }> = {
  usage: 'range [files...]',
  summary: 'find the minimum, the maximum and the set of values of a variable, a signal or an expression',
  examples: ['range table.smt2 --of target', "range fifo.sv --reset '!rst_n' --of count", 'range clamp.c --of result'],
  flags: {
    of: { syntax: '--of <expr>', help: "a formula's variable, a C variable or expression, or one over signals" },
    signed: { syntax: '--signed', help: 'read the value as signed, whatever its type' },
    unsigned: { syntax: '--unsigned', help: 'read the value as unsigned, whatever its type' },
    steps: {
      syntax: '--steps <n>',
      help: 'refine the set so often: odd for a superset, even for a subset, -1 until it is exact',
      parse: stepCount,
    },
    ...readingFlags,
    assume: modelFlags.assume,
    reset: modelFlags.reset,
    init: modelFlags.init,
    bound: effortFlags.bound,
    unwind: effortFlags.unwind,
    timeout: effortFlags.timeout,
    jobs: effortFlags.jobs,
    solver: effortFlags.solver,
    json: reportFlags.json,
  },
  async run(files, options) {
    if (options.signed && options.unsigned) throw usageError('--signed contradicts --unsigned', 'Give one of them.');
    const { runRange } = await import('../../job/range.ts');
    const signed = options.unsigned ? false : options.signed;
    const report = await runRange(files, { ...options, signed }, { warning: printWarning });
    process.stdout.write(options.json ? `${JSON.stringify(report)}\n` : rangeText(report));
    if (report.reason && report.maximum !== undefined)
      printWarning({ message: `refining stopped early: ${report.reason}` });
    return report.reason ? exitCodes.inconclusive : 0;
  },
};
