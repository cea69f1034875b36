// What holds at one place in a concurrent assertion: its clock and its local variables. Leaves are read through it.
import { inputError } from '../../../base/diagnostic.ts';
import type { Directive } from '../../../temporal/directive.ts';
import { localVariable } from '../../../temporal/updates.ts';
import type { Term } from '../../../term/term.ts';
import type { AssertionSite } from '../assertion-site.ts';
import { addressOf, type Node, nameOf } from '../slang/tree.ts';
import { clockOfDeclaration, eventOf } from './defaults.ts';
import type { Instance } from './tree.ts';

export interface Context {
  site: AssertionSite;
  /** Absent where nothing names a clock. */
  clock?: Node;
  /** Local variables by address, and the variables that stand for calls of `triggered`. */
  bound: Map<number | Node, Term>;
  /** What the translation has come across so far. `ticks` has the clocks in order, the leading one first. */
  found: Required<Pick<Directive, 'endpoints' | 'operands'>> & { ticks: Map<Node | undefined, Term> };
}

export function refuse({ site }: Context, message: string, hint: string): never {
  throw inputError(message, site.property.location, hint);
}

export function clockedBy(context: Context, event: Node): Context {
  return { ...context, clock: eventOf(event, context.site) };
}

/** Where no clock applies, the one that the assertion started with does. */
export const clockOf = ({ clock, found }: Context): Node | undefined => clock ?? [...found.ticks.keys()][0];

/** The ticks that count here. The first to be asked for are those that start attempts. */
export function tickOf(context: Context): Term {
  const { site, found } = context;
  const clock = clockOf(context);
  const tick = found.ticks.get(clock) ?? site.tick(clock);
  found.ticks.set(clock, tick);
  return tick;
}

export interface Assignment {
  local: Term;
  value: Term;
}

/** The context inside a named sequence or property, and what sets its local variables as it starts. */
export function enter(instance: Instance, outer: Context): { context: Context; initial: Assignment[] } {
  const { site, bound } = outer;
  const name = nameOf(instance.symbol);
  if (instance.isRecursiveProperty) {
    refuse(outer, `the property '${name}' is recursive`, "Write it with 'always' or 'until' instead.");
  }
  const ports = site.lookUp(instance.symbol).members ?? [];
  const context = { ...outer, clock: clockOfDeclaration(addressOf(instance.symbol), site) ?? outer.clock };
  const initial: Assignment[] = [];
  for (const variable of instance.localVars) {
    if (ports.some((port) => port.name === variable.name)) {
      const hint = 'Declare a local variable in its body, and set it from an ordinary argument.';
      refuse(outer, `the argument '${variable.name}' of '${name}' is declared local`, hint);
    }
    const local = localVariable(variable.name, bound.size, site.widthOf(variable));
    bound.set(variable.addr, local);
    if (variable.initializer) initial.push({ local, value: bitsOf(variable.initializer, context) });
  }
  return { context, initial };
}

export function bitsOf(expression: Node, context: Context): Term {
  return context.site.sampled(context.site.evaluate(expression, clockOf(context), context.bound));
}

/** A match item as assignments. A call such as `$display` makes none. */
export function assignmentsOf(item: Node, context: Context): Assignment[] {
  const { site, bound } = context;
  if (item.kind === 'Call') return [];
  return [...site.assign(item, clockOf(context), bound)].flatMap(([address, value]) => {
    const local = bound.get(address);
    return local && local !== value ? [{ local, value: site.sampled(value) }] : [];
  });
}
