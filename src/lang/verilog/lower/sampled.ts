// `$past` and the functions that compare with it. Before the first tick, the past is the expression over the initial
// values of its variables (IEEE 1800, 16.5.1), and X where there is none.
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { substitution, variablesOf } from '../../../term/walk.ts';
import type { Node } from '../slang/tree.ts';
import { readInteger } from './constants.ts';
import type { Design, Edge } from './design.ts';
import { edgesOf } from './events.ts';
import { evaluate, holds } from './expression.ts';
import type { Process } from './process.ts';
import { readSlices } from './slices.ts';

const given = (node: Node | undefined): Node | undefined => (node?.kind === 'EmptyArgument' ? undefined : node);

export function sample(process: Process, node: Node): Term {
  return process.with({ sampling: true, observed: undefined }, () => evaluate(process, node));
}

const clockOf = (process: Process, event: Node | undefined): Edge[] =>
  edgesOf(process, given(event)?.timingControl ?? process.clock);

/** The value at the last tick. Before the first, it is the default value of `origin`, or `instead` if that is X. */
function previous(design: Design, value: Term, edges: Edge[], origin: Term, instead?: Term): Term {
  const { netlist } = design;
  const key = `past ${value.id} ${edges.map(({ clock, when }) => `${clock.id}.${when.id}`)} ${instead?.id}`;
  const start = (): Term => {
    const first = defaultValue(design, origin);
    return instead && variablesOf([first]).some((variable) => netlist.free.get(variable) === 'x') ? instead : first;
  };
  return design.once(key, () =>
    netlist.register({
      variable: netlist.variable('$past', value),
      init: netlist.later(value, start),
      writes: edges.map((edge) => ({ ...edge, value: netlist.sampled(value) })),
      role: 'helper',
    }),
  );
}

function defaultValue({ netlist, owners }: Design, term: Term): Term {
  return substitution((placeholder) => {
    const variable = owners.get(placeholder);
    if (!variable || placeholder.indexWidth > 0) return undefined;
    return readSlices(variable.initial.slices, 0, placeholder.width, (_, width) => netlist.unknown(width));
  })(term);
}

export function past(process: Process, [expression, count, gate, event]: Node[]): Term {
  const value = sample(process, expression);
  const enabled = given(gate) ? process.with({ sampling: true }, () => holds(process, gate)) : t.TRUE;
  const edges = clockOf(process, event).map(({ clock, when }) => ({ clock, when: t.and(when, enabled) }));
  const ticks = Number(readInteger(given(count)?.constant ?? '1')?.ones);
  let delayed = value;
  for (let i = 0; i < ticks; i++) delayed = previous(process.design, delayed, edges, value);
  return delayed;
}

/** A change from X to either value is an edge. */
export function becomes(process: Process, [expression, event]: Node[], level: Term): Term {
  const bit = t.bit(sample(process, expression), 0);
  const before = previous(process.design, bit, clockOf(process, event), bit, t.not(level));
  return t.and(t.eq(bit, level), t.ne(before, level));
}

export function stable(process: Process, [expression, event]: Node[]): Term {
  const value = sample(process, expression);
  return t.eq(value, previous(process.design, value, clockOf(process, event), value));
}
