// Which properties of a problem are still open. The cells are shared memory, so that engines can poll them.
import { type Finding, type Problem, propertiesOf } from '../engine/engine.ts';
import { type Property, partsByParent } from '../model/property.ts';
import { OPEN, PROVED, SETTLED } from './protocol.ts';

/** Whether nothing more needs to be known of the finding's property. */
export function settles(finding: Finding, bound: number | undefined): boolean {
  if (finding.kind === 'holds') return finding.final === true || (bound !== undefined && finding.depth >= bound);
  return (
    finding.kind === 'proved' || finding.kind === 'reached' || (finding.kind === 'unknown' && finding.final === true)
  );
}

export class Board {
  readonly cells: Int32Array;
  readonly depths: Int32Array;
  private readonly properties: Property[];
  private readonly parts: Map<string, number[]>;
  private readonly bound: number | undefined;
  private readonly open = { verdicts: 0, triggers: 0 };
  /** Whether some property is not refuted, so that an empty pass would matter. */
  private passes = false;

  constructor(problem: Problem) {
    this.properties = propertiesOf(problem);
    this.parts = partsByParent(this.properties);
    this.bound = problem.effort.bound;
    this.cells = new Int32Array(new SharedArrayBuffer(4 * this.properties.length)).fill(SETTLED);
    this.depths = new Int32Array(new SharedArrayBuffer(4 * this.properties.length)).fill(-1);
    for (const position of problem.effort.only ?? this.properties.keys()) {
      this.cells[position] = OPEN;
      this.open[this.groupOf(position)]++;
    }
    // With nothing else to decide, it is still open whether the cap cuts a path.
    const capped = problem.effort.unwind !== undefined || problem.effort.unwindSet !== undefined;
    if (problem.kind === 'program' && capped) this.open.verdicts ||= 1;
  }

  record(finding: Finding): void {
    if (finding.kind === 'holds' && finding.depth > this.depths[finding.property])
      this.depths[finding.property] = finding.depth;
    if (!('property' in finding) || !settles(finding, this.bound)) return;
    this.close(finding.property, finding.kind === 'proved' ? PROVED : SETTLED);
    const { name, kind } = this.properties[finding.property];
    if (finding.kind !== 'reached') this.passes ||= kind !== 'trigger';
    else for (const part of this.parts.get(name) ?? []) this.close(part, SETTLED);
  }

  openProperties(): number[] {
    return [...this.cells.keys()].filter((position) => this.cells[position] === OPEN);
  }

  hasOpenVerdicts(): boolean {
    return this.open.verdicts > 0;
  }

  hasOpenTriggers(): boolean {
    return this.open.triggers > 0;
  }

  needsGuards(): boolean {
    return this.passes;
  }

  private groupOf(position: number): 'verdicts' | 'triggers' {
    return this.properties[position].kind === 'trigger' ? 'triggers' : 'verdicts';
  }

  private close(position: number, cell: number): void {
    if (this.cells[position] === OPEN) this.open[this.groupOf(position)]--;
    if (this.cells[position] !== PROVED) Atomics.store(this.cells, position, cell);
  }
}
