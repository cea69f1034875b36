// Steps a design by substitution. A signal is built when it is read, back through as many cycles as it depends on, and
// constants fold on the way, so a peripheral that the firmware has configured costs only its live cone (the gain that
// Mukherjee, Purandare, Polig and Kroening report in "Formal Techniques for Effective Co-verification of
// Hardware/Software Co-designs").

import { statesByVariable } from '../../model/system/slice.ts';
import type { State, System, SystemWitness } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import type { Evaluator } from '../../term/evaluate.ts';
import type { Term } from '../../term/term.ts';
import { choose, operate, toTerm, type Word } from '../word.ts';
import type { Instant } from './instant.ts';

/** The logic of old instants is dropped once so many terms have been built. Their registers stay. */
const LOGIC_KEPT = 500_000;

export class Circuit {
  readonly system: System;
  private readonly states: Map<Term, State>;
  private readonly settles: boolean;
  /** The variables made for free inputs, by cycle, and for registers that start free. Paths exclude each other, so they share these. */
  private readonly inputs: Map<Term, Term>[] = [];
  private readonly start = new Map<Term, Term>();
  private withLogic: Instant[] = [];
  private built = 0;
  private readonly assumed = new WeakMap<Instant, Term>();

  constructor(system: System) {
    this.system = system;
    this.states = statesByVariable(system);
    this.settles = system.states.some(({ settled }) => settled);
  }

  freeInput(input: Term, cycle: number): Term {
    this.inputs[cycle] ??= new Map();
    return copyOf(input, `@${cycle}`, this.inputs[cycle]);
  }

  settle(before: Instant): Instant {
    if (!this.settles) return before;
    return { cycle: before.cycle, drives: before.drives, origin: { kind: 'settle', before, values: new Map() } };
  }

  term(instant: Instant, root: Term): Term {
    return toTerm(this.value(instant, root), root.width);
  }

  value(instant: Instant, root: Term): Word {
    if (this.built > LOGIC_KEPT) {
      for (const old of this.withLogic) old.logic = undefined;
      this.withLogic = [];
      this.built = 0;
    }
    const pending: [Instant, Term][] = [];
    const need = (at: Instant, term: Term): Word | undefined => {
      const value = term.op === 'const' ? term.value : at.logic?.get(term);
      if (value === undefined) pending.push([at, term]);
      return value;
    };
    need(instant, root);
    while (pending.length > 0) {
      const [at, term] = pending[pending.length - 1];
      const value = at.logic?.get(term) ?? (term.op === 'var' ? this.variable(at, term, need) : gate(at, term, need));
      if (value === undefined) continue;
      if (!at.logic) {
        at.logic = new Map();
        this.withLogic.push(at);
      }
      at.logic.set(term, value);
      this.built++;
      pending.pop();
    }
    return need(instant, root) as Word;
  }

  /**
   * What the constraints already say within a cycle. They speak of the inputs as they are at its end, so an input that
   * is only held over from the last cycle counts as free.
   */
  constraintsSoFar(instant: Instant): Term {
    if (this.system.constraints.length === 0) return t.TRUE;
    let holds = this.assumed.get(instant);
    if (!holds) {
      const drives = new Map([...instant.drives].filter(([, { stale }]) => !stale));
      const open = drives.size === instant.drives.size ? instant : { ...instant, drives, logic: undefined };
      holds = t.all(this.system.constraints.map((constraint) => this.term(open, constraint.holds)));
      this.assumed.set(instant, holds);
    }
    return holds;
  }

  witness(evaluate: Evaluator): SystemWitness {
    const values = (made?: Map<Term, Term>): SystemWitness['start'] =>
      new Map([...(made ?? [])].map(([{ name }, copy]) => [name, evaluate(copy)]));
    return { start: values(this.start), inputs: Array.from(this.inputs, values) };
  }

  private variable(at: Instant, variable: Term, need: Need): Word | undefined {
    const state = this.states.get(variable);
    if (!state) {
      const drive = at.drives.get(variable);
      if (drive?.when === t.TRUE) return drive.value;
      const free = this.freeInput(variable, at.cycle);
      return drive ? choose(drive.when, drive.value, free, variable.width) : free;
    }
    const { origin } = at;
    let value = origin.values.get(variable);
    if (value !== undefined) return value;
    if (origin.kind === 'start') return state.init ? need(at, state.init) : copyOf(variable, '@start', this.start);
    if (origin.kind === 'choice') {
      const [a, b] = [need(origin.a, variable), need(origin.b, variable)];
      value = a === undefined || b === undefined ? undefined : choose(origin.condition, a, b, variable.width);
    } else value = need(origin.before, origin.kind === 'edge' ? state.next : (state.settled ?? variable));
    if (value !== undefined) origin.values.set(variable, value);
    return value;
  }
}

/** The value of a term if it is known. If not, it is put on the list of work. */
type Need = (at: Instant, term: Term) => Word | undefined;

function gate(at: Instant, term: Term, need: Need): Word | undefined {
  const { op, args } = term;
  const first = need(at, args[0]);
  if (first === undefined) return undefined;
  if (op === 'ite' && typeof first === 'bigint') return need(at, args[first ? 1 : 2]);
  if ((op === 'and' && first === 0n) || (op === 'or' && first === 1n && term.width === 1)) return first;
  const values = args.map((arg) => need(at, arg));
  return values.includes(undefined) ? undefined : operate(term, values as Word[]);
}

function copyOf(variable: Term, suffix: string, made: Map<Term, Term>): Term {
  const copy = made.get(variable) ?? t.variable(variable.name + suffix, variable.width, variable.indexWidth);
  made.set(variable, copy);
  return copy;
}
