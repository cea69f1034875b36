// Free arguments for the function that a check starts at.
import type { Warn } from '../../base/diagnostic.ts';
import type { SourceType } from '../../model/source-type.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Body } from './body.ts';
import type { Builder } from './builder.ts';
import { integer, POINTER } from './ir.ts';
import type { DataLayout } from './layout.ts';
import { store } from './memory.ts';
import { advance } from './pointer.ts';
import { type Signature, type SourceParameter, widthOfSource } from './signature.ts';

const MOST_ARGUMENTS = 8;
const LONGEST_STRING = 31;
/** How many pointers in a row lead to an object. The next one is null. */
const DEEPEST = 3;
/** The most elements of an array whose pointers are given objects. */
const WIDEST = 16;

export function freeArguments(builder: Builder, body: Body, signature: Signature, warn: Warn): Term[] {
  const { name, parameters, location } = signature;
  if (name === 'main' && parameters[0]?.type.kind === 'integer') return commandLine(builder, body, signature, warn);
  return parameters.map((parameter) => {
    const { type, length = 1 } = parameter;
    if (type.kind !== 'pointer' || !type.target?.bits) return freeValue(builder, body.layout, parameter);
    if (!parameter.length && !type.name.endsWith('&') && parameter.name !== 'this') {
      const message = `'${parameter.name}' is taken to point to one ${type.target.name} of its own`;
      warn({
        message,
        location,
        hint: `For null, aliases or an array, call '${name}' from a function that sets those up.`,
      });
    }
    return freshObject(builder, body.layout, parameter.name, type.target, length, 1);
  });
}

function freeValue(builder: Builder, layout: DataLayout, source: SourceParameter): Term {
  const width = widthOfSource(source.type, layout);
  const value = builder.yields(source.type.kind === 'bool' ? 1 : width, (target) => ({ op: 'havoc', target, source }));
  return t.zext(value, width);
}

function allocate(builder: Builder, layout: DataLayout, size: Term, name: string, type?: SourceType): Term {
  const object = { size, align: 16, source: { name, type } };
  return builder.yields(layout.widthOf({ kind: 'pointer' }), (target) => ({
    op: 'allocate',
    target,
    region: 'stack',
    ...object,
  }));
}

/** Its content is free, but that each pointer in it is null or leads to another such object. */
function freshObject(
  builder: Builder,
  layout: DataLayout,
  name: string,
  element: SourceType,
  length: number,
  depth: number,
): Term {
  const type: SourceType = {
    kind: 'array',
    name: `${element.name}[${length}]`,
    bits: length * element.bits,
    element,
    length,
  };
  const object = allocate(builder, layout, t.constant(layout.pointerBits, type.bits / 8), name, type);
  for (const { text, target, offset } of pointersIn(type, name, 0)) {
    const none = t.zero(object.width);
    const next = depth < DEEPEST ? freshObject(builder, layout, text, target, 1, depth + 1) : none;
    store(builder, layout, advance(object, offset / 8), POINTER, [t.ite(builder.anyValue(1), next, none)], {});
  }
  return object;
}

function pointersIn(
  type: SourceType,
  text: string,
  offset: number,
): { text: string; target: SourceType; offset: number }[] {
  if (type.kind === 'pointer') return type.target?.bits ? [{ text, target: type.target, offset }] : [];
  if (type.kind === 'struct') {
    return type.fields.flatMap(({ name, ...field }) =>
      pointersIn(field.type, name ? `${text}.${name}` : text, offset + field.offset),
    );
  }
  if (type.kind !== 'array') return [];
  const indices = Array.from({ length: Math.min(type.length ?? 0, WIDEST) }, (_, index) => index);
  return indices.flatMap((index) => pointersIn(type.element, `${text}[${index}]`, offset + index * type.element.bits));
}

/** `argc` is any positive number. Only a program that reads `argv` gets strings, and with them a cap. */
function commandLine(builder: Builder, body: Body, { parameters, location }: Signature, warn: Warn): Term[] {
  const { layout } = body;
  const argc = freeValue(builder, layout, parameters[0]);
  const none = t.zero(layout.widthOf({ kind: 'pointer' }));
  const size = (bytes: number): Term => t.constant(layout.pointerBits, bytes);
  builder.emit({ op: 'assume', condition: t.slt(t.zero(argc.width), argc) });
  const uses = body.function.parameters.slice(1).flatMap(({ name }) => body.usersOf(`${name}.addr`));
  if (uses.filter(({ op }) => op !== 'declare').length < parameters.length)
    return parameters.map((_, i) => (i ? none : argc));
  warn({
    message: `main is checked for up to ${MOST_ARGUMENTS} arguments of up to ${LONGEST_STRING} characters`,
    location,
  });
  builder.emit({ op: 'assume', condition: t.sle(argc, t.constant(argc.width, MOST_ARGUMENTS)) });
  const step = layout.pointerBits / 8;
  const argv = allocate(builder, layout, t.mul(t.add(t.resize(argc, layout.pointerBits), size(1)), size(step)), 'argv');
  for (let index = 0; index <= MOST_ARGUMENTS; index++) {
    const length = t.and(builder.anyValue(layout.pointerBits), size(LONGEST_STRING));
    const text = allocate(builder, layout, t.add(length, size(1)), `argv[${index}]`);
    store(builder, layout, advance(text, length), integer(8), [t.zero(8)], {});
    // A store past the end of `argv` is lost.
    store(
      builder,
      layout,
      advance(argv, index * step),
      POINTER,
      [t.ite(t.slt(t.constant(argc.width, index), argc), text, none)],
      {},
    );
  }
  const environment = allocate(builder, layout, size(step), 'envp');
  store(builder, layout, environment, POINTER, [none], {});
  return [argc, argv, environment].slice(0, parameters.length);
}
