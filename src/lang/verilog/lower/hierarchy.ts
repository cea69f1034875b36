// Walks the instance tree, declares its variables and lowers its processes into one flat netlist.
import { inputError } from '../../../base/diagnostic.ts';
import { joinUp, type Locate, type Part, vector } from '../netlist/netlist.ts';
import { addressOf, isName, type Node, nameOf, rangeEnds, textField, visit } from '../slang/tree.ts';
import { wordOf, wordsOf } from '../slang/types.ts';
import { joinAliases } from './alias.ts';
import { declareAssertions, dropPlainTriggers } from './assertion.ts';
import { setVariable } from './assign.ts';
import { strengthsOf } from './bus.ts';
import { readInteger } from './constants.ts';
import { connectGate, connectPorts, drive, joinPorts, sourceOf } from './continuous.ts';
import type { Design, Scope, Variable } from './design.ts';
import { isContended, partsOf } from './drivers.ts';
import { evaluate } from './expression.ts';
import { findMemories, loopCounters, wordCount } from './memory.ts';
import { runAlways, runInitial } from './procedures.ts';
import { Process } from './process.ts';
import { indexWidthFor } from './select.ts';
import { signalsOf } from './signals.ts';

const WIDEST_VECTOR = 2 ** 24;

/** A member of a scope. */
interface Item {
  node: Node;
  scope: Scope;
}

export function lowerDesign(design: Design, root: Node, tops: Node[], blackBoxes: string[]): void {
  const units = root.members?.filter(({ kind }) => kind !== 'Instance') ?? [];
  const outermost: Scope = { node: root, path: '', top: '' };
  const items = listItems(design, [...units, ...tops], outermost, blackBoxes);
  const counters = loopCounters(root);
  const memories = findMemories(design, root, counters);
  design.prefix = tops.length === 1 ? `${tops[0].name}.` : '';
  for (const item of items) declare(design, item, memories);
  const ports = new Map(tops.flatMap((top) => openPorts(design, top)));
  for (const { node, scope } of items) if (node.kind === 'Instance' && scope.top) joinPorts(design, node, scope);
  for (const { node, scope } of items) if (node.kind === 'NetAlias') joinAliases(design, node, scope);
  const initial = new Process(design, 'initial', outermost, () => undefined);
  for (const { node } of items) {
    const body = node.kind === 'Subroutine' ? design.scopes.get(node.addr) : undefined;
    if (body?.top) declareAssertions(design, node.body, body);
  }
  for (const item of items) runInitialiser(initial, item);
  for (const item of items) lowerItem(initial, item, blackBoxes);
  dropPlainTriggers(design);
  for (const [variable, assigned] of initial.effects()) variable.initial = assigned;
  for (const variable of new Set([...ports.keys(), ...design.variables.values()])) {
    const scratch = variable.local || counters.has(variable.node.addr) || isContended(variable);
    if (scratch && !ports.has(variable)) continue;
    const port = ports.has(variable) && variable.drivers.length > 0 ? 'output' : ports.get(variable);
    const location = design.declarationOf(variable);
    for (const signal of signalsOf(variable, port)) design.netlist.signals.push({ ...signal, location });
  }
}

const SCOPES =
  /^(CompilationUnit|Package|Instance|CheckerInstance|InstanceArray|GenerateBlock|GenerateBlockArray|StatementBlock|Subroutine)$/;

/** Every member of the given scopes and of those below them, in source order. */
function listItems(design: Design, members: Node[], outermost: Scope, blackBoxes: string[]): Item[] {
  const items: Item[] = [];
  const list = (nodes: Node[], scope: Scope): void => {
    for (const [i, node] of nodes.entries()) {
      items.push({ node, scope });
      if (!SCOPES.test(node.kind)) continue;
      const inner = scopeOf(design, node, scope, i);
      design.scopes.set(node.addr, inner);
      const all = inner.node.members ?? [];
      const boxed = node.kind === 'Instance' && blackBoxes.includes(nameOf(node.body.definition));
      list(boxed ? portsOnly(design, all) : all, inner);
    }
  };
  list(members, outermost);
  return items;
}

