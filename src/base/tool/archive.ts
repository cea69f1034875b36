import { openSync, readSync } from 'node:fs';
import { posix } from 'node:path';
import type { Entry } from './disk.ts';

/** The files that ship with a tool, by guest path. Each is read when it is first asked for. */
export type Archive = Map<string, () => Entry>;

const BLOCK = 512;

/** Indexes a tar file as if it were unpacked in the folder `mount`. */
export function openArchive(file: string, mount: string): Archive {
  const descriptor = openSync(file, 'r');
  const read = (position: number, length: number): Buffer => {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
  };
  const archive: Archive = new Map([[mount, () => 'folder']]);
  for (let position = 0; ; ) {
    const header = read(position, BLOCK);
    if (!header[0]) return archive;
    const name = header.toString('utf8', 0, 100).split('\0')[0];
    const size = Number.parseInt(header.toString('latin1', 124, 136), 8);
    const start = position + BLOCK;
    const isFolder = header.toString('latin1', 156, 157) === '5';
    archive.set(posix.resolve(mount, name), () => (isFolder ? 'folder' : read(start, size)));
    position = start + Math.ceil(size / BLOCK) * BLOCK;
  }
}
