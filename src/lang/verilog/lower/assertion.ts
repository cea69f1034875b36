// Immediate assertions, and the sites of concurrent ones.
import type { Property } from '../../../model/property.ts';
import type { Goal } from '../../../model/system.ts';
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import type { AssertionSite, Bindings } from '../assertion-site.ts';
import type { Locate } from '../netlist/netlist.ts';
import { addressOf, findNode, isName, type Node, visit } from '../slang/tree.ts';
import { readConcurrent } from '../sva/index.ts';
import type { Design, Scope } from './design.ts';
import { atEdges, edgesOf } from './events.ts';
import { evaluate, holds } from './expression.ts';
import { mergeOperands, operandsOf } from './operands.ts';
import type { Process } from './process.ts';
import { execute } from './statement.ts';

type SafetyGoal = Extract<Goal, { kind: 'safety' }>;

/** One assertion of the source. A loop or a subroutine may run it many times, and it fails if any of those runs does. */
interface Declared {
  property: Property;
  goal?: SafetyGoal;
  trigger?: SafetyGoal;
  runs: number;
}

const declared = new WeakMap<Node, Declared>();

const WORDS: Record<string, string> = { Assert: 'assert', Assume: 'assume', Restrict: 'assume', Expect: 'expect' };
const NOUNS: Record<string, string> = { assert: 'assertion', assume: 'assumption' };

const isAssertion = ({ kind }: Node): boolean => kind === 'ImmediateAssertion' || kind === 'ConcurrentAssertion';

/** Names the assertions under `root`, so that one which no run reaches is still listed. */
export function declareAssertions(design: Design, root: Node, scope: Scope): void {
  visit(root, (node) => {
    if (isAssertion(node) && !declared.has(node)) declare(design, node, scope, undefined, root);
    const inner = node.block ? design.scopes.get(addressOf(node.block)) : undefined;
    if (!inner?.node.name || inner === scope) return node.type === undefined;
    if (isAssertion(node.body)) declare(design, node.body, scope, inner.path, root);
    declareAssertions(design, node, inner);
    return false;
  });
}

function declare(design: Design, node: Node, scope: Scope, label: string | undefined, around: Node): void {
  const word = WORDS[node.assertionKind] ?? 'cover';
  const counter = design.once(`count ${scope.path} ${word}`, () => ({ value: 0 }));
  const name = label ?? `${scope.path}.${word}.${++counter.value}`;
  const site = design.siteOf(node) ?? design.siteOf(node.ifTrue) ?? design.siteOf(around);
  const location = site?.location ?? design.locate(scope.location, label?.split('.').at(-1) ?? word);
  const description = `${NOUNS[word] ?? word} ${site?.text ?? name}`;
  const property: Property = { name, kind: word === 'cover' ? 'cover' : 'assertion', description, location };
  const entry: Declared = { property, runs: 0 };
  declared.set(node, entry);
  if (node.kind !== 'ImmediateAssertion' || word === 'assume') return;
  entry.goal = { kind: 'safety', property, bad: t.FALSE };
  design.netlist.goals.push(entry.goal);
  if (word === 'cover') return;
  const trigger: Property = {
    name: `${name}.trigger.1`,
    kind: 'trigger',
    description: 'it is never reached',
    location,
    parent: name,
  };
  entry.trigger = { kind: 'safety', property: trigger, bad: t.FALSE };
  design.netlist.goals.push(entry.trigger);
}

/** An assertion that always runs cannot pass for want of being reached. */
export function dropPlainTriggers({ netlist }: Design): void {
  netlist.goals = netlist.goals.filter(
    (goal) => !(goal.kind === 'safety' && goal.property.kind === 'trigger' && goal.bad === t.TRUE),
  );
}

function entryOf(process: Process, node: Node): Declared {
  if (process.waited) {
    const message = 'an assertion in an initial block comes after a delay or an event, as in a test bench';
    throw process.unsupported(message, 'assert', 'Move it into an always block, or write it as a property.');
  }
  if (!declared.has(node)) declare(process.design, node, process.scope, undefined, node);
  return declared.get(node) as Declared;
}

