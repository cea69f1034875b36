import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(folder: string): string {
  return existsSync(join(folder, 'package.json')) ? folder : findRoot(dirname(folder));
}

const root = findRoot(dirname(fileURLToPath(import.meta.url)));

/** A file that ships with bitproof, such as `runtime/include`. The same whether the code runs bundled or from source. */
export function packagePath(...parts: string[]): string {
  return join(root, ...parts);
}

export const manifest: { version: string; dependencies: Record<string, string> } = JSON.parse(
  readFileSync(packagePath('package.json'), 'utf8'),
);
