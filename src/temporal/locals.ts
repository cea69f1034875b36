// Registers for local variables. Each state of an automaton has a copy of the variables that are read later on, so
// values move along with their threads. Where only one attempt runs and its threads cannot disagree, they share one.
import type { Operand, State } from '../model/system.ts';
import * as t from '../term/build.ts';
import type { Term } from '../term/term.ts';
import { variablesOf } from '../term/walk.ts';
import { type Arc, type Automaton, type AutomatonState, arcsOf } from './automaton.ts';
import type { Circuit } from './circuit.ts';
import * as g from './guard.ts';
import { closure } from './nfa-graph.ts';
import { Unsupported } from './unsupported.ts';
import { localName, readsLocals, replacingLocals } from './updates.ts';

export interface Locals {
  /** The variables that have just one register, for a trace to show. */
  shown: Operand[];
  /** Puts the registers that a state has for its local variables into a term. */
  read(state: AutomatonState, term: Term): Term;
  /** Connects the registers. The result is true where two threads bring different values to one of them. */
  connect(taken: (arc: Arc) => Term): Term;
}

const valueAfter = (arc: Arc, local: Term): Term => arc.updates.get(local) ?? local;

export function allocateLocals(automaton: Automaton, oneAttempt: boolean, circuit: Circuit): Locals {
  const arcs = arcsOf(automaton);
  const locals = new Set(arcs.flatMap(({ updates }) => [...updates.keys()]));
  const registers = new Map([...locals].map((local) => [local, new Map<AutomatonState, State>()]));
  const shared = new Set<Term>();
  if (locals.size > 0) {
    const live = liveLocals(automaton, locals);
    const canShare = oneAttempt ? sharingTest(automaton) : () => false;
    for (const [local, copies] of registers) {
      const one = canShare(local) ? circuit.register(local.width) : undefined;
      if (one) shared.add(local);
      for (const state of automaton.states.slice(1)) {
        if (live.get(state)?.has(local)) copies.set(state, one ?? circuit.register(local.width));
      }
    }
  }
  const read = (state: AutomatonState, term: Term): Term =>
    replacingLocals((local) => registers.get(local)?.get(state)?.variable ?? refuseUnset(local))(term);
  return {
    shown: [...registers].flatMap(([local, copies]) => {
      const [only, ...others] = new Set(copies.values());
      return only && others.length === 0 ? [{ text: localName(local), value: only.variable }] : [];
    }),
    read,
    connect: (taken) => {
      const clashes: Term[] = [];
      for (const [local, copies] of registers) {
        const writes = arcs.flatMap((arc) => {
          const register = copies.get(arc.to);
          return register ? [{ register, when: taken(arc), value: read(arc.from, valueAfter(arc, local)) }] : [];
        });
        const written = new Map<State, Term>();
        for (const { register, when, value } of writes) {
          if (shared.has(local) && value === register.variable) continue;
          const before = written.get(register);
          if (before && !shared.has(local)) clashes.push(t.all([before, when, t.ne(value, register.next)]));
          register.next = before || shared.has(local) ? t.ite(when, value, register.next) : value;
          written.set(register, t.or(before ?? t.FALSE, when));
        }
      }
      return t.any(clashes);
    },
  };
}

function refuseUnset(local: Term): never {
  const message = `the local variable '${localName(local)}' may be read before it is set`;
  throw new Unsupported(message, 'Set it on every path, or give it a value in its declaration.');
}

function liveLocals({ states }: Automaton, locals: Set<Term>): Map<AutomatonState, Set<Term>> {
  const known = new Map<Term, Term[]>();
  const localsOf = (term: Term): Term[] => {
    const found =
      known.get(term) ?? variablesOf(readsLocals(term) ? [term] : []).filter((variable) => locals.has(variable));
    known.set(term, found);
    return found;
  };
  const tested = ({ fails, arcs }: AutomatonState): Term[] =>
    [fails, ...arcs.map(({ guard }) => guard)].flatMap((guard) => localsOf(g.termOf(guard)));
  const live = new Map(states.toReversed().map((state) => [state, new Set(tested(state))]));
  for (let changed = true; changed; ) {
    changed = false;
    for (const [state, needed] of live) {
      const before = needed.size;
      for (const arc of state.arcs) {
        for (const later of live.get(arc.to) ?? [])
          for (const local of localsOf(valueAfter(arc, later))) needed.add(local);
      }
      changed ||= needed.size > before;
    }
  }
  return live;
}

/** One copy is enough if threads get the same value when they fork, and none of them sets it afterwards. */
function sharingTest({ states }: Automaton): (local: Term) => boolean {
  const forks = states.flatMap(({ arcs }) =>
    arcs.flatMap((a) => arcs.filter((b) => a !== b && g.and(a.guard, b.guard) !== g.NEVER).map((b) => [a, b])),
  );
  const forked = closure(
    forks.map(([arc]) => arc.to),
    ({ arcs }) => arcs.map(({ to }) => to),
  );
  return (local) =>
    forks.every(([a, b]) => valueAfter(a, local) === valueAfter(b, local)) &&
    [...forked].every(({ arcs }) => arcs.every((arc) => valueAfter(arc, local) === local));
}
