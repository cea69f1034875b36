// Turns the netlist into a System: chooses what a step is, resolves the placeholders, and gathers the states.
import type { Deadline } from '../../../base/deadline.ts';
import { inputError } from '../../../base/diagnostic.ts';
import { goalTerms } from '../../../model/system/slice.ts';
import { mapTerms } from '../../../model/system/transform.ts';
import type { Signal, State, System } from '../../../model/system.ts';
import { addDirective, mapDirective } from '../../../temporal/directive.ts';
import type { Term } from '../../../term/term.ts';
import { postOrder, substitution, variablesOf } from '../../../term/walk.ts';
import { idleLevel, planClocks } from './clocks.ts';
import type { Netlist } from './netlist.ts';
import { Resolver } from './resolve.ts';
import type { Timing } from './timing.ts';

interface Assembly {
  netlist: Netlist;
  timing: Timing;
  resolve: (term: Term) => Term;
}

export function assemble(name: string, netlist: Netlist, clockFlags: string[], deadline: Deadline): System {
  const plan = planClocks(netlist, clockFlags, deadline);
  const buildWith = (timing: Timing): System => {
    const resolver = new Resolver({ wireOf: (variable) => timing.wireOf(variable), deadline });
    return build(name, { netlist, timing, resolve: (term) => resolver.resolve(term) });
  };
  const inCycles = plan.roots && withoutClocks(buildWith(plan.cycles()), plan.roots);
  if (inCycles) return inCycles;
  const system = buildWith(plan.ticks());
  const periodic = new Set(plan.named.flatMap(({ input, period }) => (period ? [input.name] : [])));
  const mark = (signal: Signal): Signal => (periodic.has(signal.name) ? { ...signal, role: 'clock' } : signal);
  return { ...system, signals: system.signals.map(mark) };
}

function build(name: string, assembly: Assembly): System {
  const { netlist, resolve } = assembly;
  const empty: System = { name, inputs: [], states: [], constraints: [], fairness: [], goals: [], signals: [] };
  const system = mapTerms({ ...empty, signals: netlist.signals, constraints: netlist.constraints }, resolve);
  for (const goal of netlist.goals) {
    if (goal.kind === 'directive') addDirective(system, mapDirective(goal.directive, resolve));
    else system.goals.push(mapTerms({ ...empty, goals: [goal] }, resolve).goals[0]);
  }
  const { inputs, states } = gather(assembly, [...logicOf(system), ...system.signals.map(({ value }) => value)]);
  refuseUnknowns(assembly);
  refuseCircularStarts(states);
  return { ...system, inputs: [...inputs, ...system.inputs], states: [...states, ...system.states] };
}

/** The inputs and states that some terms read, directly or through other states. */
function gather({ netlist, timing, resolve }: Assembly, roots: Term[]): Pick<System, 'inputs' | 'states'> {
  const seen = new Set<Term>();
  const found = new Map<Term, State>();
  for (let terms = roots; terms.length > 0; ) {
    const fresh = postOrder(terms, seen).flatMap((term) => timing.states.get(term) ?? []);
    terms = fresh.flatMap(({ variable, init, next, settled, role }) => {
      const state: State = { variable, next: resolve(next), role };
      if (init) state.init = resolve(init);
      if (settled) state.settled = resolve(settled);
      found.set(variable, state);
      return termsOf(state);
    });
  }
  return {
    inputs: [...netlist.free.keys()].filter((variable) => seen.has(variable)),
    states: [...timing.states.keys()].flatMap((variable) => found.get(variable) ?? []),
  };
}

function refuseUnknowns(assembly: Assembly): void {
  const { netlist, timing, resolve } = assembly;
  const mayBeUnknown = (terms: Term[]): boolean => {
    const { inputs, states } = gather(assembly, terms.map(resolve));
    return (
      inputs.some((input) => netlist.free.get(input) !== 'input') ||
      states.some(({ variable, init }) => !init && timing.states.get(variable)?.startsUnknown)
    );
  };
  if (!mayBeUnknown(netlist.twoValued.map(({ term }) => term))) return;
  for (const { term, refusal } of netlist.twoValued) if (mayBeUnknown([term])) throw refusal();
}

const termsOf = ({ init, next, settled }: State): Term[] => [next, init ?? next, settled ?? next];

/** The terms on which a verdict depends. */
function logicOf({ states, constraints, fairness, goals }: System): Term[] {
  const operands = goals.flatMap((goal) => goal.operands?.map(({ value }) => value) ?? []);
  const holds = constraints.map((constraint) => constraint.holds);
  return [...states.flatMap(termsOf), ...holds, ...fairness, ...goals.flatMap(goalTerms), ...operands];
}

function refuseCircularStarts(states: State[]): void {
  const waiting = new Map(states.map(({ variable, init }) => [variable, init ? variablesOf([init]) : []]));
  for (let size = -1; size !== waiting.size; ) {
    size = waiting.size;
    for (const [variable, read] of waiting) if (!read.some((other) => waiting.has(other))) waiting.delete(variable);
  }
  const [stuck] = waiting.keys();
  if (stuck)
    throw inputError(`the initial value of '${stuck.name}' depends on itself`, undefined, 'Give it a constant.');
}

/** Takes the clocks out of a system whose step is their cycle. Gives nothing if its logic also reads one as data. */
function withoutClocks(system: System, roots: Term[]): System | undefined {
  const levels = new Map(roots.map(idleLevel));
  if (levels.size === 0) return system;
  if (variablesOf(logicOf(system)).some((variable) => levels.has(variable))) return undefined;
  const isClock = ({ value, role }: Signal): boolean => role !== 'output' && levels.has(value);
  // A signal that shows the clock, such as a gated clock that leaves the design, needs the clock to stay free.
  const kept = new Set(variablesOf(system.signals.flatMap((signal) => (isClock(signal) ? [] : [signal.value]))));
  const idle = substitution((variable) => (kept.has(variable) ? undefined : levels.get(variable)));
  const [first] = levels.keys();
  return {
    ...system,
    clock: { name: first.name, edge: roots[0].op === 'not' ? 'negedge' : 'posedge' },
    inputs: system.inputs.filter((input) => !levels.has(input) || kept.has(input)),
    signals: system.signals.map((each) => (isClock(each) ? { ...each, role: 'clock', value: idle(each.value) } : each)),
  };
}
