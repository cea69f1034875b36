// `initial` and `always` blocks. Each is run once, and what it assigns becomes a driver of those variables.
import type { Location } from '../../../base/location.ts';
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { variablesOf } from '../../../term/walk.ts';
import { bitsAt, type Locate, type Write } from '../netlist/netlist.ts';
import { assignedIn, findNode, isName, isSelect, type Node, visit } from '../slang/tree.ts';
import { declareAssertions } from './assertion.ts';
import type { Assigned, Design, Scope, Variable } from './design.ts';
import { edgesOf, eventsOf, levelsOf } from './events.ts';
import { Process } from './process.ts';
import { provided, type Slice, within } from './slices.ts';
import { execute } from './statement.ts';

type Effects = Map<Variable, Assigned>;

/** All `initial` blocks are one process, so that each sees what the initialisers and the blocks before it have set. */
export function runInitial(process: Process, block: Node, scope: Scope): void {
  const locate: Locate = () => process.design.siteOf(block)?.location;
  declareAssertions(process.design, block, scope);
  process.with({ scope, locate, waited: false, unassigned: assignedIn(block) }, () => execute(process, block.body));
}

export function runAlways(design: Design, block: Node, scope: Scope): void {
  const start = (kind: Process['kind']): Process =>
    new Process(design, kind, scope, () => design.siteOf(block)?.location);
  const { timing, body } = splitTiming(block);
  declareAssertions(design, block, scope);
  const events = timing ? eventsOf(timing) : [];
  const edges = events.filter(({ edge }) => edge && edge !== 'None');
  if (edges.length === 0) runCombinational(start('combinational'), events, body);
  else if (edges.length === events.length) runClocked(() => start('clocked'), edges, body);
  else {
    const hint = 'Put posedge or negedge before each signal, or before none.';
    throw start('clocked').unsupported('this block waits both for edges and for levels', undefined, hint);
  }
}

/** The event control may also be the first statement of the block's body. */
function splitTiming({ body }: Node): { timing?: Node; body: Node } {
  if (body.kind === 'Timed') return { timing: body.timing, body: body.stmt };
  const [first, ...rest] = body.kind !== 'Block' ? [] : body.body.kind === 'List' ? body.body.list : [body.body];
  if (first?.kind !== 'Timed') return { body };
  return { timing: first.timing, body: { ...body, body: { ...first, kind: 'List', list: [first.stmt, ...rest] } } };
}

function lineThatAssigns({ design, location }: Process, { node }: Variable): Location | undefined {
  return design.locate(location, node.name, String.raw`\s*(\[.*\])?(\.\w+)*\s*[-+|&^<]?=(?!=)`);
}

function runCombinational(process: Process, events: Node[], body: Node): void {
  const delayed = events.length === 0 && findNode(body, ({ kind }) => kind === 'Timed');
  if (delayed || events.some(({ kind }) => kind.startsWith('Delay'))) {
    const hint = 'Leave the test bench out. If this makes a clock, make the clock an input.';
    throw process.unsupported('this block is driven by delays, not by events', undefined, hint);
  }
  execute(process, body);
  const effects = process.effects();
  for (const [variable, assigned] of effects) {
    variable.drivers.push({ kind: 'combinational', ...assigned, locate: () => lineThatAssigns(process, variable) });
  }
  if (events.some(({ kind }) => kind === 'SignalEvent')) checkSensitivity(process, events, effects);
}

function checkSensitivity({ design, reads, location }: Process, events: Node[], effects: Effects): void {
  const heard = new Set<Variable | undefined>();
  for (const event of events) visit(event, (node) => !isName(node) || heard.add(design.variableAt(node.symbol)));
  const fixed = ({ drivers }: Variable): boolean =>
    drivers.length > 0 &&
    drivers.every(({ kind, slices }) => kind === 'continuous' && slices.every(({ term }) => term.op === 'const'));
  const missed = [...reads].find((variable) => !heard.has(variable) && !effects.has(variable) && !fixed(variable));
  if (!missed) return;
  design.warn({
    message: `the sensitivity list lacks '${missed.node.name}'; the block is read as combinational, as in synthesis`,
    location,
    hint: 'Write always @* so that a simulator agrees.',
  });
}

function runClocked(start: () => Process, events: Node[], body: Node): void {
  const process = start();
  const { clocks, resets } = classify(process, events, body);
  const clock = clocks.length === 1 ? clocks[0] : { ...events[0], kind: 'EventList', events: clocks };
  const edges = edgesOf(process, clock);
  // A block that runs on both edges runs once for each, and may test which it is.
  const runs = edges.map((edge) => runPinned(start(), body, edge.clock, { clock, edges: [edge] }));
  if (runs.length === 0) runs.push(runPinned(start(), body, t.TRUE, {}));
  const levels = resets.flatMap((event) => levelsOf(process, event));
  const whileReset = levels.map((active) => runPinned(start(), body, active, { clock, muted: true }));
  for (const [j, active] of levels.entries()) {
    checkPolarity(process, whileReset[j], () => runPinned(start(), body, t.not(active), { clock, muted: true }));
  }
  for (const [i, effects] of runs.entries()) {
    for (const [variable, assigned] of effects) {
      const overrides = levels.flatMap((active, j) =>
        whileActive(active, variable, withoutUnreset(process, active, variable, assigned, whileReset[j].get(variable))),
      );
      variable.drivers.push({
        kind: 'clocked',
        ...assigned,
        edges: edges.slice(i, i + 1),
        overrides,
        locate: () => lineThatAssigns(process, variable),
      });
    }
  }
}

