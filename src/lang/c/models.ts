// Finds and compiles the models in runtime/libc that a program needs, and no others.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../base/package.ts';
import type { ToolSession } from '../../base/tool/run.ts';
import type { Global } from '../llvm/ir.ts';
import type { Linked } from '../llvm/link.ts';
import { parseModule } from '../llvm/parse.ts';
import { compileError, runClang } from './clang.ts';

interface Index {
  function: Map<string, string>;
  variable: Map<string, string>;
  /** C++ models list the beginnings of their mangled names, on a line `// provides: ...`. */
  prefixes: [prefix: string, file: string][];
}

const FUNCTION = /^(?!static\b)[A-Za-z_].*?\b(\w+)\(.*\) \{/gm;
const VARIABLE = /^(?!static\b|extern\b|typedef\b)[A-Za-z_][^(=\n]*?\b(\w+)(?:\[.*\])?(?: = .*|;)$/gm;

let index: Index | undefined;

function readIndex(): Index {
  const folder = packagePath('runtime', 'libc');
  const found: Index = { function: new Map(), variable: new Map(), prefixes: [] };
  for (const name of readdirSync(folder).filter((each) => /\.c(pp)?$/.test(each))) {
    const file = join(folder, name);
    const text = readFileSync(file, 'utf8');
    if (name.endsWith('.c')) {
      for (const [, symbol] of text.matchAll(FUNCTION)) found.function.set(symbol, file);
      for (const [, symbol] of text.matchAll(VARIABLE)) found.variable.set(symbol, file);
    }
    for (const [, line] of text.matchAll(/^\/\/ provides: (.*)$/gm)) {
      for (const prefix of line.trim().split(/\s+/)) found.prefixes.push([prefix, file]);
    }
  }
  return found;
}

/** The struct of a design may well be named `div` or `rand`, so the kind must match too. */
export function modelFileOf({ kind, name }: Global): string | undefined {
  index ??= readIndex();
  const byName = kind === 'variable' ? index.variable : index.function;
  return byName.get(name) ?? index.prefixes.find(([prefix]) => name.startsWith(prefix))?.[1];
}

/** A model may need another in turn. */
export async function linkModels(session: ToolSession, linked: Linked, targetFlags: string[]): Promise<void> {
  const needed = new Set<string>();
  const collect = (): void => {
    for (const file of linked.missing().map(modelFileOf)) if (file) needed.add(file);
  };
  collect();
  for (const file of needed) {
    const isC = file.endsWith('.c');
    const flags = [...targetFlags, ...(isC ? ['-fno-builtin'] : [])];
    const { ir, complaints } = await runClang(session, { file, language: isC ? 'c' : 'c++', flags });
    if (ir === undefined) throw new Error(`${file}: ${compileError(file, complaints).message}`);
    linked.addModel(parseModule(ir));
    collect();
  }
}
