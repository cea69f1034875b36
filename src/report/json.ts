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
  assumptions: string[];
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
  signals: ReportSignal[];
  events: TraceEvent[];
  failure: Failure;
}

export interface ReportSignal extends Pick<Wave, 'name' | 'role' | 'width' | 'signed' | 'relevant'> {
  /** One unsigned decimal number a cycle. */
  values: string[];
  /** The cycles in which this input may have any other value. */
  dontCare: number[];
}

function reportSignal({ name, role, width, signed, relevant, values, dontCare = new Set() }: Wave): ReportSignal {
  return { name, role, width, signed, relevant, values: values.map(String), dontCare: [...dontCare] };
}

function reportTrace({ waveform, events, failure }: Trace): ReportTrace {
  return {
    cycles: waveform?.cycles ?? 0,
    loopStart: waveform?.loopStart ?? null,
    signals: (waveform?.waves ?? []).map(reportSignal),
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

export function toReport({ verdict, reason, properties, notes, assumptions = [], warnings }: Result): Report {
  return {
    version: VERSION,
    verdict,
    reason: reason ?? null,
    properties: properties.map(reportProperty),
    notes,
    assumptions,
    warnings,
  };
}

/** What `--json` prints when there is no result. */
export function errorReport(kind: 'usage' | 'input' | 'internal', { message, location, hint }: Diagnostic): object {
  return { version: VERSION, verdict: 'error', error: { kind, message, location, hint }, properties: [], warnings: [] };
}
