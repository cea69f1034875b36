// Recovers source text and source types from unoptimised IR, which still has the shape of the expression: a load
// through address arithmetic on a variable is `queue.slots[i]` again. Only messages and traces rest on this.
import type { Field, SourceType } from '../../model/source-type.ts';
import { type Step, stepsOf } from './address.ts';
import type { Body } from './body.ts';
import { calleeName, type Global, type Instruction, integerValue, type Value } from './ir.ts';

export interface Expression {
  text: string;
  type?: SourceType;
  /** Needs brackets inside another operator. */
  compound?: boolean;
}

/** Storage `offset` bits into the object `text`, or with `indirect` into what the pointer `text` points to. */
interface Place extends Expression {
  offset: number;
  indirect: boolean;
}

const DEEPEST = 12;

const operators: Record<string, string> = Object.fromEntries(
  `add + sub - mul * div / rem % shl << shr >> and & or | xor ^ eq == ne != lt < le <= gt > ge >=`
    .split(' ')
    .flatMap((word, index, words) => (index % 2 ? [] : [[word, words[index + 1]]])),
);

export function describe(body: Body, value: Value, depth: number = 0): Expression | undefined {
  if (value.kind === 'zero' && value.type.kind === 'pointer') return { text: 'NULL' };
  const literal = integerValue(value);
  if (literal !== undefined) return { text: String(literal) };
  if (value.type.kind === 'pointer' && !['load', 'call'].includes(body.definitionOf(value)?.op ?? '')) {
    const place = placeOf(body, value, depth + 1);
    if (!place) return undefined;
    return { text: place.indirect && place.offset === 0 ? place.text : `&${narrow(place, Infinity).text}` };
  }
  const definition = body.definitionOf(value);
  return definition && describeResult(body, definition, depth);
}

export function describeResult(body: Body, instruction: Instruction, depth: number = 0): Expression | undefined {
  const { op, args, type, detail = '' } = instruction;
  if (depth > DEEPEST) return undefined;
  if (isBitField(instruction)) return describeBitField(body, instruction, depth);
  if (op === 'load') return describeStorage(body, args[0], body.layout.sizeOf(type) * 8, depth);
  if (/ext$|trunc$|^extractvalue$/.test(op) || instruction.result?.startsWith('tobool')) {
    return describe(body, args[0], depth + 1);
  }
  const callee = calleeName(instruction);
  const operation = /^llvm\.(?:experimental\.constrained\.f|s)(add|sub|mul|div)\./.exec(callee)?.[1];
  if (args[0]?.kind === 'global' && callee && !callee.startsWith('llvm.')) {
    return describeCall(body, body.linked.resolve(args[0].global), args.slice(1), depth);
  }
  const name = operation ?? (op.endsWith('cmp') ? detail : op);
  const operator = operators[name] ?? operators[name.slice(1)];
  if (!operator) return undefined;
  const [left, right] = (callee ? args.slice(1, 3) : args).map((arg) => describe(body, arg, depth + 1));
  if (left && op === 'xor' && right?.text === '-1') {
    return { text: `${type.kind === 'integer' && type.bits === 1 ? '!' : '~'}${operand(left)}` };
  }
  if (right && operator === '-' && left?.text === '0') return { text: `-${operand(right)}` };
  return left && right && { text: `${operand(left)} ${operator} ${operand(right)}`, compound: true };
}

function describeCall(body: Body, callee: Global, args: Value[], depth: number): Expression {
  const debug = body.linked.debugOf(callee.module);
  const [type] = debug.prototypeOf(callee.debug);
  const name = withoutTemplates(body.linked.nameOf(callee));
  const texts = (values: Value[]): string =>
    values.map((arg) => describe(body, arg, depth + 4)?.text ?? '...').join(', ');
  const isMethod = callee.kind === 'function' && callee.parameters[0]?.name === 'this';
  const place = isMethod ? placeOf(body, args[0], depth + 1) : undefined;
  if (!place) return { text: `${name}(${texts(args)})`, type };
  const [object, method, rest] = [narrow(place, Infinity).text, name.split('::').at(-1), texts(args.slice(1))];
  if (method === 'operator[]') return { text: `${object}[${rest}]`, type };
  return { text: `${object[0] === '*' ? `${object.slice(1)}->` : `${object}.`}${method}(${rest})`, type };
}

/** `std::vector::at` for `std::vector<int, std::allocator<int> >::at`. */
export function withoutTemplates(name: string): string {
  const shorter = name.replace(/(?<=\w)(?<!operator)<[^<>]*>/g, '');
  return shorter === name ? name : withoutTemplates(shorter);
}

/** The variable, field or element of `bits` bits at an address. */
export function describeStorage(body: Body, address: Value, bits: number, depth: number = 0): Expression | undefined {
  const place = placeOf(body, address, depth + 1);
  return place && narrow(place, bits);
}

