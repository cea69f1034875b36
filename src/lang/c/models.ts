// Finds and compiles the models in runtime/libc that a program needs, and no others.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../base/package.ts';
import type { ToolSession } from '../../base/tool/run.ts';
import type { Linked } from '../llvm/link.ts';
import { parseModule } from '../llvm/parse.ts';
import { compileError, runClang } from './clang.ts';

interface Index {
  files: Map<string, string>;
  /** C++ models list the beginnings of their mangled names, on a line `// provides: ...`. */
  prefixes: [prefix: string, file: string][];
}

const FUNCTION = /^(?!static\b)[A-Za-z_].*?\b(\w+)\(.*\) \{/gm;
const VARIABLE = /^(?!static\b|extern\b|typedef\b)[A-Za-z_][^(=\n]*?\b(\w+)(?:\[.*\])?(?: = .*|;)$/gm;

let index: Index | undefined;

function readIndex(): Index {
  const folder = packagePath('runtime', 'libc');
  const found: Index = { files: new Map(), prefixes: [] };
  for (const name of readdirSync(folder).filter((each) => /\.c(pp)?$/.test(each))) {
    const file = join(folder, name);
    const text = readFileSync(file, 'utf8');
    const definitions = name.endsWith('.c') ? [...text.matchAll(FUNCTION), ...text.matchAll(VARIABLE)] : [];
    for (const [, symbol] of definitions) found.files.set(symbol, file);
    for (const [, line] of text.matchAll(/^\/\/ provides: (.*)$/gm)) {
      for (const prefix of line.trim().split(/\s+/)) found.prefixes.push([prefix, file]);
    }
  }
  return found;
}

export function modelFileOf(symbol: string): string | undefined {
  index ??= readIndex();
  return index.files.get(symbol) ?? index.prefixes.find(([prefix]) => symbol.startsWith(prefix))?.[1];
}

/** A model may need another in turn. */
export async function linkModels(session: ToolSession, linked: Linked, targetFlags: string[]): Promise<void> {
  const needed = new Set<string>();
  const collect = (): void => {
    for (const file of linked.missing().map(({ name }) => modelFileOf(name))) if (file) needed.add(file);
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
