// BTOR2 to a System. Inputs, states and properties keep the order of the file, which its witnesses rely on.
import { parse } from 'node:path';
import { checkLimit } from '../../base/limits.ts';
import { readText } from '../../base/source.ts';
import { circularInit } from '../../model/system/init.ts';
import { uniqueNames } from '../../model/system/names.ts';
import type { Goal, Signal, State, System } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import { isArray, type Sort, sameSort, type Term } from '../../term/term.ts';
import { type Definitions, describeSort, Line } from './line.ts';
import { isBit, operators } from './operators.ts';

interface Reader extends Definitions {
  system: System;
  /** By variable, with the line that gave each its initial value. */
  states: Map<Term, { init?: Term; next?: Term; initLine?: Line }>;
  signalName: (wanted: string) => string;
  propertyName: (wanted: string) => string;
  goalCounts: Record<'b' | 'j', number>;
}

/** A state without `next` is free in every later cycle. Its value then comes from this input. */
export function freeNextOf({ name, width, indexWidth }: Term): Term {
  // No name in a file has a space.
  return t.variable(`next ${name}`, width, indexWidth);
}

export function readBtor2(file: string, text: string = readText(file)): System {
  const reader: Reader = {
    system: { name: parse(file).name, inputs: [], states: [], constraints: [], fairness: [], goals: [], signals: [] },
    sorts: new Map(),
    nodes: new Map(),
    states: new Map(),
    signalName: uniqueNames(),
    propertyName: uniqueNames(),
    goalCounts: { b: 0, j: 0 },
  };
  const ids = new Set<number>();
  for (const [index, content] of text.split('\n').entries()) {
    const line = new Line(content, { file, line: index + 1 }, reader);
    if (line.atEnd()) continue;
    const id = line.number('an id');
    if (id === 0 || ids.has(id)) throw line.error(id === 0 ? 'ids start at 1' : `id ${id} is used twice`);
    ids.add(id);
    readLine(reader, line, id, line.word('a keyword'));
    line.symbol();
  }
  const { system } = reader;
  for (const [variable, { init, next }] of reader.states) {
    if (!next) system.inputs.push(freeNextOf(variable));
    system.states.push({ variable, init, next: next ?? freeNextOf(variable) });
  }
  refuseCircle(reader, circularInit(system.states));
  return system;
}

function refuseCircle({ states }: Reader, state: State | undefined): void {
  const line = state && states.get(state.variable)?.initLine;
  if (line) throw line.error(`the initial value of ${state.variable.name} is defined in a circle`);
}

function readLine(reader: Reader, line: Line, id: number, keyword: string): void {
  const { system } = reader;
  const { location } = line;
  if (keyword === 'sort') reader.sorts.set(id, readSort(line));
  else if (keyword === 'input' || keyword === 'state') reader.nodes.set(id, declare(reader, line, id, keyword));
  else if (keyword === 'init' || keyword === 'next') connect(reader, line, keyword);
  else if (keyword === 'bad' || keyword === 'justice') system.goals.push(readGoal(reader, line, keyword));
  else if (keyword === 'fair') system.fairness.push(condition(line));
  else if (keyword === 'constraint') {
    system.constraints.push({ holds: condition(line), name: line.symbol() ?? `constraint ${id}`, location });
  } else if (keyword === 'output') {
    const value = line.node();
    addSignal(reader, line, reader.signalName(line.symbol() ?? `output${id}`), value, 'output');
  } else {
    const value = readNode(line, keyword);
    reader.nodes.set(id, value);
    const symbol = line.symbol();
    if (symbol) addSignal(reader, line, reader.signalName(symbol), value, 'wire');
  }
}

function readSort(line: Line): Sort {
  if (line.word('"bitvec" or "array"', /^(bitvec|array)$/) === 'bitvec') {
    const width = line.number('a width');
    if (width < 1) throw line.error('a width must be 1 or more');
    checkLimit('width', width, line.location);
    return { width, indexWidth: 0 };
  }
  const index = line.sort();
  const element = line.sort();
  if (isArray(index) || isArray(element)) {
    throw line.error('arrays of arrays are not supported', 'Use one array, indexed by both indices concatenated.');
  }
  return { width: element.width, indexWidth: index.width };
}

function addSignal({ system }: Reader, { location }: Line, name: string, value: Term, role: Signal['role']): void {
  system.signals.push({ name, value, role: isArray(value) ? 'memory' : role, signed: false, location });
}

