// A tool runs in WebAssembly and has no working folder. It sees the user's disk under /host, on every platform alike.
import { isAbsolute, join, relative, resolve, sep } from 'node:path';

const MOUNT = '/host';
const windows = process.platform === 'win32';

/** The path by which a tool finds one of the user's files or folders. */
export function toGuest(path: string): string {
  return `${MOUNT}${windows ? '/' : ''}${resolve(path).replaceAll(sep, '/')}`;
}

/** Where a guest path lies on disk. One outside /host comes from a relative path, as in `$readmemh("rom.hex")`. */
export function toHost(guest: string): string {
  if (guest !== MOUNT && !guest.startsWith(`${MOUNT}/`)) return join(process.cwd(), guest);
  return guest.slice(MOUNT.length + (windows ? 1 : 0)) || sep;
}

/** A path that a tool printed, as the user would write it: relative if it lies below the working folder. */
export function fromGuest(printed: string): string {
  // Tools also print paths relative to their root.
  const guest = printed.replace(/^(\.?\/)*/, '/');
  if (!guest.startsWith(`${MOUNT}/`)) return printed;
  const absolute = resolve(toHost(guest));
  const below = relative(process.cwd(), absolute);
  return below.split(sep)[0] === '..' || isAbsolute(below) ? absolute : below;
}
