import type { ExportOptions } from '../../job/export.ts';
import type { Command } from '../command.ts';
import { effortFlags, modelFlags, sourceFlags } from '../flags.ts';
import { emit, printWarning, protectInputs } from '../output.ts';

export const exportCommand: Command<ExportOptions & { output?: string }> = {
  usage: 'export [files...]',
  summary: 'write the model in another format',
  examples: [
    'export design.v --to c -o design.c',
    'export model.c --to verilog --function f -o f.sv',
    'export design.sv --to smt2 --bound 10',
  ],
  flags: {
    to: { syntax: '--to <format>', help: 'c, verilog, header, aiger, btor2, smt2, dimacs or dot' },
    output: { syntax: '-o, --output <file>', help: 'write to this file, not to standard output' },
    ascii: { syntax: '--ascii', help: "write AIGER's text form, as a file name that ends in .aag does too" },
    ...sourceFlags,
    ...modelFlags,
    bound: effortFlags.bound,
    unwind: effortFlags.unwind,
    properties: effortFlags.properties,
  },
  async run(files, options) {
    const { output } = options;
    protectInputs([output], files);
    const { runExport } = await import('../../job/export.ts');
    const ascii = options.ascii ?? (output ? /\.aag$/i.test(output) : process.stdout.isTTY);
    emit(output, await runExport(files, { ...options, ascii }, { warning: printWarning }));
    return 0;
  },
};
