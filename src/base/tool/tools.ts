// Where the two compilers lie in their packages, and what passes between bitproof and the process that hosts one.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Observations } from './disk.ts';
import type { Outcome } from './wasi.ts';

export const tools = {
  clang: {
    package: '@yowasp/clang',
    code: 'llvm.core.wasm',
    archive: 'llvm-resources.tar',
    mount: '/usr',
    command: ['yowasp-llvm'],
  },
  yosys: {
    package: '@yowasp/yosys',
    code: 'yosys.core.wasm',
    archive: 'yosys-resources.0.tar',
    mount: '/share',
    command: ['yowasp-yosys'],
  },
};

export type ToolName = keyof typeof tools;

export function toolFile(name: ToolName, file: string): string {
  return join(dirname(createRequire(import.meta.url).resolve(tools[name].package)), file);
}

export interface Request {
  args: string[];
  files: Record<string, string>;
}

export interface ToolResult extends Outcome {
  /** What the tool wrote, by absolute guest path. */
  files: Record<string, string>;
}

export interface Reply {
  result: ToolResult;
  observations: Observations;
}
