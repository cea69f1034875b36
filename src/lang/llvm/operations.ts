// The instructions that only compute. Those on vectors work lane by lane.
import * as t from '../../term/build.ts';
import type { BinaryOp, Term } from '../../term/term.ts';
import { stepsOf } from './address.ts';
import { checkLanes, emitCheck } from './checks.ts';
import { describe } from './describe.ts';
import { floatFormatOf } from './float.ts';
import type { Frame } from './frame.ts';
import { type Instruction, integerValue, type Type, Unsupported, type Value } from './ir.ts';
import type { Scalar } from './layout.ts';
import { memberType } from './parse-body.ts';
import { advance, difference, isBelow, sameObject, toInteger, toPointer } from './pointer.ts';
import { checkFloat, checkStep } from './variations.ts';

export type Handler = (frame: Frame, instruction: Instruction) => Term[];

export const laneType = (type: Type): Type => (type.kind === 'vector' ? type.element : type);

export function lanes(frame: Frame, args: Value[], compute: (operands: Term[]) => Term): Term[] {
  const operands = args.map((arg) => frame.terms(arg));
  const length = Math.max(1, ...operands.map((terms) => terms.length));
  return Array.from({ length }, (_, lane) => compute(operands.map((terms) => terms[lane] ?? terms[0])));
}

const arithmetic: Handler = (frame, instruction) => {
  const { op, args, detail } = instruction;
  const pointers = pointersSubtracted(frame, instruction);
  if (pointers) {
    if (instruction.result?.startsWith('sub.ptr.sub')) checkSameObject(frame, pointers, '-');
    return [difference(frame, frame.term(pointers[0]), frame.term(pointers[1]))];
  }
  // A difference of pointers is divided by the size of an element, with no remainder.
  const shift = op === 'sdiv' && detail === 'exact' ? Math.log2(Number(integerValue(args[1]))) : Number.NaN;
  if (Number.isInteger(shift)) return lanes(frame, args, ([a]) => t.ashr(a, t.constant(a.width, shift)));
  if (instruction.type.kind === 'vector') checkLanes(frame, instruction);
  return lanes(frame, args, ([a, b]) => t.binary(op as BinaryOp, a, b));
};

/** The two pointers, if this subtracts their addresses. They may not have changed since they were cast. */
function pointersSubtracted(frame: Frame, { op, args, type }: Instruction): Value[] | undefined {
  if (op !== 'sub' || type.kind !== 'integer' || type.bits !== frame.layout.pointerBits) return undefined;
  const casts = args.map((arg) => frame.body.definitionOf(arg));
  if (!casts.every((cast) => cast?.op === 'ptrtoint')) return undefined;
  const alone = (cast: Instruction): boolean => frame.body.usersOf(cast.result).length <= 1;
  return casts.every((cast) => cast && alone(cast))
    ? args.map((arg, i) => (arg.kind === 'local' ? arg : (casts[i] as Instruction).args[0]))
    : undefined;
}

/** A cast that only feeds a difference passes its pointer on, so that no address need be chosen. */
const pointerToInteger: Handler = (frame, instruction) => {
  const [user] = frame.body.usersOf(instruction.result);
  if (user && pointersSubtracted(frame, user)) return frame.terms(instruction.args[0]);
  return lanes(frame, instruction.args, ([a]) => t.resize(toInteger(frame, a), widthOfResult(frame, instruction)));
};

/** Library code may order unrelated pointers, as `memmove` and `std::less` must. */
function checkSameObject(frame: Frame, pointers: Value[], operator: string): void {
  const same = sameObject(frame.term(pointers[0]), frame.term(pointers[1]));
  if (!frame.wants('pointer') || frame.hidden || same === t.TRUE) return;
  const sources = pointers.map((value) =>
    value.type.kind === 'pointer' ? value : (frame.body.definitionOf(value)?.args[0] ?? value),
  );
  const subject = sources.map((value) => describe(frame.body, value)?.text ?? '...').join(` ${operator} `);
  const draft = { kind: 'pointer', group: 'pointer', description: 'pointers into different objects' } as const;
  emitCheck(frame, frame.property(draft, subject), same, sources);
}

const relations: Record<string, string> = { lt: '<', le: '<=', gt: '>', ge: '>=' };

const compare: Handler = (frame, { args, detail = '' }) => {
  if (detail === 'eq' || detail === 'ne')
    return lanes(frame, args, ([a, b]) => (detail === 'eq' ? t.eq(a, b) : t.ne(a, b)));
  const relation = detail.slice(1);
  const pointers = args[0].type.kind === 'pointer';
  if (pointers) checkSameObject(frame, args, relations[relation]);
  const below = pointers ? (a: Term, b: Term) => isBelow(frame, a, b) : detail[0] === 's' ? t.slt : t.ult;
  return lanes(frame, args, ([a, b]) => {
    const strict = relation === 'lt' || relation === 'ge' ? below(a, b) : below(b, a);
    return relation[1] === 't' ? strict : t.not(strict);
  });
};

function widthOfResult({ layout }: Frame, { type }: Instruction): number {
  return layout.widthOf(laneType(type) as Scalar);
}

const resize: Handler = (frame, instruction) =>
  lanes(frame, instruction.args, ([a]) => t.resize(a, widthOfResult(frame, instruction), instruction.op === 'sext'));

/** The first lane lies at the lowest address. */
const bitcast: Handler = (frame, instruction) => {
  const mostFirst = (terms: Term[]): Term[] => (frame.layout.bigEndian ? terms : terms.toReversed());
  const bits = t.concatAll(mostFirst(frame.terms(instruction.args[0])));
  const width = widthOfResult(frame, instruction);
  const tops = Array.from({ length: bits.width / width }, (_, lane) => bits.width - lane * width);
  return mostFirst(tops.map((top) => t.extract(bits, top - 1, top - width)));
};

