// Linked modules to a program: constructors, then the entry function, then what runs at exit.
import { inputError, type Warn } from '../../base/diagnostic.ts';
import { formatLocation } from '../../base/location.ts';
import { suggest } from '../../base/suggest.ts';
import type { Program, SourceVariable } from '../../model/program.ts';
import type { Term } from '../../term/term.ts';
import { freeArguments } from './arguments.ts';
import { Builder } from './builder.ts';
import { type Global, type IrFunction, integerValue } from './ir.ts';
import { AT_EXIT } from './library.ts';
import type { Linked } from './link.ts';
import { Lowering, type Options } from './lowering.ts';
import { faultOf, holdsAddress } from './objects.ts';
import { type Signature, signatureOf, sourceLevelProcedure, widthOfSource } from './signature.ts';

export interface NamedGlobal extends SourceVariable {
  /** Its number: it is `program.objects[object - 1]`. */
  object: number;
}

export interface Lowered {
  program: Program;
  /** The user's variables of static storage, by source name. One in a function is `function::name`. */
  globals: Map<string, NamedGlobal>;
  /** Those of them that are declared, and defined nowhere. Their content is free. */
  externs: Map<string, NamedGlobal>;
  /** The functions that were taken as black boxes. */
  blackBoxes: string[];
  /** The key of the procedure of each of `Options.roots`. */
  roots: Map<string, string>;
}

export interface LoweredFunction extends Lowered {
  signature: Signature;
  /** The key of a procedure with the source's parameters and result. `program.entry` only runs the constructors. */
  procedure: string;
}

const START = 'bitproof.start';

/** The call of the entry function, between two blocks that may be added to. */
export interface EntryCall {
  lowering: Lowering;
  builder: Builder;
  signature: Signature;
  args: Term[];
  result?: Term;
  before: number;
  after: number;
}

/** A program that calls `target` with free arguments. `surround` may constrain the call, and check its outcome. */
export function lowerProgram(
  linked: Linked,
  target: IrFunction,
  options: Options,
  warn: Warn,
  surround: (call: EntryCall) => void,
): Lowered {
  const lowering = new Lowering(linked, options);
  const builder = new Builder(START);
  const signature = signatureOf(lowering, target);
  callEach(builder, lowering, listed(linked, 'llvm.global_ctors'));
  builder.location = signature.location;
  const args = freeArguments(builder, lowering.bodyOf(target), signature, warn);
  const result = signature.returns && builder.temporary(widthOfSource(signature.returns, linked.layout));
  const [before, after] = [builder.current, builder.newBlock()];
  builder.end({ op: 'jump', target: after });
  builder.current = after;
  builder.emit({
    op: 'call',
    callee: addSourceLevel(lowering, target, signature),
    args,
    targets: result ? [result] : [],
  });
  surround({ lowering, builder, signature, args, result, before, after });
  builder.emit({ op: 'call', callee: AT_EXIT, args: [], targets: [] });
  return finish(lowering, builder, signature);
}

/** A program from which the caller can call `target` as it likes. */
export function lowerCallable(linked: Linked, target: IrFunction, options: Options): LoweredFunction {
  const lowering = new Lowering(linked, options);
  const start = new Builder(START);
  const signature = signatureOf(lowering, target);
  callEach(start, lowering, listed(linked, 'llvm.global_ctors'));
  const procedure = addSourceLevel(lowering, target, signature);
  return { ...finish(lowering, start, signature), signature, procedure };
}

/** By its source name, with or without its scopes, or by its symbol. */
export function functionsNamed(linked: Linked, name: string): IrFunction[] {
  const functions = linked.userFunctions();
  const exact = functions.filter((each) => linked.nameOf(each) === name || linked.symbolOf(each) === name);
  return exact.length > 0 ? exact : functions.filter((each) => linked.nameOf(each).endsWith(`::${name}`));
}