function declare(reader: Reader, line: Line, id: number, keyword: 'input' | 'state'): Term {
  const { width, indexWidth } = line.sort();
  const variable = t.variable(reader.signalName(line.symbol() ?? keyword + id), width, indexWidth);
  if (keyword === 'input') reader.system.inputs.push(variable);
  else reader.states.set(variable, {});
  addSignal(reader, line, variable.name, variable, keyword === 'input' ? 'input' : 'register');
  return variable;
}

function connect({ states }: Reader, line: Line, keyword: 'init' | 'next'): void {
  const sort = line.sort();
  const variable = line.node();
  const given = line.node();
  const state = states.get(variable);
  if (!state) throw line.error(`the first operand of ${keyword} must be a state`);
  if (state[keyword]) throw line.error(`${variable.name} already has its ${keyword}`);
  const value = keyword === 'init' && isArray(variable) && !isArray(given) ? t.fill(variable.indexWidth, given) : given;
  expectSort(line, variable, sort);
  expectSort(line, value, sort);
  state[keyword] = value;
  if (keyword === 'init') state.initLine = line;
}

function condition(line: Line): Term {
  const node = line.node();
  if (!isBit(node)) throw line.error(`a condition must be a single bit, not ${describeSort(node)}`);
  return node;
}

function readGoal({ goalCounts, propertyName }: Reader, line: Line, keyword: 'bad' | 'justice'): Goal {
  const count = keyword === 'bad' ? 1 : line.number('the number of conditions');
  const conditions: Term[] = [];
  while (conditions.length < count) conditions.push(condition(line));
  const letter = keyword === 'bad' ? 'b' : 'j';
  const position = goalCounts[letter]++;
  const property: Goal['property'] = {
    name: propertyName(line.symbol() ?? letter + position),
    kind: 'assertion',
    description:
      letter === 'b' ? `bad state ${position} is never true` : `no fair run meets justice property ${position}`,
    location: line.location,
  };
  return letter === 'b'
    ? { kind: 'safety', property, bad: conditions[0] }
    : { kind: 'liveness', property, justice: conditions };
}

function expectSort(line: Line, value: Term, sort: Sort): void {
  if (!sameSort(value, sort))
    throw line.error(`the line declares ${describeSort(sort)}, but has ${describeSort(value)}`);
}

function readNode(line: Line, keyword: string): Term {
  const operator = operators.get(keyword);
  const isConstant = /^(const[dh]?|zero|ones?)$/.test(keyword);
  if (!operator && !isConstant && !/^([su]ext|slice)$/.test(keyword)) {
    throw line.error(`unknown keyword ${JSON.stringify(keyword.slice(0, 40))}`);
  }
  const sort = line.sort();
  let value: Term;
  if (operator) {
    const args = Array.from({ length: operator.arity }, () => line.node());
    if (!operator.fits(...args)) {
      throw line.error(`${keyword} takes ${operator.needs}, not ${args.map(describeSort).join(', ')}`);
    }
    value = operator.build(...args);
  } else value = isConstant ? readConstant(line, keyword, sort.width) : readIndexed(line, keyword);
  expectSort(line, value, sort);
  return value;
}

function readConstant(line: Line, keyword: string, width: number): Term {
  if (!keyword.startsWith('const')) return t.constant(width, keyword === 'zero' ? 0 : keyword === 'one' ? 1 : -1);
  const text =
    keyword === 'const'
      ? `0b${line.word('binary digits', /^[01]+$/)}`
      : keyword === 'consth'
        ? `0x${line.word('hexadecimal digits', /^[\da-f]+$/i)}`
        : line.word('a decimal number', /^-?\d+$/);
  const value = BigInt(text);
  if ((value < 0n ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value)) !== value) {
    throw line.error(`the constant does not fit in ${width} bits`);
  }
  return t.constant(width, value);
}

function readIndexed(line: Line, keyword: string): Term {
  const operand = line.node();
  if (isArray(operand)) throw line.error(`${keyword} takes a bit-vector, not an array`);
  if (keyword !== 'slice') {
    const width = operand.width + line.number('the number of bits to add');
    checkLimit('width', width, line.location);
    return t.resize(operand, width, keyword === 'sext');
  }
  const high = line.number('the upper bit');
  const low = line.number('the lower bit');
  if (low > high || high >= operand.width) throw line.error(`${describeSort(operand)} has no bits ${high} to ${low}`);
  return t.extract(operand, high, low);
}
