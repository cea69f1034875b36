// Adds registers and free bits to a system, under names that cannot clash with the user's.
import type { State, System } from '../model/system.ts';
import * as t from '../term/build.ts';
import type { Term } from '../term/term.ts';

/** The lists of a system that monitors add to. */
export type Monitored = Pick<System, 'inputs' | 'states' | 'constraints' | 'fairness' | 'goals'>;

export interface Circuit {
  /** A register that starts at zero and keeps its value, until the caller sets `next`. */
  register(width?: number): State;
  /** A register that holds the last value of `next`, and zero at first. */
  delayed(next: Term): Term;
  freeBit(): Term;
}

export function circuitIn(system: Monitored, owner: string, role: State['role']): Circuit {
  const register = (width: number = 1): State => {
    const variable = t.variable(`$${owner}.state${system.states.length}`, width);
    const state: State = { variable, init: t.zero(width), next: variable, role };
    system.states.push(state);
    return state;
  };
  return {
    register,
    delayed: (next) => Object.assign(register(next.width), { next }).variable,
    freeBit: () => {
      const variable = t.variable(`$${owner}.choice${system.inputs.length}`, 1);
      system.inputs.push(variable);
      return variable;
    },
  };
}
