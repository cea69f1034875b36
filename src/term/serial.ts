// The one serial form of terms and of the models that hold them. A packed value is plain data, so structured cloning
// carries it to another thread and `v8.serialize` to a file.
import { intern, type Op, Term } from './term.ts';
import { ArrayValue } from './value.ts';
import { postOrder } from './walk.ts';

type Row = [op: Op, width: number, indexWidth: number, detail: number | bigint | string, ...args: number[]];

export interface Packed<T> {
  /** Arguments come before the terms over them, and are named by position. */
  terms: Row[];
  data: unknown;
  /** Never set: it only carries the type. */
  type?: T;
}

/** Copies plain data (objects, arrays, Maps, Sets), but for the objects that `replace` takes over. */
function mapData(value: unknown, replace: (object: object) => unknown): unknown {
  const copies = new Map<object, unknown>();
  const copyOf = (item: object): unknown => {
    if (Array.isArray(item)) return item.map(visit);
    if (item instanceof Map) return new Map([...item].map(([key, entry]) => [visit(key), visit(entry)]));
    if (item instanceof Set) return new Set([...item].map(visit));
    if (ArrayBuffer.isView(item)) return item;
    const copy: Record<string, unknown> = {};
    copies.set(item, copy);
    for (const [key, field] of Object.entries(item)) copy[key] = visit(field);
    return copy;
  };
  const visit = (item: unknown): unknown => {
    if (typeof item !== 'object' || item === null) return item;
    return copies.get(item) ?? replace(item) ?? copyOf(item);
  };
  return visit(value);
}

/** `value` is plain data that may hold terms and array values. Shared and cyclic objects stay so. */
export function pack<T>(value: T): Packed<T> {
  const references: [{ $term: number }, Term][] = [];
  const data = mapData(value, (object) => {
    if (object instanceof ArrayValue) return { $array: object.indexWidth, ...object.table() };
    if (!(object instanceof Term)) return undefined;
    const reference = { $term: 0 };
    references.push([reference, object]);
    return reference;
  });
  // In order of age, so that commutative arguments are still in order in a thread that starts from this table.
  const order = postOrder(references.map(([, term]) => term)).sort((a, b) => a.id - b.id);
  const positions = new Map(order.map((term, position) => [term, position]));
  const positionOf = (term: Term): number => positions.get(term) as number;
  for (const [reference, term] of references) reference.$term = positionOf(term);
  const terms = order.map(({ op, width, indexWidth, low, value, name, args }): Row => {
    const detail = op === 'const' ? value : op === 'var' ? name : low;
    return [op, width, indexWidth, detail, ...args.map(positionOf)];
  });
  return { terms, data };
}

export function unpack<T>(packed: Packed<T>): T {
  const terms: Term[] = [];
  for (const [op, width, indexWidth, detail, ...args] of packed.terms) {
    const low = typeof detail === 'number' ? detail : 0;
    const shape = { op, width, indexWidth, low, args: args.map((position) => terms[position]) };
    terms.push(intern(shape, typeof detail === 'bigint' ? detail : 0n, typeof detail === 'string' ? detail : ''));
  }
  return mapData(packed.data, (object) => {
    if ('$term' in object) return terms[object.$term as number];
    if (!('$array' in object)) return undefined;
    const { $array, fill, cells } = object as { $array: number; fill: bigint; cells: Map<bigint, bigint> };
    return new ArrayValue($array, fill, cells);
  }) as T;
}
