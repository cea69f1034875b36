import type { EquivOptions } from '../../job/equiv/options.ts';
import type { Command } from '../command.ts';
import { count, effortFlags, type Flag, list, modelFlags, repeated, reportFlags, sourceFlags } from '../flags.ts';
import type { ReportOptions } from '../verify.ts';

const equivFlags = {
  maps: { syntax: '--map <a=b>', help: 'pair two ports, or bits of them, or tie an input to a constant', parse: list },
  ignore: { syntax: '--ignore <names>', help: 'leave out these outputs or globals; * matches any text', parse: list },
  latency: {
    syntax: '--latency <n>',
    help: 'one side gives its results this many cycles later (default: found)',
    parse: count(0),
  },
  hold: { syntax: '--hold', help: 'hold one set of inputs until the result, in place of new ones each cycle' },
  start: { syntax: '--start <port>', help: 'the input that starts the design with one pulse', parse: list },
  done: { syntax: '--done <port>', help: 'the output that says when the result is ready', parse: list },
  cases: {
    syntax: '--case <expr>',
    help: "split the proof by this condition; 'classes' splits by float class",
    parse: repeated,
  },
  rounding: {
    syntax: '--rounding <modes>',
    help: 'for ieee: rne (default), rtz, rdn, rup or rmm; or a list of them, by the value of its port rm',
    parse: list,
  },
  tininess: {
    syntax: '--tininess <when>',
    help: 'for ieee: detect underflow before or after (default) rounding',
    choices: ['before', 'after'],
  },
  exactNan: { syntax: '--exact-nan', help: 'compare the bits of NaNs too' },
} satisfies Record<string, Flag>;

// Each side names its own file lists.
const { fileLists: _, ...sideFlags } = sourceFlags;
const { assume, reset, init } = modelFlags;

export const equivCommand: Command<EquivOptions & ReportOptions> = {
  usage: 'equiv <first> <second>',
  summary: 'prove that two sides compute the same bits; each is FILE[,FILE...][:NAME] in C, C++ or Verilog, or ieee:OP',
  examples: [
    'equiv model.c:mac mac.sv:mac',
    "equiv divide.c divider.v --start start --done done --assume 'b != 0'",
    'equiv fmul.sv ieee:mul --rounding rtz',
  ],
  flags: { ...equivFlags, assume, reset, init, ...sideFlags, ...effortFlags, ...reportFlags },
  async run([first, second], options) {
    const [{ verify }, { runEquiv }, { parseSide }] = await Promise.all([
      import('../verify.ts'),
      import('../../job/equiv.ts'),
      import('../../job/equiv/load.ts'),
    ]);
    const inputs = [first, second].flatMap((side) => parseSide(side).files);
    return verify({ inputs, job: (listener) => runEquiv(first, second, options, listener) }, options);
  },
};
