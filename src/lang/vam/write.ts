// A VAM model in its own terms: as SMT-LIB with a query for each property, and as a picture of its nodes and signals.
import { Unroller } from '../../model/system/unroll.ts';
import type { System } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import { logicOf, SmtPrinter, sortText, symbolText } from '../../term/smtlib.ts';
import type { Item, Wire } from './graph.ts';
import type { Vam } from './read.ts';

/** Precondition: all goals are safety goals. */
export function writeVamSmt2(system: System, bound: number): string {
  const unroller = new Unroller(system);
  const cycles = Array.from({ length: bound + 1 }, (_, cycle) => cycle);
  const signals = cycles.flatMap((cycle) =>
    system.signals.map(({ name, value }) => ({ name: `${name}@${cycle}`, term: unroller.at(value, cycle) })),
  );
  const queries = system.goals.flatMap((goal) => {
    if (goal.kind !== 'safety') return [];
    const failures = cycles.map((cycle) => t.and(unroller.alive(cycle), unroller.at(goal.bad, cycle)));
    return { name: goal.property.name, term: t.any(failures) };
  });
  const roots = [...signals, ...queries].map(({ term }) => term).concat(unroller.alive(bound));
  const free = new Set(Array.from(unroller.freeChoices(), ({ choice }) => choice.name));
  const printer = new SmtPrinter();
  const lines = [
    ['(set-option :produce-models true)', `(set-logic ${logicOf(roots).replace(/^QF_.*/, 'QF_AUFBV')})`],
    printer.define(roots),
    signals
      .filter(({ name }) => !free.has(name))
      .map(({ name, term }) => `(define-fun ${symbolText(name)} () ${sortText(term)} ${printer.text(term)})`),
    queries.flatMap(({ name, term }) => [
      `; sat just if ${name} fails in cycles 0 to ${bound}`,
      '(push 1)',
      `(assert ${printer.holds(term)})`,
      '(check-sat)',
      '(pop 1)',
    ]),
    ['; sat if the model has a run at all', `(assert ${printer.holds(unroller.alive(bound))})`],
    ['(check-sat)', '(get-model)', '(exit)'],
  ];
  return `${lines.flat().join('\n')}\n`;
}

interface Node {
  id: string;
  item: Item;
  shape: string;
  reads: (Wire | undefined)[];
  drives: Wire[];
}

function nodesOf({ graph, circuit: { written } }: Vam): Node[] {
  const nodes: Node[] = [
    ...graph.registers.map((item) => {
      const { d, we, stall, clr, rst, q } = item;
      return { id: `reg_${item.name}`, item, shape: 'box', reads: [d, we, stall, clr, rst], drives: q };
    }),
    ...graph.memories.map((item) => ({
      id: `mem_${item.name}`,
      item,
      shape: 'box3d',
      reads: [item.rst, ...item.ports.flatMap((port) => [port.en, port.addr, written.get(port)])],
      drives: item.ports.flatMap((port) => port.data.filter((wire) => wire !== written.get(port))),
    })),
    ...graph.functions.map((item) => ({
      id: `fun_${item.name}`,
      item,
      shape: 'ellipse',
      reads: item.inputs,
      drives: [...item.outputs.keys()],
    })),
  ];
  const [read, driven] = [new Set(nodes.flatMap(({ reads }) => reads)), new Set(nodes.flatMap(({ drives }) => drives))];
  const terminals = graph.wires.flatMap((item): Node[] => {
    const terminal = { id: `sig_${item.name}`, item, reads: [], drives: [] };
    if (!driven.has(item)) return [{ ...terminal, shape: 'invhouse', drives: [item] }];
    return read.has(item) ? [] : [{ ...terminal, shape: 'house', reads: [item] }];
  });
  return nodes.concat(terminals);
}

/** A name has no quotes or control characters in it. */
const quoted = (text: string): string => `"${text.replaceAll('\\', '\\\\')}"`;

export function writeVamDot(vam: Vam): string {
  const nodes = nodesOf(vam);
  const drivers = new Map(nodes.flatMap(({ id, drives }) => drives.map((wire) => [wire, id] as const)));
  const stages = Array.from(new Set(nodes.map(({ item }) => item.stage)), (stage) => {
    const members = nodes
      .filter(({ item }) => item.stage === stage)
      .map(({ id, shape }) => `${quoted(id)} [shape=${shape}];`);
    if (stage === undefined) return members;
    const body = [`label=${quoted(stage)};`, ...members].map((line) => `  ${line}`);
    return [`subgraph ${quoted(`cluster_${stage}`)} {`, ...body, '}'];
  });
  const edges = nodes.flatMap(({ id, reads }) =>
    [...new Set(reads)].flatMap((wire) =>
      wire
        ? `${quoted(drivers.get(wire) as string)} -> ${quoted(id)} [label=${quoted(`sig_${wire.name}: ${wire.width}`)}];`
        : [],
    ),
  );
  const lines = ['rankdir=LR;', ...stages.flat(), ...edges];
  return `digraph ${quoted(vam.graph.name)} {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;
}
