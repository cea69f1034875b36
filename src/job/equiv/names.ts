// When two ports have the same name, and which ports a flag means.
import { usageError } from '../../base/diagnostic.ts';
import * as t from '../../term/build.ts';
import { type Direction, nodesOf, type Port, sliceOf } from './port.ts';
import type { Instance } from './side.ts';

const squeezed = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');

const AFFIXES = { inputs: /^(io_)?(i|in)_|^io_|_(i|in)$/i, outputs: /^(io_)?(o|out)_|^io_|_(o|out)$/i };

function bare(name: string, direction: Direction): string {
  const [, root, path] = /^([^.[]*)(.*)$/.exec(name) as string[];
  return squeezed(root.replace(AFFIXES[direction], '') + path);
}

/** Ways to see a name, from the strictest: as it is; `a[0]` as `A_0`; `a_i` as `a`; `p.x` as `x`. */
export const SPELLINGS: ((name: string, direction: Direction) => string)[] = [
  (name) => name,
  squeezed,
  bare,
  (name, direction) => bare(name.slice(name.indexOf('.') + 1), direction),
];

/** What `--map` names: bits of a port, and the port. A constant has no port. */
export interface End {
  bits: Port;
  port?: Port;
  /** Where in the port the bits start. */
  low: number;
}

export function splitMap(map: string): [string, string] {
  const ends = map.split('=').map((end) => end.trim());
  if (ends.length === 2 && ends.every(Boolean)) return [ends[0], ends[1]];
  throw usageError(`--map ${map} is not of the form A=B`, 'Name a port of each side, as in --map x=data_in.');
}

export function constantEnd(text: string): End | undefined {
  if (!/^(\d+|0x[\da-f]+|0b[01]+)$/i.test(text)) return undefined;
  const value = BigInt(text);
  return {
    bits: { name: text, value: t.constant(value.toString(2).length, value), signed: false, elastic: true },
    low: 0,
  };
}

/** A name may start with that of its side. */
export function portNamed(side: Instance, direction: Direction, name: string): Port | undefined {
  const nodes = nodesOf(side[direction]);
  const named = (port: Port): boolean => [port.name, `${side.name}.${port.name}`].includes(name);
  return nodes.find(named) ?? nodes.find(({ aliases }) => aliases?.includes(name));
}

export function endNamed(side: Instance, direction: Direction, text: string): End | undefined {
  const whole = portNamed(side, direction, text);
  if (whole) return { bits: whole, port: whole, low: 0 };
  const [, name, first, last = first] = /^(.*)\[(\d+)(?::(\d+))?\]$/.exec(text) ?? [];
  const port = name && portNamed(side, direction, name);
  if (!port) return undefined;
  const { left = port.value.width - 1, right = 0 } = port.range ?? {};
  const [high, low] = [first, last].map((index) => (left >= right ? Number(index) - right : right - Number(index)));
  if (low >= 0 && low <= high && high < port.value.width) return { bits: sliceOf(port, high, low), port, low };
  throw usageError(`there are no bits ${text}`, `${name} has the bits [${left}:${right}].`);
}

export function portsMatching(side: Instance, pattern: string): Port[] {
  const body = pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*');
  const matches = (name: string): boolean => new RegExp(`^${body}$`).test(name);
  const nodes = nodesOf([...side.inputs, ...side.outputs]);
  return nodes.filter(({ name }) => matches(name) || matches(`${side.name}.${name}`));
}
