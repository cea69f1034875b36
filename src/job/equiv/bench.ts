// Both sides in one system, driven alike but not yet compared: resets, the start pulse, shared inputs and assumptions.
import { usageError } from '../../base/diagnostic.ts';
import { readCondition } from '../../lang/expr/flags.ts';
import { firstCycleState, mapTerms } from '../../model/system/transform.ts';
import type { Constraint, State, System } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { type Substitution, substitution, variablesOf } from '../../term/walk.ts';
import { casesOf } from './cases.ts';
import type { EquivOptions } from './options.ts';
import type { Pairing } from './pair.ts';
import type { Port } from './port.ts';
import { controlPorts, type Protocol } from './protocol.ts';
import { literalsOf } from './reset.ts';
import { scopeOf, signalsOf } from './scope.ts';
import { both, emptySystem, type Instance, type Pair } from './side.ts';
import { Wiring } from './wiring.ts';

export interface Setup {
  sides: Pair<Instance>;
  protocol: Protocol;
  pairing: Pairing;
  options: EquivOptions;
}

export interface Bench extends Setup {
  system: System;
  /** A term of either side, as the system has it. */
  wired: Substitution;
  /** True in each cycle of reset, and in the first cycle after the first of them. */
  resetting: Term;
  first: Term;
  /** The cycle in which `first` is true. */
  firstCycle: number;
  /** True in the cycles that each side takes part in. In the others it keeps its state. */
  running: Pair<Term>;
  /** Whether the assumptions speak of data inputs alone, and so cannot tell one cycle from another. */
  timeless: boolean;
  cases: Term[];
  /** The registers without an initial value that start alike on both sides. */
  shared: string[];
}

/** With `resetsAgain`, a reset may come in any later cycle too. */
export function buildBench(setup: Setup, resetsAgain: boolean): Bench {
  const { sides, protocol, options } = setup;
  const system = emptySystem('equiv');
  const { resetting, first, firstCycle } = addPhases(system, protocol, resetsAgain);
  const running = both(sides, ({ kind }, index) => {
    if (kind !== 'design' && protocol.kind === 'transaction') return first;
    return protocol.resets[index].length > 0 ? t.TRUE : t.not(resetting);
  });
  const shared = sharedStarts(sides);
  for (const [index, side] of sides.entries()) addSide(system, side, running[index], shared.starts);
  system.signals = signalsOf(setup);
  system.clock = sides.map((side) => side.system.clock).find(Boolean);

  const scope = scopeOf(system, setup);
  const assumed = (options.assume ?? []).map((text) => {
    const { result, history } = scope.measure(() => readCondition('--assume', text, scope));
    return { holds: t.implies(scope.after(history), result), name: `--assume '${text.trim()}'` };
  });
  const cases = casesOf(setup, scope);
  const timed = new Set([
    ...system.states.map(({ variable }) => variable),
    ...controlPorts(protocol).map(({ value }) => value),
  ]);
  const isTimeless = ({ holds }: Constraint): boolean => variablesOf([holds]).every((variable) => !timed.has(variable));
  const timeless = [...assumed, ...sides.flatMap((side) => side.system.constraints)].every(isTimeless);
  // An assumption about the reset or the state cannot be met before the reset has acted.
  system.constraints.push(
    ...assumed.map((each) => (isTimeless(each) ? each : { ...each, holds: t.or(resetting, each.holds) })),
  );

  const wiring = wireInputs(setup, resetting, first);
  for (const { holds } of assumed) for (const [bit, value] of literalsOf(holds)) wiring.join(bit, value);
  const held = protocol.kind === 'transaction' ? holdInputs(setup, wiring, t.or(resetting, first)) : undefined;
  const inputs = new Set(system.inputs);
  const wired = substitution((variable) =>
    inputs.has(variable) ? (held?.read ?? same)(wiring.termFor(variable)) : undefined,
  );
  const whole = mapTerms(system, wired);
  const read = new Set(variablesOf(system.inputs.map((input) => wired(input))));
  return {
    ...setup,
    system: {
      ...whole,
      inputs: system.inputs.filter((input) => read.has(input)),
      states: [...whole.states, ...(held?.states ?? [])],
    },
    ...{ wired, resetting, first, firstCycle, running, timeless, shared: shared.names },
    cases: cases.map((each) => wired(each)),
  };
}

const same = (term: Term): Term => term;

