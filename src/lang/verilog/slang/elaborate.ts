// Runs slang, the SystemVerilog compiler inside Yosys, and gives the elaborated design or the user's first error.
import { dirname, resolve } from 'node:path';
import type { Deadline } from '../../../base/deadline.ts';
import { inputError, type UserError, usageError, type Warn } from '../../../base/diagnostic.ts';
import type { Location } from '../../../base/location.ts';
import { suggest } from '../../../base/suggest.ts';
import { fromGuest, startTool, type ToolSession, toGuest } from '../../../base/tool/run.ts';
import { lint } from './lint.ts';
import { markSource, type Site } from './mark.ts';
import { withVariables } from './redeclare.ts';
import { GLOBAL_CLOCK, TRUNCATE, withPortRange } from './respell.ts';
import { gatherSources, type SourceOptions, type Sources } from './sources.ts';
import type { Node } from './tree.ts';

export interface ElaborateOptions extends SourceOptions {
  /** `NAME` or `NAME=VALUE`. */
  defines?: string[];
  /** `NAME=VALUE`, for parameters of the top. */
  parameters?: string[];
  /** Modules whose outputs are free, whether or not they are defined. */
  blackBoxes?: string[];
}

export interface Elaborated {
  root: Node;
  sources: Sources;
  sites: Site[];
}

interface Message {
  severity: string;
  message: string;
  optionName?: string;
  location?: Location;
}

/** How to present the sources to slang. */
interface Attempt {
  markSites: boolean;
  /** Errors of earlier attempts, whose lines get no marks. */
  spared: Message[];
  /** Whether `.v` files may use SystemVerilog's keywords as names. */
  verilog2005: boolean;
}

interface Outcome {
  tree: string;
  sites: Site[];
  errors: Message[];
  warnings: Message[];
}

const COMMAND = 'read_slang -j 1 --dump-ast --ast-compilation-only --no-synthesis-define -f /arguments';

/** slang follows the standard more strictly than the tools for which designs are written. */
const LENIENCY = [
  '--single-unit',
  '--libraries-inherit-macros',
  '--allow-use-before-declare',
  '--allow-hierarchical-const',
  '--allow-toplevel-iface-ports',
  '--allow-merging-ansi-ports',
  '--allow-genblk-reference',
  '--allow-self-determined-stream-concat',
  '--allow-recursive-implicit-call',
  '--allow-bare-value-param-assigment',
  '--allow-macro-trailing-space',
  '--allow-lib-module-redef',
  '--relax-enum-conversions',
  '--relax-string-conversions',
  '-Wno-error=index-oob',
  '-Wno-error=range-oob',
  '-Wno-error=range-width-oob',
  '-Wno-error=implicit-port-type-mismatch',
];

const FORMAL_FUNCTIONS = ['$anyconst(int width = 0)', '$anyseq(int width = 0)', '$initstate()', `${GLOBAL_CLOCK}()`];

/** The warnings that point to a design which does not mean what it says. */
const WORTH_SHOWING = /^(duplicate-definition|undefined-param-override|unconnected-input-port)$/;

/** How often the text may be changed in answer to errors. */
const MOST_MENDS = 3;

export interface ReadContext {
  deadline: Deadline;
  warn: Warn;
  /** A session to use and leave open, for a caller that reads several designs. */
  yosys?: ToolSession;
}