function portsOnly(design: Design, members: Node[]): Node[] {
  const ports = new Set(members.flatMap(({ internalSymbol }) => (internalSymbol ? [addressOf(internalSymbol)] : [])));
  for (const address of ports) design.boxed.add(address);
  return members.filter(({ addr }) => ports.has(addr)).map((port) => ({ ...port, initializer: undefined }));
}

function scopeOf(design: Design, node: Node, parent: Scope, position: number): Scope {
  const body = node.kind.endsWith('Instance') ? node.body : node;
  const definition = node.kind === 'Instance' ? nameOf(body.definition) : node.kind === 'Package' ? node.name : '';
  const location = design.sources.definitions.get(definition) ?? parent.location;
  const top = parent.top || (node.kind === 'Instance' ? node.name : '');
  return { node: body, parent, path: pathOf(node, parent, position), top, location };
}

function pathOf(node: Node, { node: parent, path }: Scope, position: number): string {
  if (parent.kind === 'InstanceArray') return `${path}[${Math.min(...rangeEnds(parent.range)) + position}]`;
  if (parent.kind === 'GenerateBlockArray') {
    const index = node.members?.find(({ kind }) => kind === 'Parameter');
    return `${path}[${index ? readInteger(textField(index, 'value'))?.ones : position}]`;
  }
  return [path, node.name].filter(Boolean).join('.');
}

const inSubroutine = (scope: Scope | undefined): boolean =>
  !!scope && (scope.node.kind === 'Subroutine' || inSubroutine(scope.parent));

function declare(design: Design, { node, scope }: Item, memories: Set<number>): void {
  if (!/^(Net|Variable|FormalArgument|Iterator)$/.test(node.kind)) return;
  const type = design.typeOf(node);
  if (type.kind === 'other') return;
  const path = [scope.path, node.name].filter(Boolean).join('.');
  const name = path.startsWith(design.prefix) ? path.slice(design.prefix.length) : path;
  const local = node.kind === 'Iterator' || node.lifetime === 'Automatic' || (inSubroutine(scope) && !node.initializer);
  const isMemory = memories.has(node.addr) && !local;
  if (!isMemory && type.width > WIDEST_VECTOR) {
    const message = `'${name}' has ${type.width} bits, and the limit is ${WIDEST_VECTOR} for anything but a memory`;
    const hint = 'A memory is an unpacked array that is read a word at a time and written at clock edges.';
    throw inputError(message, design.locate(scope.location, node.name), hint);
  }
  const sort = isMemory
    ? { width: wordOf(type).width, indexWidth: indexWidthFor(wordCount(type)) }
    : vector(type.width);
  const parts = (): Part[] => design.once(`parts ${node.addr}`, () => partsOf(design, variable));
  const value = design.netlist.define(sort, { kind: 'wire', name, parts });
  const variable: Variable = {
    node,
    name,
    scope,
    type,
    value,
    local,
    drivers: [],
    initial: { slices: [], writes: [] },
  };
  design.variables.set(node.addr, variable);
  design.owners.set(value, variable);
}

/** slang does not print the interface behind a port of a top. Its signals are declared on first use, and free unless driven. */
export function declareInterfaceSignal({ design, scope }: Process, { symbol, type }: Node): Variable {
  let top = scope;
  while (top.parent?.top) top = top.parent;
  const ports = top.node.members?.filter(({ kind }) => kind === 'InterfacePort') ?? [];
  if (ports.length === 0)
    throw inputError(
      `'${nameOf(symbol)}' is outside the top`,
      design.locate(scope.location, nameOf(symbol)),
      'Choose another --top.',
    );
  const node = { kind: 'Net', addr: addressOf(symbol), name: nameOf(symbol), type } as Node;
  const path = ports.length === 1 ? `${top.path}.${ports[0].name}` : top.path;
  declare(design, { node, scope: { ...top, path } }, new Set());
  design.boxed.add(node.addr);
  return design.variables.get(node.addr) as Variable;
}

