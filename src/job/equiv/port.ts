// Ports, of whatever language: a vector, or an array or a struct of ports.
import * as t from '../../term/build.ts';
import type { Format } from '../../term/float/format.ts';
import type { Term } from '../../term/term.ts';

export interface Port {
  /** A part has its whole path, such as `p.x[2]`. */
  name: string;
  /** Of an array, with element 0 in the lowest bits. Of a struct, with the first field in the highest, as in Verilog. */
  value: Term;
  signed: boolean;
  format?: Format;
  /** The declared indices of the highest and the lowest bit, where they are not `width - 1` and 0. */
  range?: { left: number; right: number };
  parts?: Port[];
  /** It plays no part unless the other side has a port for it. */
  optional?: boolean;
  /** Other names that such a port commonly has. */
  aliases?: string[];
  /** It has no width of its own to insist on. */
  elastic?: boolean;
}

export type Direction = 'inputs' | 'outputs';

export const isArrayPort = ({ name, parts }: Port): boolean => parts?.[0].name[name.length] === '[';

/** A struct of one field is that field, under the struct's name. */
export function groupOf(name: string, parts: Port[]): Port {
  const group = { name, value: parts[0].value, signed: false, parts };
  if (parts.length === 1 && !parts[0].parts && !isArrayPort(group))
    return { ...parts[0], name, aliases: [parts[0].name] };
  const values = parts.map(({ value }) => value);
  return { ...group, value: t.concatAll(isArrayPort(group) ? values.reverse() : values) };
}

export const leavesOf = (port: Port): Port[] => port.parts?.flatMap(leavesOf) ?? [port];

/** The ports and all their parts, each before its own parts. */
export const nodesOf = (ports: readonly Port[]): Port[] =>
  ports.flatMap((port) => [port, ...nodesOf(port.parts ?? [])]);

export function mapPort(port: Port, map: (term: Term) => Term): Port {
  return { ...port, value: map(port.value), parts: port.parts?.map((part) => mapPort(part, map)) };
}

/** Bits `high` down to `low`, counted from the lowest whatever the declared range. */
export function sliceOf(port: Port, high: number, low: number): Port {
  if (low === 0 && high === port.value.width - 1) return port;
  const { left = port.value.width - 1, right = 0 } = port.range ?? {};
  const declared = (bit: number): number => (left >= right ? right + bit : right - bit);
  const indices = high === low ? declared(low) : `${declared(high)}:${declared(low)}`;
  return { name: `${port.name}[${indices}]`, value: t.extract(port.value, high, low), signed: false };
}

/** Cuts a vector into the slices that go with the leaves of `shape`, which is as wide. */
export function slicesLike(shape: Port, vector: Port, low: number = 0): Port[] {
  if (!shape.parts) return [sliceOf(vector, low + shape.value.width - 1, low)];
  let before = 0;
  return shape.parts.flatMap((part) => {
    const offset = isArrayPort(shape) ? before : shape.value.width - before - part.value.width;
    before += part.value.width;
    return slicesLike(part, vector, low + offset);
  });
}

export const describePort = ({ name, value }: Port): string => `${name} (${value.width}-bit)`;
