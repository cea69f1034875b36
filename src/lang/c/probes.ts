// What Clang's output leaves out, it can be made to tell by a line or a flag more, and a second run.
import type { Location } from '../../base/location.ts';
import { readText } from '../../base/source.ts';
import type { SourceType } from '../../model/source-type.ts';
import { isConvention } from '../llvm/conventions.ts';
import { inexactFunctionHint } from '../llvm/float.ts';
import { type Global, isDefined, type Module } from '../llvm/ir.ts';
import { isLibraryCall } from '../llvm/library.ts';
import { type Linked, parameterKey, plainName } from '../llvm/link.ts';
import { functionsNamed } from '../llvm/lower.ts';
import { modelFileOf } from './models.ts';
import type { Source } from './unit.ts';

const TYPE_PROBE = '__bitproof_type_of_';
const LENGTH_PROBE = '__bitproof_length_of_';
const HARNESS = new Set(['set_inputs', 'next_timeframe']);
const BLOCKS = /^(mem(cpy|move|set|pcpy)|bzero|bcopy|alloca)$/;
const EXACT =
  /^(fabs|sqrt|floor|ceil|trunc|l{0,2}(round|rint)|roundeven|nearbyint|fm(in|ax)\w*|fma|fmod|remainder|copysign|ldexp|scalbn|frexp|modf|nan|conj|creal|cimag|finite)[fl]?$/;

/** Whether it is part of the library, of which Clang knows enough to replace a call by code of its own. */
function isStandard(global: Global): boolean {
  const { name } = global;
  const known = BLOCKS.test(name) || EXACT.test(name) || inexactFunctionHint(name) !== undefined;
  return (global.kind === 'function' && known) || modelFileOf(global) !== undefined;
}

function isExported(linked: Linked, name: string): boolean {
  const global = linked.lookUp(name);
  return global !== undefined && isDefined(global);
}

/** Clang drops a function that is static or inline and unused. Returns whether one of `wanted` may be such. */
export function keepUnused({ unit, epilogue }: Source, linked: Linked, wanted: string[]): boolean {
  const lost = wanted.filter((name) => functionsNamed(linked, name).length === 0 && !isExported(linked, name));
  if (lost.length === 0) return false;
  unit.flags.push('-femit-all-decls');
  if (unit.language === 'c') epilogue.push(...lost.map((name) => `extern __typeof__(${name}) ${name};`));
  return true;
}

/** Prepares `source` for a second run, and returns whether it needs one. `wanted` are the entries, if known. */
export function addProbes(source: Source, module: Module, linked: Linked, wanted: string[]): boolean {
  const { flags, language } = source.unit;
  const before = flags.length + source.epilogue.length;
  // Else Clang would put its own idea of, say, `strlen` in place of the one that the user wants checked.
  for (const own of linked.userFunctions())
    if (own.linkage !== 'internal' && isStandard(own)) flags.push(`-fno-builtin-${own.name}`);
  for (const global of module.globals.values()) {
    if (!isUnknown(linked, global)) continue;
    const { name } = global;
    const spelled = plainName(name);
    // Clang describes the type of no variable that is only declared, but that of a pointer to one.
    if (global.kind === 'variable') source.epilogue.push(pointerTo(spelled, TYPE_PROBE + name));
    // The body of a C99 inline function is emitted only where it is also declared extern.
    else if (language === 'c' && !source.undeclared.has(name) && !HARNESS.has(name)) {
      source.epilogue.push(`extern __typeof__(${name}) ${name};`);
    }
  }
  source.epilogue.push(...lengthProbes(module, linked, wanted));
  return flags.length + source.epilogue.length > before;
}

const pointerTo = (type: string, name: string): string => `__attribute__((weak)) __typeof__(${type}) *${name} = 0;`;

/** For the array parameters of each function that may be the entry. */
function lengthProbes(module: Module, linked: Linked, wanted: string[]): string[] {
  const names = wanted.length > 0 ? wanted : ['main'];
  const named = names.flatMap((name) => functionsNamed(linked, name));
  const entries = (named.length > 0 ? named : linked.userFunctions()).filter(
    (each) => each.module === module && each.name !== 'main',
  );
  return entries.flatMap((entry) =>
    entry.parameters.flatMap(({ name, type }) => {
      const array =
        type.kind === 'pointer' && /^\w+$/.test(name) && linked.text.arrayTypeOf(name, linked.locationOf(entry));
      return array ? [pointerTo(array, LENGTH_PROBE + parameterKey(entry, name))] : [];
    }),
  );
}

function isUnknown(linked: Linked, global: Global): boolean {
  const { name } = global;
  if (isDefined(linked.resolve(global)) || /^(llvm\.|_ZT|__)/.test(name) || !/^\w+$/.test(name)) return false;
  return (
    !isStandard(global) &&
    (global.kind === 'variable' || !(isLibraryCall(name) || isConvention(plainName(name), false)))
  );
}

/** An inline function that a probe has drawn out of a header may come out of another file too. */
export function weakenAdded(before: Module, after: Module): void {
  for (const [name, global] of after.globals) {
    const old = before.globals.get(name);
    const wasStrong = old?.linkage === 'strong' && isDefined(old);
    if (global.linkage === 'strong' && isDefined(global) && !wasStrong) global.linkage = 'weak';
  }
}

/** Takes the probes out of a module again, and notes what they have shown. */
export function readProbes(file: string, module: Module, linked: Linked): void {
  for (const [probe, global] of module.globals) {
    if (!probe.startsWith(TYPE_PROBE) && !probe.startsWith(LENGTH_PROBE)) continue;
    module.globals.delete(probe);
    const pointer = linked.debugOf(module).variableOf(global.debug)?.type;
    const type = pointer?.kind === 'pointer' ? pointer.target : undefined;
    if (probe.startsWith(TYPE_PROBE)) noteExtern(linked, probe.slice(TYPE_PROBE.length), type, file);
    else if (type?.kind === 'array' && type.length) linked.lengths.set(probe.slice(LENGTH_PROBE.length), type.length);
  }
}

/** Of several declarations, a complete one counts. */
function noteExtern(linked: Linked, symbol: string, type: SourceType | undefined, file: string): void {
  const name = plainName(symbol);
  if (!linked.externs.get(symbol)?.type?.bits)
    linked.externs.set(symbol, { name, type, location: mentionOf(file, name) });
}

/** Where the file declares a name, or else first uses it. */
function mentionOf(file: string, name: string): Location {
  const lines = readText(file).split('\n');
  const find = (pattern: string): number => lines.findIndex((line) => new RegExp(pattern).test(line)) + 1;
  return { file, line: find(`(extern\\b.*|}\\s*)\\b${name}\\s*[;,[]`) || find(`\\b${name}\\b`) || undefined };
}
