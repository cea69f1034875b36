// RTL as a side.
import type { Deadline } from '../../base/deadline.ts';
import { formatLocation } from '../../base/location.ts';
import { losesPaths } from '../../model/property.ts';
import { cyclesOf } from '../../model/system/simulate.ts';
import type { Signal, System, SystemWitness } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { withoutIdleLatches } from './latches.ts';
import { leavesOf, type Port } from './port.ts';
import type { Execution, Side } from './side.ts';

const DEEPEST_CHOICE = 8;

export async function designSide(label: string, design: System, deadline: Deadline): Promise<Side> {
  // Its assertions are for `check`. What it assumes of its surroundings holds here too.
  const goals = design.goals.filter(({ property }) => losesPaths(property));
  const states = design.states.map((state) => ({ ...state, next: narrowed(state.next) }));
  const system = await withoutIdleLatches({ ...design, goals, states }, deadline);
  const isInput = ({ role, value }: Signal): boolean =>
    role === 'input' || (role === 'clock' && !design.clock && design.inputs.includes(value));
  const ports = ({ signals }: System, wanted: (signal: Signal) => boolean): Port[] =>
    signals.filter(wanted).map((signal) => portOf(signal, signals));
  const isOutput = ({ role }: Signal): boolean => role === 'output';
  const notes = design.constraints.flatMap(({ name, location }) =>
    location ? [`Assumed: ${name} at ${formatLocation(location)}.`] : [],
  );
  return {
    label,
    kind: 'design',
    system,
    inputs: ports(system, isInput),
    outputs: ports(system, isOutput),
    notes,
    execute: simulator(design, ports(design, isOutput)),
  };
}

/** In `{a, b} <= reset ? 0 : {x, a}` each register takes a slice of one choice. It should read only its own part. */
function narrowed(term: Term, depth: number = 0): Term {
  const [whole] = term.args;
  if (term.op !== 'extract' || whole.op !== 'ite' || depth === DEEPEST_CHOICE) return term;
  const [a, b] = whole.args.slice(1).map((side) => narrowed(t.rebuild(term, [side]), depth + 1));
  return t.ite(whole.args[0], a, b);
}

/** The reader names the elements and fields of a port as signals of their own. */
function portOf({ name, value, signed, range }: Signal, signals: readonly Signal[]): Port {
  const below = signals.filter(
    (signal) => signal.name.startsWith(name) && /^[.[]/.test(signal.name.slice(name.length)),
  );
  const children = below.filter((signal) => !below.some((other) => isBelow(signal.name, other.name)));
  const parts = children.map((child) => portOf(child, below));
  const whole = parts.reduce((width, part) => width + part.value.width, 0) === value.width;
  return { name, value, signed, range, parts: whole ? parts : undefined };
}

const isBelow = (name: string, above: string): boolean => name.startsWith(`${above}.`) || name.startsWith(`${above}[`);

export function simulator(system: System, outputs: readonly Port[]): Side['execute'] {
  return (run: SystemWitness): Execution => {
    const { value } = [...cyclesOf(system, run)][run.inputs.length - 1];
    return { outputs: () => outputs.flatMap(leavesOf).map((port) => value(port.value) as bigint) };
  };
}
