// A circuit as a flat module. Its logic is Verilog-2001. Its properties are SystemVerilog, under `ifdef FORMAL.
import { formatLocation } from '../../../base/location.ts';
import type { Property } from '../../../model/property.ts';
import { listTerms } from '../../../model/system/listing.ts';
import { directReads, type MemoryWrite, writesOf } from '../../../model/system/memories.ts';
import { uniqueNames } from '../../../model/system/names.ts';
import * as t from '../../../term/build.ts';
import { isArray, type Term } from '../../../term/term.ts';
import { literal, verilogSyntax } from './expression.ts';
import { comment, identifier } from './names.ts';

export interface Circuit {
  name: string;
  /** The value of an input is a variable. Of two ports with one name, the first keeps it. */
  ports: { name: string; direction: 'input' | 'output'; value: Term; signed?: boolean }[];
  /** One of the ports, if there are registers. */
  clock?: Term;
  /** An `init` is a constant. */
  registers: { name: string; variable: Term; init?: Term; next: Term }[];
  /** How many address bits of each memory count. */
  addressBits: number;
  claims: Claim[];
}

/** With `after`, it says that `holds` comes true at some time after each cycle in which `after` is true. */
export interface Claim {
  verb: 'assert' | 'assume';
  property: Omit<Property, 'kind'>;
  holds: Term;
  after?: Term;
  /** Cancels it. */
  reset?: Term;
}

const range = ({ width }: Term): string => (width > 1 ? `[${width - 1}:0] ` : '');
const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);

export function writeModule(circuit: Circuit): string {
  const { ports, registers, claims, clock, addressBits } = circuit;
  const unique = uniqueNames();
  const portNames = ports.map(({ name }) => unique(identifier(name)));
  const names = new Map<Term, string>();
  for (const [i, { direction, value, signed }] of ports.entries()) {
    // A signed port would make its expressions signed, and so is read through an unsigned wire.
    if (direction === 'input') names.set(value, signed ? unique(`${portNames[i]}_bits`) : portNames[i]);
  }
  const wires = ports.flatMap(({ direction, value, signed }, i) =>
    direction === 'input' && signed ? [`wire ${range(value)}${names.get(value)} = ${portNames[i]};`] : [],
  );
  for (const { name, variable } of registers) names.set(variable, unique(identifier(name)));

  const direct = directReads();
  const address = (index: Term): Term => t.resize(index, addressBits);
  const writes = registers.flatMap(({ variable, next }) =>
    writesOfRegister(variable, next).map(({ when, index, value }) => ({
      target: names.get(variable) as string,
      terms: [when, value, ...(index ? [address(index)] : [])].map(direct),
      whole: isArray(variable) && !index,
    })),
  );
  const outputs = ports.flatMap(({ direction, value }, i) =>
    direction === 'output' ? { i, value: direct(value) } : [],
  );
  const claimed = claims.map(({ holds, after, reset }) => [holds, after ?? t.TRUE, reset ?? t.FALSE].map(direct));
  const roots = [...writes.flatMap(({ terms }) => terms), ...outputs.map(({ value }) => value), ...claimed.flat()];
  let count = 0;
  const text = listTerms(roots, names, {
    ...verilogSyntax,
    expression(term, operand) {
      const [memory, index] = term.args;
      if (term.op !== 'select' || index.width <= addressBits) return verilogSyntax.expression(term, operand);
      return `${operand(memory)}[${operand(index)} & ${literal(index.width, (1n << BigInt(addressBits)) - 1n)}]`;
    },
    define(term, expression) {
      const name = unique(`t${++count}`);
      wires.push(`wire ${range(term)}${name} = ${expression};`);
      return name;
    },
  });

  const word = unique('word');
  const words = 2 ** addressBits;
  const assignments = writes.map(({ target, terms: [when, value, index], whole }) => {
    const guard = when === t.TRUE ? '' : `if (${text(when)}) `;
    if (!whole) return `${guard}${target}${index ? `[${text(index)}]` : ''} <= ${text(value)};`;
    const source = isArray(value) ? `${text(value)}[${word}]` : text(value);
    return `${guard}for (${word} = 0; ${word} < ${words}; ${word} = ${word} + 1) ${target}[${word}] <= ${source};`;
  });
  const edge = clock && `@(posedge ${names.get(clock)})`;
  const declarations = registers.map(({ variable, init }) => {
    const rest = isArray(variable) ? ` [0:${words - 1}]` : init ? ` = ${literal(init.width, init.value)}` : '';
    return `reg ${range(variable)}${names.get(variable)}${rest};`;
  });
  const formal = claims.flatMap((claim, i) => claimLines(claim, unique, edge, claimed[i].map(text)));
  const sections = [
    [...declarations, ...(writes.some(({ whole }) => whole) ? [`integer ${word};`] : [])],
    wires,
    outputs.map(({ i, value }) => `assign ${portNames[i]} = ${text(value)};`),
    assignments.length > 0 ? [`always ${edge} begin`, ...indented(assignments), 'end'] : [],
    formal.length > 0 ? ['`ifdef FORMAL', ...formal, '`endif'] : [],
  ];
  const header = ports.map(
    ({ direction, value, signed }, i) =>
      `\n  ${direction} wire ${signed ? 'signed ' : ''}${range(value)}${portNames[i]}`,
  );
  const body = sections.filter(({ length }) => length > 0).map((lines) => `${indented(lines).join('\n')}\n`);
  return `// Written by bitproof.\nmodule ${identifier(circuit.name)} (${header.join(',')}\n);\n${body.join('\n')}endmodule\n`;
}

const writesOfRegister = (variable: Term, next: Term): MemoryWrite[] =>
  isArray(variable) ? writesOf(variable, next) : [{ when: t.TRUE, value: next }];

function claimLines(
  { verb, property: { name, description, location }, after, reset }: Claim,
  unique: (name: string) => string,
  edge: string | undefined,
  [holds, trigger, cancel]: string[],
): string[] {
  const label = unique(identifier(name));
  const body = after ? `(${trigger}) |=> s_eventually (${holds})` : holds;
  const statement = edge
    ? `${label}: ${verb} property (${edge} ${reset ? `disable iff (${cancel}) ` : ''}${body});`
    : `always_comb ${label}: ${verb} (${body});`;
  return [comment(`${location ? `${formatLocation(location)}: ` : ''}${description}`), statement];
}
