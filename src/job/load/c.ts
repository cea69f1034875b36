// C and C++, alone or as the harness of a design.
import { usageError } from '../../base/diagnostic.ts';
import { suggest } from '../../base/suggest.ts';
import { propertiesOf } from '../../engine/engine.ts';
import { type Compiled, compileC, type LowerOptions, lowerC } from '../../lang/c/read.ts';
import { historyExterns, withBound } from '../../lang/harness/bind.ts';
import { joinFirmware, withDevices } from '../../lang/harness/firmware/index.ts';
import { functionsOf, readWiring, timingNotes } from '../../lang/harness/firmware/wiring.ts';
import { sliceProgram } from '../../model/program/slice.ts';
import type { Program } from '../../model/program.ts';
import type { Check } from '../../model/property.ts';
import { select } from '../decide.ts';
import type { Loaded, Sources } from './loaded.ts';

const STANDARD_CHECKS: Check[] = ['bounds', 'pointer', 'overflow', 'division', 'shift', 'deadlock'];
const CHECKS: Check[] = [...STANDARD_CHECKS, 'leak'];

export function checksOf(names: string[] = ['all']): Check[] {
  return names.flatMap((name) => {
    if (name === 'all' || name === 'none') return name === 'all' ? STANDARD_CHECKS : [];
    if (CHECKS.includes(name as Check)) return [name as Check];
    throw usageError(`no check is named '${name}'`, suggest(name, ['all', 'none', ...CHECKS]));
  });
}

/** `roots` are functions to keep though no code may call them. */
export function compile({ files, options, session }: Sources, roots: string[] = []): Promise<Compiled> {
  const { includes, defines, target, lang, cflags: flags } = options;
  const language = lang === undefined ? undefined : files.has('c++') ? 'c++' : 'c';
  const functions = options.function ? [options.function, ...roots] : roots;
  const all = [...(files.get('c') ?? []), ...(files.get('c++') ?? [])];
  return compileC({ files: all, includes, defines, target, language, functions, flags }, session);
}

export function lowerOptionsOf({ options, dialect }: Sources): LowerOptions & { checks: Check[] } {
  const blackBoxes = dialect.bodiless === 'free' ? 'all' : options.blackBoxes;
  return {
    entry: options.function,
    checks: checksOf(options.checks),
    mallocMayFail: options.mallocMayFail,
    variations: dialect.variations,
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
  const wiring = readWiring(options);
  if (wiring && (wiring.interrupts.length > 0 || options.idle !== undefined))
    throw usageError('--irq and --idle need a design', 'Name its Verilog files as well.');
  const roots = wiring && functionsOf(wiring);
  const lowering = { ...lowerOptionsOf(sources), assume, assert, cover, roots };
  const lowered = lowerC(await compile(sources, roots), lowering);
  const step = [...lowered.program.procedures.values()].find(
    ({ name, hidden }) => hidden && /^(set_inputs|next_timeframe)$/.test(name),
  );
  if (step)
    throw usageError(`the C code calls ${step.name}(), but there is no design`, 'Name its Verilog files as well.');
  const program =
    bound === undefined && dialect.defaultBound !== undefined ? lowered.program : withBound(lowered, bound);
  const connected = mapsDevices(sources) ? withDevices(program, lowered, wiring) : program;
  return { kind: 'program', program: sliced(connected, sources), notes: blackBoxNotes(lowered.blackBoxes) };
}

async function loadHarness(sources: Sources): Promise<Loaded> {
  const { options, dialect, session } = sources;
  const wiring = readWiring(options);
  const lowering = { ...lowerOptionsOf(sources), roots: wiring && functionsOf(wiring) };
  const rtl = import('./rtl.ts');
  const reading = rtl.then(({ readRtl }) => readRtl(sources, false));
  const [compiled, design, { withSpecification }] = await Promise.all([compile(sources, lowering.roots), reading, rtl]);
  let harness = lowerC(compiled, lowering);
  if (historyExterns(harness, design).length > 0 && !lowering.checks.includes('bounds')) {
    // A signal has no value past the bound, whichever checks are on.
    harness = lowerC(compiled, { ...lowering, checks: [...lowering.checks, 'bounds'] });
  }
  const bound = options.bound ?? dialect.defaultBound;
  const program = joinFirmware(harness, design, {
    bound,
    hold: dialect.holdInputs ?? true,
    warn: session.warn,
    wiring,
    mapsDevices: mapsDevices(sources),
    specify: (system) => withSpecification(system, sources),
    // A plain harness with a bound may well mean to wait until that bound.
    spins: lowering.checks.includes('deadlock') && (bound === undefined || wiring !== undefined),
  });
  const notes = [...blackBoxNotes(harness.blackBoxes), ...(wiring ? timingNotes(wiring) : [])];
  return { kind: 'program', program: sliced(program, sources), notes };
}

/** To hw-cbmc, which has no `--mmio`, a fixed address is an invalid pointer. */
const mapsDevices = ({ dialect }: Sources): boolean => dialect.bodiless !== 'free';

/** Under `--property`, only what bears on those properties. */
function sliced(program: Program, { options }: Sources): Program {
  if (!options.properties) return program;
  const properties = propertiesOf({ kind: 'program', program, effort: {} });
  const names = new Set(select(properties, options.properties).map((position) => properties[position].name));
  const wanted = properties.flatMap(({ name, parent }, position) => (names.has(parent ?? name) ? position : []));
  return sliceProgram(program, new Set(wanted));
}
