// What may be said of a property that no run in the ledger refutes. That depends on the runs that were not followed
// to their end, and on whether any run comes to the check at all.
import { type Ending, formatLine } from '../../exec/ledger.ts';
import type { Machine } from '../../exec/machine.ts';
import type { Oracle } from '../../exec/oracle.ts';
import { plainFalsehoods } from '../../model/program/instructions.ts';
import type { Finding } from '../engine.ts';
import { search } from './search.ts';

const BUDGET = { conflicts: 50_000 };

/** A run that the solver cannot rule out counts as possible. */
function possible(endings: Ending[], oracle: Oracle): boolean {
  return (
    oracle.any(
      endings.map(({ when }) => when),
      BUDGET,
    ) !== 'unsat'
  );
}

export function cutsOf({ ledger }: Machine, oracle: Oracle): (Finding & { kind: 'cut' })[] {
  const cuts = ledger.endings.filter((ending) => ending.kind === 'cut');
  const loops = new Map(cuts.map(({ loop, location }) => [loop, location]));
  const isCut = (name: string): boolean =>
    oracle.any(cuts.flatMap(({ loop, when }) => (loop === name ? when : []))) !== 'unsat';
  return [...loops].filter(([loop]) => isCut(loop)).map(([loop, location]) => ({ kind: 'cut', loop, location }));
}

/** How far a pass has come for properties that it has not refuted, in case no later pass ends. */
export function progressOf(postponed: (Ending & { kind: 'postponed' })[], properties: number[]): Finding[] {
  const { loop } = postponed[0];
  if (!loop) {
    const depth = postponed.reduce((least, { cycle }) => Math.min(least, cycle), Infinity) - 1;
    return depth < 0 ? [] : properties.map((property) => ({ kind: 'holds', property, depth }));
  }
  const place = loop.location ? ` at ${formatLine(loop.location)}` : '';
  const reason = `no failure in the first ${loop.rounds} rounds of ${loop.name}${place}, which can go on, and no proof by induction; bound it with an assumption, or try a longer --timeout`;
  return properties.map((property) => ({ kind: 'unknown', property, reason }));
}

function lastCycle({ ledger }: Machine, oracle: Oracle): number {
  const cycles = [...new Set(ledger.endings.map(({ cycle }) => cycle))].sort((a, b) => b - a);
  const endsIn = (last: number): Ending[] => ledger.endings.filter(({ cycle }) => cycle === last);
  return cycles.find((cycle) => possible(endsIn(cycle), oracle)) ?? 0;
}

function unvisited({ ledger, program }: Machine, oracle: Oracle, properties: number[]): Set<number> {
  const left = new Set(properties.filter((property) => program.properties[property]?.kind === 'assertion'));
  const visited = (some: Iterable<number>): void => {
    for (const property of some) left.delete(property);
  };
  visited(
    search(ledger.visits, { oracle, budget: BUDGET, isWanted: (property) => left.has(property), found: visited }),
  );
  return left;
}

/** Precondition: no postponed state can reach these properties, and none of their failures is possible. */
export function verdictsOf(machine: Machine, oracle: Oracle, properties: number[]): Map<number, Finding> {
  const { ledger, program, reach, settings } = machine;
  const pastBound = ledger.endings.filter(({ kind }) => kind === 'bound');
  const bounded = possible(pastBound, oracle);
  const beyond = reach.properties(bounded ? pastBound.map(({ frame }) => frame) : []);
  const missed = unvisited(machine, oracle, properties);
  const intended = missed.size > 0 ? plainFalsehoods(program) : missed;
  let cycles: number | undefined;
  const verdictOf = (property: number): Finding => {
    if (property >= program.properties.length) {
      cycles ??= lastCycle(machine, oracle);
      return { kind: 'holds', property, depth: cycles, final: true };
    }
    const unreached = missed.has(property) && !intended.has(property);
    if (!bounded) return { kind: 'proved', property, unreached };
    if (missed.has(property) && beyond.has(property)) {
      const reason = `no run comes to it within the bound of ${settings.bound}; try a larger --bound`;
      return { kind: 'unknown', property, reason, final: true };
    }
    return { kind: 'holds', property, depth: settings.bound ?? 0, final: true, unreached };
  };
  return new Map(properties.map((property) => [property, verdictOf(property)]));
}
