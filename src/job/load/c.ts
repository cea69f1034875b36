// C and C++, alone or as the harness of a design.
import { usageError } from '../../base/diagnostic.ts';
import { suggest } from '../../base/suggest.ts';
import { type Compiled, compileC, type LowerOptions, lowerC } from '../../lang/c/read.ts';
import { bindHarness, historyExterns, withBound } from '../../lang/harness/bind.ts';
import type { Check } from '../../model/property.ts';
import type { Loaded, Sources } from './loaded.ts';

const STANDARD_CHECKS: Check[] = ['bounds', 'pointer', 'overflow', 'division', 'shift'];
const CHECKS: Check[] = [...STANDARD_CHECKS, 'leak'];

export function checksOf(names: string[] = ['all']): Check[] {
  return names.flatMap((name) => {
    if (name === 'all' || name === 'none') return name === 'all' ? STANDARD_CHECKS : [];
    if (CHECKS.includes(name as Check)) return [name as Check];
    throw usageError(`no check is named '${name}'`, suggest(name, ['all', 'none', ...CHECKS]));
  });
}

export function compile({ files, options, session }: Sources): Promise<Compiled> {
  const { includes, defines, target, lang, cflags: flags } = options;
  const language = lang === undefined ? undefined : files.has('c++') ? 'c++' : 'c';
  const functions = options.function ? [options.function] : [];
  const all = [...(files.get('c') ?? []), ...(files.get('c++') ?? [])];
  return compileC({ files: all, includes, defines, target, language, functions, flags }, session);
}

export function lowerOptionsOf({ options, dialect }: Sources): LowerOptions & { checks: Check[] } {
  const blackBoxes = dialect.bodiless === 'free' ? 'all' : options.blackBoxes;
  return {
    entry: options.function,
    checks: checksOf(options.checks),
    mallocMayFail: options.mallocMayFail,
    blackBoxes,
  };
}

function blackBoxNotes(names: string[]): string[] {
  const boxes = names.filter((name) => name !== 'set_inputs' && name !== 'next_timeframe');
  return boxes.length === 0 ? [] : [`Taken to return any value and change nothing: ${boxes.join(', ')}.`];
}

export async function loadC(sources: Sources): Promise<Loaded> {
  return sources.files.has('verilog') ? loadHarness(sources) : loadAlone(sources);
}

async function loadAlone(sources: Sources): Promise<Loaded> {
  const { options, dialect } = sources;
  const { assume, assert, cover, bound } = options;
  const lowering = { ...lowerOptionsOf(sources), assume, assert, cover };
  const lowered = lowerC(await compile(sources), lowering);
  const step = [...lowered.program.procedures.values()].find(
    ({ name, hidden }) => hidden && /^(set_inputs|next_timeframe)$/.test(name),
  );
  if (step)
    throw usageError(`the C code calls ${step.name}(), but there is no design`, 'Name its Verilog files as well.');
  const program =
    bound === undefined && dialect.defaultBound !== undefined ? lowered.program : withBound(lowered, bound);
  return { kind: 'program', program, notes: blackBoxNotes(lowered.blackBoxes) };
}

async function loadHarness(sources: Sources): Promise<Loaded> {
  const { options, dialect, session } = sources;
  const lowering = lowerOptionsOf(sources);
  const reading = import('./rtl.ts').then(({ readDesign }) => readDesign(sources, false));
  const [compiled, design] = await Promise.all([compile(sources), reading]);
  let harness = lowerC(compiled, lowering);
  if (historyExterns(harness, design).length > 0 && !lowering.checks.includes('bounds')) {
    // A signal has no value past the bound, whichever checks are on.
    harness = lowerC(compiled, { ...lowering, checks: [...lowering.checks, 'bounds'] });
  }
  const bound = options.bound ?? dialect.defaultBound;
  const program = bindHarness(harness, design, { bound, hold: dialect.holdInputs ?? true, warn: session.warn });
  return { kind: 'program', program, notes: blackBoxNotes(harness.blackBoxes) };
}
