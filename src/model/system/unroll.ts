// Unrolling by substitution: a state in one cycle is its `next` in the cycle before, so no equation ties the cycles
// together and constants fold through all of them. Only what is read gets built, and never the dead side of an `ite`.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Assignment, Value } from '../../term/value.ts';
import type { State, System, SystemWitness } from '../system.ts';
import { statesByVariable } from './slice.ts';

export interface UnrollOptions {
  /** Start in any state, as induction does, and not in an initial one. */
  anyStart?: boolean;
  /** Keeps the variables of two unrollings of one system apart. */
  tag?: string;
}

export class Unroller {
  private readonly states: Map<Term, State>;
  private readonly options: UnrollOptions;
  /** For each cycle, what the system's terms stand for in it. */
  private readonly frames: Map<Term, Term>[] = [];
  /** For each cycle, the free variables made so far, by the variable of the system. */
  private readonly choices: Map<Term, Term>[] = [];
  private readonly constraints: Term[];
  private readonly survivals: Term[] = [];

  constructor(system: System, options: UnrollOptions = {}) {
    this.constraints = system.constraints.map(({ holds }) => holds);
    this.states = statesByVariable(system);
    this.options = options;
  }

  /** The value of a term of the system in `cycle`, over the run's free choices. */
  at(root: Term, cycle: number): Term {
    while (this.frames.length <= cycle) {
      this.frames.push(new Map());
      this.choices.push(new Map());
    }
    const terms = [root];
    const cycles = [cycle];
    const need = (term: Term, when: number): Term | undefined => {
      const known = term.op === 'const' ? term : this.frames[when].get(term);
      if (!known) {
        terms.push(term);
        cycles.push(when);
      }
      return known;
    };
    while (terms.length > 0) {
      const term = terms[terms.length - 1];
      const when = cycles[cycles.length - 1];
      if (term.op !== 'const' && !this.frames[when].has(term)) {
        const result = term.op === 'var' ? this.variableAt(term, when, need) : operatorAt(term, when, need);
        if (!result) continue;
        this.frames[when].set(term, result);
      }
      terms.pop();
      cycles.pop();
    }
    return this.frames[cycle].get(root) ?? root;
  }

  /** That the constraints hold in `cycle`. */
  allowed(cycle: number): Term {
    return t.all(this.constraints.map((holds) => this.at(holds, cycle)));
  }

  /** That the constraints hold in cycles 0 to `cycle`. */
  alive(cycle: number): Term {
    const { survivals } = this;
    while (survivals.length <= cycle) survivals.push(t.and(survivals.at(-1) ?? t.TRUE, this.allowed(survivals.length)));
    return survivals[cycle];
  }

  /** The free variables made so far, each with the variable of the system and the cycle that it stands for. */
  *freeChoices(): Generator<{ choice: Term; variable: Term; cycle: number }> {
    for (const [cycle, choices] of this.choices.entries()) {
      for (const [variable, choice] of choices) yield { choice, variable, cycle };
    }
  }

  /** The run from cycle 0 to `last` that a model of the unrolled terms describes. */
  witness(last: number, value: (choice: Term) => Value): SystemWitness {
    const start: Assignment = new Map();
    const inputs = Array.from({ length: last + 1 }, (): Assignment => new Map());
    for (const { choice, variable, cycle } of this.freeChoices()) {
      if (cycle > last) break;
      (this.states.has(variable) ? start : inputs[cycle]).set(variable.name, value(choice));
    }
    return { start, inputs };
  }

  private variableAt(variable: Term, cycle: number, need: Need): Term | undefined {
    const state = this.states.get(variable);
    if (state && cycle > 0) return need(state.next, cycle - 1);
    if (state?.init && !this.options.anyStart) return need(state.init, 0);
    const choice = t.variable(
      `${variable.name}@${this.options.tag ?? ''}${cycle}`,
      variable.width,
      variable.indexWidth,
    );
    this.choices[cycle].set(variable, choice);
    return choice;
  }
}

/** A term's value in a cycle if that is built. Otherwise it asks for it, and the caller gets another turn. */
type Need = (term: Term, cycle: number) => Term | undefined;

function operatorAt(term: Term, cycle: number, need: Need): Term | undefined {
  const first = need(term.args[0], cycle);
  if (!first) return undefined;
  if (term.op === 'ite' && first.op === 'const') return need(term.args[first.value ? 1 : 2], cycle);
  if (term.op === 'and' ? first === t.FALSE : term.op === 'or' && first === t.TRUE) return first;
  const args = term.args.map((arg) => need(arg, cycle));
  return args.includes(undefined) ? undefined : t.rebuild(term, args as Term[]);
}
