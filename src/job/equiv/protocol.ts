// How the two sides are driven, and the ports that serve that and so are not compared.
import { inputError, usageError } from '../../base/diagnostic.ts';
import { suggest } from '../../base/suggest.ts';
import { portNamed, splitMap } from './names.ts';
import type { EquivOptions } from './options.ts';
import type { Direction, Port } from './port.ts';
import { type Reset, resetsOf } from './reset.ts';
import { both, type Instance, isClocked, type Pair } from './side.ts';

export interface Protocol {
  /** In a stream new inputs come every cycle. A transaction holds one set of inputs until both sides have a result. */
  kind: 'stream' | 'transaction';
  resets: Pair<Reset[]>;
  start: Pair<Port | undefined>;
  done: Pair<Port | undefined>;
}

export function protocolOf(sides: Pair<Instance>, options: EquivOptions): Protocol {
  checkClocks(sides, options);
  const start = handshake(sides, 'inputs', '--start', options.start ?? []);
  const done = handshake(sides, 'outputs', '--done', options.done ?? []);
  const kind = options.hold || [...start, ...done].some(Boolean) ? 'transaction' : 'stream';
  const untimed = sides.find((side, index) => isClocked(side) && !done[index]);
  if (kind === 'transaction' && untimed && options.latency === undefined) {
    throw usageError(`it is not clear when ${untimed.label} has its result`, 'Add --done PORT or --latency N.');
  }
  if (
    !untimed &&
    options.latency !== undefined &&
    (kind === 'transaction' || !sides.some(hasState)) &&
    options.latency > 0
  ) {
    const cause = kind === 'transaction' ? '--done says when each result comes' : 'neither side has a register';
    throw usageError(`--latency has no meaning here: ${cause}`, 'Leave it out.');
  }
  // A reset that --map names is an input like any other.
  const mapped = (options.maps ?? []).flatMap(splitMap);
  const found = both(resetsOf(sides, options.reset), (resets) =>
    resets.filter(({ port }) => !mapped.includes(port.name)),
  );
  return {
    kind,
    resets: both(found, (resets, index) => [...resets, ...modelled(sides[index], found[1 - index])]),
    start,
    done,
  };
}

const hasState = ({ system }: Instance): boolean => system.states.length > 0;

export function controlPorts({ resets, start, done }: Protocol): Port[] {
  return [...resets.flat().map(({ port }) => port), ...start, ...done].filter((port) => port !== undefined);
}

/** A side without a clock may model the other's reset, as an input of the same name. */
function modelled(side: Instance, others: readonly Reset[]): Reset[] {
  return isClocked(side)
    ? []
    : others.flatMap(({ port: { name }, activeLow }) =>
        side.inputs.filter((port) => port.name === name).map((port) => ({ port, activeLow })),
      );
}

function handshake(
  sides: Pair<Instance>,
  direction: Direction,
  flag: string,
  names: readonly string[],
): Pair<Port | undefined> {
  const lookUp = (side: Instance, name: string): Port | undefined =>
    side.kind === 'design' ? portNamed(side, direction, name) : undefined;
  for (const name of names) {
    const ports = sides.flatMap((side) => lookUp(side, name) ?? []);
    const known = sides.flatMap((side) => (side.kind === 'design' ? side[direction].map((port) => port.name) : []));
    if (ports.length === 0)
      throw usageError(`${flag} ${name} names no ${direction.slice(0, -1)} of a design`, suggest(name, known));
    if (ports.some(({ value }) => value.width > 1)) throw usageError(`${flag} ${name} must name a one-bit port`);
  }
  return both(sides, (side) => names.map((name) => lookUp(side, name)).find(Boolean));
}

/** A step must mean the same on both sides: a cycle of one edge, or a tick in which clocks are inputs. */
function checkClocks(sides: Pair<Instance>, options: EquivOptions): void {
  const ticking = sides.find(({ system }) => !system.clock && system.signals.some(({ role }) => role === 'clock'));
  const [a, b] = both(sides, ({ system }) => system.clock);
  if (a && b && a.edge !== b.edge) {
    throw inputError(
      `${sides[0].label} works on the ${a.edge} of its clock, and ${sides[1].label} on the ${b.edge}`,
      undefined,
      'Only designs on the same edge can be compared cycle by cycle.',
    );
  }
  const timed = options.latency || options.hold || options.start || options.done;
  if (ticking && (a || b || timed || sides.some(({ kind }) => kind !== 'design'))) {
    const hint =
      'Such a design can only be compared tick by tick, with another of its kind. Compare a part with one clock.';
    throw inputError(`${ticking.label} has several clocks, a derived one or both edges`, undefined, hint);
  }
}
