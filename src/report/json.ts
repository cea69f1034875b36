// The public form of a result: what `--json` prints and the library returns. Fields may be added; any other change
// needs a new version. Values of signals and variables are strings, since they can be wider than a JSON number.
import type { Diagnostic } from '../base/diagnostic.ts';
import type { Location } from '../base/location.ts';
import type { PropertyResult, Result, Status, Verdict } from '../model/result.ts';
import type { Failure, Trace, TraceEvent, Wave } from '../model/trace.ts';

const VERSION = 1;

export interface Report {
  version: typeof VERSION;
  verdict: Verdict;
  reason: string | null;
  properties: ReportProperty[];
  notes: string[];
  warnings: Diagnostic[];
}

export interface ReportProperty {
  name: string;
  kind: string;
  description: string;
  status: Status;
  bound: number | null;
  location: Location | null;
  engine: string | null;
  reason: string | null;
  vacuous: string | null;
  trace: ReportTrace | null;
}

export interface ReportTrace {
  cycles: number;
  loopStart: number | null;
  /** `values` has one unsigned decimal number a cycle. */
  signals: (Omit<Wave, 'values'> & { values: string[] })[];
  events: TraceEvent[];
  failure: Failure;
}

function reportTrace({ waveform, events, failure }: Trace): ReportTrace {
  return {
    cycles: waveform?.cycles ?? 0,
    loopStart: waveform?.loopStart ?? null,
    signals: (waveform?.waves ?? []).map((wave) => ({ ...wave, values: wave.values.map(String) })),
    events,
    failure,
  };
}

function reportProperty(property: PropertyResult): ReportProperty {
  const { name, kind, description, status, bound = null, location = null } = property;
  const { engine = null, reason = null, vacuous = null, trace } = property;
  return {
    name,
    kind,
    description,
    status,
    bound,
    location,
    engine,
    reason,
    vacuous,
    trace: trace ? reportTrace(trace) : null,
  };
}

export function toReport({ verdict, reason, properties, notes, warnings }: Result): Report {
  return {
    version: VERSION,
    verdict,
    reason: reason ?? null,
    properties: properties.map(reportProperty),
    notes,
    warnings,
  };
}

/** What `--json` prints when there is no result. */
export function errorReport(kind: 'usage' | 'input' | 'internal', { message, location, hint }: Diagnostic): object {
  return { version: VERSION, verdict: 'error', error: { kind, message, location, hint }, properties: [], warnings: [] };
}
