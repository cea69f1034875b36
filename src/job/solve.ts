// `bitproof solve`: one formula, answered in the words of its own format.
import { extname } from 'node:path';
import { usageError } from '../base/diagnostic.ts';
import { readText } from '../base/source.ts';
import { suggest } from '../base/suggest.ts';
import { useSolver } from '../solver/choice.ts';
import type { EffortOptions } from './options.ts';
import { type Listener, openSession, stoppable } from './session.ts';
import type { Ending, Solving } from './solve/solving.ts';

export interface SolveOptions extends Pick<EffortOptions, 'timeout' | 'jobs' | 'engines' | 'solver' | 'signal'> {
  lang?: string;
  verbose?: boolean;
}

/** Where a job's text comes from and goes to. */
export interface Streams extends Listener {
  input(): AsyncIterable<string>;
  print(line: string, channel?: 'stdout' | 'stderr'): void;
}

const FORMATS = {
  smt2: { extensions: ['.smt2', '.smt'], load: async () => (await import('./solve/smtlib.ts')).solveSmtLib },
  dimacs: { extensions: ['.cnf', '.dimacs'], load: async () => (await import('./solve/dimacs.ts')).solveDimacs },
  spear: { extensions: ['.sf'], load: async () => (await import('./solve/spear.ts')).solveSpear },
};
const ENGINES = ['search', 'narrow'] as const;

function formatOf(file: string, lang: string | undefined): (typeof FORMATS)['smt2'] {
  const extension = file === '-' ? '.smt2' : extname(file).toLowerCase();
  const found = Object.entries(FORMATS).find(([name, { extensions }]) =>
    lang ? name === lang || extensions.includes(`.${lang}`) : extensions.includes(extension),
  );
  if (found) return found[1];
  if (lang) throw usageError(`solve reads no language named '${lang}'`, suggest(lang, Object.keys(FORMATS)));
  throw usageError(
    `cannot tell the format of ${file}`,
    'Name it .smt2, .cnf or .sf, or give --lang smt2, dimacs or spear.',
  );
}

function engineOf(names: readonly string[] | undefined): Solving['engine'] {
  const engine = ENGINES.find((name) => name === names?.join());
  if (names && !engine) throw usageError(`solve has no engine named '${names.join()}'`, suggest(names.join(), ENGINES));
  return engine;
}

export async function runSolve(file: string, options: SolveOptions, streams: Streams): Promise<Ending> {
  const engine = engineOf(options.engines);
  const solveFormat = await formatOf(file, options.lang).load();
  const session = openSession(options, streams);
  useSolver(session.solver);
  const pieces = file === '-' ? streams.input() : [readText(file)];
  const solving = {
    file: file === '-' ? 'stdin' : file,
    pieces,
    session,
    engine,
    verbose: options.verbose,
    print: streams.print,
  };
  return stoppable(session, () => solveFormat(solving));
}

export interface SolveReport {
  /** One for each check of a script; otherwise just one. */
  answers: ('sat' | 'unsat' | 'unknown')[];
  /** What the command prints, with the models and any `(error ...)` replies. */
  output: string;
}

/** As `bitproof solve`, for a file. */
export async function solve(file: string, options: Omit<SolveOptions, 'verbose'> = {}): Promise<SolveReport> {
  const replies: string[] = [];
  const input = (): never => {
    throw usageError('the library does not read standard input', 'Name a file.');
  };
  const ending = await runSolve(file, options, { input, print: (reply) => replies.push(reply) });
  const isAnswer = (text: string): text is SolveReport['answers'][number] => /^(sat|unsat|unknown)$/.test(text);
  const checks = replies.filter(isAnswer);
  return {
    answers: checks.length > 0 ? checks : [ending as string].filter(isAnswer),
    output: replies.map((reply) => `${reply}\n`).join(''),
  };
}
