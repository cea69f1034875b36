// Joins modules as a linker would: each name that is not static stands for its strongest definition.
import { inputError } from '../../base/diagnostic.ts';
import { formatLocation, type Location } from '../../base/location.ts';
import type { SourceVariable } from '../../model/program.ts';
import { DebugInfo } from './debug.ts';
import { type Global, type IrFunction, isDefined, type Linkage, type Module } from './ir.ts';
import { DataLayout } from './layout.ts';
import { SourceText } from './source-text.ts';

const strengths: Record<Linkage, number> = { internal: 0, weak: 1, common: 2, strong: 3 };

export class Linked {
  readonly modules: Module[] = [];
  readonly layout: DataLayout;
  readonly text = new SourceText();
  /** By symbol, what is known of variables that are only declared. Clang describes none of those. */
  readonly externs = new Map<string, SourceVariable>();
  /** The lengths of parameters that are declared as arrays, by `parameterKey`. To Clang they are mere pointers. */
  readonly lengths = new Map<string, number>();
  private readonly exported = new Map<string, Global>();
  private readonly symbols = new Map<Global, string>();
  private readonly staticNames = new Set<string>();
  private readonly debugInfo = new Map<Module, DebugInfo>();
  private readonly models = new Set<Module>();
  private readonly libraryFolders: string[];

  /** Code from a file in `libraryFolders` is not the user's. */
  constructor(modules: Module[], libraryFolders: string[]) {
    this.layout = new DataLayout(modules[0].dataLayout);
    this.libraryFolders = libraryFolders;
    for (const module of modules) this.add(module);
  }

  /** A model of the runtime gives way to whatever the user defines. */
  addModel(module: Module): void {
    this.models.add(module);
    this.add(module);
  }

  isModel(module: Module): boolean {
    return this.models.has(module);
  }

  resolve(global: Global): Global {
    const rival = global.linkage === 'internal' ? global : (this.exported.get(global.name) ?? global);
    const chosen = this.isModel(global.module) && differInKind(global, rival) ? global : rival;
    const target = chosen.kind === 'alias' ? chosen.target() : undefined;
    return target?.kind === 'global' ? this.resolve(target.global) : chosen;
  }

  lookUp(name: string): Global | undefined {
    const global = this.exported.get(name);
    return global && this.resolve(global);
  }

  /** What is declared, and defined nowhere. */
  missing(): Global[] {
    return [...this.exported.values()].filter((global) => !isDefined(global));
  }

  /** The functions and variables of the user's files, each once. */
  userGlobals(): Global[] {
    const all = this.modules.flatMap((module) => (this.isModel(module) ? [] : [...module.globals.values()]));
    return all.filter((global) => this.resolve(global) === global && !this.isLibrary(global));
  }

  userFunctions(): IrFunction[] {
    return this.userGlobals().filter((global): global is IrFunction => global.kind === 'function' && !!global.body);
  }

  /** A name that nothing else in the program has. */
  symbolOf(global: Global): string {
    if (global.linkage !== 'internal') return global.name;
    let symbol = this.symbols.get(global);
    if (symbol === undefined) {
      const taken = this.exported.has(global.name) || this.staticNames.has(global.name);
      symbol = taken ? `${global.name}$${this.modules.indexOf(global.module)}` : global.name;
      this.staticNames.add(symbol);
      this.symbols.set(global, symbol);
    }
    return symbol;
  }

  /** The name that the user wrote. */
  nameOf(global: Global): string {
    return this.debugOf(global.module).qualifiedName(global.debug) ?? plainName(global.name);
  }

  variableOf(global: Global): SourceVariable | undefined {
    const chosen = this.resolve(global);
    if (chosen.kind !== 'variable') return undefined;
    const defined = this.debugOf(chosen.module).variableOf(chosen.debug);
    return defined ?? this.externs.get(chosen.name) ?? (chosen.initial ? undefined : { name: plainName(chosen.name) });
  }

  locationOf({ module, debug }: Global): Location | undefined {
    const info = this.debugOf(module);
    return info.locationOf(info.node(debug).fields.var ?? debug);
  }

  isLibrary({ module, debug }: Global): boolean {
    const info = this.debugOf(module);
    const path = info.guestPathOf(info.node(debug).fields.var ?? debug).replace(/^\/?/, '/');
    return this.isModel(module) || this.libraryFolders.some((folder) => path.startsWith(folder));
  }

  debugOf(module: Module): DebugInfo {
    const info = this.debugInfo.get(module) ?? new DebugInfo(module, this.layout.pointerBits);
    this.debugInfo.set(module, info);
    return info;
  }

  private add(module: Module): void {
    this.modules.push(module);
    for (const global of module.globals.values()) {
      if (global.linkage === 'internal') continue;
      const rival = this.exported.get(global.name);
      if (!rival || this.beats(global, rival)) this.exported.set(global.name, global);
    }
  }

  private beats(global: Global, rival: Global): boolean {
    if (this.isModel(global.module) && differInKind(global, rival)) return false;
    if (!isDefined(global) || !isDefined(rival)) {
      return isDefined(global) || (!isDefined(rival) && this.sizeOf(global) > this.sizeOf(rival));
    }
    if (this.isModel(global.module)) return false;
    if (global.linkage !== rival.linkage) return strengths[global.linkage] > strengths[rival.linkage];
    if (global.linkage !== 'strong') return global.linkage === 'common' && this.sizeOf(global) > this.sizeOf(rival);
    const first = this.locationOf(rival);
    throw inputError(
      `'${this.nameOf(global)}' is defined twice${first ? `, here and at ${formatLocation(first)}` : ''}`,
      this.locationOf(global),
      'Leave out one of the files, or make one definition static.',
    );
  }

  private sizeOf(global: Global): number {
    return global.kind === 'variable' ? this.layout.sizeOf(global.type) : 0;
  }
}

export const parameterKey = ({ name }: IrFunction, parameter: string): string => `${name}__${parameter}`;

const differInKind = (a: Global, b: Global): boolean => a.kind !== b.kind && a.kind !== 'alias' && b.kind !== 'alias';

/** The source name in a mangled one, such as `f` in `_Z1fi` or `ns::f` in `_ZN2ns1fEi`, where it is that simple. */
export function plainName(symbol: string): string {
  const prefix = /^_Z(N[KV]*)?L?(St)?(?=\d)/.exec(symbol);
  if (!prefix) return symbol;
  const parts = prefix[2] ? ['std'] : [];
  let rest = symbol.slice(prefix[0].length);
  for (let digits = /^\d+/.exec(rest); digits; digits = prefix[1] ? /^\d+/.exec(rest) : null) {
    const end = digits[0].length + Number(digits[0]);
    parts.push(rest.slice(digits[0].length, end));
    rest = rest.slice(end);
  }
  return parts.join('::');
}
