// Gathers what the engines find, and says what that means for each property. This is where a finding becomes a
// verdict, so it errs toward `unknown`: what holds on the paths that were followed holds only if no path was lost.
import { formatLocation } from '../base/location.ts';
import { type Finding, type Problem, propertiesOf } from '../engine/engine.ts';
import { losesPaths, type Property, partsByParent } from '../model/property.ts';
import type { PropertyResult } from '../model/result.ts';
import type { Trace } from '../model/trace.ts';
import { settles } from '../run/board.ts';
import { Derivations } from './evidence/certificate/derivations.ts';

type About<Kind> = Extract<Finding, { kind: Kind }>;

/** A witness that has been replayed, and its trace. */
export interface Run {
  property: number;
  witness: unknown;
  trace: Trace;
  engine: string;
}

const MEMORY_ADVICE = 'memory ran out; try a smaller --bound or --unwind, or one --property at a time';

interface Entry {
  /** A proof, or a search that went as deep as was asked. */
  holds?: { finding: About<'proved' | 'holds'>; engine: string };
  reached?: Run;
  /** The deepest cycle up to which the property is known to hold. */
  depth?: number;
  reason?: string;
}

export class Ledger {
  readonly properties: Property[];
  readonly cuts: About<'cut'>[] = [];
  /** The last note of each engine. */
  readonly notes = new Map<string, string>();
  readonly derivations = new Derivations();
  contradiction: About<'contradiction'> | undefined;
  private readonly entries: Entry[];
  private readonly parts: Map<string, number[]>;
  private readonly bound: number | undefined;
  /** Whether the model has a notion of time, so that a bound limits what a proof says. */
  private readonly timed: boolean;

  constructor(problem: Problem) {
    this.properties = propertiesOf(problem);
    this.entries = this.properties.map(() => ({}));
    this.bound = problem.effort.bound;
    this.timed = problem.kind === 'system' ? problem.system.states.length > 0 : problem.program.hardware !== undefined;
    this.parts = partsByParent(this.properties);
  }

  /** Whether a run to this very goal is known. */
  isReached(position: number): boolean {
    return this.entries[position].reached !== undefined;
  }

  /** Whether the property and all its parts are decided, or need not be. */
  isFinal(position: number): boolean {
    const decided = (each: number): boolean => this.isReached(each) || this.entries[each].holds !== undefined;
    return this.isReached(position) || [position, ...this.partsOf(position)].every(decided);
  }

  /** The run that decides a property, which may be that of one of its halves. */
  runOf(position: number): Run | undefined {
    return this.halvesOf(position)
      .map((half) => this.entries[half].reached)
      .find(Boolean);
  }

  /** Whether it is known that no run of fewer cycles reaches the same goal. */
  isShortest({ property, trace, engine }: Run): boolean {
    return engine === 'bmc' || (trace.failure.cycle ?? 0) <= (this.entries[property].depth ?? -1) + 1;
  }

  /** The property, and the parts that decide it together with it. */
  halvesOf(position: number): number[] {
    const { kind } = this.properties[position];
    return [position, ...this.partsOf(position).filter((part) => this.properties[part].kind === kind)];
  }

  recordRun(run: Run): void {
    const { property: position, engine } = run;
    const entry = this.entries[position];
    if (entry.holds?.finding.kind === 'proved') {
      throw new Error(`${entry.holds.engine} proved ${this.properties[position].name}, but ${engine} refuted it`);
    }
    entry.reached = run;
  }

  record(finding: About<'proved' | 'holds' | 'unknown'>, engine: string): void {
    const entry = this.entries[finding.property];
    if (finding.kind === 'proved') this.derivations.note(finding, engine);
    if (finding.kind === 'unknown') entry.reason = finding.reason;
    else if (!settles(finding, this.bound)) entry.depth = Math.max(entry.depth ?? 0, (finding as About<'holds'>).depth);
    else if (entry.holds?.finding.kind !== 'proved') entry.holds = { finding, engine };
  }

  /** Why a path may have been lost at one of these caps or pieces of unsupported code, if it may have been. */
  lostPaths(positions: number[]): string | undefined {
    for (const position of positions.filter((each) => losesPaths(this.properties[each]))) {
      const { description, location, hint } = this.properties[position];
      const { holds, reached, reason } = this.entries[position];
      const what = `${description}${location ? ` at ${formatLocation(location)}` : ''}`;
      if (reached) return `${what}${hint ? `; ${hint}` : ''}`;
      if (!holds) return reason ?? `not shown to be unreachable: ${what}`;
    }
    return undefined;
  }

  /** `doubt` is a reason not to trust what holds. `stopped` is the reason to give where no engine gave one. */
  resultOf(position: number, doubt: string | undefined, stopped: string): PropertyResult {
    const { name, kind, description, location } = this.properties[position];
    const property = { name, kind, description, location };
    const parts = this.partsOf(position);
    const halves = this.halvesOf(position).map((half) => this.entries[half]);
    const run = this.runOf(position);
    if (run)
      return { ...property, status: kind === 'cover' ? 'covered' : 'refuted', trace: run.trace, engine: run.engine };
    const open = halves.find((half) => !half.holds);
    if (open) return { ...property, status: 'unknown', bound: open.depth, reason: whyOpen(open, kind, stopped) };
    const reason = doubt ?? this.lostPaths(parts);
    if (reason) return { ...property, status: 'unknown', reason };
    // Under a bound the verdict must not depend on whether a search or a proof finished first.
    const depths = halves.map(({ holds }) => (holds?.finding.kind === 'holds' ? holds.finding.depth : Infinity));
    const depth = this.timed ? Math.min(this.bound ?? Infinity, ...depths) : Infinity;
    const held = { ...property, bound: depth === Infinity ? undefined : depth, engine: halves[0].holds?.engine };
    if (kind === 'cover') return { ...held, status: 'uncovered' };
    const vacuous = kind === 'assertion' ? this.vacuity(position) : undefined;
    const within = vacuous && held.bound !== undefined ? `${vacuous} within the bound` : vacuous;
    return { ...held, status: held.bound === undefined ? 'proved' : 'bounded', vacuous: within };
  }

  private partsOf(position: number): number[] {
    return this.parts.get(this.properties[position].name) ?? [];
  }

  private vacuity(position: number): string | undefined {
    if (this.entries[position].holds?.finding.unreached) return 'no run reaches it';
    const silent = this.partsOf(position).find(
      (part) => this.properties[part].kind === 'trigger' && this.entries[part].holds && !this.isReached(part),
    );
    return silent === undefined ? undefined : this.properties[silent].description;
  }
}

function whyOpen({ depth, reason }: Entry, kind: Property['kind'], stopped: string): string {
  if (depth === undefined)
    return reason ?? (stopped === 'memory' ? MEMORY_ADVICE : `${stopped}; try a longer --timeout`);
  const progress = `${kind === 'cover' ? 'not reached' : 'holds'} up to bound ${depth}`;
  if (reason) return `${progress}; ${reason}`;
  return `${stopped}; ${progress}; try --bound ${depth}${stopped === 'memory' ? '' : ' or a longer --timeout'}`;
}
