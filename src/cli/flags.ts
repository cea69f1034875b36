// The one table of flags. A flag means the same in every command, and its key is the library's name for the option.
import { InvalidArgumentError } from 'commander';

export interface Flag {
  /** As commander reads it: `--bound <n>`. */
  syntax: string;
  help: string;
  /** Given the text and the value so far. Without it the value is the text, or true. */
  parse?(text: string, previous: never): unknown;
  choices?: readonly string[];
}

export function count(least: number): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (/^\d+$/.test(text) && value >= least && Number.isSafeInteger(value)) return value;
    throw new InvalidArgumentError(`Give a whole number, ${least} or more.`);
  };
}

function seconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a number of seconds above 0.');
}

export const repeated = (text: string, previous: string[] = []): string[] => [...previous, text];
export const list = (text: string, previous: string[] = []): string[] => [...previous, ...text.split(',')];

export const sourceFlags = {
  lang: { syntax: '--lang <name>', help: 'the language of files whose extension does not say' },
  top: { syntax: '--top <module>', help: 'the top module, where there is more than one candidate' },
  function: { syntax: '--function <name>', help: 'the function to start in, with free arguments (default: main)' },
  target: { syntax: '--target <name>', help: 'the processor that C is compiled for (default: x86_64)' },
  cflags: {
    syntax: '--cflag <flag>',
    help: 'pass a flag to the C compiler, such as -std=c99 or -funsigned-char',
    parse: repeated,
  },
  includes: { syntax: '-I <folder>', help: 'look for included files here, in C and in Verilog', parse: repeated },
  defines: { syntax: '-D <name[=value]>', help: 'define a macro, in C and in Verilog', parse: repeated },
  libraries: { syntax: '-y <folder>', help: 'look for missing modules in the .v and .sv files here', parse: repeated },
  fileLists: { syntax: '-f <file>', help: 'read files and flags from a list, as simulators do', parse: repeated },
  params: { syntax: '--param <name=value>', help: 'set a parameter of the top module', parse: repeated },
  clocks: { syntax: '--clock <name[:period]>', help: 'name a clock, and give its period in ticks', parse: repeated },
  blackBoxes: {
    syntax: '--black-box <names>',
    help: 'let these functions or modules, which have no body, give any value',
    parse: list,
  },
  checks: {
    syntax: '--checks <list>',
    help: 'the built-in checks: all (default), none, or some of bounds,pointer,overflow,division,shift,deadlock,leak',
    parse: list,
  },
  mallocMayFail: { syntax: '--malloc-may-fail', help: 'let malloc and its kin return null' },
} satisfies Record<string, Flag>;

export const modelFlags = {
  assume: { syntax: '--assume <expr>', help: 'look only at runs in which this holds in every cycle', parse: repeated },
  assert: { syntax: '--assert <expr>', help: 'check that this holds in every cycle', parse: repeated },
  cover: { syntax: '--cover <expr>', help: 'find a run in which this holds', parse: repeated },
  reset: { syntax: '--reset <expr>', help: 'true in cycle 0 and false afterwards; properties count from cycle 1' },
  init: {
    syntax: '--init <how>',
    help: 'registers start as declared and else free (default), as declared and else zero, or all free',
    choices: ['declared', 'zero', 'any'],
  },
} satisfies Record<string, Flag>;

export const effortFlags = {
  bound: { syntax: '--bound <n>', help: 'look at this many clock cycles, not at all time', parse: count(0) },
  unwind: {
    syntax: '--unwind <n>',
    help: 'follow at most this many rounds of each software loop or recursion',
    parse: count(0),
  },
  properties: { syntax: '--property <name>', help: 'decide only this property; * matches any text', parse: repeated },
  timeout: {
    syntax: '--timeout <seconds>',
    help: 'stop after this time, with the verdicts reached so far',
    parse: seconds,
  },
  jobs: { syntax: '--jobs <n>', help: 'the number of cores to use (default: all)', parse: count(1) },
  engines: { syntax: '--engine <names>', help: 'run these engines only', parse: list },
  solver: {
    syntax: '--solver <name>',
    help: 'use bcube, bcube-rr or supercube, or an installed cadical, kissat, z3, cvc5 or bitwuzla',
  },
} satisfies Record<string, Flag>;

export { reportFlags } from './report-flags.ts';
