// The one place that turns a user's file into text, so that every format takes every common encoding.
import { accessSync, closeSync, constants, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { inputError, UserError } from './diagnostic.ts';
import { checkLimit } from './limits.ts';

const CHUNK_BYTES = 2 ** 16;
/** Ctrl-Z, with which DOS editors end a file. */
const DOS_END = '\x1a';

const causes: Record<string, [cause: string, hint: string]> = {
  ENOENT: ['no such file', 'Check the path; it is relative to the current folder.'],
  EISDIR: ['this is a folder, not a file', 'Name the files in it.'],
  EACCES: ['no permission to read this file', 'Check its permissions.'],
};

function reading<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof UserError) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    const [cause, hint] = causes[code] ?? [`cannot read this file (${message})`];
    throw inputError(cause, { file }, hint);
  }
}

export function readBytes(file: string): Buffer {
  return reading(file, () => {
    const status = statSync(file);
    checkLimit('fileBytes', status.size, { file });
    return status.isFile() ? readFileSync(file) : readStream(file);
  });
}

/** A pipe or a device does not tell its size, and may have no end. */
function readStream(file: string): Buffer {
  const descriptor = openSync(file, 'r');
  try {
    const chunks: Buffer[] = [];
    const buffer = Buffer.alloc(CHUNK_BYTES);
    for (let total = 0; ; ) {
      const length = readSync(descriptor, buffer);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(buffer.subarray(0, length)));
      total += length;
      checkLimit('fileBytes', total, { file });
    }
  } finally {
    closeSync(descriptor);
  }
}

/** Refuses a file that cannot be read, without reading it. */
export function checkReadable(file: string): void {
  reading(file, () => {
    const status = statSync(file);
    checkLimit('fileBytes', status.size, { file });
    return status.isDirectory() ? readFileSync(file) : accessSync(file, constants.R_OK);
  });
}

export function readText(file: string): string {
  return decodeText(readBytes(file));
}

/** Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Latin-1. Every line ends in `\n` alone. */
export function decodeText(bytes: Uint8Array): string {
  const text = decode(bytes).replace(/\r\r?\n\ufeff?|\n\ufeff|\r/g, '\n');
  return text.endsWith(DOS_END) ? text.slice(0, -1) : text;
}

function decode(bytes: Uint8Array): string {
  const start = Buffer.from(bytes.subarray(0, 4)).toString('hex');
  if (start === 'fffe0000' || start === '0000feff') return decodeUtf32(bytes, start === 'fffe0000');
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return Buffer.from(bytes).toString('latin1', start.startsWith('efbbbf') ? 3 : 0);
  }
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let at = 4; at + 4 <= bytes.length; at += 4) {
    const code = view.getUint32(at, littleEndian);
    text += code > 0x10ffff ? '\ufffd' : String.fromCodePoint(code);
  }
  return text;
}

/** Source text starts with ASCII, so without a mark the zero halves of its first two characters give UTF-16 away. */
function utf16Order([a, b, c, d]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return undefined;
}