export async function elaborate(
  options: ElaborateOptions,
  { deadline, warn, yosys }: ReadContext,
): Promise<Elaborated> {
  const sources = gatherSources(options);
  const session = yosys ?? startTool('yosys', deadline);
  try {
    const run = (attempt: Attempt): Promise<Outcome> => compile(session, sources, options, attempt);
    const attempt = async (verilog2005: boolean, mends: number = MOST_MENDS): Promise<Outcome> => {
      const outcome = await compileMarked(run, verilog2005);
      if (mends === 0) return outcome;
      // The second looks things up by column, so it waits until the first has nothing to change.
      const mended = mendPortRanges(outcome.errors, sources, warn) || mendNets(outcome.errors, sources, warn);
      return mended ? attempt(verilog2005, mends - 1) : outcome;
    };
    let outcome = await attempt(false);
    if (outcome.errors.length > 0 && [...sources.texts.keys()].some((file) => /\.v$/i.test(file))) {
      const older = await attempt(true);
      if (older.errors.length < outcome.errors.length && !older.errors.some(isSyntaxError)) outcome = older;
    }
    if (outcome.errors.length > 0) throw explain(outcome.errors, sources, options);
    for (const { message, location } of outcome.warnings) warn({ message, location });
    for (const [file, text] of sources.texts) lint(file, text, warn);
    return { root: JSON.parse(outcome.tree), sources, sites: outcome.sites };
  } finally {
    if (!yosys) session.close();
  }
}

/** An error counts only once it is seen in text without marks, so that a mark never causes one or shifts its column. */
async function compileMarked(run: (attempt: Attempt) => Promise<Outcome>, verilog2005: boolean): Promise<Outcome> {
  const first = await run({ markSites: true, spared: [], verilog2005 });
  if (first.errors.length === 0) return first;
  const second = await run({ markSites: true, spared: first.errors, verilog2005 });
  if (second.errors.length === 0) return second;
  return run({ markSites: false, spared: [...first.errors, ...second.errors], verilog2005 });
}

