// `export`: the model in another format.
import { inputError, usageError } from '../base/diagnostic.ts';
import { suggest } from '../base/suggest.ts';
import { losesPaths, type Property } from '../model/property.ts';
import type { System } from '../model/system.ts';
import { select } from './decide.ts';
import { gather, load } from './load/index.ts';
import type { Loaded } from './load/loaded.ts';
import type { CheckOptions } from './options.ts';
import { type Listener, openSession, type Session, stoppable } from './session.ts';

export interface ExportOptions extends CheckOptions {
  to?: string;
  /** For AIGER, the text form. */
  ascii?: boolean;
}

type Writer = (system: System, options: ExportOptions, session: Session) => Promise<string | Uint8Array>;

const writers: Record<string, Writer> = {
  c: async (system, _, { warn }) => {
    for (const { name, location } of system.goals.flatMap((goal) => (goal.kind === 'liveness' ? goal.property : [])))
      warn({ message: `C cannot assert what ${name} says about infinite runs, so that is left out`, location });
    return (await import('../lang/software-netlist/write.ts')).writeSoftwareNetlist(system);
  },
  header: async (system) => (await import('../lang/harness/header.ts')).writeHeader(system),
  aiger: async (system, { ascii }) => {
    const [{ gatesOf }, { writeAiger }] = await Promise.all([
      import('../engine/bits/export.ts'),
      import('../lang/aiger/write.ts'),
    ]);
    return ascii ? writeAiger(gatesOf(system), 'ascii').toString() : writeAiger(gatesOf(system), 'binary');
  },
  dimacs: async (system, { bound }, { deadline }) => {
    if (bound === undefined && system.states.length > 0)
      throw usageError('DIMACS holds a fixed number of cycles', 'Add --bound N.');
    const [{ clausesOf }, { writeDimacs }] = await Promise.all([
      import('../engine/bits/export.ts'),
      import('../lang/dimacs/write.ts'),
    ]);
    return writeDimacs(clausesOf(system, bound ?? 0, deadline));
  },
  btor2: async (system) => (await import('../lang/btor2/write.ts')).writeBtor2(system),
  smt2: async (system, { bound }) => (await import('../lang/smt2/write.ts')).writeSmt2(system, bound),
  dot: async (system) => (await import('../lang/dot/write.ts')).writeDot(system),
};

export function runExport(files: string[], options: ExportOptions, listener: Listener): Promise<string | Uint8Array> {
  const session = openSession(options, listener);
  return stoppable(session, () => exportFiles(files, options, session));
}

export async function exportFiles(
  files: string[],
  options: ExportOptions,
  session: Session,
): Promise<string | Uint8Array> {
  const { to } = options;
  const formats = [...Object.keys(writers), 'verilog'];
  if (to === undefined) throw usageError('export needs a format', `Add --to with one of: ${formats.join(', ')}.`);
  if (!formats.includes(to)) throw usageError(`no format is named '${to}'`, suggest(to, formats));
  if (to === 'verilog')
    return (await import('./export/verilog.ts')).exportFunction(await gather(files, options, session));
  const isC = to === 'header' || to === 'c';
  const loaded = await load(files, options, session, { oneTop: isC });
  if (to === 'c' && loaded.kind !== 'system') throw usageError('--to c is for a design', 'Leave out the software.');
  const system = await systemOf(loaded, session);
  const selected = withSelectedGoals(system, options.properties, session);
  return loaded.write?.(to, selected, options.bound) ?? writers[to](selected, options, session);
}

async function systemOf(loaded: Loaded, session: Session): Promise<System> {
  if (loaded.kind === 'system') return loaded.system;
  const { stepped } = await import('./export/steps.ts');
  const hint = '`bitproof check` takes it as it is.';
  return stepped(loaded.program, session, ({ message, location }) =>
    inputError(`this program is no finite transition system, because ${message}`, location, hint),
  ).system;
}

/** Another tool would take a trigger or a cover for a failure, so those stay behind, but for a cover that is named. */
function withSelectedGoals(system: System, patterns: string[] | undefined, { warn }: Session): System {
  const properties = system.goals.map(({ property }) => property);
  const selected = select(properties, patterns).map((position) => properties[position]);
  const names = new Set(selected.filter(({ kind }) => patterns || kind !== 'cover').map(({ name }) => name));
  if (names.size < selected.length)
    warn({ message: 'covers are left out', hint: 'Name one with --property to export it as a bad state.' });
  const isKept = (property: Property): boolean =>
    property.parent === undefined
      ? names.has(property.name) || losesPaths(property)
      : names.has(property.parent) && property.kind !== 'trigger';
  return { ...system, goals: system.goals.filter(({ property }) => isKept(property)) };
}