function addPhases(
  system: System,
  { resets }: Protocol,
  again: boolean,
): Pick<Bench, 'resetting' | 'first' | 'firstCycle'> {
  const opening = firstCycleState('$opening');
  system.states.push(opening);
  if (resets.flat().length === 0) return { resetting: t.FALSE, first: opening.variable, firstCycle: 0 };
  const first = t.variable('$first', 1);
  system.states.push({ variable: first, init: t.FALSE, next: opening.variable, role: 'helper' });
  const later = again ? t.variable('$reset', 1) : t.FALSE;
  if (again) system.inputs.push(later);
  return { resetting: t.or(opening.variable, later), first, firstCycle: 1 };
}

function addSide(system: System, { name, system: own }: Instance, running: Term, starts: Map<Term, Term>): void {
  system.inputs = system.inputs.concat(own.inputs);
  system.fairness = system.fairness.concat(own.fairness);
  for (const { variable, init, next, role } of own.states) {
    system.states.push({ variable, init: init ?? starts.get(variable), next: t.ite(running, next, variable), role });
  }
  for (const constraint of own.constraints)
    system.constraints.push({ ...constraint, holds: t.implies(running, constraint.holds) });
  for (const goal of own.goals) {
    const { property } = goal;
    const below = (part: string): string => (part.startsWith(`${name}.`) ? part : `${name}.${part}`);
    const renamed = { ...property, name: below(property.name), parent: property.parent && below(property.parent) };
    if (goal.kind === 'safety') system.goals.push({ ...goal, property: renamed, bad: t.and(running, goal.bad) });
  }
}

/** Maps each such register of the second side to its namesake in the first. */
function sharedStarts(sides: Pair<Instance>): { starts: Map<Term, Term>; names: string[] } {
  const [first, second] = both(sides, ({ system }) => {
    const free = new Set(system.states.filter(({ init, role }) => !init && !role).map(({ variable }) => variable));
    return new Map(system.signals.filter(({ value }) => free.has(value)).map(({ name, value }) => [name, value]));
  });
  const starts = new Map<Term, Term>();
  const leaders = new Set<Term>();
  const names: string[] = [];
  for (const [name, register] of second) {
    const namesake = first.get(name);
    if (namesake?.width !== register.width || namesake.indexWidth !== register.indexWidth) continue;
    if (starts.has(register) || leaders.has(namesake)) continue;
    starts.set(register, namesake);
    leaders.add(namesake);
    names.push(name);
  }
  return { starts, names };
}

/** The narrower of two ports, extended by its sign, and then the wider. */
export function extended(ends: Pair<Port>): Pair<Term> {
  const width = Math.max(ends[0].value.width, ends[1].value.width);
  return both(ends, ({ value, signed }) => t.resize(value, width, signed));
}

function wireInputs({ sides, protocol, pairing }: Setup, resetting: Term, first: Term): Wiring {
  const wiring = new Wiring(sides.flatMap(({ system }) => system.inputs));
  for (const { port, activeLow } of protocol.resets.flat()) {
    wiring.join(port.value, t.zext(activeLow ? t.not(resetting) : resetting, port.value.width));
  }
  for (const port of protocol.start) if (port) wiring.join(port.value, first);
  for (const ends of pairing.inputs.flatMap(({ pieces }) => pieces)) {
    const [a, b] = extended(ends);
    if (ends[0].value.width > ends[1].value.width ? wiring.join(a, b) : wiring.join(b, a)) continue;
    throw usageError(
      `${ends[0].name} cannot be paired with ${ends[1].name}: each is driven already`,
      'Remove a --map.',
    );
  }
  // An optional input is zero unless it is paired.
  const paired = new Set(variablesOf(pairing.inputs.flatMap(({ ends }) => ends.map(({ value }) => value))));
  for (const { optional, value } of sides.flatMap((side) => side.inputs)) {
    if (optional && !paired.has(value)) wiring.join(value, t.zero(value.width));
  }
  return wiring;
}

/** The paired inputs are free while `loading`, and then keep their last value. */
function holdInputs({ pairing }: Setup, wiring: Wiring, loading: Term): { read: Substitution; states: State[] } {
  const ports = variablesOf(pairing.inputs.flatMap(({ ends }) => ends.map(({ value }) => value)));
  const own = new Set(ports);
  const leaders = variablesOf(ports.map((port) => wiring.termFor(port))).filter((variable) => own.has(variable));
  const values = new Map<Term, Term>();
  const states = leaders.map((input): State => {
    const variable = t.variable(`$held.${input.name}`, input.width);
    const next = t.ite(loading, input, variable);
    values.set(input, next);
    return { variable, init: t.zero(input.width), next, role: 'helper' };
  });
  return { read: substitution((variable) => values.get(variable)), states };
}
