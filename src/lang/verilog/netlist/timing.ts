// What a step means. Where one edge of one input clocks everything, a step is a cycle of that clock.
//
// Otherwise a step is a global tick: the inputs, clocks among them, take new values, and a register whose clock has
// risen loads what its logic gave in the step before. A clock that comes from such a register rises a moment later and
// sees the new values, as in a simulator. So a tick has one round for each level of derived clocks.
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { type Substitution, substitution } from '../../../term/walk.ts';
import {
  applyWrite,
  type Clock,
  type ClockedWrite,
  DEFAULT_CLOCK,
  type Definition,
  GLOBAL_STEP,
  type Latch,
  type Netlist,
  type Register,
  type Storage,
} from './netlist.ts';
import type { Wire } from './resolve.ts';

/** A state whose terms are still over placeholders. */
export interface Pending extends Storage {
  next: Term;
  settled?: Term;
}

type Timed = Exclude<Definition, { kind: 'wire' }>;

const only = (term: Term): Wire => ({ parts: [{ low: 0, term }] });

export abstract class Timing {
  /** The states that the terms so far have needed, by variable. */
  readonly states = new Map<Term, Pending>();
  protected readonly netlist: Netlist;
  private readonly wires = new Map<Term, Wire>();

  constructor(netlist: Netlist) {
    this.netlist = netlist;
  }

  /** Makes a free variable a function of the states instead, as a clock with a period is. */
  drive(variable: Term, term: Term): void {
    this.wires.set(variable, only(term));
  }

  wireOf(variable: Term): Wire | undefined {
    let wire = this.wires.get(variable);
    if (wire) return wire;
    const definition = this.netlist.definitions.get(variable);
    if (!definition) return undefined;
    if (definition.kind === 'wire') wire = { name: definition.name, parts: definition.parts() };
    else wire = only(this.meaning(variable, definition));
    this.wires.set(variable, wire);
    return wire;
  }

  protected abstract meaning(placeholder: Term, definition: Timed): Term;

  /** The value after the writes that take place. Where two processes write the same bits at once, either may win. */
  protected load(old: Term, writes: ClockedWrite[]): Term {
    const shared = writes.some(({ process }) => process !== writes[0].process);
    let value = old;
    for (const [i, write] of writes.entries()) {
      const raced = shared ? t.any(writes.slice(0, i).map((earlier) => collides(earlier, write))) : t.FALSE;
      const loses = raced === t.FALSE ? raced : t.and(raced, this.netlist.freeValue('$race', 1, 'input'));
      value = applyWrite(value, { ...write, when: t.and(write.when, t.not(loses)) });
    }
    return value;
  }
}

function collides(a: ClockedWrite, b: ClockedWrite): Term {
  if (a.process === b.process) return t.FALSE;
  if (!a.word || !b.word) return t.and(a.when, b.when);
  const overlap = a.word.low < b.word.low + b.value.width && b.word.low < a.word.low + a.value.width;
  return overlap ? t.all([a.when, b.when, t.eq(a.word.index, b.word.index)]) : t.FALSE;
}

const transparent = ({ open, value, variable }: Latch): Term => t.ite(open, value, variable);

export class Cycles extends Timing {
  /** The clocks of each register that the terms so far have needed. */
  readonly clocksOf = new Map<Term, Clock[]>();
  /** Clocks that are tied to a constant. */
  readonly stopped = new Set<Clock>();

  protected meaning(placeholder: Term, definition: Timed): Term {
    switch (definition.kind) {
      case 'sampled':
        return definition.term;
      case 'edge':
        return this.stopped.has(definition.clock) ? t.FALSE : definition.term;
      case 'latch': {
        const { latch } = definition;
        this.states.set(latch.variable, { ...latch, next: placeholder, settled: placeholder });
        return transparent(latch);
      }
      case 'register': {
        const { register } = definition;
        const { variable, visible, writes } = register;
        const live = writes.filter(({ clock }) => !this.stopped.has(clock));
        this.states.set(variable, { ...register, next: this.load(visible ?? variable, live), settled: visible });
        this.clocksOf.set(variable, [...new Set(writes.map(({ clock }) => clock))]);
        return variable;
      }
    }
  }
}

/** A moment within a tick: after so many rounds, with the inputs of this step or still with those of the last. */
interface Moment {
  round: number;
  inputs: 'new' | 'old';
}

export class Ticks extends Timing {
  private readonly levelOf: (clock: Clock) => number;
  private readonly defaultClock: Clock;
  private readonly views = new Map<string, Substitution>();
  private readonly copies = new Map<Term, () => Wire>();
  private readonly rounds = new Map<Register, Term[]>();
  private readonly delays = new Map<Term, Term>();

