// The obligations that a demand can lead to, as a graph. Wherever a demand can be met in two ways that both owe
// something, a free bit picks one. A run of the alternating automaton is then a choice of those bits in each cycle.
import * as t from '../term/build.ts';
import type { Term } from '../term/term.ts';
import type { Demand, Obligation } from './demand.ts';
import * as g from './guard.ts';
import { checkSize } from './unsupported.ts';
import type { Updates } from './updates.ts';

export interface Automaton {
  /** The first stands for the start of an attempt, and no arc leads to it. */
  states: AutomatonState[];
  /** The variables that stand for the free bits in guards. */
  choices: Term[];
}

export interface AutomatonState {
  strong: boolean;
  fails: g.Guard;
  /** A run takes every arc whose guard is true. */
  arcs: Arc[];
}

export interface Arc {
  from: AutomatonState;
  guard: g.Guard;
  updates: Updates;
  to: AutomatonState;
}

/** Gives up, and returns nothing, once there are more than `limit` states. */
export function explore(start: Demand): Automaton;
export function explore(start: Demand, limit: number): Automaton | undefined;
export function explore(start: Demand, limit: number = Infinity): Automaton | undefined {
  const states = new Map<Obligation, AutomatonState>();
  const choices: Term[] = [];
  const stateOf = (obligation: Obligation): AutomatonState => {
    const state = states.get(obligation) ?? { strong: obligation.strong, fails: g.NEVER, arcs: [] };
    checkSize(states.set(obligation, state).size);
    return state;
  };
  const newChoice = (): g.Guard => {
    choices.push(t.variable(`$choice${choices.length}`, 1));
    return g.guardOf(choices[choices.length - 1]);
  };
  stateOf({ strong: false, demand: () => start });
  for (const [obligation, from] of states) {
    if (states.size > limit) return undefined;
    const demand = obligation.demand();
    from.fails = g.not(demand.possible);
    meet(demand, g.ALWAYS, newChoice, (guard, { obligation, updates }) => {
      from.arcs.push({ from, guard, updates, to: stateOf(obligation) });
    });
  }
  return { states: [...states.values()], choices };
}

type Owe = (guard: g.Guard, demand: Extract<Demand, { op: 'next' }>) => void;

/** Reports what is owed where `when` is true. It never picks a way that fails in this very cycle. */
function meet(demand: Demand, when: g.Guard, newChoice: () => g.Guard, owe: Owe): void {
  let open = g.and(when, g.and(demand.possible, g.not(demand.met)));
  if (open === g.NEVER || demand.op === 'now') return;
  if (demand.op === 'next') {
    owe(open, demand);
    return;
  }
  for (const [index, part] of demand.parts.entries()) {
    let taken = open;
    if (demand.op === 'or') {
      const others = demand.parts.slice(index + 1).reduce((any, { possible }) => g.or(any, possible), g.NEVER);
      taken = g.and(open, part.possible);
      if (g.and(taken, others) !== g.NEVER) taken = g.and(taken, g.or(g.not(others), newChoice()));
      open = g.and(open, g.not(taken));
    }
    meet(part, taken, newChoice, owe);
  }
}

export const arcsOf = ({ states }: Automaton): Arc[] => states.flatMap(({ arcs }) => arcs);

export const hasLocals = (automaton: Automaton): boolean => arcsOf(automaton).some(({ updates }) => updates.size > 0);

/** The strong states in which a run could stay for ever: those with just a loop of their own, and the others. */
export function strongLoops({ states }: Automaton): { single: AutomatonState[]; tangled: Set<AutomatonState> } {
  const strong = states.filter((state) => state.strong);
  const links = strong.flatMap(({ arcs }) => arcs.filter(({ from, to }) => to.strong && to !== from));
  const tangled = new Set(strong);
  peel(tangled, links, 'from', 'to');
  peel(tangled, links, 'to', 'from');
  const single = strong.filter((state) => !tangled.has(state) && state.arcs.some(({ to }) => to === state));
  return { single, tangled };
}

/** Removes each state that is at the `head` of no link from the remaining ones, until there is none. */
function peel(states: Set<AutomatonState>, links: Arc[], tail: 'from' | 'to', head: 'from' | 'to'): void {
  const entries = new Map([...states].map((state) => [state, { degree: 0, heads: [] as AutomatonState[] }]));
  for (const link of links) {
    const [source, target] = [entries.get(link[tail]), entries.get(link[head])];
    if (!source || !target) continue;
    source.heads.push(link[head]);
    target.degree++;
  }
  const loose = [...states].filter((state) => entries.get(state)?.degree === 0);
  for (const state of loose) {
    states.delete(state);
    for (const successor of entries.get(state)?.heads ?? []) {
      const entry = entries.get(successor);
      if (entry && --entry.degree === 0) loose.push(successor);
    }
  }
}

/** Whether the formula can fail on an infinite run though it fails on no finite part of it. */
export function hasLiveness(automaton: Automaton): boolean {
  const { single, tangled } = strongLoops(automaton);
  return single.length > 0 || tangled.size > 0;
}
