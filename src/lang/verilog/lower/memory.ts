// Memories. An unpacked array that is addressed by signals, or is large, becomes one array term, so that engines need not
// spell out its words. Any other is a row of vectors.
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { applyWrite, type Register, type Write } from '../netlist/netlist.ts';
import { addressOf, assignedIn, findNode, isName, type Node, visit } from '../slang/tree.ts';
import { dimensionsOf, type Type, wordOf } from '../slang/types.ts';
import type { Design, Variable } from './design.ts';

/** An array with more words than this is a memory even if all its addresses are constants. */
const MOST_PLAIN_WORDS = 256;

export const wordCount = (type: Type): number => type.width / wordOf(type).width;

/** The addresses of the counters of `for` and `foreach` loops, which are constants in each round. */
export function loopCounters(root: Node): Set<number> {
  const counters = new Set<number>();
  visit(root, (node) => {
    if (node.kind === 'Iterator') counters.add(node.addr);
    if (node.kind === 'ForLoop')
      for (const step of node.steps) for (const address of assignedIn(step)) counters.add(address);
    return node.type === undefined;
  });
  return counters;
}

/** The addresses of the arrays that can be memories: used a word at a time, and written only at clock edges or at the start. */
export function findMemories(design: Design, root: Node, counters: Set<number>): Set<number> {
  const depthOf = (node: Node): number => dimensionsOf(design.typeOf(node)).length;
  const arrays = [...design.symbols.values()].filter((symbol) => symbol.kind === 'Variable' && depthOf(symbol) > 0);
  const [wanted, unfit] = [new Set<number>(), new Set<number>()];
  const isSignal = (node: Node): boolean =>
    isName(node) && node.constant === undefined && !counters.has(addressOf(node.symbol));
  const inspect = (node: Node): boolean => {
    if (node.constant !== undefined) return false;
    if (node.internalSymbol) unfit.add(addressOf(node.internalSymbol));
    if (isName(node) && depthOf(node) > 0) unfit.add(addressOf(node.symbol));
    if (isLevelSensitive(node)) for (const address of assignedIn(node)) unfit.add(address);
    if (node.kind === 'ForeachLoop') visit(node.body, inspect);
    if (node.kind === 'ForeachLoop' || /^\$(read|write)mem/.test(node.subroutine ?? '')) return false;
    if (node.kind !== 'ElementSelect' || depthOf(node) > 0 || depthOf(node.value) === 0) return true;
    const selectors: Node[] = [];
    let base = node;
    for (; base.kind === 'ElementSelect'; base = base.value) selectors.push(base.selector);
    if (!isName(base)) return true;
    if (selectors.some((selector) => findNode(selector, isSignal))) wanted.add(addressOf(base.symbol));
    for (const selector of selectors) visit(selector, inspect);
    return false;
  };
  if (arrays.length > 0) visit(root, inspect);
  const fits = (array: Node): boolean =>
    !unfit.has(array.addr) && (wanted.has(array.addr) || wordCount(design.typeOf(array)) > MOST_PLAIN_WORDS);
  return new Set(arrays.filter(fits).map(({ addr }) => addr));
}

/** Whether what this node assigns may be assigned other than at a clock edge or at the start. A port's connection may. */
function isLevelSensitive({ kind, procedureKind, body, right }: Node): boolean {
  if (kind === 'Assignment') return findNode(right, (part) => part.kind === 'EmptyArgument') !== undefined;
  if (kind !== 'ProceduralBlock') return kind === 'ContinuousAssign' || kind === 'Subroutine';
  const timing = body.kind === 'Timed' ? body.timing : undefined;
  return (
    procedureKind !== 'Initial' && !(timing && findNode(timing, ({ edge }) => edge !== undefined && edge !== 'None'))
  );
}

export function memoryOf(design: Design, memory: Variable): Term {
  const { netlist } = design;
  const drivers = memory.drivers.filter((driver) => driver.kind === 'clocked');
  if (drivers.length < memory.drivers.length) throw new Error(`memory ${memory.name} has a driver without a clock`);
  const writes = drivers.flatMap((driver) =>
    driver.edges.flatMap(({ clock, when }) =>
      driver.writes.map((write) => ({ ...write, clock, when: t.and(when, write.when), process: driver })),
    ),
  );
  const variable = netlist.variable(memory.name, memory.value);
  const register: Register = {
    variable,
    init: contentsAtStart(design, memory),
    writes,
    startsUnknown: memory.type.fourState,
  };
  const stored = netlist.register(register);
  const visible = drivers
    .flatMap(({ overrides }) => overrides.flatMap((each) => each.writes))
    .reduce(applyWrite, stored);
  if (visible !== stored) register.visible = visible;
  return visible;
}

function contentsAtStart({ netlist }: Design, { initial: { writes }, value, name, type }: Variable): Term | undefined {
  if (writes.length === 0) return undefined;
  const isPlain = (write: Write): boolean =>
    write.when === t.TRUE && write.value.width === value.width && write.word?.index.op === 'const';
  const firstOther = writes.findIndex((write) => !isPlain(write));
  const plain = firstOther < 0 ? writes : writes.slice(0, firstOther);
  const words = new Map(plain.map((write) => [write.word?.index as Term, write.value]));
  const common = words.size === wordCount(type) ? mostCommon(words.values()) : undefined;
  let array = common
    ? t.fill(value.indexWidth, common)
    : netlist.frozen(`${name}$start`, value, { startsUnknown: type.fourState });
  for (const [index, word] of words) if (word !== common) array = t.store(array, index, word);
  return writes.slice(plain.length).reduce(applyWrite, array);
}

function mostCommon(terms: Iterable<Term>): Term {
  const counts = new Map<Term, number>();
  for (const term of terms) counts.set(term, (counts.get(term) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}
