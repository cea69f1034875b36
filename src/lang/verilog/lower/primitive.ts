// User-defined primitives. Over two values their tables are small, so each is evaluated on all its inputs. A sequential
// one is a register if some edge can change it, and else a latch. What its levels alone decide acts asynchronously.
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { type ClockedWrite, type Storage, vector } from '../netlist/netlist.ts';
import { addressOf, isName, type Node } from '../slang/tree.ts';
import { noteClock } from './events.ts';
import type { Process } from './process.ts';

type Level = '0' | '1' | 'x';

interface Row {
  /** For each input, a level such as `?`, or an edge such as `r` or `(0?)`. */
  inputs: string[];
  state: string;
  output: string;
}

const MOST_INPUTS = 12;

const EDGES: Record<string, string> = { r: '(01)', p: '(01)', f: '(10)', n: '(10)', '*': '(??)' };

const isEdge = (entry: string): boolean => entry.length > 1;
const fits = (entry: string, level: string): boolean => entry === level || entry === '?' || entry === 'b';

function rowsOf({ table = [] }: Node): Row[] {
  return table.map(({ inputs, state = '?', output }) => ({
    inputs: (inputs.toLowerCase().match(/\(..\)|./g) ?? []).map((entry) => EDGES[entry] ?? entry),
    state: state.toLowerCase(),
    output: output.toLowerCase(),
  }));
}

/** What the rows without an edge give, or else those in which input `changed` has just come to its level. */
function lookUp(rows: Row[], levels: Level[], state: Level, changed?: number): Level | undefined {
  const matches = (entry: string, i: number): boolean =>
    isEdge(entry)
      ? i === changed && fits(entry[1], levels[i] === '1' ? '0' : '1') && fits(entry[2], levels[i])
      : fits(entry, levels[i]);
  const found = rows.filter((row) => fits(row.state, state) && row.inputs.every(matches));
  const output = (found.find((row) => !row.inputs.some(isEdge)) ?? found[0])?.output;
  return output === '-' ? state : (output as Level | undefined);
}

/** The term for a function of the levels of some bits. */
function tabulate(bits: Term[], leaf: (levels: Level[]) => Term, levels: Level[] = []): Term {
  if (levels.length === bits.length) return leaf(levels);
  const side = (level: Level): Term => tabulate(bits, leaf, [...levels, level]);
  const bit = bits[levels.length];
  return bit.op === 'const' ? side(bit === t.TRUE ? '1' : '0') : t.ite(bit, side('1'), side('0'));
}

/** The output of an instance, given the values of its inputs. */
export function primitiveOutput(process: Process, instance: Node, definition: Node, inputs: Term[]): Term {
  const { netlist } = process.design;
  if (inputs.length > MOST_INPUTS) {
    const message = `the primitive '${definition.name}' has more than ${MOST_INPUTS} inputs`;
    throw process.unsupported(message, undefined, 'Model it as a module.');
  }
  const rows = rowsOf(definition);
  const unknown = netlist.unknown(1);
  const termOf = (level: Level = 'x'): Term => (level === 'x' ? unknown : t.bool(level === '1'));
  if (!definition.isSequential) return tabulate(inputs, (levels) => termOf(lookUp(rows, levels, 'x')));

  const forcedBy = (levels: Level[]): Level | undefined =>
    lookUp(rows, levels, '0') === lookUp(rows, levels, '1') ? lookUp(rows, levels, '0') : undefined;
  const steady = inputs.map((input, i) => (isNotifier(process, instance.ports[i + 1]) ? t.FALSE : input));
  const open = tabulate(steady, (levels) => t.bool(forcedBy(levels) !== undefined));
  const forced = tabulate(steady, (levels) => termOf(forcedBy(levels) ?? '0'));
  let visible = t.FALSE;
  const output = netlist.later(vector(1), () => visible);
  const writes = steady.flatMap((input, changed) =>
    (input.op === 'const' ? [] : [t.TRUE, t.FALSE]).flatMap((level): ClockedWrite[] => {
      const after = steady.with(changed, level);
      const next = (levels: Level[], state: Level): Level =>
        forcedBy(levels) ? state : (lookUp(rows, levels, state, changed) ?? 'x');
      const when = tabulate(after, (levels) => t.bool(next(levels, '0') !== '0' || next(levels, '1') !== '1'));
      if (when === t.FALSE) return [];
      const from = (state: Level): Term => tabulate(after, (levels) => termOf(next(levels, state)));
      const clock = noteClock(process, level === t.TRUE ? input : t.not(input));
      return [{ clock, when, value: t.ite(output, from('1'), from('0')) }];
    }),
  );
  const storage = storageOf(process, instance, definition);
  if (writes.length === 0)
    visible = netlist.define(output, { kind: 'latch', latch: { ...storage, open, value: forced } });
  else {
    const stored = netlist.register({ ...storage, writes, visible: open === t.FALSE ? undefined : output });
    visible = t.ite(open, forced, stored);
  }
  return output;
}

function storageOf({ design, scope }: Process, { name }: Node, definition: Node): Storage {
  const path = `${scope.path}.${name || definition.name}`.slice(design.prefix.length);
  const level = /[01]$/.exec(definition.initVal ?? '')?.[0];
  const init = level === undefined ? undefined : t.bool(level === '1');
  return { variable: design.netlist.variable(path, vector(1)), init, startsUnknown: true };
}

/** A variable that nothing assigns, as one that only timing checks toggle, has no edges. */
function isNotifier({ design, scope }: Process, connection: Node): boolean {
  const variable = isName(connection) ? design.variableAt(connection.symbol) : undefined;
  if (variable?.node.kind !== 'Variable' || variable.node.initializer || variable.scope !== scope) return false;
  const isPort = scope.node.members?.some(({ internalSymbol }) => internalSymbol === connection.symbol);
  return !isPort && design.isNeverAssigned(addressOf(connection.symbol));
}
