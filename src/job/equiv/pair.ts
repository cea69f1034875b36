// Pairs the ports of two sides: as `--map` says, then by name, and last what is left over where that is unambiguous.
import { inputError, type UserError, usageError } from '../../base/diagnostic.ts';
import { suggest } from '../../base/suggest.ts';
import { constantEnd, type End, endNamed, portsMatching, SPELLINGS, splitMap } from './names.ts';
import type { EquivOptions } from './options.ts';
import { type Direction, describePort, leavesOf, nodesOf, type Port, sliceOf, slicesLike } from './port.ts';
import { both, type Instance, type Pair } from './side.ts';

export interface Link {
  ends: Pair<Port>;
  /** The same, element by element. Where two pieces differ in width, the narrower is extended. */
  pieces: Pair<Port>[];
}

export interface Pairing extends Record<Direction, Link[]> {
  /** The inputs with no partner. */
  free: Pair<Port[]>;
  /** The outputs that are not compared. */
  ignored: Pair<Port[]>;
}

interface Progress extends Record<Direction, Link[]> {
  sides: Pair<Instance>;
  /** Leaves that are spoken for. */
  taken: Set<Port>;
}

const DIRECTIONS = ['inputs', 'outputs'] as const;

/** `controls` are the ports that the miter itself drives or watches. */
export function pairPorts(sides: Pair<Instance>, controls: readonly Port[], options: EquivOptions): Pairing {
  const ignored = ignoredPorts(sides, options.ignore ?? []);
  const progress: Progress = {
    sides,
    inputs: [],
    outputs: [],
    taken: new Set([...controls, ...ignored.flat()].flatMap(leavesOf)),
  };
  const mapped = (options.maps ?? []).flatMap((map) => applyMap(progress, map));
  for (const spelling of SPELLINGS) pairByName(progress, 'inputs', spelling, true);
  // A function's result comes before its state: `return sum` should not lose the port `sum` to the variable.
  for (const lastRound of [false, true]) {
    for (const spelling of SPELLINGS) pairByName(progress, 'outputs', spelling, lastRound);
    pairResult(progress, lastRound);
  }
  pairByPosition(progress);
  const unpaired = both(sides, (side) => leftOver(progress, side.outputs));
  if (unpaired.flat().length > 0 || progress.outputs.length === 0) throw unpairedError(progress, unpaired);
  const free = both(sides, (side) => [...leftOver(progress, side.inputs), ...unmappedBits(mapped, side.inputs)]);
  const outputs = both(sides, (side, index) => [
    ...nodesOf(side.outputs).filter((port) => ignored[index].includes(port) && !port.optional),
    ...unmappedBits(mapped, side.outputs),
  ]);
  return { inputs: progress.inputs, outputs: progress.outputs, free, ignored: outputs };
}

function ignoredPorts(sides: Pair<Instance>, patterns: readonly string[]): Pair<Port[]> {
  for (const pattern of patterns) {
    if (sides.some((side) => portsMatching(side, pattern).length > 0)) continue;
    throw usageError(`--ignore ${pattern} names no port`, suggest(pattern, portNames(sides)));
  }
  return both(sides, (side) => patterns.flatMap((pattern) => portsMatching(side, pattern)));
}

export const portNames = (sides: Pair<Instance>): Set<string> =>
  new Set(sides.flatMap(({ inputs, outputs }) => [...inputs, ...outputs].map(({ name }) => name)));

const isOpen = ({ taken }: Progress, port: Port): boolean => leavesOf(port).every((leaf) => !taken.has(leaf));

/** The largest parts of these ports that must still find a partner. */
function leftOver(progress: Progress, ports: readonly Port[]): Port[] {
  const needed = ports.filter(({ optional }) => !optional);
  return needed.flatMap((port) => (isOpen(progress, port) ? [port] : leftOver(progress, port.parts ?? [])));
}

function link(progress: Progress, direction: Direction, ends: Pair<Port>, ports: readonly Port[] = ends): void {
  const [a, b] = both(ends, leavesOf);
  const sameWidth = ends[0].value.width === ends[1].value.width;
  let pieces: Pair<Port>[] = [ends];
  if (a.length === b.length) pieces = a.map((leaf, index) => [leaf, b[index]]);
  else if (sameWidth && a.length > b.length)
    pieces = slicesLike(ends[0], ends[1]).map((slice, index) => [a[index], slice]);
  else if (sameWidth) pieces = slicesLike(ends[1], ends[0]).map((slice, index) => [slice, b[index]]);
  progress[direction].push({ ends, pieces });
  for (const leaf of ports.flatMap(leavesOf)) progress.taken.add(leaf);
}

/** The bits of these ports that are left where `--map` names slices. */
function unmappedBits(mapped: readonly End[], ports: readonly Port[]): Port[] {
  return nodesOf(ports).flatMap((port) => {
    const ends = mapped.filter((end) => end.port === port).sort((a, b) => a.low - b.low);
    const gaps: Port[] = [];
    let next = ends.length > 0 ? 0 : port.value.width;
    for (const { low, bits } of ends) {
      if (low > next) gaps.push(sliceOf(port, low - 1, next));
      next = Math.max(next, low + bits.value.width);
    }
    return next < port.value.width ? [...gaps, sliceOf(port, port.value.width - 1, next)] : gaps;
  });
}

