// The structs of a software netlist: one for each instance, with a field for each signal, register and memory.
import { inexpressible } from '../../model/system/memories.ts';
import { uniqueNames } from '../../model/system/names.ts';
import type { Signal, System } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import { isArray, type Sort, type Term } from '../../term/term.ts';
import { wordAt, wordType } from './expression.ts';
import { LIMB_BITS, limbWidths } from './limbs.ts';
import { identifier } from './names.ts';

/** A value and the places of its limbs in the top's struct, such as `fifo.count`. */
export interface Slot {
  value: Term;
  places: string[];
}

export interface Layout {
  structs: string[];
  ports: (Slot & { name: string; input: boolean })[];
  /** The places of each input and state. */
  variables: Map<Term, string[]>;
  /** The signals that follow from the variables. */
  wires: Slot[];
}

interface Scope {
  path: string;
  unique: (name: string) => string;
  fields: string[];
  scopes: Map<string, Scope & { name: string }>;
}

const WIDEST_ADDRESS = 28;

const scopeAt = (path: string): Scope => ({ path, unique: uniqueNames(), fields: [], scopes: new Map() });

export function layOut(system: System, tag: string): Layout {
  const top = scopeAt('');
  const layout: Layout = { structs: [], ports: [], variables: new Map(), wires: [] };
  const unplaced = new Set([...system.inputs, ...system.states.map(({ variable }) => variable)]);
  const keep = (name: string, { value, places }: Slot, isInput: boolean = false): void => {
    if ((isInput || value.name === name) && unplaced.delete(value)) layout.variables.set(value, places);
    else layout.wires.push({ value, places });
  };
  const memories = new Set([...unplaced].filter(isArray).map(({ name }) => name));
  for (const { name, value, role, words } of wholeSignals(system)) {
    const input = role === 'input' && unplaced.has(value);
    if (isArray(value) && (!words || memories.has(name))) continue;
    const places = declare(top, input || role === 'output' ? [name] : name.split('.'), value, words?.count);
    if (words) {
      for (let word = 0; word < words.count; word++) {
        const slot = { value: t.select(value, t.constant(value.indexWidth, word)), places: at(places, word) };
        keep(`${name}[${words.first + word}]`, slot);
      }
    } else {
      keep(name, { value, places }, input);
      if (input || role === 'output') layout.ports.push({ name, input, value, places });
    }
  }
  const own = new Set(system.states.flatMap(({ variable, role }) => (role ? [] : [variable])));
  for (const variable of unplaced) {
    const { name, indexWidth } = variable;
    if (indexWidth > WIDEST_ADDRESS) throw inexpressible(`the memory ${name} has 2^${indexWidth} words`);
    const path = own.has(variable)
      ? `${name}${indexWidth ? '' : '_stored'}`.split('.')
      : ['internal', name.replace(/^\$/, '')];
    layout.variables.set(variable, declare(top, path, variable, indexWidth ? 2 ** indexWidth : undefined));
  }
  const bodies = new Map<string, string>();
  const topBody = bodyOf(top, tag, bodies, uniqueNames());
  layout.structs = [...bodies, [topBody, tag]].map(([body, name]) => `struct ${name} {\n${body}};\n`);
  return layout;
}

const at = (places: string[], word: number): string[] => places.map((place) => wordAt(place, word));

/** The members and rows of a vector are signals too, but need no fields. Nor does a clock that a step stands for. */
function wholeSignals({ signals, clock }: System): Signal[] {
  const names = new Set(signals.map(({ name }) => name));
  const isPart = (name: string): boolean =>
    [...name.matchAll(/[.[]/g)].some(({ index }) => names.has(name.slice(0, index)));
  const isPort = ({ role }: Signal): boolean => role === 'input' || role === 'output';
  const inner = signals.filter((signal) => !isPort(signal) && !isPart(signal.name));
  return [...signals.filter(isPort), ...inner.filter(({ role }) => !(clock && role === 'clock'))];
}

/** Adds a field below the instances that `path` starts with, and gives the places of its limbs. */
function declare(top: Scope, path: string[], { width }: Sort, words: number | undefined): string[] {
  const scope = path.slice(0, -1).reduce(below, top);
  const name = scope.unique(identifier(path[path.length - 1]));
  const { length } = limbWidths(width);
  const type = words && width <= 16 ? `uint${width <= 8 ? 8 : 16}_t` : wordType(width);
  const dimensions = `${words ? `[${words}]` : ''}${width > LIMB_BITS ? `[${length}]` : ''}`;
  scope.fields.push(`${type} ${name}${dimensions}; /* ${width} ${width === 1 ? 'bit' : 'bits'} */`);
  const place = `${scope.path}${name}${words ? '[]' : ''}`;
  return length === 1 ? [place] : Array.from({ length }, (_, limb) => `${place}[${limb}]`);
}

function below(scope: Scope, instance: string): Scope {
  const known = scope.scopes.get(instance);
  if (known) return known;
  const name = scope.unique(identifier(instance));
  const inner = { ...scopeAt(`${scope.path}${name}.`), name };
  scope.scopes.set(instance, inner);
  return inner;
}

/** Adds the structs of the instances to `tags`, by their bodies, so that instances that look alike share one. */
function bodyOf(scope: Scope, tag: string, tags: Map<string, string>, unique: (name: string) => string): string {
  const instances = [...scope.scopes.values()].map((inner) => {
    // A tag such as `top_bits12` is for a port.
    const wanted = `${tag}_${inner.name}`.replace(/_bits\d+$/, '$&_');
    const body = bodyOf(inner, wanted, tags, unique);
    if (!tags.has(body)) tags.set(body, unique(wanted));
    return `struct ${tags.get(body)} ${inner.name};`;
  });
  return [...scope.fields, ...instances].map((line) => `  ${line}\n`).join('') || '  char no_signals;\n';
}
