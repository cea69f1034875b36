// An automaton as a circuit, with one bit for each obligation that is owed. That no strong obligation is put off for
// ever becomes fairness: by Miyano and Hayashi's breakpoints ("Alternating Finite Automata on Omega-Words") in general,
// and with no further state for the usual obligation that only loops on itself.
import type { Operand, State } from '../model/system.ts';
import * as t from '../term/build.ts';
import type { Term } from '../term/term.ts';
import { type Arc, type Automaton, type AutomatonState, arcsOf, strongLoops } from './automaton.ts';
import type { Circuit } from './circuit.ts';
import { type Guard, termOf } from './guard.ts';
import { allocateLocals } from './locals.ts';

/**
 * Which attempts a monitor follows: one from every cycle, or one at a time from cycles that it picks freely, or a single
 * one in the whole run. A picked attempt that fails is dropped.
 */
export type Attempts = 'all' | 'picked' | 'single';

export interface Monitor {
  /** An obligation cannot be met in this cycle. */
  fails: Term;
  /** Something is owed from an earlier cycle. */
  busy: Term;
  /** The picked attempt meets its last obligation in this cycle. */
  succeeds: Term;
  /** Two threads need one register for different values of a local variable. The monitor cannot go on from here. */
  overflows: Term;
  /** Local variables, for a trace to show. */
  locals: Operand[];
  /** Adds what it takes to tell that no strong obligation is put off for ever: each term is true infinitely often. */
  fairness(): Term[];
}

export function buildMonitor(automaton: Automaton, attempts: Attempts, circuit: Circuit): Monitor {
  const { states } = automaton;
  const bits = new Map(states.slice(1).map((state) => [state, circuit.register()]));
  const busy = t.any([...bits.values()].map(({ variable }) => variable));
  const starts = startCondition(attempts, busy, circuit);
  const owed = (state: AutomatonState): Term => bits.get(state)?.variable ?? starts;

  const locals = allocateLocals(automaton, attempts !== 'all', circuit);
  const choices = new Map(automaton.choices.map((choice) => [choice, circuit.freeBit()]));
  const holdsIn = (state: AutomatonState, guard: Guard): Term =>
    t.and(
      owed(state),
      termOf(guard, (atom) => choices.get(atom) ?? locals.read(state, atom)),
    );
  const taken = (arc: Arc): Term => holdsIn(arc.from, arc.guard);
  const fails = t.any(states.map((state) => holdsIn(state, state.fails)));
  const overflows = locals.connect(taken);

  const arcs = arcsOf(automaton);
  connect(bits, arcs, taken);
  const goesOn = t.any([...bits.values()].map(({ next }) => next));
  // In an attempt that never forks, the thread that fails takes no arc, and nothing else is left to drop.
  const mayFork = states.some((state) => state.arcs.length > 1);
  const dropped = attempts === 'all' ? t.FALSE : t.or(mayFork ? fails : t.FALSE, overflows);
  for (const bit of bits.values()) bit.next = t.and(bit.next, t.not(dropped));

  return {
    fails,
    busy,
    succeeds: t.all([t.or(starts, busy), t.not(fails), t.not(goesOn)]),
    overflows,
    locals: locals.shown,
    fairness: () => fairnessOf(automaton, taken, circuit),
  };
}

function startCondition(attempts: Attempts, busy: Term, circuit: Circuit): Term {
  if (attempts === 'all') return t.TRUE;
  if (attempts === 'picked') return t.and(circuit.freeBit(), t.not(busy));
  const spent = circuit.register();
  const picked = circuit.freeBit();
  spent.next = t.or(spent.variable, picked);
  return t.and(picked, t.not(spent.variable));
}

/** Makes each bit true after any of the arcs into its state. */
function connect(bits: Map<AutomatonState, State>, arcs: Arc[], taken: (arc: Arc) => Term): void {
  for (const bit of bits.values()) bit.next = t.FALSE;
  for (const arc of arcs) {
    const bit = bits.get(arc.to);
    if (bit) bit.next = t.or(bit.next, taken(arc));
  }
}

function fairnessOf(automaton: Automaton, taken: (arc: Arc) => Term, circuit: Circuit): Term[] {
  const { single, tangled } = strongLoops(automaton);
  const leaves = single.map(({ arcs }) => t.not(t.any(arcs.filter(({ from, to }) => from === to).map(taken))));
  if (tangled.size === 0) return leaves;
  // These bits mark the threads that have stayed among the tangled states since the last breakpoint.
  const overdue = new Map([...tangled].map((state) => [state, circuit.register()]));
  const breakpoint = t.not(t.any([...overdue.values()].map(({ variable }) => variable)));
  const inside = [...tangled].flatMap(({ arcs }) => arcs);
  connect(overdue, inside, (arc) => t.and(taken(arc), t.or(breakpoint, overdue.get(arc.from)?.variable ?? t.FALSE)));
  return [...leaves, breakpoint];
}
