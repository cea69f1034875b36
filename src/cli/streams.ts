// The standard streams of the command's thread. Node would pass each write to the main thread, and hold back the next
// while this one is busy. These write at once, so nothing printed is lost when the thread is ended.
import { writeSync } from 'node:fs';
import { Writable } from 'node:stream';
import { type UserError, usageError } from '../base/diagnostic.ts';
import { printable } from '../base/printable.ts';

export type Terminals = Record<'stdin' | 'stdout' | 'stderr', { isTTY?: boolean; columns?: number }>;

const RETRY_MILLISECONDS = 2;

let lost: string | undefined;

/** A reader such as `head` may close the pipe early, and the exit code still tells the verdict. A full disk is an error. */
export function lostOutput(): UserError | undefined {
  if (lost === undefined || lost === 'EPIPE' || lost === 'EOF') return undefined;
  return usageError(`cannot write to standard output (${lost})`, 'Send it to another place, or free some room.');
}

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== 'EAGAIN') {
        if (descriptor === 1) lost ??= code;
        return;
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}

/** The only control sequences that bitproof prints: colours, and the wiping of the progress line. */
const OWN_SEQUENCES = new RegExp(`(ESC\\[(?:[12]|22|3[1-79])m|ESC\\[K$|^\\r)`.replaceAll('ESC', '\x1b'));

function harmless(text: string, styled: boolean): string {
  if (!styled) return printable(text);
  return text
    .split(OWN_SEQUENCES)
    .map((part, position) => (position % 2 ? part : printable(part)))
    .join('');
}

/** Bytes pass as they are. */
function output(descriptor: number, { isTTY }: Terminals['stdout']): Writable {
  const styled = isTTY === true || (process.env.FORCE_COLOR ?? '0') !== '0';
  return new Writable({
    decodeStrings: false,
    write(chunk: string | Uint8Array, _, done) {
      writeAll(descriptor, typeof chunk === 'string' ? Buffer.from(harmless(chunk, styled)) : chunk);
      done();
    },
  });
}

/** `wantInput` is called when standard input is first used: a command that needs none must leave it unread. */
export function openStreams(terminals: Terminals, wantInput: () => void): void {
  const input = Object.assign(process.stdin, terminals.stdin);
  Object.defineProperties(process, {
    stdout: { value: Object.assign(output(1, terminals.stdout), terminals.stdout) },
    stderr: { value: Object.assign(output(2, terminals.stderr), terminals.stderr) },
    stdin: {
      get: () => {
        wantInput();
        return input;
      },
    },
  });
}
