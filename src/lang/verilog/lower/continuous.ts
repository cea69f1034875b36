// Continuous assignments, port connections and gates. Each also knows which bits it leaves floating, for shared buses.
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { bitsAt, type Locate } from '../netlist/netlist.ts';
import { addressOf, isName, isSelect, type Node, nameOf } from '../slang/tree.ts';
import { replicate, widthOf } from './aggregates.ts';
import { assignTo, INCOMING, partsOfTarget, placeOf, withIncoming } from './assign.ts';
import { strengthsOf } from './bus.ts';
import { separateUnknowns } from './constants.ts';
import type { Bits, Design, Driver, Scope, Strengths, Variable } from './design.ts';
import { floatingBits } from './drivers.ts';
import { conditionOf, evaluate, holds, sizedType } from './expression.ts';
import { primitiveOutput } from './primitive.ts';
import { Process } from './process.ts';
import { type Slices, within } from './slices.ts';

type Evaluate = (process: Process) => Term;

interface Source {
  value: Evaluate;
  /** A mask of the bits that are Z. */
  floating: Evaluate;
  strengths?: Strengths;
}

export function sourceOf(expression: Node): Source {
  return { value: (process) => evaluate(process, expression), floating: (process) => floatingOf(process, expression) };
}

export function drive(design: Design, scope: Scope, locate: Locate, target: Node | Bits, source: Source): void {
  const { strengths = ['Strong', 'Strong'] } = source;
  const run = (term: Evaluate, muted: boolean): Process => {
    const process = new Process(design, 'combinational', scope, locate);
    process.muted = muted;
    if ('variable' in target)
      process.write(target.variable, [{ low: target.low, term: term(process), written: t.TRUE }]);
    else assignTo(process, target, term(process));
    return process;
  };
  for (const [variable, { slices }] of run(source.value, false).effects()) {
    const floating = (): Slices => run(source.floating, true).effects().get(variable)?.slices ?? [];
    addDriver(variable, { kind: 'continuous', slices, writes: [], floating, locate, strengths });
  }
}

/** What drives an `inout` port drives the nets outside it. */
function addDriver(variable: Variable, driver: Extract<Driver, { kind: 'continuous' }>): void {
  if (!variable.outside) variable.drivers.push(driver);
  let next = 0;
  for (const { variable: outer, low, width } of variable.outside ?? []) {
    const start = next;
    const moved = (all: Slices): Slices =>
      within(all, start, start + width).map((slice) => ({ ...slice, low: slice.low - start + low }));
    addDriver(outer, { ...driver, slices: moved(driver.slices), floating: () => moved(driver.floating()) });
    next += width;
  }
}

function floatingOf(process: Process, node: Node): Term {
  const { design } = process;
  const of = (inner: Node): Term => floatingOf(process, inner);
  const width = widthOf(process, node);
  if (node.constant !== undefined)
    return t.constant(width, separateUnknowns(evaluate(process, node), design.netlist).z);
  switch (node.kind) {
    case 'ConditionalOp':
      return t.ite(conditionOf(process, node, holds), of(node.left), of(node.right));
    case 'Concatenation':
      return t.concatAll(node.operands.filter(({ type }) => type !== 'void').map(of));
    case 'Replication':
      return replicate(of(node.concat), width);
    case 'Conversion':
      return t.resize(of(node.operand), width, sizedType(process, node).signed && design.typeOf(node.operand).signed);
    case 'EmptyArgument':
      return process.bindings?.get(INCOMING) ?? t.zero(width);
  }
  let base = node;
  while (isSelect(base)) base = base.value;
  const variable = isName(base) ? design.variableAt(base.symbol) : undefined;
  if (!variable || variable.value.indexWidth > 0) return t.zero(width);
  const inside = placeOf(process, node).landings.filter(({ from, end }) => end - from === width);
  return inside.reduce(
    (rest, { when, low }) => t.ite(when, floatingBits(design, variable, low, width), rest),
    t.zero(width),
  );
}

/** Makes the `inout` ports of an instance one with the nets outside. This must precede every driver. */
export function joinPorts(design: Design, instance: Node, scope: Scope): void {
  const process = new Process(design, 'combinational', scope, () =>
    design.locate(scope.location, nameOf(instance.body.definition)),
  );
  for (const { port, expr } of instance.connections) {
    if (port.kind === 'InterfacePort' || !expr || port.isNullPort || design.typeOf(port).kind === 'other') continue;
    const inside = insideOf(design, port);
    const isShared = port.direction === 'InOut' || port.direction === 'Ref';
    if (!inside || (isShared && inside.width < inside.variable.type.width)) {
      const message = `port '${port.name}' of '${nameOf(instance.body.definition)}' is an expression`;
      throw process.unsupported(message, undefined, 'Declare it as a plain port, and use assign inside.');
    }
    if (!isShared) continue;
    inside.variable.outside = netsOf(process, expr);
    if (inside.variable.outside.reduce((sum, { width }) => sum + width, 0) === inside.width) continue;
    const message = `inout port '${port.name}' is connected to a net of another width`;
    throw process.unsupported(message, undefined, 'Match the widths.');
  }
}