/** Clang names each step of reading a bit-field `bf.` something. */
export function isBitField({ result = '' }: Instruction): boolean {
  return /^bf\.(cast|clear|[al]shr)/.test(result);
}

const operand = ({ text, compound }: Expression): string => (compound ? `(${text})` : text);

function placeOf(body: Body, address: Value, depth: number): Place | undefined {
  const definition = body.definitionOf(address);
  if (depth > DEEPEST) return undefined;
  if (definition?.op === 'getelementptr') {
    let place = placeOf(body, definition.args[0], depth + 1);
    for (const step of stepsOf(definition, body.layout)) place &&= advance(body, place, step, depth);
    return place;
  }
  if (definition?.op === 'load' || definition?.op === 'call') {
    const pointer = describeResult(body, definition, depth + 1);
    const type = pointer?.type?.kind === 'pointer' ? pointer.type.target : undefined;
    return pointer && { text: pointer.text, type, offset: 0, indirect: !pointer.type?.name.endsWith('&') };
  }
  const variable = address.kind === 'global' ? body.linked.variableOf(address.global) : undefined;
  const { name, type } = variable ?? (address.kind === 'local' ? body.variables.get(address.name) : undefined) ?? {};
  return name === undefined ? undefined : { text: name, type, offset: 0, indirect: false };
}

function advance(body: Body, start: Place, step: Step, depth: number): Place | undefined {
  if ('offset' in step) return { ...start, offset: start.offset + step.offset * 8 };
  const constant = integerValue(step.index);
  if (constant === 0n) return start;
  const index = describe(body, step.index, depth + 1)?.text ?? '...';
  const bits = step.stride * 8;
  if (start.indirect && start.offset === 0 && start.type?.bits === bits) {
    return { ...start, text: `${start.text}[${index}]`, indirect: false };
  }
  for (let place: Place | undefined = start; place; place = enter(place, bits)) {
    if (place.offset === 0 && place.type?.kind === 'array' && place.type.element.bits === bits) {
      return { text: `${whole(place)}[${index}]`, type: place.type.element, offset: 0, indirect: false };
    }
  }
  return constant === undefined ? undefined : { ...start, offset: start.offset + Number(constant) * bits };
}

const whole = ({ text, indirect }: Place): string => (indirect ? `(*${text})` : text);

/** One level down, into the member that holds the offset. In a union, one of `bits` bits is the likeliest. */
function enter(place: Place, bits: number): Place | undefined {
  const { type, offset } = place;
  if (type?.kind === 'array' && type.element.bits > 0) {
    const index = Math.floor(offset / type.element.bits);
    const text = `${whole(place)}[${index}]`;
    return { text, type: type.element, offset: offset - index * type.element.bits, indirect: false };
  }
  if (type?.kind !== 'struct' && type?.kind !== 'union') return undefined;
  const holders = type.fields.filter((field) => holds(field, offset));
  const field = holders.find((each) => (each.bitFieldWidth ?? each.type.bits) === bits) ?? holders.at(-1);
  if (!field) return undefined;
  if (field.name.startsWith('_vptr$')) return undefined;
  const inner = { ...place, type: field.type, offset: field.bitFieldWidth ? 0 : offset - field.offset };
  if (field.name === '') return inner;
  return { ...inner, text: `${place.text}${place.indirect ? '->' : '.'}${field.name}`, indirect: false };
}

function holds({ offset, bitFieldWidth, type }: Field, bit: number): boolean {
  const flexible = type.kind === 'array' && type.bits === 0;
  return bit >= offset && (flexible || bit < offset + (bitFieldWidth ?? type.bits));
}

/** The innermost member at the place that has at least `bits` bits; for Infinity, the outermost that starts there. */
function narrow(start: Place, bits: number): Expression {
  let place = start;
  for (let inner = enter(place, bits); inner?.type; inner = enter(place, bits)) {
    if (place.offset === 0 && inner.type.bits < bits) break;
    place = inner;
  }
  const exact = place.offset === 0 && place.type?.bits === bits;
  return { text: place.indirect ? `*${place.text}` : place.text, type: exact ? place.type : undefined };
}

function describeBitField(body: Body, last: Instruction, depth: number): Expression | undefined {
  let low = 0;
  let step: Instruction | undefined = last;
  for (; step && step.op !== 'load'; step = body.definitionOf(step.args[0])) {
    if (/sh[lr]$/.test(step.op)) low += Number(integerValue(step.args[1])) * (step.op === 'shl' ? -1 : 1);
  }
  let place = step && placeOf(body, step.args[0], depth + 1);
  if (!step || !place) return undefined;
  const bit = body.layout.bigEndian ? body.layout.storeSize(step.type) * 8 - 1 - low : low;
  place = { ...place, offset: place.offset + bit };
  for (let inner = enter(place, 0); inner; inner = enter(inner, 0)) place = inner;
  return { text: place.text, type: place.type };
}
