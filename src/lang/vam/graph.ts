// The dataflow graph of VeriFIT's Variable-Assignment Model: signals between registers, memories and function nodes.
// Signals are read first, since a node may name one that is declared after it.
import { inputError, type Warn } from '../../base/diagnostic.ts';
import { checkLimit } from '../../base/limits.ts';
import type { Location } from '../../base/location.ts';
import { suggest } from '../../base/suggest.ts';
import { argumentsOf, countOf, type Form, headOf, integerOf, widthOf } from './scan.ts';

export interface Item {
  name: string;
  location: Location;
  stage?: string;
  /** The `assert`, `assert_foreach` and `init` entries of its `meta`. */
  meta: Form[];
}

export interface Wire extends Item {
  width: number;
}

export interface Register extends Item, Partial<Record<'we' | 'stall' | 'clr' | 'rst', Wire>> {
  width: number;
  d: Wire;
  q: Wire[];
}

export interface Port extends Item {
  dir: string;
  timing: number;
  en?: Wire;
  addr: Wire;
  data: Wire[];
}

export interface Memory extends Item {
  width: number;
  addressWidth: number;
  cells: bigint;
  ports: Port[];
  rst?: Wire;
}

export interface FunctionNode extends Item {
  inputs: Wire[];
  outputs: Map<Wire, Form>;
}

export interface Graph extends Item {
  wires: Wire[];
  registers: Register[];
  memories: Memory[];
  functions: FunctionNode[];
}

const KINDS = ['sig', 'reg', 'mem', 'fnode', 'pipeline-stages', 'meta'];
const META = ['assert', 'assert_foreach', 'init'];
const DIRECTIONS = ['ro', 'wo', 'rw'];

function nameOf(form: Form): string {
  if (form.kind === 'atom' && integerOf(form) === undefined) return form.text;
  throw inputError('expected a name', form.location);
}

function oneOf(form: Form, choices: readonly string[], text: string = form.text): string {
  if (choices.includes(text)) return text;
  throw inputError(
    text ? `'${text}' does not belong here` : 'expected (KEYWORD ...)',
    form.location,
    suggest(text, choices),
  );
}

function distinct<T extends Item>(items: T[], kind: string): T[] {
  const names = new Set<string>();
  for (const { name, location } of items) {
    if (names.has(name)) throw inputError(`there is a ${kind} named '${name}' already`, location);
    names.add(name);
  }
  return items;
}

/** A declaration: its name, then values by position, then `(key ...)` attributes. */
interface Declaration {
  item: Item;
  values: Form[];
  optional(key: string): Form | undefined;
  required(key: string): Form;
}

export function graphOf(model: Form, warn: Warn): Graph {
  return new Reader(warn).graph(model);
}

class Reader {
  private readonly warn: Warn;
  private wires = new Map<string, Wire>();
  private stages: string[] = [];

  constructor(warn: Warn) {
    this.warn = warn;
  }

  graph(model: Form): Graph {
    const [name, ...items] = argumentsOf(model, '(model NAME ...)', 1, Infinity);
    const ofKind = (kind: string): Form[] => items.filter((item) => oneOf(item, KINDS, headOf(item)) === kind);
    const own = { name: nameOf(name), location: model.location, meta: this.meta(ofKind('meta')) };
    this.stages = ofKind('pipeline-stages').flatMap((form) => form.items.slice(1).map(nameOf));
    const read = <T extends Item>(kind: string, reader: (form: Form) => T): T[] =>
      distinct(ofKind(kind).map(reader), kind);
    const wires = read('sig', (form) => this.signal(form));
    this.wires = new Map(wires.map((wire) => [wire.name, wire]));
    return {
      ...own,
      wires,
      registers: read('reg', (form) => this.register(form)),
      memories: read('mem', (form) => this.memory(form)),
      functions: read('fnode', (form) => this.functionNode(form)),
    };
  }

  private signal(form: Form): Wire {
    const { item, values, optional } = this.declaration(form, ['WIDTH'], ['vt', 'dir', 'inputs', 'connections']);
    for (const type of optional('vt')?.items.slice(1) ?? []) oneOf(type, ['data', 'address', 'control', 'unknown']);
    for (const direction of optional('dir')?.items.slice(1) ?? []) oneOf(direction, DIRECTIONS);
    return { ...item, width: widthOf(values[0]) };
  }

  private register(form: Form): Register {
    const controls = ['we', 'stall', 'clr', 'rst'];
    const { item, values, optional, required } = this.declaration(form, ['WIDTH'], ['d', 'q', ...controls]);
    const width = widthOf(values[0]);
    const [we, stall, clr, rst] = controls.map((key) => this.control(optional(key)));
    const [d, q] = [this.wire(required('d'), width), this.wiresOf(required('q'), width)];
    return { ...item, width, d, q, we, stall, clr, rst };
  }

