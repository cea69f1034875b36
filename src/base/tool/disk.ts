// What a tool can learn of the user's disk. Each answer has a fingerprint, so that a cached run stays valid for just
// as long as all its questions would get the same answers.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { digest } from '../cache.ts';
import { decodeText } from '../source.ts';
import { toHost } from './paths.ts';

export type Entry = Uint8Array | 'folder' | undefined;

/** Fingerprints by guest path. A path that ends in `/*` stands for the listing of its folder. */
export type Observations = Record<string, string>;

/** Text comes as UTF-8 with LF, however it was saved. */
export function diskEntry(guest: string): Entry {
  try {
    const path = toHost(guest);
    if (statSync(path).isDirectory()) return 'folder';
    const bytes = readFileSync(path);
    const text = decodeText(bytes);
    return text.includes('\0') ? bytes : Buffer.from(text);
  } catch {
    return undefined;
  }
}

export function diskListing(guest: string): string[] {
  try {
    return readdirSync(toHost(guest)).sort();
  } catch {
    return [];
  }
}

export function fingerprint(answer: Entry | string[]): string {
  if (Array.isArray(answer)) return digest(answer.join('/'));
  return answer instanceof Uint8Array ? digest(answer) : (answer ?? 'missing');
}

export function stillTrue(observations: Observations): boolean {
  return Object.entries(observations).every(
    ([path, seen]) => seen === fingerprint(path.endsWith('/*') ? diskListing(path.slice(0, -2)) : diskEntry(path)),
  );
}