/** The bits that a port stands for. slang does not print the select of `.high(a[7:4])`, but the type has its range. */
function insideOf(design: Design, port: Node): Bits | undefined {
  const variable = port.internalSymbol ? design.variables.get(addressOf(port.internalSymbol)) : undefined;
  if (!variable) return undefined;
  const [part, whole] = [design.typeOf(port), variable.type];
  if (part.width === whole.width) return { variable, low: 0, width: part.width };
  if (part.kind !== 'array' || whole.kind !== 'array' || whole.element.width > 1 || !whole.packed) return undefined;
  const low = whole.left >= whole.right ? part.right - whole.right : whole.right - part.right;
  return low >= 0 && low + part.width <= whole.width ? { variable, low, width: part.width } : undefined;
}

/** From bit 0 up. */
export function netsOf(process: Process, expression: Node): Bits[] {
  const nets = partsOfTarget(process, expression).map(({ node }) => {
    const { variable, landings } = placeOf(process, node);
    return { variable, low: landings[0]?.from, width: landings.length === 1 ? landings[0].end - landings[0].from : 0 };
  });
  return nets.reverse();
}

export function connectPorts(design: Design, instance: Node, scope: Scope): void {
  const locate: Locate = () => design.locate(scope.location, instance.name || nameOf(instance.body.definition));
  for (const { port, expr } of instance.connections) {
    const inside = insideOf(design, port);
    if (!inside || !expr) continue;
    if (port.direction === 'In') drive(design, scope, locate, inside, sourceOf(expr));
    if (port.direction === 'Out') drive(design, scope, locate, expr.left, throughPort(design, inside, expr.right));
  }
}

function throughPort(design: Design, { variable, low, width }: Bits, conversion: Node): Source {
  return {
    value: (process) => withIncoming(process, bitsAt(variable.value, low, width), () => evaluate(process, conversion)),
    floating: (process) =>
      withIncoming(process, floatingBits(design, variable, low, width), () => floatingOf(process, conversion)),
  };
}

const LOGIC_GATES: Record<string, (inputs: Term[]) => Term> = {
  and: (inputs) => inputs.reduce(t.and),
  or: (inputs) => inputs.reduce(t.or),
  xor: (inputs) => inputs.reduce(t.xor),
  nand: (inputs) => t.not(inputs.reduce(t.and)),
  nor: (inputs) => t.not(inputs.reduce(t.or)),
  xnor: (inputs) => t.not(inputs.reduce(t.xor)),
  buf: ([input]) => input,
  not: ([input]) => t.not(input),
  pullup: () => t.TRUE,
  pulldown: () => t.FALSE,
};

export function connectGate(design: Design, gate: Node, scope: Scope): void {
  const name = nameOf(gate.primitiveType);
  const locate: Locate = () => design.locate(scope.location, gate.name || name);
  const inputs = gate.ports.filter(({ kind }) => kind !== 'Assignment');
  const read = (process: Process): Term[] => inputs.map((input) => t.bit(evaluate(process, input), 0));
  const definition = design.symbols.get(addressOf(gate.primitiveType));
  const [, kind, level] = /^(buf|not)if([01])$/.exec(name) ?? [];
  const off: Evaluate = (process) => (kind ? t.ne(read(process)[1], t.constant(1, Number(level))) : t.FALSE);
  const value: Evaluate = (process) => {
    if (definition?.table) return primitiveOutput(process, gate, definition, read(process));
    const logic = LOGIC_GATES[kind ?? name];
    if (!logic)
      throw process.unsupported(`the primitive '${name}' is not supported`, undefined, 'Model it as a module.');
    return kind ? t.ite(off(process), design.netlist.unknown(1, 'z'), logic(read(process))) : logic(read(process));
  };
  const strengths = strengthsOf(gate, /^pull(up|down)$/.test(name) ? 'Pull' : 'Strong');
  for (const { left } of gate.ports.filter((port) => port.kind === 'Assignment')) {
    const widened =
      (bit: Evaluate): Evaluate =>
      (process) =>
        t.zext(bit(process), sizedType(process, left).width);
    drive(design, scope, locate, left, { value: widened(value), floating: widened(off), strengths });
  }
}
