// A function as its source declares it, and a procedure that calls it with source values. The target's calling
// convention may split a struct over several parameters, pass it by address, or return it through a hidden pointer.
// Clang names such parameters after the source's: `p.coerce0` and `p.coerce1` are the two halves of `p`.
import { inputError } from '../../base/diagnostic.ts';
import type { Location } from '../../base/location.ts';

import type { Procedure } from '../../model/program.ts';
import type { SourceType } from '../../model/source-type.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { Builder } from './builder.ts';
import { type IrFunction, integer, type Parameter, type Type } from './ir.ts';
import type { DataLayout } from './layout.ts';
import { parameterKey } from './link.ts';
import type { Lowering } from './lowering.ts';
import { load, store } from './memory.ts';

export interface SourceParameter {
  name: string;
  type: SourceType;
  /** For a pointer that was declared as an array, such as `int a[4]`. */
  length?: number;
}

export interface Signature {
  name: string;
  parameters: SourceParameter[];
  returns?: SourceType;
  location?: Location;
}

export function signatureOf(lowering: Lowering, target: IrFunction): Signature {
  const { linked } = lowering;
  const { debug, positions } = lowering.bodyOf(target);
  const [returns, ...types] = debug.prototypeOf(target.debug);
  const declared = new Map<number, string | undefined>();
  for (const { variable } of positions.keys()) {
    const { arg, scope } = debug.node(variable).fields;
    if (arg && scope === target.debug) declared.set(Number(arg) - 1, variable);
  }
  const parameters = types.flatMap((type, index): SourceParameter[] => {
    const { name = `arg${index + 1}` } = debug.variableOf(declared.get(index)) ?? {};
    return type ? [{ name, type, length: linked.lengths.get(parameterKey(target, name)) }] : [];
  });
  return { name: linked.nameOf(target), parameters, returns, location: linked.locationOf(target) };
}

export function widthOfSource(type: SourceType, layout: DataLayout): number {
  return type.kind === 'pointer' ? layout.widthOf({ kind: 'pointer' }) : Math.max(type.bits, 8);
}

/** Takes one term for each source parameter, and returns one for the result. A struct is as a `load` of it gives it. */
export function sourceLevelProcedure(lowering: Lowering, target: IrFunction, signature: Signature): Procedure {
  const { layout } = lowering;
  const builder = new Builder(`${lowering.linked.symbolOf(target)}.source`);
  const parameters = signature.parameters.map(({ type }) => builder.temporary(widthOfSource(type, layout)));
  const pieces = piecesOf(target, signature);
  const args = signature.parameters.flatMap(({ type }, index) =>
    pass(builder, layout, parameters[index], type, pieces[index]),
  );
  const hidden = target.parameters[0]?.forResult;
  const room = hidden && scratch(builder, layout, layout.sizeOf(hidden));
  const targets = layout.leavesOf(target.returns).map((leaf) => builder.temporary(layout.widthOf(leaf.type)));
  builder.emit({ op: 'call', callee: lowering.procedureOf(target), args: room ? [room, ...args] : args, targets });
  const { returns } = signature;
  builder.end({
    op: 'return',
    values: returns ? [resultOf(builder, layout, returns, target.returns, targets, room)] : [],
  });
  return { name: signature.name, parameters, blocks: builder.blocks, hidden: true };
}

/** For each source parameter, the parameters of the IR that carry it. An empty struct may have none. */
function piecesOf(target: IrFunction, { name, parameters, location }: Signature): Parameter[][] {
  const rest = target.parameters.filter(({ forResult }) => !forResult);
  const pieces = parameters.map((parameter) => {
    const empty = 'fields' in parameter.type && parameter.type.fields.length === 0;
    if (empty && rest[0]?.name.split('.')[0] !== parameter.name) return [];
    const count = rest.findIndex((piece, index) => index > 0 && !/\.(coerce)?[1-9]\d*$/.test(piece.name));
    return rest.splice(0, count < 0 ? rest.length : count);
  });
  if (rest.length === 0) return pieces;
  throw inputError(
    `cannot tell how '${name}' takes its arguments`,
    location,
    'Call it from a function with plain parameters.',
  );
}

const isAggregate = ({ kind }: SourceType): boolean => ['struct', 'union', 'array', 'opaque'].includes(kind);

function scratch(builder: Builder, layout: DataLayout, bytes: number): Term {
  const size = t.constant(layout.pointerBits, bytes);
  return builder.yields(layout.widthOf({ kind: 'pointer' }), (target) => ({
    op: 'allocate',
    target,
    size,
    align: 16,
    region: 'stack',
  }));
}

/** The address of a new object of at least `bytes` bytes that holds `value`. */
export function scratchCopy(builder: Builder, layout: DataLayout, value: Term, bytes: number = 0): Term {
  const room = scratch(builder, layout, Math.max(value.width / 8, bytes));
  store(builder, layout, room, integer(value.width), [value], {});
  return room;
}

function pass(builder: Builder, layout: DataLayout, value: Term, type: SourceType, pieces: Parameter[]): Term[] {
  if (pieces.length === 0) return [];
  const [first] = pieces;
  if (type.kind === 'pointer') return [value];
  if (!isAggregate(type) && pieces.length === 1 && 'bits' in first.type) return [t.resize(value, first.type.bits)];
  const carrier: Type = { kind: 'struct', fields: pieces.map((piece) => piece.type), packed: false };
  const byAddress = first.type.kind === 'pointer' && !/\.(coerce|\d)/.test(first.name);
  const room = scratchCopy(builder, layout, value, byAddress ? 0 : layout.sizeOf(carrier));
  return byAddress ? [room] : load(builder, layout, room, carrier, {});
}

function resultOf(
  builder: Builder,
  layout: DataLayout,
  type: SourceType,
  carrier: Type,
  terms: Term[],
  hidden: Term | undefined,
): Term {
  const width = widthOfSource(type, layout);
  if (!isAggregate(type) && terms.length === 1)
    return t.resize(terms[0], width, type.kind === 'integer' && type.signed);
  const room = hidden ?? scratch(builder, layout, Math.max(width / 8, layout.sizeOf(carrier)));
  if (!hidden) store(builder, layout, room, carrier, terms, {});
  return load(builder, layout, room, integer(width), {})[0];
}
