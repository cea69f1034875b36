// Event controls as clocks.
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { type Clock, DEFAULT_CLOCK, GLOBAL_STEP } from '../netlist/netlist.ts';
import { GLOBAL_CLOCK } from '../slang/respell.ts';
import { addressOf, attribute, isName, type Node } from '../slang/tree.ts';
import type { Edge } from './design.ts';
import { holds } from './expression.ts';
import type { Process } from './process.ts';
import { sample } from './sampled.ts';

export const eventsOf = (timing: Node): Node[] =>
  timing.kind === 'EventList' ? timing.events.flatMap(eventsOf) : [timing];

/** The terms whose rising edges make up an event. */
export function levelsOf(process: Process, event: Node): Clock[] {
  const hint = 'Use posedge or negedge of one bit.';
  if (event.kind !== 'SignalEvent') throw process.unsupported('this kind of event is not supported', undefined, hint);
  const { expr, edge } = event;
  const symbol = isName(expr) ? process.design.symbols.get(addressOf(expr.symbol)) : undefined;
  if (expr.subroutine === GLOBAL_CLOCK || attribute(symbol, 'gclk')) return [GLOBAL_STEP];
  const value = sample(process, expr);
  if (edge === 'None' && value.width > 1)
    throw process.unsupported('a change of a vector is no clock', undefined, hint);
  const high = t.bit(value, 0);
  return edge === 'PosEdge' ? [high] : edge === 'NegEdge' ? [t.not(high)] : [high, t.not(high)];
}

/** The edges of an event control, which from now on count as clocks of the design. Without one, the default clock. */
export function edgesOf(process: Process, timing: Node | undefined): Edge[] {
  if (!timing) return [{ clock: DEFAULT_CLOCK, when: t.TRUE }];
  return eventsOf(timing).flatMap((event) => {
    const { iff } = event;
    const when = iff ? process.with({ sampling: true }, () => holds(process, iff)) : t.TRUE;
    return levelsOf(process, event).map((clock) => ({ clock: noteClock(process, clock), when }));
  });
}

export function noteClock({ design: { netlist }, scope }: Process, clock: Clock): Clock {
  netlist.clocks.set(clock, (netlist.clocks.get(clock) ?? new Set<string>()).add(scope.top));
  return clock;
}

/** True in the steps in which one of the edges comes and `term` was true just before it. */
export function atEdges({ design }: Process, edges: Edge[], term: Term): Term {
  const atEdge = (clock: Clock, condition: Term): Term =>
    design.once(`edge ${clock.id} ${condition.id}`, () => design.netlist.atEdge(clock, condition));
  return t.any(edges.map(({ clock, when }) => atEdge(clock, t.and(when, term))));
}