export function findFunction(linked: Linked, name: string): IrFunction {
  const found = functionsNamed(linked, name);
  if (found.length === 1) return found[0];
  if (found.length === 0) {
    const names = linked.userFunctions().map((each) => linked.nameOf(each));
    if (names.length === 0)
      throw inputError('the C files define no function', undefined, 'Name the file that has main.');
    const hint =
      name === 'main' ? `Name the function to start at with --function. ${suggest(name, names)}` : suggest(name, names);
    throw inputError(`no function '${name}' is defined`, undefined, hint);
  }
  const choices = found.map(
    (each) => `${linked.symbolOf(each)} (${formatLocation(linked.locationOf(each) ?? { file: '?' })})`,
  );
  const bySymbol = found.find((each) => linked.symbolOf(each) === name);
  if (bySymbol) return bySymbol;
  throw inputError(
    `several functions are named '${name}'`,
    linked.locationOf(found[0]),
    `Name one by its symbol: ${choices.join(', ')}.`,
  );
}

/** It may also come from a header of the runtime. */
function findRoot(linked: Linked, name: string): IrFunction {
  const exported = linked.lookUp(name);
  return exported?.kind === 'function' && exported.body ? exported : findFunction(linked, name);
}

function addSourceLevel(lowering: Lowering, target: IrFunction, signature: Signature): string {
  const key = `${lowering.linked.symbolOf(target)}.source`;
  lowering.procedures.set(key, sourceLevelProcedure(lowering, target, signature));
  return key;
}

/** The constructors or destructors of all modules, by rising priority. */
function listed(linked: Linked, array: string): Global[] {
  const entries = linked.modules.flatMap(({ globals }) => {
    const list = globals.get(array);
    const initial = list?.kind === 'variable' ? list.initial?.() : undefined;
    return initial?.kind === 'aggregate'
      ? initial.elements.flatMap((entry) => (entry.kind === 'aggregate' ? [entry.elements] : []))
      : [];
  });
  entries.sort(([a], [b]) => Number(integerValue(a)) - Number(integerValue(b)));
  return entries.flatMap(([, target]) => (target.kind === 'global' ? [linked.resolve(target.global)] : []));
}

function callEach(builder: Builder, lowering: Lowering, functions: (Global | undefined)[]): void {
  for (const target of functions) {
    if (target?.kind !== 'function' || !target.body) continue;
    const widths = target.parameters
      .flatMap(({ type }) => lowering.layout.leavesOf(type))
      .map(({ type }) => lowering.layout.widthOf(type));
    builder.emit({
      op: 'call',
      callee: lowering.procedureOf(target),
      args: widths.map((width) => builder.anyValue(width)),
      targets: [],
    });
  }
}

function finish(lowering: Lowering, start: Builder, { name, location }: Signature): Lowered {
  const { linked } = lowering;
  const exit = new Builder(AT_EXIT);
  callEach(exit, lowering, [linked.lookUp('__bitproof_at_exit'), ...listed(linked, 'llvm.global_dtors').reverse()]);
  if (lowering.options.checks.has('leak')) {
    const property = lowering.properties.add({ kind: 'leak', description: 'memory is never freed' }, name, location);
    exit.emit({ op: 'checkLeaks', property, location });
  }
  for (const [key, builder] of [[START, start] as const, [AT_EXIT, exit] as const]) {
    builder.end({ op: 'return', values: [] });

    lowering.procedures.set(key, { name: key, parameters: [], blocks: builder.blocks, hidden: true });
  }
  const roots = new Map(lowering.options.roots?.map((root) => [root, lowering.procedureOf(findRoot(linked, root))]));
  lowering.drain();
  const names = nameGlobals(lowering);
  return { program: lowering.finish(START), ...names, blackBoxes: [...lowering.blackBoxes], roots };
}

/** One that no code uses can still be named, unless it would bring more code along. */
function nameGlobals(lowering: Lowering): Pick<Lowered, 'globals' | 'externs'> {
  const { linked } = lowering;
  const [globals, externs] = [new Map<string, NamedGlobal>(), new Map<string, NamedGlobal>()];
  for (const global of linked.userGlobals()) {
    const source = linked.variableOf(global);
    if (global.kind !== 'variable' || !source || /^(llvm\.|_ZT|__dso_handle)/.test(global.name)) continue;
    if (!global.initial || !(faultOf(global, linked.layout) || holdsAddress(global.initial())))
      lowering.addressOf(global);
    const object = lowering.objectNumbers.get(global);
    if (object === undefined) continue;
    const name = linked.nameOf(global);
    if (!globals.has(name) || global.linkage !== 'internal') globals.set(name, { ...source, object });
    if (!global.initial) externs.set(name, { ...source, object });
  }
  return { globals, externs };
}
