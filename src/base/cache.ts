// A store of results that are costly to compute again. It is only ever an aid: an entry that is damaged, of another
// version or unreadable is a miss, and one that cannot be written is forgotten.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { writeAtomically } from './atomic-write.ts';

/** Part of every entry's name. */
const FORMAT = 'v1';
const DIGEST_LENGTH = 64;
const DEFAULT_CAP_MEGABYTES = 1024;

export function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_CACHE_HOME) return join(XDG_CACHE_HOME, 'bitproof');
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'bitproof', 'Cache');
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'bitproof');
}

export function digest(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

function entryFile(key: string): string {
  return join(cacheFolder(), `${FORMAT}-${digest(key)}`);
}

export function readCache<T>(key: string): T | undefined {
  try {
    const file = entryFile(key);
    const bytes = readFileSync(file);
    const payload = bytes.subarray(DIGEST_LENGTH);
    if (bytes.toString('latin1', 0, DIGEST_LENGTH) !== digest(payload)) return undefined;
    markUsed(file);
    return deserialize(payload) as T;
  } catch {
    return undefined;
  }
}

export function writeCache(key: string, value: unknown): void {
  try {
    const payload = serialize(value);
    writeAtomically(entryFile(key), Buffer.concat([Buffer.from(digest(payload)), payload]));
    trim();
  } catch {
    // A full disk or a read-only folder costs time, not results.
  }
}

function markUsed(file: string): void {
  try {
    utimesSync(file, new Date(), new Date());
  } catch {
    // A read-only cache still serves.
  }
}

/** Removes the entries used longest ago until the rest fit under the cap. */
function trim(): void {
  const folder = cacheFolder();
  const asked = Number.parseFloat(process.env.BITPROOF_CACHE_MB ?? '');
  let room = (asked >= 0 ? asked : DEFAULT_CAP_MEGABYTES) * 2 ** 20;
  const entries = readdirSync(folder)
    .filter((name) => /^v\d+-[0-9a-f]{64}/.test(name))
    .flatMap((name) => {
      const status = statSync(join(folder, name), { throwIfNoEntry: false });
      return status ? [{ name, size: status.size, used: status.mtimeMs }] : [];
    })
    .sort((a, b) => b.used - a.used);
  for (const { name, size } of entries) {
    room -= size;
    if (room < 0) rmSync(join(folder, name), { force: true });
  }
}
