import type { Ending } from '../../job/solve/solving.ts';
import type { SolveOptions } from '../../job/solve.ts';
import type { Command } from '../command.ts';
import { exitCodes } from '../exit.ts';
import { effortFlags } from '../flags.ts';
import { printWarning } from '../output.ts';

/** 10 and 20 are the codes of the SAT competitions. */
const EXIT_CODES: Record<Ending, number> = {
  answered: exitCodes.successful,
  sat: 10,
  unsat: 20,
  unknown: exitCodes.inconclusive,
  faulty: exitCodes.input,
};

export const solveCommand: Command<SolveOptions> = {
  usage: 'solve <file>',
  summary: 'decide a formula in SMT-LIB, DIMACS or Spear; - is SMT-LIB on standard input',
  examples: ['solve query.smt2 --timeout 20', 'solve circuit.cnf', 'solve - < script.smt2'],
  flags: {
    lang: { syntax: '--lang <name>', help: 'smt2, dimacs or spear, where the extension does not say' },
    timeout: effortFlags.timeout,
    jobs: effortFlags.jobs,
    engines: { ...effortFlags.engines, help: 'search (the plain search alone) or narrow (few bits first)' },
    solver: effortFlags.solver,
    verbose: { syntax: '--verbose', help: 'with --engine narrow, list the rounds and widths on standard error' },
  },
  async run([file], options) {
    const { runSolve } = await import('../../job/solve.ts');
    const ending = await runSolve(file, options, {
      input: () => process.stdin.setEncoding('utf8'),
      print: (line, channel = 'stdout') => process[channel].write(`${line}\n`),
      warning: printWarning,
    });
    return EXIT_CODES[ending];
  },
};
