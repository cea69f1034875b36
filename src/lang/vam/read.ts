// VAM, the dataflow graphs of processors in the HADES project: text to graph, graph to circuit, then its assertions.
import type { Warn } from '../../base/diagnostic.ts';
import type { Signal, System } from '../../model/system.ts';
import type { Term } from '../../term/term.ts';
import { goalOf } from './assertion.ts';
import { Circuit } from './circuit.ts';
import { type Graph, graphOf, type Item } from './graph.ts';
import { headOf, scan } from './scan.ts';

export interface Vam {
  graph: Graph;
  circuit: Circuit;
}

/** An item under its prefixed name, with its value if it has just one, and its role if it is shown as a signal. */
interface Named {
  name: string;
  item: Item;
  value?: Term;
  signal?: Pick<Signal, 'role' | 'words'>;
}

function namedItems(graph: Graph, circuit: Circuit): Named[] {
  const inputs = new Set(circuit.system.inputs.map(({ name }) => name));
  const named = (prefix: string, item: Item, value?: Term, signal?: Named['signal']): Named => ({
    name: `${prefix}_${item.name}`,
    item,
    value,
    signal,
  });
  return [
    { name: 'model', item: graph },
    ...graph.wires.map((wire) =>
      named('sig', wire, circuit.valueOf(wire), { role: inputs.has(`sig_${wire.name}`) ? 'input' : 'wire' }),
    ),
    ...graph.registers.map((register) => named('reg', register, circuit.content(register), { role: 'register' })),
    ...graph.memories.flatMap((memory) => [
      named('mem', memory, circuit.content(memory), {
        role: 'memory',
        words: { first: 0, count: Number(memory.cells) },
      }),
      ...memory.ports.map((port) => ({
        name: `mem_${memory.name}.${port.name}`,
        item: port,
        value: port.data[0] && circuit.valueOf(port.data[0]),
      })),
    ]),
    ...graph.functions.map((node) => {
      const [output] = node.outputs.keys();
      return named('fun', node, node.outputs.size === 1 ? circuit.valueOf(output) : undefined);
    }),
  ];
}

export function readVam(text: string, file: string, warn: Warn): Vam & { system: System } {
  const graph = graphOf(scan(text, file), warn);
  const circuit = new Circuit(graph);
  const { system } = circuit;
  const items = namedItems(graph, circuit);
  const names = new Map(items.flatMap(({ name, value }) => (value ? [[name, value] as const] : [])));
  for (const { name, item, value, signal } of items) {
    if (signal && value) system.signals.push({ ...signal, name, value, signed: false, location: item.location });
    for (const [index, entry] of item.meta.filter((form) => headOf(form) !== 'init').entries()) {
      const site = { name: `${graph.name}.${name}.assert.${index + 1}`, entry, subject: value };
      system.goals.push(goalOf(site, names, circuit));
    }
  }
  return { graph, circuit, system };
}
