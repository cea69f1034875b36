// A hard query as a system without states, for the engines that decide those in other threads.
import type { Problem } from '../../engine/engine.ts';
import type { System, SystemWitness } from '../../model/system.ts';
import { type Observer, type Resources, schedule } from '../../run/schedule.ts';
import type { Model } from '../../solver/circuit.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { zeroValue } from '../../term/value.ts';
import { variablesOf } from '../../term/walk.ts';

export type Found = Model | 'unsat' | undefined;

export interface Race {
  found: Found;
  ended: Promise<Found>;
  stop(): void;
}

function systemOf(conditions: readonly Term[]): System {
  const property = { name: 'formula', kind: 'assertion', description: 'the formula has no model' } as const;
  return {
    name: 'formula',
    inputs: variablesOf(conditions),
    states: [],
    constraints: [],
    fairness: [],
    goals: [{ kind: 'safety', property, bad: t.all(conditions) }],
    signals: [],
  };
}

/** If these engines fail, the search in the calling thread still stands, so their faults end nothing. */
export function startRace(conditions: readonly Term[], resources: Resources, restore?: (model: Model) => Model): Race {
  const control = new AbortController();
  const observer: Observer = {
    finding: (finding) => {
      if (finding.kind === 'proved') race.found = 'unsat';
      if (finding.kind !== 'reached') return;
      const [values] = (finding.witness as SystemWitness).inputs;
      const model: Model = (variable) => values.get(variable.name) ?? zeroValue(variable);
      race.found = restore ? restore(model) : model;
    },
    progress: () => undefined,
    fault: (stack) => process.env.BITPROOF_DEBUG && console.error(stack),
  };
  const problem: Problem = { kind: 'system', system: systemOf(conditions), effort: { engines: ['datapath'] } };
  const result = (): Found => race.found;
  const race: Race = {
    found: undefined,
    ended: schedule(problem, resources, observer, control.signal).then(result, result),
    stop: () => control.abort(),
  };
  return race;
}
