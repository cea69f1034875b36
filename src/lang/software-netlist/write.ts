// A System as C: the software netlist of Mukherjee, Purandare, Polig and Kroening, "Formal Techniques for Effective
// Co-verification of Hardware/Software Co-designs". Registers live in a struct, and a call is a clock cycle. Unlike
// theirs, it truncates its inputs, leaves a register without an initial value free, and settles after each edge.
import { uniqueNames } from '../../model/system/names.ts';
import type { System } from '../../model/system.ts';
import { wordType } from './expression.ts';
import { type Layout, layOut } from './layout.ts';
import { limbWidths } from './limbs.ts';
import { identifier } from './names.ts';
import { Statements } from './statements.ts';

const PRELUDE = `#include <assert.h>
#include <stdbool.h>
#include <stdint.h>

/* 64 bits for a value that the design leaves open: an X, or a register with no initial value. */
#ifndef BITPROOF_FREE
#ifdef __BITPROOF__
uint64_t nondet_bits(void);
#define BITPROOF_FREE() nondet_bits()
#else
#define BITPROOF_FREE() 0
#endif
#endif

/* An assertion has failed. */
#ifndef BITPROOF_FAIL
#define BITPROOF_FAIL(what) assert(!what)
#endif

/* An assumption has failed. */
#ifndef BITPROOF_EXCLUDE
#ifdef __BITPROOF__
#define BITPROOF_EXCLUDE(what) __CPROVER_assume(0)
#else
#define BITPROOF_EXCLUDE(what) BITPROOF_FAIL(what)
#endif
#endif
`;

const block = (head: string, lines: string[]): string => `${head} {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;

export function writeSoftwareNetlist(system: System): string {
  const top = identifier(system.name);
  const layout = layOut(system, top);
  const statements = new Statements(system, layout, top);
  const { constants, lines: start } = statements.start();
  const parts: [name: string, purpose: string, body: string[]][] = [
    ['draw', 'Chooses the free values of a cycle.', statements.draw()],
    ['start', 'Chooses the start values that are no constants.', start],
    ['evaluate', 'Computes the wires and outputs.', statements.evaluate()],
    ['hold', 'Stores what asynchronous resets and open latches do.', statements.hold()],
    ['edge', 'Checks the assertions, and loads the registers.', statements.edge()],
  ];
  const present = parts.filter(([, , body]) => body.length > 0);
  const calls = (...names: string[]): string[] =>
    names.filter((name) => present.some(([part]) => part === name)).map((name) => `${top}_${name}(self);`);
  const method = (name: string, purpose: string, body: string[]): string => {
    const lines = body.some((line) => /\bself(->|\))/.test(line)) ? body : ['(void)self;', ...body];
    return `/* ${purpose} */\n${block(`static inline void ${top}_${name}(struct ${top} *self)`, lines)}`;
  };
  const initial = `BITPROOF_INITIAL_${top}`;
  const step = system.clock ? `One ${system.clock.edge} of ${identifier(system.clock.name)}` : 'One step';
  return [
    `/* Module ${top} as a software netlist, written by bitproof. */`,
    PRELUDE,
    ...layout.structs,
    `#define ${initial} {${constants.map((line) => ` \\\n  ${line},`).join('') || '0'}}\n`,
    ...statements.expressions.helpers,
    ...present.map(([name, purpose, body]) => method(name, purpose, body)),
    method('init', 'Power-up, with all inputs zero.', [
      `static const struct ${top} initial = ${initial};`,
      '*self = initial;',
      ...calls('draw', 'start', 'evaluate'),
    ]),
    method('settle', 'Lets the logic settle after inputs have changed.', calls('evaluate', 'hold')),
    method('step', `${step}, after which the logic settles.`, calls('evaluate', 'edge', 'draw', 'evaluate')),
    entryFunction(top, layout, calls),
  ].join('\n');
}

const PLAIN_TYPES: Record<number, string> = { 1: 'bool', 8: 'uint8_t', 16: 'uint16_t', 32: 'uint32_t', 64: 'uint64_t' };

/** The members of the struct that carries a port of another width, from the lowest limb. */
const membersOf = (width: number): string[] =>
  limbWidths(width).map((_, i, all) => (all.length > 1 ? `limb${i}` : 'value'));

/** Each parameter is exactly as wide as its port, so that `equiv` pairs the two by name. */
function entryFunction(top: string, { ports }: Layout, calls: (...names: string[]) => string[]): string {
  const unique = uniqueNames();
  for (const taken of ['self', 'instance', 'started']) unique(taken);
  const typeOf = (width: number): string => PLAIN_TYPES[width] ?? `struct ${top}_bits${width}`;
  const [parameters, reads, writes]: string[][] = [[], [], []];
  for (const { name: port, input, value, places } of ports) {
    // A name that starts as the functions of this file do might hide one.
    const name = unique(identifier(port) + (identifier(port).startsWith(`${top}_`) ? '_' : ''));
    parameters.push(`\n    ${typeOf(value.width)} ${input ? '' : '*'}${name}`);
    for (const [i, member] of membersOf(value.width).entries()) {
      const isPlain = value.width in PLAIN_TYPES;
      if (input) reads.push(`self->${places[i]} = ${isPlain ? name : `${name}.${member}`};`);
      else writes.push(`${isPlain ? `*${name}` : `${name}->${member}`} = self->${places[i]};`);
    }
  }
  const widths = new Set(ports.map(({ value }) => value.width).filter((width) => !(width in PLAIN_TYPES)));
  const structs = [...widths].map((width) => {
    const members = limbWidths(width).map((bits, i) => `${wordType(bits)} ${membersOf(width)[i]} : ${bits};`);
    return `${typeOf(width)} { ${members.reverse().join(' ')} };\n`;
  });
  const start = calls('start').flatMap((call) => ['static bool started;', `if (!started) ${call}`, 'started = true;']);
  const work = [...reads, ...calls('draw'), ...start, ...calls('evaluate'), ...writes, ...calls('edge')];
  const own = [`static struct ${top} instance = BITPROOF_INITIAL_${top};`, `struct ${top} *const self = &instance;`];
  const purpose = '/* A cycle of one static instance: takes the inputs, gives the outputs, and ends with the edge. */';
  const head = `void ${top}_cycle(${parameters.join(',') || 'void'})`;
  return `${structs.join('')}\n${purpose}\n${block(head, work.length > 0 ? [...own, ...work] : [])}`.trimStart();
}