/** Makes the inputs of a top free, and gives the role of each of its ports. */
function openPorts(design: Design, { body: { members = [] } }: Node): [Variable, 'input' | 'output'][] {
  const ports = members.flatMap((member) => (member.kind === 'MultiPort' ? member.ports : [member]));
  return ports.flatMap(({ internalSymbol, direction }) => {
    const variable = internalSymbol && design.variableAt(internalSymbol);
    if (!variable) return [];
    if (direction !== 'Out') {
      const { name, type } = variable;
      const words = wordsOf(type).sort((a, b) => a.low - b.low);
      const names = words.map(({ suffix }) => `${name}${suffix}${direction === 'In' ? '' : '$in'}`);
      variable.external = joinUp(names.map((each) => design.netlist.freeValue(each, wordOf(type).width, 'input')));
    }
    return [[variable, direction === 'In' ? 'input' : 'output']];
  });
}

function runInitialiser(process: Process, { node, scope }: Item): void {
  const variable = process.design.variables.get(node.addr);
  const port = node.kind === 'Port' && node.direction === 'Out' && node.internalSymbol;
  const target = port ? process.design.variableAt(port) : node.kind === 'Variable' ? variable : undefined;
  if (!target || !node.initializer || target.local || target.node.kind !== 'Variable') return;
  process.scope = scope;
  process.locate = () => process.design.locate(scope.location, node.name);
  setVariable(process, target, evaluate(process, node.initializer));
}

/** Members that say nothing about behaviour, or that have been dealt with before the processes are lowered. */
const INERT = new Set(
  `Variable FormalArgument Iterator Port MultiPort InterfacePort Modport Parameter TypeParameter DefParam Specparam Genvar
  TypeAlias EnumType ForwardingTypedef NetType ClassType GenericClassDef ExplicitImport WildcardImport EmptyMember
  Sequence Property LetDecl Checker AssertionPort ClockingBlock defaultDisable ElabSystemTask SpecifyBlock Primitive
  NetAlias CovergroupType MethodPrototype`.split(/\s+/),
);

function lowerItem(initial: Process, { node, scope }: Item, blackBoxes: string[]): void {
  const { design } = initial;
  const at =
    (word: string): Locate =>
    () =>
      design.siteOf(node)?.location ?? design.locate(scope.location, word);
  design.deadline.check();
  switch (node.kind) {
    case 'ProceduralBlock':
      if (node.procedureKind === 'Initial') runInitial(initial, node, scope);
      else if (node.procedureKind !== 'Final') runAlways(design, node, scope);
      else design.warn({ message: 'a final block never runs here', location: at('final')() });
      return;
    case 'ContinuousAssign':
      drive(design, scope, at('assign'), node.assignment.left, {
        ...sourceOf(node.assignment.right),
        strengths: strengthsOf(node),
      });
      return;
    case 'Net': {
      const net = design.variables.get(node.addr);
      if (!net || !node.initializer) return;
      const source = { ...sourceOf(node.initializer), strengths: strengthsOf(node) };
      drive(design, scope, at(node.name), { variable: net, low: 0, width: net.type.width }, source);
      return;
    }
    case 'Instance':
      if (scope.top) connectPorts(design, node, scope);
      return;
    case 'PrimitiveInstance':
      connectGate(design, node, scope);
      return;
    case 'UninstantiatedDef':
      if (!blackBoxes.includes(node.definitionName)) break;
      visit(node, (part) => !isName(part) || design.boxed.add(addressOf(part.symbol)));
      return;
  }
  if (SCOPES.test(node.kind) || INERT.has(node.kind)) return;
  throw inputError(
    `${node.kind} is not supported`,
    at(node.name)(),
    'Write it with modules, assign and always blocks.',
  );
}
