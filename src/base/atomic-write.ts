import { randomUUID } from 'node:crypto';
import { mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/** Writes a whole file or leaves the old one as it was, whatever happens meanwhile. Makes its folder if need be. */
export function writeAtomically(file: string, content: string | Uint8Array): void {
  const old = statSync(file, { throwIfNoEntry: false });
  if (old && !old.isFile()) {
    // A device or a pipe, such as /dev/stdout, cannot be replaced.
    writeFileSync(file, content);
    return;
  }
  const target = old ? realpathSync(file) : file;
  const draft = `${target}.${randomUUID()}.tmp`;
  mkdirSync(dirname(target), { recursive: true });
  try {
    writeFileSync(draft, content, { mode: old?.mode });
    renameSync(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}