  private memory(form: Form): Memory {
    const shape = ['WIDTH', 'ADDRESS-WIDTH', 'CELLS'];
    const { item, values, optional, required } = this.declaration(form, shape, ['ports', 'rst']);
    const [width, addressWidth, cells] = [widthOf(values[0]), widthOf(values[1]), integerOf(values[2]) ?? 0n];
    if (cells < 2n || cells > 1n << BigInt(addressWidth))
      throw inputError(`this memory must have from 2 to 2^${addressWidth} cells`, values[2].location);
    const ports = required('ports')
      .items.slice(1)
      .map((port) => this.port(port, width, addressWidth));
    return { ...item, width, addressWidth, cells, ports: distinct(ports, 'port'), rst: this.control(optional('rst')) };
  }

  private port(form: Form, width: number, addressWidth: number): Port {
    oneOf(form, ['port'], headOf(form));
    const { item, optional, required } = this.declaration(form, [], ['dir', 'timing', 'en', 'addr', 'data', 'control']);
    const dir = oneOf(argumentsOf(required('dir'), '(dir ro|wo|rw)', 1)[0], DIRECTIONS);
    const timing = countOf(argumentsOf(required('timing'), '(timing CYCLES)', 1)[0], 'a number of cycles', 0);
    checkLimit('nesting', timing, required('timing').location);
    const data = dir === 'wo' ? [this.wire(required('data'), width)] : this.wiresOf(required('data'), width);
    this.wiresOf(optional('control'));
    const [en, addr] = [this.control(optional('en')), this.wire(required('addr'), addressWidth)];
    return { ...item, dir, timing, en, addr, data };
  }

  private functionNode(form: Form): FunctionNode {
    const { item, optional, required } = this.declaration(form, [], ['input', 'output', 'assign']);
    const declared = this.wiresOf(required('output'));
    const outputs = new Map<Wire, Form>();
    for (const assignment of required('assign').items.slice(1)) {
      oneOf(assignment, [':='], headOf(assignment));
      const [target, expression] = argumentsOf(assignment, '(:= SIGNAL EXPRESSION)', 2);
      const wire = this.named(target);
      if (!declared.includes(wire)) throw inputError(`'${wire.name}' is no output of ${item.name}`, target.location);
      if (outputs.has(wire)) throw inputError(`'${wire.name}' is assigned twice`, target.location);
      outputs.set(wire, expression);
    }
    const unassigned = declared.find((wire) => !outputs.has(wire));
    if (unassigned) throw inputError(`the output '${unassigned.name}' is never assigned`, required('output').location);
    return { ...item, inputs: this.wiresOf(optional('input')), outputs };
  }

  private declaration(form: Form, positional: string[], keys: string[]): Declaration {
    const shape = `(${[headOf(form), 'NAME', ...positional].join(' ')} ...)`;
    const [name, ...rest] = argumentsOf(form, shape, 1 + positional.length, Infinity);
    const attributes = rest.splice(positional.length);
    const byKey = new Map<string, Form>();
    for (const attribute of attributes) {
      const key = oneOf(attribute, [...keys, 'stage', 'meta'], headOf(attribute));
      if (byKey.has(key) && key !== 'meta') throw inputError(`(${key} ...) is given twice`, attribute.location);
      byKey.set(key, attribute);
    }
    const meta = this.meta(attributes.filter((attribute) => headOf(attribute) === 'meta'));
    return {
      item: { name: nameOf(name), location: form.location, stage: this.stage(byKey.get('stage')), meta },
      values: rest,
      optional: (key) => byKey.get(key),
      required: (key) => {
        if (!byKey.has(key)) throw inputError(`${name.text} needs (${key} ...)`, form.location);
        return byKey.get(key) as Form;
      },
    };
  }

  private stage(form: Form | undefined): string | undefined {
    if (!form) return undefined;
    const [name] = argumentsOf(form, '(stage NAME)', 1);
    return this.stages.length > 0 ? oneOf(name, this.stages) : nameOf(name);
  }

  /** Any other entry is a comment, which a misspelt assertion must not silently become. */
  private meta(forms: Form[]): Form[] {
    const entries = forms.flatMap(({ items }) => items.filter(({ kind }) => kind === 'list'));
    for (const entry of entries.filter((each) => !META.includes(headOf(each)))) {
      const hint = suggest(headOf(entry), META);
      if (hint.startsWith('Did'))
        this.warn({ message: `(${headOf(entry)} ...) is taken for a comment`, location: entry.location, hint });
    }
    return entries.filter((entry) => META.includes(headOf(entry)));
  }

  private named(form: Form, width?: number): Wire {
    const name = nameOf(form);
    const wire = this.wires.get(name);
    if (!wire) throw inputError(`no signal is named '${name}'`, form.location, suggest(name, this.wires.keys()));
    if (width === undefined || wire.width === width) return wire;
    throw inputError(`'${name}' has width ${wire.width}, where ${width} is needed`, form.location);
  }

  private wire(attribute: Form, width?: number): Wire {
    return this.named(argumentsOf(attribute, `(${headOf(attribute)} SIGNAL)`, 1)[0], width);
  }

  private control(attribute: Form | undefined): Wire | undefined {
    return attribute && this.wire(attribute);
  }

  private wiresOf(attribute: Form | undefined, width?: number): Wire[] {
    return attribute?.items.slice(1).map((form) => this.named(form, width)) ?? [];
  }
}