/** True in the steps in which the process runs and `condition` holds in it. */
function whenRun(process: Process, condition: Term): Term {
  if (process.kind === 'initial') return t.and(process.design.netlist.firstStep(), condition);
  return process.kind === 'clocked' ? atEdges(process, process.edges, condition) : condition;
}

export function runImmediate(process: Process, node: Node): void {
  const { design, reached } = process;
  const observed = new Map<Node, Term>();
  const condition = process.with({ observed }, () => holds(process, node.cond));
  if (!process.muted) {
    const { property, goal, trigger } = entryOf(process, node);
    const sought = whenRun(process, t.and(reached, property.kind === 'cover' ? condition : t.not(condition)));
    if (goal) {
      goal.operands = mergeOperands(
        goal.bad,
        goal.operands,
        operandsOf(design, node.cond, observed, process.kind === 'clocked'),
      );
      goal.bad = t.or(goal.bad, sought);
    } else design.netlist.constraints.push({ holds: t.not(sought), name: property.name, location: property.location });
    if (trigger) trigger.bad = reached === t.TRUE ? t.TRUE : t.or(trigger.bad, whenRun(process, reached));
  }
  const act = (action: Node | undefined) => (): void =>
    process.with({ inAction: true }, () => execute(process, action));
  const acts = [node.ifTrue, node.ifFalse].some((action) => action && action.kind !== 'Empty');
  if (acts) process.choose([{ test: () => condition, run: act(node.ifTrue) }], act(node.ifFalse));
}

export function runConcurrent(process: Process, node: Node): void {
  if (process.muted) return;
  const { design, scope, reached } = process;
  const entry = entryOf(process, node);
  const name = entry.runs++ === 0 ? entry.property.name : `${entry.property.name}.${entry.runs}`;
  const locate: Locate = () => entry.property.location;
  const within = <T>(clock: Node | undefined, bindings: Bindings | undefined, action: () => T): T =>
    process.with({ sampling: true, clock: clock ?? process.clock, bindings, locate }, action);
  const scopes: Node[] = [];
  for (let inner: Scope | undefined = scope; inner; inner = inner.parent) scopes.push(inner.node);
  const site: AssertionSite = {
    node,
    property: { ...entry.property, name },
    scopes,
    enabled: process.kind === 'clocked' && reached !== t.TRUE ? whenRun(process, reached) : reached,
    initial: process.kind === 'initial',
    clock: process.clock,
    moduleText: () => moduleText(design, scope),
    lookUp: (link) => design.symbols.get(addressOf(link)) as Node,
    evaluate: (expression, clock, locals) => within(clock, locals, () => evaluate(process, expression)),
    holds: (expression, clock, locals) => within(clock, locals, () => holds(process, expression)),
    assign: (item, clock, locals) => {
      const after = new Map(locals);
      within(clock, after, () => evaluate(process, item));
      return after;
    },
    widthOf: (typed) => design.typeOf(typed).width,
    tick: (clock) => within(clock, undefined, () => atEdges(process, edgesOf(process, clock), t.TRUE)),
    sampled: (term) => design.once(`sampled ${term.id}`, () => design.netlist.sampled(term)),
    operands: (expression, clock, locals) => {
      const observed = new Map<Node, Term>();
      within(clock, locals, () => process.with({ observed, muted: true }, () => holds(process, expression)));
      const isBound = (part: Node): boolean => !!locals?.has(isName(part) ? addressOf(part.symbol) : part);
      for (const part of observed.keys()) if (locals?.size && findNode(part, isBound)) observed.delete(part);
      return operandsOf(design, expression, observed, true);
    },
  };
  design.netlist.goals.push({ kind: 'directive', directive: readConcurrent(site) });
}

function moduleText({ sources }: Design, { location }: Scope): string {
  const lines = (location && sources.texts.get(location.file)?.split('\n')) ?? [];
  const text = lines.slice((location?.line ?? 1) - 1).join('\n');
  return text.slice(0, /\bend(module|interface|program|checker)\b/.exec(text)?.index);
}
