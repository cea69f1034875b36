// The flags of every command that ends in a verdict.
import type { Flag } from './flags.ts';

export const reportFlags = {
  json: { syntax: '--json', help: 'print the result as one JSON object' },
  junit: { syntax: '--junit <file>', help: 'save the result as JUnit XML, for a CI server' },
  vcd: { syntax: '--vcd <file>', help: 'save the first counterexample, or else cover, as a waveform' },
  report: { syntax: '--report <file.html>', help: 'save the result as one web page, with waveforms beside the source' },
  replay: { syntax: '--replay <folder>', help: 'save the first counterexample as a test bench and a native program' },
  certificate: { syntax: '--certificate <folder>', help: 'save what holds as SMT-LIB, for another solver to confirm' },
  verbose: { syntax: '--verbose', help: 'list every built-in check, and show every trace in full' },
} satisfies Record<string, Flag>;
