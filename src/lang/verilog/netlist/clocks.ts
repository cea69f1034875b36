// Finds where the clocks of a design come from, and reads `--clock`.
import type { Deadline } from '../../../base/deadline.ts';
import { usageError } from '../../../base/diagnostic.ts';
import { suggest } from '../../../base/suggest.ts';
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { bitLength } from '../../../term/value.ts';
import { variablesOf } from '../../../term/walk.ts';
import { type Clock, GLOBAL_STEP, type Netlist, vector } from './netlist.ts';
import { Resolver } from './resolve.ts';
import { Cycles, Ticks } from './timing.ts';

export interface NamedClock {
  input: Term;
  /** In ticks. */
  period?: number;
}

export interface ClockPlan {
  /** Set if a step can be a cycle: the clock of each top, as an input or its negation. There may be none. */
  roots?: Term[];
  named: NamedClock[];
  cycles(): Cycles;
  ticks(): Ticks;
}

const inputOf = (root: Term): Term => (root.op === 'not' ? root.args[0] : root);

export function planClocks(netlist: Netlist, flags: string[], deadline: Deadline): ClockPlan {
  const probe = new Cycles(netlist);
  const resolver = new Resolver({ wireOf: (variable) => probe.wireOf(variable), deadline });
  const sourceOf = (clock: Clock): Term => resolver.resolve(clock);
  const named = flags.map((flag) => readClockFlag(flag, netlist, sourceOf));
  const [stopped, running] = [true, false].map((constant) =>
    [...netlist.clocks.keys()].filter((clock) => (sourceOf(clock).op === 'const') === constant),
  );
  const sources = [...new Set(running.map(sourceOf))];
  const roots = sources.filter((source) => source !== GLOBAL_STEP);
  const others = named.map(({ input }) => input).filter((input) => !roots.map(inputOf).includes(input));
  const simple =
    roots.every((root) => netlist.free.has(inputOf(root))) &&
    (sources.length + others.length <= 1 || (others.length === 0 && onePerTop(netlist, running, sourceOf)));
  return {
    roots: simple ? [...roots, ...others] : undefined,
    named,
    cycles: () => {
      const cycles = new Cycles(netlist);
      for (const clock of stopped) cycles.stopped.add(clock);
      return cycles;
    },
    ticks: () => {
      const ticks = new Ticks(netlist, levels(probe, sourceOf), sources.length === 1 ? running[0] : GLOBAL_STEP);
      for (const { input, period } of named) if (period) ticks.drive(input, oscillator(netlist, input.name, period));
      return ticks;
    },
  };
}

/** Tops that share no signal can share one step, whatever their clocks are called. */
function onePerTop(netlist: Netlist, clocks: Clock[], sourceOf: (clock: Clock) => Term): boolean {
  const chosen = new Map<string, Term>();
  for (const clock of clocks) {
    for (const top of netlist.clocks.get(clock) ?? []) {
      if ((chosen.get(top) ?? sourceOf(clock)) !== sourceOf(clock)) return false;
      chosen.set(top, sourceOf(clock));
    }
  }
  return !netlist.topsInteract;
}

function levels(probe: Cycles, sourceOf: (clock: Clock) => Term): (clock: Clock) => number {
  const known = new Map<Clock, number>();
  const levelOf = (clock: Clock): number => {
    const level = known.get(clock);
    if (level !== undefined) return level;
    // This ends the search where a register gates its own clock.
    known.set(clock, 0);
    const feeders = variablesOf([sourceOf(clock)]).flatMap((state) => probe.clocksOf.get(state) ?? []);
    const found = feeders.reduce((most, feeder) => Math.max(most, levelOf(feeder) + 1), 0);
    known.set(clock, found);
    return found;
  };
  return levelOf;
}

/** Low for the first half of its period, rounded up, and high for the rest. */
function oscillator(netlist: Netlist, name: string, period: number): Term {
  if (period < 2) throw usageError(`--clock ${name}:${period}: a period is at least 2 ticks`, 'Double every period.');
  const width = bitLength(BigInt(period - 1));
  const constant = (value: number): Term => t.constant(width, value);
  const variable = netlist.variable(`$phase.${name}`, vector(width));
  const value = t.ite(t.eq(variable, constant(period - 1)), constant(0), t.add(variable, constant(1)));
  const writes = [{ clock: GLOBAL_STEP, when: t.TRUE, value }];
  const phase = netlist.register({ variable, init: constant(0), writes, role: 'helper' });
  return t.ule(constant(Math.ceil(period / 2)), phase);
}

function readClockFlag(flag: string, netlist: Netlist, resolve: (term: Term) => Term): NamedClock {
  const [, name, period] = /^([^:]+)(?::([1-9]\d{0,8}))?$/.exec(flag) ?? [];
  if (!name)
    throw usageError(`cannot read --clock ${flag}`, 'Write NAME, or NAME:PERIOD with a whole number of ticks.');
  const candidates = netlist.signals.filter(({ value }) => value.width === 1 && value.indexWidth === 0);
  const signal = candidates.find((each) => each.name === name);
  if (!signal) {
    const inputs = candidates.filter(({ role }) => role === 'input').map((each) => each.name);
    throw usageError(`--clock ${flag}: there is no one-bit signal '${name}'`, suggest(name, inputs));
  }
  const input = resolve(signal.value);
  if (!netlist.free.has(input)) {
    throw usageError(`--clock ${flag}: the design drives '${name}'`, 'Name an input. Derived clocks need no flag.');
  }
  return { input, period: period ? Number(period) : undefined };
}

/** The input of a root, and the value that it has just before its active edge. */
export function idleLevel(root: Term): [input: Term, level: Term] {
  return [inputOf(root), t.bool(root.op === 'not')];
}
