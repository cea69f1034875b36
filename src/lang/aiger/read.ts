// AIGER to a System. Inputs, latches and properties keep the order of the file, which its witnesses rely on.
import { parse } from 'node:path';
import { decodeText, readBytes } from '../../base/source.ts';
import { circularInit } from '../../model/system/init.ts';
import { uniqueNames } from '../../model/system/names.ts';
import type { Goal, Signal, State, System } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { type AigerFile, type Gate, parseAiger, type Use } from './parse.ts';
import { Scanner } from './scan.ts';

type TermOf = (use: Use) => Term;

export function readAiger(file: string, bytes: Buffer = readBytes(file)): System {
  const binary = bytes.toString('latin1', 0, 3) === 'aig';
  const scanner = new Scanner(binary ? bytes : Buffer.from(decodeText(bytes)), file);
  const aiger = parseAiger(scanner);
  const unique = uniqueNames();
  const nameOf = (key: string): string => aiger.symbols.get(key) ?? key;
  const terms = new Map([[0, t.FALSE]]);
  const declare = (key: string, { literal }: Use): Term => {
    const variable = t.variable(unique(nameOf(key)), 1);
    terms.set(literal >> 1, variable);
    return variable;
  };
  const inputs = aiger.inputs.map((input, i) => declare(`i${i}`, input));
  const latches = aiger.latches.map((latch, i) => declare(`l${i}`, latch));
  const termOf = gateBuilder(aiger.gates, terms, scanner);
  const states = aiger.latches.map(
    ({ literal, next, init, line }, i): State => ({
      variable: latches[i],
      init: init === literal ? undefined : termOf({ literal: init, line }),
      next: termOf({ literal: next, line }),
    }),
  );
  const circular = circularInit(states);
  if (circular) {
    const { line } = aiger.latches[states.indexOf(circular)];
    throw scanner.error(`the reset value of ${circular.variable.name} is defined in a circle`, line);
  }
  const signal = (name: string, value: Term, role: Signal['role']): Signal => ({ name, value, role, signed: false });
  return {
    name: parse(file).name,
    inputs,
    states,
    constraints: aiger.constraints.map((use, i) => ({
      holds: termOf(use),
      name: nameOf(`c${i}`),
      location: { file, line: use.line },
    })),
    fairness: aiger.fairness.map(termOf),
    goals: goalsOf(aiger, termOf, file),
    signals: [
      ...inputs.map((input) => signal(input.name, input, 'input')),
      ...latches.map((latch) => signal(latch.name, latch, 'register')),
      ...aiger.outputs.map((use, i) => signal(unique(nameOf(`o${i}`)), termOf(use), 'output')),
    ],
  };
}

/** Before version 1.9 there were no properties, and an output that can be true is how a file states a failure. */
function goalsOf({ bad, justice, outputs, symbols }: AigerFile, termOf: TermOf, file: string): Goal[] {
  const unique = uniqueNames();
  const property = (key: string, description: string, line?: number): Goal['property'] => ({
    name: unique(symbols.get(key) ?? key),
    kind: 'assertion',
    description,
    location: { file, line },
  });
  const [kind, noun, failures] = bad.length + justice.length > 0 ? ['b', 'bad state', bad] : ['o', 'output', outputs];
  return [
    ...failures.map(
      (use, i): Goal => ({
        kind: 'safety',
        property: property(kind + i, `${noun} ${i} is never true`, use.line),
        bad: termOf(use),
      }),
    ),
    ...justice.map(
      (uses, i): Goal => ({
        kind: 'liveness',
        property: property(`j${i}`, `no fair run meets justice property ${i}`, uses[0]?.line),
        justice: uses.map(termOf),
      }),
    ),
  ];
}

/** Builds every gate, in whatever order the file has them. `terms` holds the constant, the inputs and the latches. */
function gateBuilder(gates: Map<number, Gate>, terms: Map<number, Term>, scanner: Scanner): TermOf {
  const termOf: TermOf = ({ literal, line }) => {
    const term = terms.get(literal >> 1);
    if (!term) throw scanner.error(`literal ${literal} is used but never defined`, line);
    return literal & 1 ? t.not(term) : term;
  };
  const isPending = (variable: number): boolean => gates.has(variable) && !terms.has(variable);
  const entered = new Set<number>();
  for (const root of gates.keys()) {
    const path = isPending(root) ? [root] : [];
    while (path.length > 0) {
      const variable = path[path.length - 1];
      const { left, right, line } = gates.get(variable) as Gate;
      const operand = [left >> 1, right >> 1].find(isPending);
      if (operand === undefined) {
        terms.set(variable, t.and(termOf({ literal: left, line }), termOf({ literal: right, line })));
        path.pop();
      } else if (entered.add(variable).has(operand)) {
        throw scanner.error(`AND gate ${2 * variable} depends on itself`, line);
      } else path.push(operand);
    }
  }
  return termOf;
}