/** Of several edges, those that the body tests are asynchronous resets, sets or loads, and the other is the clock. */
function classify(process: Process, events: Node[], body: Node): { clocks: Node[]; resets: Node[] } {
  const signalOf = ({ expr }: Node): string => JSON.stringify(expr.kind === 'UnaryOp' ? expr.operand : expr);
  const several = (some: Node[]): boolean => new Set(some.map(signalOf)).size > 1;
  const tested = several(events) ? testedSignals(body) : new Set<string>();
  // In `if (reset) ... else if (clock)` every signal is tested, and the last of them is the clock.
  if (events.every((event) => tested.has(signalOf(event)))) {
    tested.delete([...tested].findLast((signal) => events.some((event) => signalOf(event) === signal)) ?? '');
  }
  const resets = events.filter((event) => tested.has(signalOf(event)));
  const clocks = events.filter((event) => !resets.includes(event));
  if (!several(clocks)) return { clocks, resets };
  const hint = 'Test each asynchronous reset in an if at the top of the block, and leave one clock.';
  throw process.unsupported('cannot tell the clock of this block from its asynchronous resets', undefined, hint);
}

/** Each name or select that a condition of the body reads, as its JSON. */
function testedSignals(body: Node): Set<string> {
  const tested = new Set<string>();
  visit(body, ({ kind, expr, items, conditions }) => {
    const tests =
      kind === 'Case' ? [expr, ...items.flatMap((item) => item.expressions)] : conditions?.map((each) => each.expr);
    for (const test of tests ?? [])
      visit(test, (part) => !(isName(part) || isSelect(part)) || tested.add(JSON.stringify(part)));
    return kind !== 'ConcurrentAssertion';
  });
  return tested;
}

/** Runs the body at a time when `high` is known to be true. */
function runPinned(process: Process, body: Node, high: Term, settings: Partial<Process>): Effects {
  if (high.op === 'not') process.pinned.set(high.args[0], t.FALSE);
  else process.pinned.set(high, t.TRUE);
  process.with(settings, () => execute(process, body));
  return process.effects();
}

/** In `@(negedge rst) if (rst) q <= 0; else q <= d;` the data would be loaded asynchronously, and the reset by the clock. */
function checkPolarity(process: Process, active: Effects, inactive: () => Effects): void {
  const slicesOf = (effects: Effects): Slice[] => [...effects.values()].flatMap(({ slices }) => slices);
  if (slicesOf(active).every(({ term }) => term.op === 'const')) return;
  const otherwise = slicesOf(inactive());
  if (otherwise.length === 0 || otherwise.some(({ term, written }) => term.op !== 'const' || written !== t.TRUE))
    return;
  const hint = 'Write posedge with if (reset), or negedge with if (!reset).';
  throw process.unsupported('this block tests its asynchronous reset for the wrong level', undefined, hint);
}

/** What a block assigns outside the test of its reset is a plain register, and not one that the reset holds open. */
function withoutUnreset(
  process: Process,
  active: Term,
  variable: Variable,
  usual: Assigned,
  reset?: Assigned,
): Assigned | undefined {
  if (!reset) return undefined;
  const ignoresReset = (...terms: Term[]): boolean => {
    const read = variablesOf(terms);
    return !variablesOf([active]).some((signal) => read.includes(signal));
  };
  const isUnreset = ({ low, term, written }: Slice): boolean =>
    term.op !== 'const' &&
    within(usual.slices, low, low + term.width).some((each) => each.term === term && each.written === written) &&
    ignoresReset(term, written);
  const isUsual = ({ when, value, word }: Write): boolean =>
    usual.writes.some((each) => each.when === when && each.value === value && each.word?.index === word?.index) &&
    ignoresReset(when, value);
  const slices = reset.slices.filter((slice) => !isUnreset(slice));
  const writes = reset.writes.filter((write) => !isUsual(write));
  if (slices.length < reset.slices.length || writes.length < reset.writes.length) {
    process.design.warn({
      message: `the asynchronous reset of this block does not reset '${variable.node.name}', so only the clock loads it`,
      location: lineThatAssigns(process, variable),
      hint: 'A simulator would also load it when the reset begins. Move it to a block without the reset.',
    });
  }
  return { slices, writes };
}

function whileActive(active: Term, variable: Variable, assigned: Assigned | undefined): Assigned[] {
  if (!assigned) return [];
  const changed = assigned.slices.filter(({ term, low }) => term !== bitsAt(variable.value, low, term.width));
  const writes = assigned.writes.map((write) => ({ ...write, when: t.and(active, write.when) }));
  return [{ slices: provided(active, changed), writes }];
}