async function compile(
  session: ToolSession,
  sources: Sources,
  options: ElaborateOptions,
  { markSites, spared, verilog2005 }: Attempt,
): Promise<Outcome> {
  const sites: Site[] = [];
  // slang would expand variables and split at spaces, so everything but a letter or digit is escaped.
  const words = argumentsFor(sources, options, verilog2005).map((word) => word.replace(/\W/gu, '\\$&'));
  const files: Record<string, string> = { '/arguments': words.join('\n') };
  for (const [file, text] of sources.texts) {
    const here = spared.filter(({ location }) => location && resolve(location.file) === resolve(file));
    const lines = new Set(here.map(({ location }) => location?.line ?? 0));
    files[toGuest(file)] = markSource(file, text, { sites: markSites ? sites : undefined, spared: lines });
  }
  const { stdout, stderr, code, crash, files: written } = await session.run(['-q', '-p', COMMAND], files);
  const messages = readMessages(written['/messages.json'] ?? '[]');
  const failures = messages.filter(({ severity }) => severity === 'error' || severity === 'fatal');
  const errors = failures.filter((message) => !options.blackBoxes?.includes(missingModule(message) ?? ''));
  const tree = stdout.slice(stdout.search(/^\{/m), stdout.lastIndexOf('\n}') + 2);
  if (errors.length === 0 && (crash || !tree || (code !== 0 && failures.length === 0))) {
    errors.push({ severity: 'error', message: `slang cannot read this design (${crash ?? stderr.trim()})` });
  }
  const warnings = messages.filter(({ optionName = '' }) => WORTH_SHOWING.test(optionName));
  return { tree, sites, errors, warnings };
}

function argumentsFor(sources: Sources, options: ElaborateOptions, verilog2005: boolean): string[] {
  const each = (flag: string, values: string[] = []): string[] => values.flatMap((value) => [flag, value]);
  const folders = [...(options.includes ?? []), '.', ...sources.files.map((file) => dirname(file))];
  const oldFiles = verilog2005 ? [...sources.texts.keys()].filter((file) => /\.vh?$/i.test(file)) : [];
  return [
    ...LENIENCY,
    ...['--diag-json', '/messages.json', '--error-limit', '0', '--max-hierarchy-depth', '1024'],
    ...each(
      '--define-system-task',
      FORMAL_FUNCTIONS.map((prototype) => `function logic ${prototype}`),
    ),
    ...each(
      '--map-keyword-version',
      oldFiles.map((file) => `1364-2005+${toGuest(file)}`),
    ),
    ...each('--top', options.top ? [options.top] : []),
    ...each('-D', [...(options.defines ?? []), 'FORMAL', `${TRUNCATE.name}(x)=${TRUNCATE.body}`]),
    ...each('-G', options.parameters),
    ...each('-I', [...new Set(folders.map(toGuest))]),
    ...each('-v', sources.libraryFiles.map(toGuest)),
    ...sources.files.map(toGuest),
  ];
}

function readMessages(json: string): Message[] {
  const printed: (Omit<Message, 'location'> & { location?: string })[] = JSON.parse(json || '[]');
  return printed.map((message) => {
    const [, file, line, column] = /^(.*):(\d+):(\d+)$/.exec(message.location ?? '') ?? [];
    const known = file !== undefined && !file.startsWith('<');
    return { ...message, location: known ? { file: fromGuest(file), line: +line, column: +column } : undefined };
  });
}

const missingModule = ({ message }: Message): string | undefined => /^unknown module '(.*)'/.exec(message)?.[1];
const isSyntaxError = ({ message }: Message): boolean => /^(expected|unexpected|unknown macro)/.test(message);

/** Where a port is declared again with another range, gives that declaration the port's. Tells whether it changed any. */
function mendPortRanges(errors: Message[], { texts }: Sources, warn: Warn): boolean {
  const mended = errors.filter(({ message, location }) => {
    const name = /^inconsistent dimensions declared for '(\w+)'/.exec(message)?.[1];
    const [file, text] = [...texts].find(([each]) => location && resolve(each) === resolve(location.file)) ?? [];
    const changed = name && text && withPortRange(text, name, location?.line ?? 1);
    if (!file || !changed || changed === text) return false;
    texts.set(file, changed);
    warn({ message: `${message}; the range of the port is used`, location });
    return true;
  });
  return mended.length > 0;
}

/** Makes a variable of each net that a procedure assigns to. Tells whether it changed any. */
function mendNets(errors: Message[], { texts }: Sources, warn: Warn): boolean {
  let mended = false;
  for (const [file, text] of texts) {
    const locations = errors.flatMap(({ message, location }) =>
      message.startsWith('cannot assign to a net') && location && resolve(location.file) === resolve(file)
        ? location
        : [],
    );
    const { changed, nets } = withVariables(text, locations);
    texts.set(file, changed);
    for (const { name, location } of nets) {
      warn({ message: `a procedure assigns to the net '${name}', which is read as a reg`, location });
      mended = true;
    }
  }
  return mended;
}

function explain(errors: Message[], sources: Sources, { top }: ElaborateOptions): UserError {
  // What slang could not read or parse explains the errors that follow from it, wherever they lie.
  const unread = errors.find(({ message }) => /No such file/i.test(message));
  const error = unread ?? errors.find(isSyntaxError) ?? errors[0];
  const { message, location } = error;
  const missing = missingModule(error);
  if (missing) {
    const hint = `Name its file, its folder with -y, or a list of files with -f. --black-box ${missing} makes its outputs free.`;
    return inputError(`module '${missing}' is not defined`, location, hint);
  }
  if (top && message.includes('not a valid top-level module') && !sources.definitions.has(top)) {
    return inputError(`there is no module '${top}'`, undefined, suggest(top, sources.definitions.keys()));
  }
  if (message.includes('parameter override')) return usageError(message, 'Write --param NAME=VALUE.');
  if (unread) return inputError(message, location, 'Name the folder of the included file with -I.');
  if (message.startsWith('unknown macro')) {
    return inputError(message, location, 'Define it with -D, or name the file that defines it first.');
  }
  const more = errors.length > 1 ? ' Other errors may follow from this one.' : '';
  return inputError(message, location, `Correct the source and run again.${more}`);
}
