// The miter: the bench with a goal for each pair of outputs, which is reached when they differ in a cycle that counts.
import type { Goal, State, System } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import { sameFloat } from '../../term/float/compare.ts';
import type { Term } from '../../term/term.ts';
import { substitution } from '../../term/walk.ts';
import { type Bench, extended } from './bench.ts';
import type { Timing } from './latency.ts';
import type { Link } from './pair.ts';
import type { Port } from './port.ts';
import { formatsOf } from './scope.ts';
import { both, isClocked, type Pair } from './side.ts';

export interface Miter {
  bench: Bench;
  timing: Timing;
  system: System;
  /** The link that a goal compares, by the goal's position. */
  links: Map<number, Link>;
  /** For a transaction: true in the cycle in which each side's result is taken. */
  taking?: Pair<Term>;
  /** For a transaction: true from the cycle in which the later result is taken. */
  finished?: Term;
}

/** How the outputs of both sides are brought into one cycle. */
interface Alignment extends Pick<Miter, 'taking' | 'finished'> {
  comparing: Term;
  align: Pair<(output: Term) => Term>;
}

type AddRegister = (width: number, next: (self: Term) => Term) => Term;

export function buildMiter(bench: Bench, timing: Timing): Miter {
  const states: State[] = [...bench.system.states];
  const register: AddRegister = (width, next) => {
    const variable = t.variable(`$miter${states.length}`, width);
    states.push({ variable, init: t.zero(width), next: next(variable), role: 'helper' });
    return variable;
  };
  const { comparing, align, taking, finished } = (bench.protocol.kind === 'stream' ? stream : transaction)(
    bench,
    timing,
    register,
  );
  const formats = formatsOf(bench);
  const agree = (ends: Pair<Port>): Term => {
    const [a, b] = both(extended(ends), (output, index) => align[index](bench.wired(output)));
    const format = bench.options.exactNan ? undefined : formats.get(ends[0]) && formats.get(ends[1]);
    return format ? sameFloat(format, a, b) : t.eq(a, b);
  };
  const defined = both(bench.sides, (side, index) =>
    side.defined && side.defined !== t.TRUE ? align[index](bench.wired(side.defined)) : t.TRUE,
  );
  const { outputs } = bench.pairing;
  const names = goalNames(bench);
  const goals = outputs.map(({ ends, pieces }, position): Goal => {
    const [a, b] = both(ends, ({ name }, index) => `${bench.sides[index].name}.${name}`);
    const property = { name: names[position], kind: 'assertion', description: `${a} equals ${b}` } as const;
    return { property, kind: 'safety', bad: t.all([comparing, ...defined, t.not(t.all(pieces.map(agree)))]) };
  });
  if (finished && bench.protocol.done.some(Boolean)) {
    const description = `${[...new Set(bench.protocol.done.flatMap((port) => port?.name ?? []))].join(' and ')} comes`;
    goals.push({
      property: { name: 'equiv.finishes', kind: 'assertion', description },
      kind: 'liveness',
      justice: [t.not(finished)],
    });
  }
  const triggers =
    bench.timeless && bench.options.bound === undefined ? [] : names.map((name) => trigger(name, comparing));
  const system = { ...bench.system, states, goals: [...goals, ...triggers, ...bench.system.goals] };
  return { bench, timing, system, links: new Map(outputs.entries()), taking, finished };
}

export const NEVER_COMPARED = 'no run comes to a cycle in which the results are compared';

function trigger(parent: string, comparing: Term): Goal {
  return {
    property: { name: `${parent}.compared`, kind: 'trigger', description: NEVER_COMPARED, parent },
    kind: 'safety',
    bad: comparing,
  };
}

/** After the output that the user named, where one of the two is only a return value. */
function goalNames({ sides, pairing }: Bench): string[] {
  const used = new Set(['finishes']);
  return pairing.outputs.map(({ ends }) => {
    const { name } = ends.find((port, index) => port.name !== sides[index].result) ?? ends[0];
    let unique = name;
    for (let count = 2; used.has(unique); count++) unique = `${name}.${count}`;
    used.add(unique);
    return `equiv.${unique}`;
  });
}

function delayed(value: Term, cycles: number, register: AddRegister, enabled: Term = t.TRUE): Term {
  let result = value;
  for (let count = 0; count < cycles; count++) {
    const before = result;
    result = register(value.width, () => t.ite(enabled, before, t.zero(value.width)));
  }
  return result;
}

/** The earlier side's outputs wait in a shift register. */
function stream({ resetting }: Bench, { latency, late, filling }: Timing, register: AddRegister): Alignment {
  const running = t.not(resetting);
  return {
    comparing: t.and(running, delayed(t.TRUE, latency + filling, register, running)),
    align: both([0, 1], (index) => (output: Term) => delayed(output, index === late ? 0 : latency, register)),
  };
}

/** Each result is latched when it comes, since two `done` pulses need never coincide. */
function transaction(bench: Bench, { latency }: Timing, register: AddRegister): Alignment {
  const arrivals = both(bench.sides, (side, index) => {
    const done = bench.protocol.done[index];
    const comes = done ? doneOf(bench, index, done) : delayed(bench.first, isClocked(side) ? latency : 0, register);
    const came = register(1, (self) => t.or(self, comes));
    return { taking: t.and(comes, t.not(came)), came, has: t.or(came, comes) };
  });
  const [a, b] = arrivals;
  const finished = t.and(a.has, b.has);
  return {
    comparing: t.and(finished, t.not(t.and(a.came, b.came))),
    align: both(arrivals, ({ taking }) => (output: Term) => {
      const latest = (latched: Term): Term => t.ite(taking, output, latched);
      return latest(register(output.width, latest));
    }),
    taking: both(arrivals, ({ taking }) => taking),
    finished,
  };
}

/** Many units hold `done` high while they are idle. So in the cycle of the start it counts only if the start causes it. */
function doneOf({ protocol, wired, resetting, first }: Bench, index: number, done: Port): Term {
  const start = protocol.start[index];
  const idle = start
    ? substitution((variable) => (variable === start.value ? t.FALSE : undefined))(done.value)
    : t.FALSE;
  return t.all([t.not(resetting), wired(done.value), t.not(t.and(first, wired(idle)))]);
}
