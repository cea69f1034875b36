// Hands hard queries to the datapath prover, as a system without states whose goals are the failures of the properties.
import type { Event } from '../../exec/ledger.ts';
import type { Machine } from '../../exec/machine.ts';
import type { Placement } from '../../exec/memory/addresses.ts';
import { withAllAddresses } from '../../exec/oracle.ts';
import type { Goal, System, SystemWitness } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import { type Evaluator, evaluatorOver } from '../../term/evaluate.ts';
import { variablesOf } from '../../term/walk.ts';
import { type Context, type Problem, propertiesOf } from '../engine.ts';

/** `decided` gets a model if the property fails, and nothing if it cannot. */
export function handOver(
  problem: Problem,
  context: Context,
  machine: Machine,
  failures: readonly Event[],
  decided: (property: number, model?: Evaluator) => void,
  signal: AbortSignal,
): Promise<void> {
  const { addresses } = machine.memory;
  const properties = propertiesOf(problem);
  const positions = [...new Set(failures.map(({ property }) => property))];
  const bads = positions.map((position) =>
    t.any(failures.flatMap(({ property, when }) => (property === position ? when : []))),
  );
  const placed = new Set<Placement>();
  const axioms = addresses.axioms(bads, placed, new Set());
  const system: System = {
    name: machine.program.entry,
    inputs: variablesOf([...bads, ...axioms]),
    states: [],
    constraints: axioms.map((holds) => ({ holds, name: 'objects do not overlap' })),
    fairness: [],
    goals: bads.map(
      (bad, k): Goal => ({ kind: 'safety', bad, property: { ...properties[positions[k]], kind: 'assertion' } }),
    ),
    signals: [],
  };
  return context.delegate(
    { kind: 'system', system, effort: { cases: problem.effort.cases } },
    (finding) => {
      if (finding.kind === 'proved') decided(positions[finding.property]);
      if (finding.kind !== 'reached') return;
      const model = evaluatorOver((finding.witness as SystemWitness).inputs.at(-1) ?? new Map());
      decided(positions[finding.property], withAllAddresses(addresses, placed, model));
    },
    signal,
  );
}
