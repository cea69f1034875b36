// `range`: which values can a variable, a signal or an expression take?
import { extname } from 'node:path';
import { Stopped } from '../base/deadline.ts';
import { type Diagnostic, usageError } from '../base/diagnostic.ts';
import { Undecided } from '../engine/range/nearest.ts';
import { nearestMember, refine, type Step } from '../engine/range/refine.ts';
import { useSolver } from '../solver/choice.ts';
import { mask } from '../term/value.ts';
import { gather } from './load/index.ts';
import type { EffortOptions, ModelOptions, SourceOptions } from './options.ts';
import { formulaReaders, formulaSubject } from './range/formula.ts';
import type { Subject } from './range/subject.ts';
import { type Listener, openSession, type Session, stoppable, whyStopped } from './session.ts';

export interface RangeOptions
  extends Omit<SourceOptions, 'checks'>,
    Omit<ModelOptions, 'assert' | 'cover'>,
    Omit<EffortOptions, 'properties' | 'engines'> {
  of: string;
  /** `--signed` or `--unsigned`. As the value is declared, if absent. */
  signed?: boolean;
  /** An odd number of steps gives a superset, an even one a subset, and a negative one runs to the end. */
  steps?: number;
}

/** Numbers are in decimal. */
export interface RangeReport {
  version: 1;
  width: number;
  signed: boolean;
  /** Absent if there is no value, or if it was not found. */
  minimum?: string;
  maximum?: string;
  /** How `intervals` relates to the set of values. */
  precision: Step['precision'];
  intervals: [low: string, high: string][];
  steps: number;
  /** The last cycle that was searched, if not all were. */
  bound?: number;
  /** Why the answer falls short of what was asked. */
  reason?: string;
  warnings: Diagnostic[];
}

/** Without `--steps`, the set is refined for so long. */
const USUAL = { steps: 199, milliseconds: 3000 };

export function runRange(files: string[], options: RangeOptions, listener: Listener): Promise<RangeReport> {
  const session = openSession(options, listener);
  return stoppable(session, async () => {
    if (!options.of) throw usageError('range needs a value to look at', 'Add --of with a variable or a signal.');
    if (options.steps === 0) throw usageError('the first step is step 1', 'Give a negative number for no limit.');
    useSolver(options.solver);
    const subject = await subjectOf(files, options, session);
    try {
      return reportOf(await search(subject, options.steps, session), subject, session);
    } finally {
      subject.dispose();
    }
  });
}

async function subjectOf(files: string[], options: RangeOptions, session: Session): Promise<Subject> {
  const read = formulaReaders.get(
    (options.lang ?? extname(files[0] ?? '').slice(1)).toLowerCase().replace('spear', 'sf'),
  );
  if (read) {
    if (files.length !== 1) throw usageError('a formula is one file', 'Give one at a time.');
    const stranger = (['assume', 'reset', 'init'] as const).find((flag) => options[flag] !== undefined);
    if (stranger) throw usageError(`--${stranger} is not for a formula`, 'Assert the condition in the file.');
    return formulaSubject(await read(files[0]), options.of, options.signed === true, session);
  }
  const sources = await gather(files, options, session);
  return sources.files.has('c') || sources.files.has('c++')
    ? (await import('./range/program.ts')).programSubject(sources, options)
    : (await import('./range/system.ts')).systemSubject(files, options, session);
}

/** In keys. */
interface Found extends Step {
  least?: bigint;
  greatest?: bigint;
  steps: number;
  reason?: string;
}

/** When it has to stop early, the answer is the last superset. */
async function search(subject: Subject, limit: number | undefined, session: Session): Promise<Found> {
  const { deadline } = session;
  const top = mask(subject.width);
  let found: Found = { intervals: [[0n, top]], precision: 'superset', steps: 0 };
  let patience = deadline;
  try {
    const least = await nearestMember(subject.members(deadline), 0n, top);
    if (least === undefined) return { intervals: [], precision: 'exact', steps: 1 };
    found = { ...found, least, intervals: [[least, top]] };
    const greatest = (await nearestMember(subject.members(deadline), top, least)) as bigint;
    if (limit === undefined) patience = deadline.within(USUAL.milliseconds);
    let steps = 0;
    for await (const step of refine(subject.members(patience), [least, greatest])) {
      const isLast = ++steps === (limit ?? USUAL.steps);
      if (isLast || step.precision !== 'subset') found = { ...step, least, greatest, steps };
      if (isLast) break;
    }
    return found;
  } catch (error) {
    if (!(error instanceof Undecided || error instanceof Stopped)) throw error;
    if (limit === undefined && found.steps > 0) return found;
    return { ...found, reason: error instanceof Stopped ? whyStopped(session) : error.message };
  }
}

function reportOf(found: Found, { width, signed, bound }: Subject, { warnings }: Session): RangeReport {
  const { least, greatest, precision, steps, reason } = found;
  const text = (key: bigint): string => String(signed ? key - (1n << BigInt(width - 1)) : key);
  const [minimum, maximum] = [least, greatest].map((key) => (key === undefined ? key : text(key)));
  const intervals = found.intervals.map(([low, high]): [string, string] => [text(low), text(high)]);
  return { version: 1, width, signed, minimum, maximum, precision, intervals, steps, bound, reason, warnings };
}
