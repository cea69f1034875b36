import type { Diagnostic } from '../base/diagnostic.ts';
import type { Location } from '../base/location.ts';
import type { PropertyKind } from './property.ts';
import type { Trace } from './trace.ts';

export type Status = 'proved' | 'bounded' | 'refuted' | 'unknown' | 'covered' | 'uncovered';

export type Verdict = 'successful' | 'failed' | 'inconclusive';

export interface PropertyResult {
  name: string;
  kind: PropertyKind;
  description: string;
  location?: Location;
  status: Status;
  /** The number of clock cycles or steps for which the status is known, where that is not all time. */
  bound?: number;
  engine?: string;
  /** Why the status is `unknown`, and what to try. */
  reason?: string;
  /** Why a property that holds says nothing: no run reaches it, or its antecedent never matches. */
  vacuous?: string;
  trace?: Trace;
}

/** What every job ends in, and every report starts from. */
export interface Result {
  verdict: Verdict;
  /** Why the verdict is inconclusive, where no single property is the cause. */
  reason?: string;
  properties: PropertyResult[];
  /** What the verdict assumes or leaves out, such as the pairing that `equiv` used. */
  notes: string[];
  /** The constraints on runs and on their start, in the user's words. */
  assumptions?: string[];
  warnings: Diagnostic[];
  evidence?: Evidence;
  /** The result in the witness format of the input, if that has one. */
  witness?: string;
}

/** Files by which other tools can confirm a result. They are made only on request. */
export interface Evidence {
  /** Precondition: the property has a trace. */
  replay(property: PropertyResult): Promise<Bundle>;
  certificate(): Promise<Bundle>;
}

export interface Bundle {
  /** By path within the folder. Empty if there is nothing to give. */
  files: Map<string, string>;
  /** What the files leave out. */
  remarks: string[];
}
