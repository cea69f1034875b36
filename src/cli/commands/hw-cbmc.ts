// hw-cbmc's and CBMC's flags, defaults and result lines, as a thin layer over `check`.
import { InvalidArgumentError } from 'commander';
import { usageError } from '../../base/diagnostic.ts';
import type { Dialect } from '../../job/load/loaded.ts';
import type { CheckOptions } from '../../job/options.ts';
import type { Command } from '../command.ts';
import { count, effortFlags, type Flag, reportFlags, sourceFlags } from '../flags.ts';
import { emit, printWarning, protectInputs } from '../output.ts';
import type { ReportOptions } from '../verify.ts';

/** CBMC's name for each built-in check, as in `--bounds-check` and `--no-bounds-check`. */
const checkNames = {
  bounds: 'bounds',
  pointer: 'pointer',
  division: 'div-by-zero',
  overflow: 'signed-overflow',
  shift: 'undefined-shift',
  leak: 'memory-leak',
};

const targetSwitches = {
  16: 'msp430',
  32: 'i386',
  64: 'x86_64',
  ILP32: 'i386',
  LP64: 'x86_64',
  'i386-linux': 'i386',
  'big-endian': 'powerpc',
};

const roundingSwitches = {
  'round-to-nearest': 'rne',
  'round-to-even': 'rne',
  'round-to-plus-inf': 'rup',
  'round-to-minus-inf': 'rdn',
  'round-to-zero': 'rtz',
} as const;

/** Each of these is passed on to Clang as the flag beside it. */
const clangSwitches = {
  'unsigned-char': '-funsigned-char',
  'unsigned-overflow-check': '-fsanitize=unsigned-integer-overflow',
};

/** These tune CBMC's own solving or logging, and change no verdict. */
const harmless = [
  ...[
    'slice-formula',
    'full-slice',
    'reachability-slice',
    'drop-unused-functions',
    'no-simplify',
    'no-propagation',
    'refine',
  ],
  ...[
    'refine-arrays',
    'refine-arithmetic',
    'arrays-uf-always',
    'arrays-uf-never',
    'no-sat-preprocessor',
    'beautify',
    'flush',
  ],
  ...[
    'smt2',
    'z3',
    'cvc4',
    'cvc5',
    'boolector',
    'bitwuzla',
    'yices',
    'mathsat',
    'floatbv',
    'all-properties',
    'little-endian',
  ],
  ...['gcc', 'c89', 'c99', 'c11', 'c17', 'c23', 'cpp98', 'cpp03', 'cpp11', 'trace-hex', 'no-pointer-primitive-check'],
  ...[
    'verbosity <n>',
    'object-bits <n>',
    'sat-solver <name>',
    'external-sat-solver <command>',
    'max-field-sensitivity-array-size <n>',
  ],
];

interface Options extends CheckOptions, ReportOptions {
  module?: string;
  outfile?: string;
  errorLabels?: string[];
  unwindSet?: Map<string, number>;
  [flag: string]: unknown;
}

function unwindSet(text: string, previous: Map<string, number> = new Map()): Map<string, number> {
  for (const entry of text.split(',')) {
    const [, loop, cap] = /^(.+):(\d+)$/.exec(entry) ?? [];
    if (!loop) throw new InvalidArgumentError('Give LOOP:N, such as main.0:5.');
    previous.set(loop, count(0)(cap));
  }
  return previous;
}

function switches(rows: [name: string, help: string][]): Record<string, Flag> {
  return Object.fromEntries(rows.map(([name, help]) => [name, { syntax: `--${name}`, help }]));
}

