import type { CheckOptions } from '../../job/options.ts';
import type { Command } from '../command.ts';
import { firmwareFlags } from '../firmware-flags.ts';
import { effortFlags, modelFlags, reportFlags, sourceFlags } from '../flags.ts';
import type { ReportOptions } from '../verify.ts';

export const checkCommand: Command<CheckOptions & ReportOptions> = {
  usage: 'check [files...]',
  summary: 'check the assertions of C, C++, Verilog, SystemVerilog, AIGER, BTOR2 or VAM, or of C and RTL together',
  examples: [
    'check harness.c design.v --bound 20',
    "check fifo.sv --reset '!rst_n' --assert '!(full && empty)'",
    'check driver.c --target armv7m',
  ],
  flags: {
    ...sourceFlags,
    ...modelFlags,
    ...firmwareFlags,
    ...effortFlags,
    ...reportFlags,
    witness: { syntax: '--witness <file>', help: 'for AIGER and BTOR2, save the result in their witness format' },
  },
  async run(files, options) {
    const [{ verify }, { runCheck }] = await Promise.all([import('../verify.ts'), import('../../job/check.ts')]);
    return verify({ inputs: files, job: (listener) => runCheck(files, options, listener) }, options);
  },
};
