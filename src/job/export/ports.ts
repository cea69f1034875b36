// The ports of a function's module, named and packed so that `equiv` pairs them with the function again.
import type { Circuit } from '../../lang/verilog/write/module.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Place } from '../equiv/call.ts';
import { type Cell, cellsOf, portOf, type Shape } from '../equiv/cell.ts';
import { leavesOf, slicesLike } from '../equiv/port.ts';
import type { Steps } from './steps.ts';

export interface Interface {
  inputs: Circuit['ports'];
  /** Their values are those of the step that returns. */
  outputs: Circuit['ports'];
  /** The bits of an input for which each `given` variable stands. */
  wiring: Map<Term, Term>;
}

/** A struct is a port for each field. An array is one vector. */
const fieldsOf = (shape: Shape): Shape[] =>
  'parts' in shape && !shape.array ? shape.parts.flatMap(fieldsOf) : [shape];

/** The fields that a caller sees change. */
export function writtenFields({ kind, shape }: Place, { changes }: Steps): Shape[] {
  if (kind === 'value') return [];
  return kind === 'result' ? [shape] : fieldsOf(shape).filter((field) => cellsOf(field).some(changes));
}

/** `given` are the places that come from outside. A global, or what is written, is an input only if it is `read`. */
export function interfaceOf(steps: Steps, given: Place[], written: Shape[], read: ReadonlySet<Term>): Interface {
  const ports: Interface = { inputs: [], outputs: [], wiring: new Map() };
  const before = (cell: Cell): Term => steps.valueIn(cell, 'given');
  const isRead = (field: Shape): boolean => cellsOf(field).some((cell) => read.has(before(cell)));
  const inputs = given.flatMap(({ kind, shape }) =>
    fieldsOf(shape).filter((field) => isRead(field) || (kind !== 'global' && !written.includes(field))),
  );
  for (const field of inputs) {
    const port = portOf(field, before);
    if (!port) continue;
    const name = written.includes(field) ? `${field.name}_in` : field.name;
    const value = t.variable(`port ${ports.inputs.length}`, port.value.width);
    const slices = slicesLike(port, { name, value, signed: false });
    for (const [i, leaf] of leavesOf(port).entries()) ports.wiring.set(leaf.value, slices[i].value);
    ports.inputs.push({ name, direction: 'input', value, signed: port.signed });
  }
  for (const field of written) {
    const port = portOf(field, (cell) => steps.valueIn(cell, 'final'));
    const name = field.name === 'return' ? 'result' : inputs.includes(field) ? `${field.name}_out` : field.name;
    if (port) ports.outputs.push({ name, direction: 'output', value: port.value, signed: port.signed });
  }
  return ports;
}
