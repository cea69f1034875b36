// The syntax of AIGER, ASCII and binary, after Biere, Heljanko and Wieringa, "AIGER 1.9 and Beyond".
import type { Scanner } from './scan.ts';

/** A literal, with the line on which it stands. */
export interface Use {
  literal: number;
  line?: number;
}

export interface Latch extends Use {
  next: number;
  init: number;
}

export interface Gate {
  left: number;
  right: number;
  line?: number;
}

export interface AigerFile {
  inputs: Use[];
  latches: Latch[];
  outputs: Use[];
  bad: Use[];
  constraints: Use[];
  justice: Use[][];
  fairness: Use[];
  /** By variable. */
  gates: Map<number, Gate>;
  /** By kind and position, such as `i0` or `b2`. */
  symbols: Map<string, string>;
}

/** A binary file spends no byte on an input, so its header alone could ask for any amount of memory. */
const MOST_INPUTS = 2_000_000;
const MOST_GATES = 16_000_000;

function repeat<T>(count: number, make: (index: number) => T): T[] {
  const items: T[] = [];
  while (items.length < count) items.push(make(items.length));
  return items;
}

export function parseAiger(scanner: Scanner): AigerFile {
  const { binary, counts } = parseHeader(scanner);
  const [largest, I, L, O, A, B = 0, C = 0, J = 0, F = 0] = counts;
  const defined = new Set<number>();
  const inRange = (literal: number): number => {
    if (literal > 2 * largest + 1) throw scanner.error(`literal ${literal} is past the largest variable, ${largest}`);
    return literal;
  };
  const define = (literal: number): number => {
    if (literal < 2 || literal % 2)
      throw scanner.error(`literal ${literal} is negated or constant, and so cannot be defined`);
    if (defined.has(inRange(literal))) throw scanner.error(`literal ${literal} is defined twice`);
    defined.add(literal);
    return literal;
  };
  const use = (what: string): Use => ({ literal: inRange(scanner.numbers(what, 1)[0]), line: scanner.lineNumber });

  const inputs = repeat(I, (i) => ({ literal: binary ? 2 * (i + 1) : define(use('an input').literal) }));
  const latches = repeat(L, (i): Latch => {
    const row = binary ? [2 * (I + i + 1), ...scanner.numbers('a latch', 1, 2)] : scanner.numbers('a latch', 2, 3);
    return { literal: define(row[0]), next: inRange(row[1]), init: inRange(row[2] ?? 0), line: scanner.lineNumber };
  });
  const outputs = repeat(O, () => use('an output'));
  const bad = repeat(B, () => use('a bad-state literal'));
  const constraints = repeat(C, () => use('a constraint'));
  const sizes = repeat(J, () => scanner.numbers('the size of a justice property', 1)[0]);
  const justice = sizes.map((size) => repeat(size, () => use('a justice literal')));
  const fairness = repeat(F, () => use('a fairness literal'));
  const gates = new Map<number, Gate>();
  for (let i = 0; i < A; i++) {
    if (binary) gates.set(I + L + i + 1, packedGate(scanner, 2 * (I + L + i + 1)));
    else {
      const [output, left, right] = scanner.numbers('an AND gate', 3);
      gates.set(define(output) / 2, { left: inRange(left), right: inRange(right), line: scanner.lineNumber });
    }
  }
  const symbols = parseSymbols(scanner, { i: I, l: L, o: O, b: B, c: C, j: J, f: F });
  return { inputs, latches, outputs, bad, constraints, justice, fairness, gates, symbols };
}

function parseHeader(scanner: Scanner): { binary: boolean; counts: number[] } {
  const header = /^(aag|aig)[ \t]+(.*)$/s.exec(scanner.line('the header'));
  if (!header) throw scanner.error('an AIGER file starts with "aag" or "aig" and its counts');
  const counts = scanner.numbersOf(header[2], 'the counts M I L O A B C J F', 5, 9);
  const [largest, inputs, latches, , gates] = counts;
  const binary = header[1] === 'aig';
  const variables = inputs + latches + gates;
  if (binary ? largest !== variables : largest < variables) {
    throw scanner.error(`the header gives ${largest} variables, but ${variables} inputs, latches and gates`);
  }
  if (inputs > MOST_INPUTS) throw scanner.error(`${inputs} inputs are more than the limit of ${MOST_INPUTS}`);
  if (variables > MOST_GATES) throw scanner.error(`${variables} variables are more than the limit of ${MOST_GATES}`);
  if (largest >= 2 ** 30) throw scanner.error(`variable ${largest} is past the limit of ${2 ** 30 - 1}`);
  return { binary, counts };
}

function packedGate(scanner: Scanner, output: number): Gate {
  const left = output - scanner.packed();
  if (left < 0 || left === output) throw scanner.error(`AND gate ${output} has a first operand that is out of range`);
  const right = left - scanner.packed();
  if (right < 0) throw scanner.error(`AND gate ${output} has a second operand that is out of range`);
  return { left, right };
}

function parseSymbols(scanner: Scanner, counts: Record<string, number>): Map<string, string> {
  const symbols = new Map<string, string>();
  while (!scanner.atEnd()) {
    const line = scanner.line('a symbol');
    // Comments follow a line that is just `c`, though ABC puts its own data straight after that letter.
    if (/^c(?!\d)/.test(line)) break;
    if (line === '') continue;
    const [, kind, position, name] = /^([ilobcjf])(\d+)(?: (.*))?$/s.exec(line) ?? [];
    if (!kind) throw scanner.error(`expected a symbol or a comment, but found ${JSON.stringify(line.slice(0, 40))}`);
    if (Number(position) >= counts[kind]) throw scanner.error(`there is no ${kind}${position} to give a name to`);
    if (name) symbols.set(kind + Number(position), name);
  }
  return symbols;
}