  /** `levelOf` tells through how many registers, at most, a clock is derived. */
  constructor(netlist: Netlist, levelOf: (clock: Clock) => number, defaultClock: Clock) {
    super(netlist);
    this.levelOf = levelOf;
    this.defaultClock = defaultClock;
  }

  override wireOf(variable: Term): Wire | undefined {
    return this.copies.get(variable)?.() ?? super.wireOf(variable);
  }

  protected meaning(placeholder: Term, definition: Timed): Term {
    switch (definition.kind) {
      case 'sampled':
        return this.at({ round: 0, inputs: 'old' }, definition.term);
      case 'edge': {
        const { clock, term } = definition;
        const rounds = Array.from({ length: this.roundsOf(clock) }, (_, round) => round);
        return t.any(rounds.map((round) => t.and(this.rises(clock, round), this.at({ round, inputs: 'old' }, term))));
      }
      case 'latch':
        this.states.set(definition.latch.variable, { ...definition.latch, next: placeholder });
        return transparent(definition.latch);
      case 'register': {
        const { register } = definition;
        this.states.set(register.variable, { ...register, next: register.visible ?? placeholder });
        return this.after(register, Infinity);
      }
    }
  }

  private roundsOf(clock: Clock): number {
    return this.levelOf(clock === DEFAULT_CLOCK ? this.defaultClock : clock) + 1;
  }

  /** The value of a register after so many rounds. */
  private after(register: Register, round: number): Term {
    const values = this.rounds.get(register) ?? [register.variable];
    this.rounds.set(register, values);
    const needed = register.writes.reduce((most, { clock }) => Math.max(most, this.roundsOf(clock)), 0);
    const last = Math.min(round, needed);
    for (let done = values.length - 1; done < last; done++) {
      const writes = register.writes.map((write) => this.takingPlace(write, done));
      values.push(this.load(values[done], writes));
    }
    return values[last];
  }

  private takingPlace(write: ClockedWrite, round: number): ClockedWrite {
    const before = (term: Term): Term => this.at({ round, inputs: 'old' }, term);
    const when = t.and(this.rises(write.clock, round), before(write.when));
    const word = write.word && { ...write.word, index: before(write.word.index) };
    return { ...write, when, value: before(write.value), word };
  }

  private rises(given: Clock, round: number): Term {
    const clock = given === DEFAULT_CLOCK ? this.defaultClock : given;
    if (round >= this.roundsOf(clock)) return t.FALSE;
    // The first step has no step before it, and so no edge.
    if (clock === GLOBAL_STEP) return this.delayed(t.TRUE, t.FALSE);
    const high = this.at({ round, inputs: 'new' }, clock);
    if (round > 0) return t.and(high, t.not(this.at({ round: round - 1, inputs: 'new' }, clock)));
    return t.and(high, this.delayed(t.not(clock), t.FALSE));
  }

  private delayed(term: Term, init?: Term): Term {
    let variable = this.delays.get(term);
    if (!variable) {
      variable = this.netlist.variable(this.netlist.free.has(term) ? `$previous.${term.name}` : '$previous', term);
      this.delays.set(term, variable);
      this.states.set(variable, { variable, init, next: term, role: 'helper' });
    }
    return variable;
  }

  /** The term with each signal replaced by its copy for that moment. */
  private at(moment: Moment, term: Term): Term {
    const key = `${moment.round}.${moment.inputs}`;
    const view = this.views.get(key) ?? substitution((variable) => this.copyOf(variable, moment, key));
    this.views.set(key, view);
    return view(term);
  }

  private copyOf(variable: Term, moment: Moment, key: string): Term {
    const definition = this.netlist.definitions.get(variable);
    if (!definition)
      return moment.inputs === 'old' && this.netlist.free.has(variable) ? this.delayed(variable) : variable;
    const copy = t.variable(`${variable.name}@${key}`, variable.width, variable.indexWidth);
    let wire: Wire | undefined;
    this.copies.set(copy, () => {
      wire ??= this.wireAt(moment, variable, definition);
      return wire;
    });
    return copy;
  }

  private wireAt(moment: Moment, placeholder: Term, definition: Definition): Wire {
    const { name, parts } = super.wireOf(placeholder) as Wire;
    if (definition.kind === 'register') return only(this.after(definition.register, moment.round));
    if (definition.kind === 'sampled' || definition.kind === 'edge') return { parts };
    if (definition.kind === 'latch' && moment.round === 0 && moment.inputs === 'old')
      return only(definition.latch.variable);
    return { name, parts: parts.map((part) => ({ ...part, term: this.at(moment, part.term) })) };
  }
}