function applyMap(progress: Progress, map: string): End[] {
  const { sides } = progress;
  const [x, y] = splitMap(map);
  const found = DIRECTIONS.flatMap((direction) => {
    const read = (names: Pair<string>): Pair<End | undefined> =>
      both(
        names,
        (name, index) =>
          endNamed(sides[index], direction, name) ?? (direction === 'inputs' ? constantEnd(name) : undefined),
      );
    const readings = [read([x, y]), read([y, x])].filter(
      (ends): ends is Pair<End> => ends.every(Boolean) && ends.some((end) => end?.port),
    );
    // A constant ties the input of that name on either side.
    const chosen = constantEnd(x) || constantEnd(y) ? readings : readings.slice(0, 1);
    return chosen.map((ends) => ({ direction, ends }));
  });
  if (found.length === 0)
    throw usageError(`--map ${map} does not name an input of each side, nor an output of each`, listSides(sides));
  for (const { direction, ends } of found) {
    const [constant, port] = ends[0].port ? [ends[1], ends[0]] : ends;
    if (!constant.port && constant.bits.value.width > port.bits.value.width) {
      throw usageError(`--map ${map}: the constant does not fit in ${describePort(port.bits)}`);
    }
    link(
      progress,
      direction,
      both(ends, ({ bits }) => bits),
      ends.flatMap((end) => end.port ?? []),
    );
  }
  return found.flatMap(({ ends }) => ends);
}

function pairByName(
  progress: Progress,
  direction: Direction,
  spell: (typeof SPELLINGS)[number],
  withOptional: boolean,
): void {
  const [first, second] = both(progress.sides, (side) => {
    const byName = new Map<string, Port[]>();
    for (const port of nodesOf(side[direction]).filter(
      (each) => isOpen(progress, each) && (withOptional || !each.optional),
    )) {
      for (const name of new Set([port.name, ...(port.aliases ?? [])].map((each) => spell(each, direction)))) {
        byName.set(name, [...(byName.get(name) ?? []), port]);
      }
    }
    return byName;
  });
  for (const [name, [a, rival]] of first) {
    const [b, otherRival] = second.get(name) ?? [];
    if (!b || rival || otherRival || !isOpen(progress, a) || !isOpen(progress, b) || (a.optional && b.optional))
      continue;
    // The parts of two groups find each other by their own names.
    if (!(a.parts && b.parts)) linkChecked(progress, direction, [a, b]);
  }
}

function linkChecked(progress: Progress, direction: Direction, ends: Pair<Port>): void {
  const [a, b] = ends;
  const [wide, narrow] = a.value.width > b.value.width ? ends : [b, a];
  if (a.value.width === b.value.width || a.elastic || b.elastic) {
    link(progress, direction, ends);
    return;
  }
  const low = (port: Port): string => (port === wide ? `${port.name}[${narrow.value.width - 1}:0]` : port.name);
  const [x, y] = both(progress.sides, ({ label }, index) => `${describePort(ends[index])} of ${label}`);
  throw inputError(
    `${x} and ${y} differ in width`,
    undefined,
    `Add --map '${a.name}=${b.name}' to extend the narrower one, or --map '${low(a)}=${low(b)}' to pair the low bits.\n  ${listSides(progress.sides)}`,
  );
}

function pairResult(progress: Progress, byWidth: boolean): void {
  const { sides } = progress;
  const open = both(sides, (side) => leftOver(progress, side.outputs));
  const results = both(open, (ports, index) => ports.find(({ name }) => name === sides[index].result));
  const [a, b] = both(open, (ports, index) => {
    const fitting = ports.filter(({ value }) => value.width === results[1 - index]?.value.width);
    const candidates = ports.length > 1 && byWidth ? fitting : ports;
    return results[index] ?? (candidates.length === 1 ? candidates[0] : undefined);
  });
  if (a && b && results.some(Boolean)) linkChecked(progress, 'outputs', [a, b]);
}

/** Operands have an order: between two functions, and for the reference, whose names are not the user's. */
function pairByPosition(progress: Progress): void {
  const { sides } = progress;
  const reference = sides.findIndex(({ kind }) => kind === 'reference');
  if (reference < 0 && sides.some(({ kind }) => kind === 'design')) return;
  const open = both(sides, (side) => leftOver(progress, side.inputs));
  const width = open[reference]?.[0]?.value.width;
  const [a, b] = both(open, (ports) => {
    const fitting = width ? ports.filter(({ value }) => value.width === width) : ports;
    const floats = fitting.filter(({ format }) => format);
    return floats.length === open[reference]?.length ? floats : fitting;
  });
  if (a.length === b.length && a.every((port, index) => port.value.width === b[index].value.width)) {
    for (const [index, port] of a.entries()) link(progress, 'inputs', [port, b[index]]);
  } else if (width) {
    const names = open[reference].map(({ name }) => name);
    const hint = `Add ${names.map((name) => `--map ${name}=PORT`).join(' ')}.\n  ${listSides(sides)}`;
    throw inputError(`no input goes with ${names.join(' and ')} of ${sides[reference].label}`, undefined, hint);
  }
}

function listSides(sides: Pair<Instance>): string {
  const list = (ports: Port[]): string =>
    ports
      .filter(({ optional }) => !optional)
      .map(describePort)
      .join(', ') || 'none';
  return sides
    .map(({ label, inputs, outputs }) => `${label}\n    inputs:  ${list(inputs)}\n    outputs: ${list(outputs)}`)
    .join('\n  ');
}

function unpairedError({ sides }: Progress, unpaired: Pair<Port[]>): UserError {
  const named = sides.flatMap(({ label }, index) => unpaired[index].map(({ name }) => `${name} of ${label}`));
  if (named.length === 0) return inputError('there is no output to compare', undefined, listSides(sides));
  const [a, b] = both(unpaired, (ports) => ports[0]?.name ?? 'PORT');
  const ignore = unpaired.flat().map(({ name }) => name);
  return inputError(
    `no output of the other side goes with ${named.join(', ')}`,
    undefined,
    `Add --map '${a}=${b}' to pair two outputs, or --ignore '${ignore.join(',')}' to leave them out.\n  ${listSides(sides)}`,
  );
}