const flags: Record<string, Flag> = {
  module: { syntax: '--module <name>', help: 'the same as --top' },
  ...sourceFlags,
  ...effortFlags,
  unwindSet: { syntax: '--unwindset <loop:n,...>', help: 'cap single loops, such as main.0:5', parse: unwindSet },
  ...switches([
    ['no-standard-checks', 'turn off the built-in checks, unwinding assertions and failing malloc'],
    ...Object.entries(checkNames).flatMap(([check, name]): [string, string][] => [
      [`${name}-check`, `turn the ${check} check on; --no-${name}-check turns it off`],
      [`no-${name}-check`, ''],
    ]),
    ['unsigned-overflow-check', 'fail where unsigned arithmetic wraps'],
    ['pointer-overflow-check', 'fail where arithmetic moves a pointer out of its object'],
    ['float-overflow-check', 'fail where finite operands give an infinity'],
    ['nan-check', 'fail where numbers give a NaN'],
    ['conversion-check', ''],
    ['no-assertions', 'ignore the assertions in C'],
    ['no-assumptions', 'ignore the assumptions in C'],
    ['nondet-static', 'start variables of static storage with any value'],
    ...Object.keys(roundingSwitches).map((name): [string, string] => [
      name,
      name === 'round-to-zero' ? 'start in this rounding mode; also -nearest, -plus-inf and -minus-inf' : '',
    ]),
    ['unwinding-assertions', 'fail if --unwind cuts a feasible path; --no-unwinding-assertions only warns'],
    ['no-unwinding-assertions', ''],
    ['no-malloc-may-fail', ''],
    ['malloc-fail-null', ''],
    ...Object.entries(targetSwitches).map(([name, target]): [string, string] => [
      name,
      `the same as --target ${target}`,
    ]),
    ['unsigned-char', 'make plain char unsigned'],
    ['trace', 'show a counterexample for each failure'],
    ['compact-trace', ''],
    ['stop-on-fail', ''],
    ['show-properties', 'list the properties, and check nothing'],
    ['gen-interface', "print the C struct of the design's signals"],
    ...harmless.map((name): [string, string] => [name, '']),
  ]),
  errorLabels: {
    syntax: '--error-label <label>',
    help: 'fail where a label of this name is reached',
    parse: (label: string, previous: string[] = []) => [...previous, label],
  },
  outfile: { syntax: '--outfile <file>', help: 'where --gen-interface writes' },
  ...reportFlags,
};

function switchedOn<Meaning>(table: Record<string, Meaning>, options: Options): Meaning[] {
  return Object.entries(table).flatMap(([name, meaning]) => (options[name] ? [meaning] : []));
}

function variationsOf(options: Options): Dialect['variations'] {
  if (options['conversion-check']) {
    throw usageError(
      '--conversion-check is not supported',
      'Assert the range before each cast that matters. --signed-overflow-check covers casts from floats.',
    );
  }
  return {
    pointerOverflow: options['pointer-overflow-check'] === true,
    floatOverflow: options['float-overflow-check'] === true,
    nan: options['nan-check'] === true,
    noAssertions: options['no-assertions'] === true,
    noAssumptions: options['no-assumptions'] === true,
    freeStatics: options['nondet-static'] === true,
    errorLabels: options.errorLabels,
    rounding: switchedOn(roundingSwitches, options).at(-1),
  };
}

function translate(options: Options): [CheckOptions, Dialect] {
  const standard = !options['no-standard-checks'];
  const isOn = (name: string, byDefault: boolean): boolean =>
    options[name] === true || (byDefault && !options[`no-${name}`]);
  const chosen = Object.entries(checkNames).filter(([check, name]) =>
    isOn(`${name}-check`, standard && check !== 'leak'),
  );
  const checkOptions = {
    ...options,
    top: options.module ?? options.top,
    target: options.target ?? switchedOn(targetSwitches, options).at(-1),
    checks: options.checks ?? ['none', ...chosen.map(([check]) => check)],
    cflags: [...(options.cflags ?? []), ...switchedOn(clangSwitches, options)],
    mallocMayFail: options.mallocMayFail ?? (standard && !options['no-malloc-may-fail']),
  };
  const dialect: Dialect = {
    defaultBound: 0,
    countsLoopTests: true,
    holdInputs: false,
    bodiless: 'free',
    variations: variationsOf(options),
    unwindSet: options.unwindSet,
    cutPaths: isOn('unwinding-assertions', standard) ? 'refute' : 'warn',
    nothingToCheck: standard ? 'inconclusive' : 'warn',
  };
  return [checkOptions, dialect];
}

export const hwCbmcCommand: Command<Options> = {
  usage: 'hw-cbmc [files...]',
  summary: 'check, with the flags, defaults, result lines and exit codes of hw-cbmc and CBMC',
  examples: ['hw-cbmc main.c main.v --module top --bound 10 --trace', 'hw-cbmc main.v --module top --gen-interface'],
  flags,
  async run(files, given) {
    const [options, dialect] = translate(given);
    if (given['gen-interface']) {
      protectInputs([given.outfile], files);
      const { runExport } = await import('../../job/export.ts');
      emit(given.outfile, await runExport(files, { ...options, to: 'header' }, { warning: printWarning }));
      return 0;
    }
    const { listProperties, runCheck } = await import('../../job/check.ts');
    const { cbmcPropertyList, cbmcText } = await import('../../report/cbmc.ts');
    if (given['show-properties']) {
      emit(undefined, cbmcPropertyList(await listProperties(files, options, { warning: printWarning }, dialect)));
      return 0;
    }
    const { verify } = await import('../verify.ts');
    const traces = ['trace', 'compact-trace', 'stop-on-fail'].some((name) => given[name]);
    return verify(
      {
        inputs: files,
        job: (listener) => runCheck(files, options, listener, dialect),
        text: (result, style) => cbmcText(result, style, traces),
      },
      given,
    );
  },
};
