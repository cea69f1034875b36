// A System as a Graphviz graph of its word-level logic. A register is a box, and the edge into it is dashed.
import { goalTerms } from '../../model/system/slice.ts';
import type { System } from '../../model/system.ts';
import type { Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';

/** The names of operands whose order matters. */
const PORTS: Partial<Record<Term['op'], string[]>> = {
  ite: ['if', 'then', 'else'],
  concat: ['high', 'low'],
  select: ['', 'index'],
  store: ['', 'index', 'value'],
  copy: ['', 'index', 'source', 'from', 'count'],
  ...Object.fromEntries(
    ['sub', 'udiv', 'urem', 'sdiv', 'srem', 'shl', 'lshr', 'ashr', 'ult', 'slt'].map((op) => [op, ['a', 'b']]),
  ),
};

function quoted(text: string): string {
  const escaped = text.replace(/["\\]/g, '\\$&').replace(/&/g, '&amp;');
  return `"${escaped.replace(/\p{Cc}/gu, ' ')}"`;
}

function labelOf({ op, name, value, width, indexWidth, low }: Term): string {
  if (op === 'const') return `${width}'h${value.toString(16)}`;
  if (op === 'extract') return `[${low + width - 1}:${low}]`;
  const sort = indexWidth ? `: 2^${indexWidth} x ${width}` : width > 1 ? `: ${width}` : '';
  return (op === 'var' ? name : op) + sort;
}

export function writeDot(system: System): string {
  const sinks = [
    ...system.signals
      .filter(({ role }) => role === 'output')
      .map(({ name, value }) => ({ name, shape: 'house', terms: [value] })),
    ...system.constraints.map(({ name, holds }) => ({ name: `assume ${name}`, shape: 'hexagon', terms: [holds] })),
    ...system.fairness.map((term) => ({ name: 'fair', shape: 'hexagon', terms: [term] })),
    ...system.goals.map((goal) => ({ name: goal.property.name, shape: 'doubleoctagon', terms: goalTerms(goal) })),
  ];
  const registers = new Set(system.states.map(({ variable }) => variable));
  const order = postOrder([
    ...system.inputs,
    ...system.states.flatMap(({ variable, init, next }) => [variable, init ?? next, next]),
    ...sinks.flatMap(({ terms }) => terms),
  ]);
  const ids = new Map(order.map((term, position) => [term, `n${position}`]));
  const lines = [`digraph ${quoted(system.name)} {`, '  rankdir=LR;'];
  const node = (id: string | undefined, label: string, shape: string): void => {
    lines.push(`  ${id} [label=${quoted(label)}, shape=${shape}];`);
  };
  const edge = (from: Term, to: string | undefined, attributes: string = ''): void => {
    lines.push(`  ${ids.get(from)} -> ${to}${attributes && ` [${attributes}]`};`);
  };
  for (const term of order) {
    const leaf = registers.has(term) ? 'box' : term.op === 'var' ? 'invhouse' : 'plaintext';
    node(ids.get(term), labelOf(term), term.args.length > 0 ? 'ellipse' : leaf);
    for (const [i, arg] of term.args.entries()) {
      const port = PORTS[term.op]?.[i];
      edge(arg, ids.get(term), port && `label=${quoted(port)}`);
    }
  }
  for (const { variable, init, next } of system.states) {
    edge(next, ids.get(variable), 'style=dashed, label="next"');
    if (init) edge(init, ids.get(variable), 'style=dotted, label="init"');
  }
  for (const [i, { name, shape, terms }] of sinks.entries()) {
    node(`s${i}`, name, shape);
    for (const term of terms) edge(term, `s${i}`);
  }
  return `${lines.join('\n')}\n}\n`;
}