const elementAddress: Handler = (frame, instruction) => {
  const { pointerBits } = frame.layout;
  const parts = stepsOf(instruction, frame.layout).map((step) =>
    'offset' in step
      ? t.constant(pointerBits, step.offset)
      : t.mul(t.resize(frame.term(step.index), pointerBits, true), t.constant(pointerBits, step.stride)),
  );
  const bytes = parts.reduce(t.add, t.zero(pointerBits));
  const from = frame.term(instruction.args[0]);
  const to = advance(from, bytes);
  checkStep(frame, instruction, from, to);
  return [to];
};

/** Which of the terms of an aggregate belong to the member that the indices name. */
function rangeOf({ layout }: Frame, { args, indices = [] }: Instruction): [start: number, end: number] {
  let { type } = args[0];
  let start = 0;
  for (const index of indices) {
    for (let before = 0; before < index; before++) start += layout.leavesOf(memberType(type, before)).length;
    type = memberType(type, index);
  }
  return [start, start + layout.leavesOf(type).length];
}

const isLane = (index: Term, lane: number): Term => t.eq(t.resize(index, 64), t.constant(64, lane));

const extractElement: Handler = (frame, { args: [vector, position], type }) => {
  const [terms, index] = [frame.terms(vector), frame.term(position)];
  if (index.op === 'const' && index.value < terms.length) return [terms[Number(index.value)]];
  return [terms.reduce((rest, term, lane) => t.ite(isLane(index, lane), term, rest), frame.anyOfType(type)[0])];
};

const shuffle: Handler = (frame, instruction) => {
  const [first, second, mask] = instruction.args.map((arg) => frame.terms(arg));
  const both = [...first, ...second];
  return mask.map((lane) => (lane.op === 'const' ? both[Number(lane.value)] : frame.anyValue(both[0].width)));
};

/** Gives undefined if `name` is no operation on floats. */
export function floatOperation(
  frame: Frame,
  name: string,
  operands: Value[],
  type: Type,
  predicate?: string,
): Term[] | undefined {
  const { layout, lowering } = frame;
  const formatOf = (each: Type) => (each.kind === 'float' ? floatFormatOf(each.name) : undefined);
  const args = operands.filter(({ kind }) => kind !== 'metadata');
  const metadata = predicate ? [predicate] : operands.flatMap((each) => (each.kind === 'metadata' ? [each.text] : []));
  const types = [type, ...args.map((arg) => arg.type)].map(laneType);
  if (
    types.some((each) => each.kind === 'struct' || each.kind === 'array' || (each.kind === 'float' && !formatOf(each)))
  )
    return undefined;
  const result = { width: type.kind === 'void' ? 0 : layout.widthOf(types[0] as Scalar), format: formatOf(types[0]) };
  let known = true;
  const terms = lanes(frame, args, (values) => {
    const typed = values.map((value, index) => ({ value, format: formatOf(types[index + 1]) }));
    const lowered = lowering.lowerFloat({ name, args: typed, result, metadata });
    known &&= lowered !== undefined;
    // The rounding mode and the flags may change before the value is used.
    const { rounding, flags } = lowering.floatEnvironment;
    const value = lowered?.value && (rounding || flags) ? frame.hold(lowered.value) : lowered?.value;
    for (const assign of lowered?.assigns ?? []) frame.emit({ op: 'assign', ...assign });
    if (value) checkFloat(frame, name, typed, { value, format: result.format });
    return value ?? t.FALSE;
  });
  return known ? terms : undefined;
}

const float: Handler = (frame, { op, args, type, detail }) => {
  const terms = floatOperation(frame, op, args, type, op === 'fcmp' ? detail : undefined);
  if (!terms)
    throw new Unsupported('arithmetic in this floating-point format is not supported', 'Use float or double.');
  return terms;
};

const each = (ops: string, handler: Handler): Record<string, Handler> =>
  Object.fromEntries(ops.split(' ').map((op) => [op, handler]));

export const operations: Record<string, Handler> = {
  ...each('add sub mul udiv sdiv urem srem shl lshr ashr and or xor', arithmetic),
  ...each('fadd fsub fmul fdiv frem fneg fcmp fpext fptrunc fptosi fptoui sitofp uitofp', float),
  ...each('trunc zext sext', resize),
  ...each('freeze addrspacecast', (frame, { args }) => frame.terms(args[0])),
  ...each('ptrtoint ptrtoaddr', pointerToInteger),
  inttoptr: (frame, { args }) => lanes(frame, args, ([a]) => toPointer(frame, t.resize(a, frame.layout.pointerBits))),
  bitcast,
  icmp: compare,
  select: (frame, { args }) => lanes(frame, args, ([condition, a, b]) => t.ite(condition, a, b)),
  getelementptr: elementAddress,
  extractvalue: (frame, instruction) => frame.terms(instruction.args[0]).slice(...rangeOf(frame, instruction)),
  insertvalue: (frame, instruction) => {
    const [start, end] = rangeOf(frame, instruction);
    return frame.terms(instruction.args[0]).toSpliced(start, end - start, ...frame.terms(instruction.args[1]));
  },
  extractelement: extractElement,
  insertelement: (frame, { args: [vector, element, index] }) =>
    frame.terms(vector).map((old, lane) => t.ite(isLane(frame.term(index), lane), frame.term(element), old)),
  shufflevector: shuffle,
};
