// The one place that turns a user's file into text, so that every format takes every common encoding.
import { accessSync, constants, readFileSync, statSync } from 'node:fs';
import { inputError } from './diagnostic.ts';

const causes: Record<string, [cause: string, hint: string]> = {
  ENOENT: ['no such file', 'Check the path; it is relative to the current folder.'],
  EISDIR: ['this is a folder, not a file', 'Name the files in it.'],
  EACCES: ['no permission to read this file', 'Check its permissions.'],
};

function reading<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const [cause, hint] = causes[code] ?? [`cannot read this file (${message})`];
    throw inputError(cause, { file }, hint);
  }
}

export function readBytes(file: string): Buffer {
  return reading(file, () => readFileSync(file));
}

/** Refuses a file that cannot be read, without reading it. */
export function checkReadable(file: string): void {
  reading(file, () => (statSync(file).isDirectory() ? readFileSync(file) : accessSync(file, constants.R_OK)));
}

export function readText(file: string): string {
  return decodeText(readBytes(file));
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else Latin-1. Every line ends in `\n` alone. */
export function decodeText(bytes: Uint8Array): string {
  return decode(bytes).replace(/\r\n?/g, '\n');
}

function decode(bytes: Uint8Array): string {
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return Buffer.from(bytes).toString('latin1');
  }
}

/** Source text starts with ASCII, so without a mark the zero halves of its first two characters give UTF-16 away. */
function utf16Order([a, b, c, d]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return undefined;
}
