// What Clang's output leaves out, it can be made to tell by a line or a flag more, and a second run.
import type { Location } from '../../base/location.ts';
import { readText } from '../../base/source.ts';
import { isConvention } from '../llvm/conventions.ts';
import { inexactFunctionHint } from '../llvm/float.ts';
import { type Global, isDefined, type Module } from '../llvm/ir.ts';
import { isLibraryCall } from '../llvm/library.ts';
import { type Linked, plainName } from '../llvm/link.ts';
import { functionsNamed } from '../llvm/lower.ts';
import { modelFileOf } from './models.ts';
import type { Source } from './unit.ts';

const TYPE_PROBE = '__bitproof_type_of_';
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

/** Prepares `source` for a second run, and returns whether it needs one. `wanted` are functions that must exist. */
export function addProbes(source: Source, module: Module, linked: Linked, wanted: string[]): boolean {
  const { flags, language } = source.unit;
  const before = flags.length;
  // Else Clang would put its own idea of, say, `strlen` in place of the one that the user wants checked.
  for (const own of linked.userFunctions())
    if (own.linkage !== 'internal' && isStandard(own)) flags.push(`-fno-builtin-${own.name}`);
  for (const global of module.globals.values()) {
    if (!isUnknown(linked, global)) continue;
    const { name } = global;
    const spelled = plainName(name);
    // Clang describes the type of no variable that is only declared, but that of a pointer to one.
    if (global.kind === 'variable')
      source.epilogue.push(`__attribute__((weak)) __typeof__(${spelled}) *${TYPE_PROBE}${name} = 0;`);
    // The body of a C99 inline function is emitted only where it is also declared extern.
    else if (language === 'c' && !source.undeclared.has(name) && !HARNESS.has(name)) {
      source.epilogue.push(`extern __typeof__(${name}) ${name};`);
    }
  }
  if (wanted.some((name) => functionsNamed(linked, name).length === 0)) {
    flags.push('-femit-all-decls');
    if (language === 'c') source.epilogue.push(...wanted.map((name) => `extern __typeof__(${name}) ${name};`));
  }
  return flags.length > before || source.epilogue.length > 0;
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
    if (global.linkage === 'strong' && isDefined(global) && !(old && isDefined(old))) global.linkage = 'weak';
  }
}

/** Takes the probes out of a module again, and notes what they have shown. */
export function readProbes(file: string, module: Module, linked: Linked): void {
  for (const [probe, global] of module.globals) {
    if (!probe.startsWith(TYPE_PROBE)) continue;
    module.globals.delete(probe);
    const symbol = probe.slice(TYPE_PROBE.length);
    const pointer = linked.debugOf(module).variableOf(global.debug)?.type;
    const type = pointer?.kind === 'pointer' ? pointer.target : undefined;
    const name = plainName(symbol);
    if (!linked.externs.get(symbol)?.type?.bits)
      linked.externs.set(symbol, { name, type, location: mentionOf(file, name) });
  }
}

/** Where the file declares a name, or else first uses it. */
function mentionOf(file: string, name: string): Location {
  const lines = readText(file).split('\n');
  const find = (pattern: string): number => lines.findIndex((line) => new RegExp(pattern).test(line)) + 1;
  return { file, line: find(`(extern\\b.*|}\\s*)\\b${name}\\s*[;,[]`) || find(`\\b${name}\\b`) || undefined };
}
