// The scope of an expression over the signals of a system, with the functions that look back in time.
import type { System } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Call, Scope, Typed } from './scope.ts';
import { errorAt } from './syntax.ts';

export interface SignalScope extends Scope {
  /** What `lower` returns, and how many cycles back it reads. */
  measure<T>(lower: () => T): { result: T; history: number };
  /** True in the steps that end a cycle. */
  tick: Term;
  /** True once that many cycles have passed. */
  after(cycles: number): Term;
}

const LONGEST_HISTORY = 10_000;

/** A copy of `system` whose lists can be added to. */
export function extensible(system: System): System {
  const { inputs, states, constraints, fairness, goals } = system;
  return {
    ...system,
    inputs: [...inputs],
    states: [...states],
    constraints: [...constraints],
    fairness: [...fairness],
    goals: [...goals],
  };
}

/**
 * Adds to `system` the registers and free inputs that expressions turn out to need. A cycle is a step, unless there is a
 * `clock`: then it ends where that rises, and a signal reads as it was just before.
 */
export function signalScope(system: System, clock?: Term): SignalScope {
  const signals = new Map(system.signals.map((signal) => [signal.name, signal]));
  const register = (value: Term, loads: Term, init?: Term): Term => {
    const variable = t.variable(`$past${system.states.length}`, value.width, value.indexWidth);
    system.states.push({ variable, init, next: t.ite(loads, value, variable), role: 'helper' });
    return variable;
  };
  const delayBy = (loads: Term): ((term: Term) => Term) => {
    const registers = new Map<Term, Term>();
    return (term) => registers.get(term) ?? (registers.set(term, register(term, loads)).get(term) as Term);
  };
  const tick = clock ? t.and(clock, t.not(register(clock, t.TRUE, t.TRUE))) : t.TRUE;
  const sampled = clock ? delayBy(t.TRUE) : (term: Term): Term => term;
  const previous = delayBy(tick);
  const past = (now: Term, cycles: number): Term => Array.from({ length: cycles }).reduce<Term>(previous, now);
  let history = 0;

  const measure = <T>(lower: () => T): { result: T; history: number } => {
    const outer = history;
    history = 0;
    const measured = { result: lower(), history };
    history = outer;
    return measured;
  };
  const lookBack = (call: Call, cycles: number): [now: Typed, before: Term] => {
    const argument = measure(() => call.value(0));
    history = Math.max(history, argument.history + cycles);
    return [argument.result, past(argument.result.term, cycles)];
  };
  const earlier = (call: Call): Typed => {
    call.arity(1, 2);
    const cycles = call.args.length > 1 ? call.constant(1) : 1;
    if (cycles < 0 || cycles > LONGEST_HISTORY)
      throw errorAt(call.args[1], `this must be from 0 to ${LONGEST_HISTORY}`);
    const [now, term] = lookBack(call, cycles);
    return { ...now, term };
  };
  const change = (test: (now: Term, before: Term) => Term, lowestBit: boolean) => (call: Call) => {
    call.arity(1);
    const [{ term }, before] = lookBack(call, 1);
    return { term: lowestBit ? test(t.bit(term, 0), t.bit(before, 0)) : test(term, before), signed: false };
  };
  const passed = [t.TRUE];

  return {
    resolve: (path) => {
      const below = path.startsWith(`${system.name}.`) ? path.slice(system.name.length + 1) : path;
      const signal = signals.get(path) ?? signals.get(below);
      return signal && { term: sampled(signal.value), signed: signal.signed, range: signal.range, words: signal.words };
    },
    names: () => signals.keys(),
    functions: {
      past: earlier,
      prev: earlier,
      rose: change((now, before) => t.and(now, t.not(before)), true),
      fell: change((now, before) => t.and(before, t.not(now)), true),
      stable: change(t.eq, false),
      changed: change(t.ne, false),
    },
    free: (width) => {
      system.inputs.push(t.variable(`$outside${system.inputs.length}`, width));
      return system.inputs[system.inputs.length - 1];
    },
    measure,
    tick,
    after: (cycles) => {
      while (passed.length <= cycles) passed.push(register(passed[passed.length - 1], tick, t.FALSE));
      return passed[cycles];
    },
  };
}
