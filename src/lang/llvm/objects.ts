// Constants, and the objects of globals with their initial content.
import { inputError } from '../../base/diagnostic.ts';
import type { StaticObject } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { stepsOf } from './address.ts';
import { type Global, type Instruction, integerValue, Unsupported, type Value } from './ir.ts';
import { type DataLayout, roundUp, type Scalar } from './layout.ts';
import type { Lowering } from './lowering.ts';
import { advance } from './pointer.ts';

type Addresses = Pick<Lowering, 'layout' | 'addressOf'>;

/** Precondition: the value is no aggregate, and is defined. */
export function constantLeaves(lowering: Addresses, value: Value): Term[] {
  const { layout } = lowering;
  switch (value.kind) {
    case 'global':
      return [lowering.addressOf(value.global)];
    case 'bits':
      return [t.constant(layout.widthOf(value.type as Scalar), value.bits)];
    case 'zero':
      return layout.leavesOf(value.type).map(({ type }) => t.zero(layout.widthOf(type)));
    case 'string':
      return [...value.text].map((byte) => t.constant(8, byte.charCodeAt(0)));
    case 'expression':
      return [staticAddress(lowering, value.expression)];
    default:
      throw new Unsupported('this kind of constant is not supported');
  }
}

/** An address that the linker would work out. Cast to an integer of full width, it stays a pointer in memory. */
function staticAddress(lowering: Addresses, expression: Instruction): Term {
  const { layout } = lowering;
  const { op, args, type } = expression;
  const [operand] = constantLeaves(lowering, args[0]);
  const width = layout.widthOf({ kind: 'pointer' });
  if (op === 'getelementptr') {
    const steps = stepsOf(expression, layout);
    const bytes = steps.map((step) =>
      'offset' in step ? step.offset : Number(integerValue(step.index)) * step.stride,
    );
    return bytes.reduce<Term>(advance, operand);
  }
  if (op === 'inttoptr')
    return operand.width === width ? operand : t.zext(t.resize(operand, layout.pointerBits), width);
  if (op === 'addrspacecast' || (op === 'ptrtoint' && layout.storeSize(type) * 8 === layout.pointerBits))
    return operand;
  const addend = op === 'add' ? integerValue(args[1]) : undefined;
  if (addend !== undefined && operand.width === width) return advance(operand, Number(addend));
  throw new Unsupported('arithmetic on addresses in an initial value is not supported');
}

/** Why the initial value of a global cannot be modelled, if that is so. */
export function faultOf(global: Global, layout: DataLayout): Unsupported | undefined {
  const nowhere: Addresses = { layout, addressOf: () => t.zero(layout.widthOf({ kind: 'pointer' })) };
  const visit = (value: Value): void => {
    if (value.kind === 'aggregate') value.elements.forEach(visit);
    else if (value.kind === 'expression') staticAddress(nowhere, value.expression);
  };
  try {
    if (global.kind === 'variable' && global.initial) visit(global.initial());
    return undefined;
  } catch (error) {
    if (error instanceof Unsupported) return error;
    throw error;
  }
}

export function holdsAddress(value: Value): boolean {
  return value.kind === 'aggregate'
    ? value.elements.some(holdsAddress)
    : value.kind === 'global' || value.kind === 'expression';
}

export function staticObject(lowering: Lowering, global: Global): StaticObject {
  const { linked, layout } = lowering;
  const symbol = linked.symbolOf(global);
  // A pointer to a method is told from one to a virtual method by its lowest bit, so a function's alignment matters too.
  const { align = 1 } = global;
  if (global.kind !== 'variable') return { symbol, size: 0, align, readOnly: true, rest: 'zero', content: [] };
  const source = linked.variableOf(global);
  const freed = lowering.options.variations?.freeStatics && source && !global.constant && !linked.isLibrary(global);
  const initial = freed ? undefined : global.initial;
  const object: StaticObject = {
    symbol,
    size: layout.sizeOf(global.type),
    align,
    readOnly: global.constant,
    rest: initial ? 'zero' : 'free',
    content: [],
    source,
  };
  try {
    if (initial) layDown(lowering, initial(), 0, object.content);
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    throw inputError(
      error.message,
      linked.locationOf(global),
      `Give '${linked.nameOf(global)}' its value in a function.`,
    );
  }
  return object;
}

/** What is undefined here is padding, which static storage clears too. */
function layDown(lowering: Lowering, value: Value, offset: number, content: StaticObject['content']): void {
  const { layout } = lowering;
  if (value.kind === 'zero' || value.kind === 'undefined') return;
  if (value.kind === 'aggregate') {
    value.elements.forEach((element, index) => {
      layDown(lowering, element, offset + layout.offsetOf(value.type, index), content);
    });
    return;
  }
  const pointer = value.type.kind === 'pointer' || value.kind === 'expression';
  constantLeaves(lowering, value).forEach((term, index) => {
    if (term.value === 0n) return;
    content.push({ offset: offset + index, value: pointer ? term : t.zext(term, roundUp(term.width, 8)), pointer });
  });
}
