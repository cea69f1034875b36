// C and C++ to a program. `compileC` runs Clang and links; `lowerC` then needs no tool, and may be called many times.
import { extname } from 'node:path';
import type { Deadline } from '../../base/deadline.ts';
import { inputError, type Warn } from '../../base/diagnostic.ts';
import { readText } from '../../base/source.ts';
import { startTool, type ToolSession, toGuest } from '../../base/tool/run.ts';
import type { Check } from '../../model/property.ts';
import { type Module, Unsupported } from '../llvm/ir.ts';
import { Linked } from '../llvm/link.ts';
import { findFunction, type Lowered, type LoweredFunction, lowerCallable, lowerProgram } from '../llvm/lower.ts';
import type { Options } from '../llvm/lowering.ts';
import { libraryFolders, type Unit } from './clang.ts';
import { readDatabase } from './database.ts';
import { addFlagProperties, type EntryFlags } from './flags.ts';
import { linkModels } from './models.ts';
import { preprocessedFlags } from './prelude.ts';
import { addProbes, keepUnused, readProbes, weakenAdded } from './probes.ts';
import { targetFlags } from './targets.ts';
import { Source } from './unit.ts';

export type { Lowered, LoweredFunction, NamedGlobal } from '../llvm/lower.ts';
export type { Signature, SourceParameter } from '../llvm/signature.ts';
export type { Variations } from '../llvm/variations.ts';
export { TARGETS } from './targets.ts';

export interface CompileOptions {
  /** Sources, preprocessed `.i` and `.ii` files, or a `compile_commands.json`. */
  files: string[];
  includes?: string[];
  /** Each `NAME` or `NAME=VALUE`. */
  defines?: string[];
  target?: string;
  /** Overrides what the extensions say. */
  language?: Unit['language'];
  /** More flags for Clang, such as `-std=c99` or `-funsigned-char`. */
  flags?: string[];
  /** Functions that will be asked for, and so must be kept even if they are static or inline, and unused. */
  functions?: string[];
}

export interface CompileContext {
  deadline: Deadline;
  warn: Warn;
  /** A session to use and leave open, which saves starting Clang for each of many compilations. */
  clang?: ToolSession;
}

export interface Compiled {
  linked: Linked;
  warn: Warn;
}

export interface LowerOptions extends Partial<Omit<Options, 'checks'>>, EntryFlags {
  /** The default is `main`, or else the only function. */
  entry?: string;
  /** The default is all but `leak`. */
  checks?: Iterable<Check>;
}

const DEFAULT_CHECKS: Check[] = ['bounds', 'pointer', 'overflow', 'division', 'shift'];

export async function compileC(options: CompileOptions, { deadline, warn, clang }: CompileContext): Promise<Compiled> {
  const machine = targetFlags(options.target ?? 'x86_64');
  const sources = unitsOf(options, machine).map((unit) => new Source(unit, warn));
  const session = clang ?? startTool('clang', deadline);
  try {
    const linked = await compileAll(session, sources, options.functions ?? []);
    await linkModels(session, linked, machine);
    return { linked, warn };
  } catch (error) {
    throw error instanceof Unsupported ? inputError(error.message, { file: options.files[0] }, error.hint) : error;
  } finally {
    if (!clang) session.close();
  }
}

/** A program that calls the entry function with free arguments. */
export function lowerC(compiled: Compiled, options: LowerOptions = {}): Lowered {
  const names = definedFunctions(compiled);
  const entry = findFunction(compiled.linked, options.entry ?? (names.length === 1 ? names[0] : 'main'));
  return lowerProgram(compiled.linked, entry, withDefaults(options), compiled.warn, (call) =>
    addFlagProperties(call, options),
  );
}

/** A function with its source signature, for a caller that supplies the arguments itself. */
export function lowerFunction({ linked }: Compiled, name: string, options: LowerOptions = {}): LoweredFunction {
  return lowerCallable(linked, findFunction(linked, name), withDefaults(options));
}

/** The source names of the user's own functions. */
export function definedFunctions({ linked }: Compiled): string[] {
  const written = linked.userFunctions().filter((each) => linked.locationOf(each));
  return written.map((each) => linked.nameOf(each));
}

function withDefaults({
  checks = DEFAULT_CHECKS,
  mallocMayFail = false,
  blackBoxes = [],
  roots,
  variations,
}: LowerOptions): Options {
  return { checks: new Set(checks), mallocMayFail, blackBoxes, roots, variations };
}

function unitsOf(
  { files, includes = [], defines = [], language, flags = [] }: CompileOptions,
  machine: string[],
): Unit[] {
  const shared = [...includes.map((folder) => `-I${toGuest(folder)}`), ...defines.map((define) => `-D${define}`)];
  const commands = [...new Set(files)].flatMap((file) =>
    /\.json$/i.test(file) ? readDatabase(file) : [{ file, flags: [] }],
  );
  return commands.map(({ file, flags: own }) => {
    const chosen = language ?? (/^\.(cc|cpp|cxx|c\+\+|hh|hpp|hxx|ii)$/i.test(extname(file)) ? 'c++' : 'c');
    const fits = (flag: string): boolean => !flag.startsWith('-std=') || flag.includes('++') === (chosen === 'c++');
    const preprocessed = /\.ii?$/i.test(file) ? preprocessedFlags(readText(file)) : [];
    return { file, language: chosen, flags: [...machine, ...preprocessed, ...own, ...shared, ...flags].filter(fits) };
  });
}

async function compileAll(session: ToolSession, sources: Source[], wanted: string[]): Promise<Linked> {
  const modules: Module[] = [];
  for (const source of sources) modules.push(await source.compile(session));
  let linked = new Linked(modules, libraryFolders());
  const again = async (prepare: (source: Source, module: Module) => boolean): Promise<void> => {
    for (const [index, source] of sources.entries()) {
      if (!prepare(source, modules[index])) continue;
      const probed = await source.compile(session);
      weakenAdded(modules[index], probed);
      modules[index] = probed;
    }
    linked = new Linked(modules, libraryFolders());
  };
  await again((source) => keepUnused(source, linked, wanted));
  await again((source, module) => addProbes(source, module, linked, wanted));
  for (const [index, { unit }] of sources.entries()) readProbes(unit.file, modules[index], linked);
  return linked;
}
