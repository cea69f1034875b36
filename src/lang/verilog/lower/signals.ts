// The user's names for the design's values, by which harnesses, flags and traces reach them.
import type { Signal } from '../../../model/system.ts';
import * as t from '../../../term/build.ts';
import { isArray, type Term } from '../../../term/term.ts';
import { bitsAt } from '../netlist/netlist.ts';
import { dimensionsOf, lengthOf, lowestIndex, type Type, wordOf, wordsOf } from '../slang/types.ts';
import type { Variable } from './design.ts';
import { wordCount } from './memory.ts';
import { indexWidthFor } from './select.ts';

/** An unpacked array that is a port of the top is a port for each element, such as `a[2]`. Any other is one memory. */
export function signalsOf(variable: Variable, port: 'input' | 'output' | undefined): Signal[] {
  const { name, type, value, drivers } = variable;
  const word = wordOf(type);
  if (port)
    return wordsOf(type).flatMap(({ suffix, low }) =>
      withParts(name + suffix, word, bitsAt(value, low, word.width), port),
    );
  const dimensions = dimensionsOf(type);
  if (dimensions.length === 0)
    return withParts(name, type, value, drivers.some(({ kind }) => kind === 'clocked') ? 'register' : 'wire');
  const words = {
    first: dimensions.length === 1 ? lowestIndex(dimensions[0]) : 0,
    count: wordCount(type),
    ...(dimensions.length > 1 && {
      dimensions: dimensions.map((each) => ({ first: lowestIndex(each), count: lengthOf(each) })),
    }),
  };
  return [{ ...signalOf(name, word, isArray(value) ? value : asArray(variable), 'memory'), words }];
}

function signalOf(name: string, type: Type, value: Term, role: Signal['role']): Signal {
  const plain = type.kind !== 'array' || type.element.width > 1 || (type.left === type.width - 1 && type.right === 0);
  return {
    name,
    value,
    role,
    signed: type.signed,
    ...(plain ? {} : { range: { left: type.left, right: type.right } }),
  };
}

/** The members of a struct and the rows of a packed array are wires of their own, such as `p.x` and `rows[1]`. */
function withParts(name: string, type: Type, value: Term, role: Signal['role']): Signal[] {
  const hasRows = type.kind === 'array' && (type.element.width > 1 || !type.packed);
  const rows = hasRows ? wordsOf({ ...type, packed: false, element: { ...type.element, kind: 'scalar' } }) : [];
  const parts =
    type.kind === 'struct'
      ? type.members.map((member) => ({ ...member, suffix: `.${member.name}` }))
      : rows.map((row) => ({ ...row, type: hasRows ? type.element : type }));
  const inner = parts.flatMap((part) =>
    withParts(name + part.suffix, part.type, bitsAt(value, part.low, part.type.width), 'wire'),
  );
  return [signalOf(name, type, value, role), ...inner];
}

function asArray({ type, value }: Variable): Term {
  const { width } = wordOf(type);
  const indexWidth = indexWidthFor(wordCount(type));
  const add = (array: Term, { low }: { low: number }, index: number): Term =>
    t.store(array, t.constant(indexWidth, index), bitsAt(value, low, width));
  return wordsOf(type).reduce(add, t.fill(indexWidth, t.zero(width)));
}
