import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { writeAtomically } from '../base/atomic-write.ts';
import { type Diagnostic, formatDiagnostic, usageError } from '../base/diagnostic.ts';

export function printWarning(warning: Diagnostic): void {
  process.stderr.write(`${formatDiagnostic('warning', warning)}\n`);
}

/** The same for all names of one file: through links, and in either case where the disk ignores case. */
function identity(file: string): string {
  try {
    const status = statSync(file, { bigint: true });
    return status.isFile() ? `${status.dev}:${status.ino}` : resolve(file);
  } catch {
    return resolve(file);
  }
}

/** A slip such as `--vcd design.v design.v` must not cost the user a source file. */
export function protectInputs(outputs: (string | undefined)[], inputs: string[]): void {
  const clash = outputs.find((output) => output && inputs.some((input) => identity(input) === identity(output)));
  if (clash) throw usageError(`${clash} is both an input and an output`, 'Give the output another name.');
}

export function saveFile(file: string, content: string | Uint8Array): void {
  try {
    writeAtomically(file, content);
  } catch (error) {
    const [cause] = (error as Error).message.split(',');
    throw usageError(`cannot write ${file} (${cause})`, 'Choose another place, or free some room.');
  }
}

/** To the file, or without one to standard output. */
export function emit(file: string | undefined, content: string | Uint8Array): void {
  if (file === undefined || file === '-') process.stdout.write(content);
  else saveFile(file, content);
}
