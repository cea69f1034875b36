// The files that one run of a tool sees: what it wrote or was given, then its own archive, then the user's disk.
// Nothing that it writes reaches the disk.
import { posix } from 'node:path';
import type { Archive } from './archive.ts';
import { diskEntry, diskListing, fingerprint, type Observations } from './disk.ts';

export interface Node {
  id: number;
  folder: boolean;
  /** May be longer than `size`, to leave room for writing. */
  bytes: Uint8Array;
  size: number;
  written: boolean;
}

const NOTHING = new Uint8Array();

export class FileSystem {
  readonly observations: Observations = {};
  private readonly nodes = new Map<string, Node | undefined>();
  private readonly archive: Archive;
  private count = 0;

  constructor(archive: Archive, given: Record<string, string>) {
    this.archive = archive;
    for (const folder of ['/', '/tmp']) this.create(folder, 'folder');
    for (const [name, text] of Object.entries(given)) {
      const path = posix.resolve('/', name);
      this.create(path, Buffer.from(text));
      for (let up = posix.dirname(path); !this.nodes.has(up); up = posix.dirname(up)) this.create(up, 'folder');
    }
  }

  find(path: string): Node | undefined {
    if (this.nodes.has(path)) return this.nodes.get(path);
    const shipped = this.archive.has(`/${path.split('/')[1]}`);
    const entry = shipped ? this.archive.get(path)?.() : diskEntry(path);
    if (!shipped) this.observations[path] = fingerprint(entry);
    if (entry) return this.create(path, entry);
    this.remove(path);
    return undefined;
  }

  create(path: string, content: Uint8Array | 'folder'): Node {
    const bytes = content === 'folder' ? NOTHING : content;
    const node = { id: ++this.count, folder: content === 'folder', bytes, size: bytes.length, written: false };
    this.nodes.set(path, node);
    return node;
  }

  remove(path: string): void {
    this.nodes.set(path, undefined);
  }

  rename(from: string, to: string): void {
    this.nodes.set(to, this.find(from));
    this.remove(from);
  }

  list(folder: string): string[] {
    const onDisk = diskListing(folder);
    this.observations[`${folder}/*`] = fingerprint(onDisk);
    const known = [...this.archive.keys(), ...[...this.nodes].filter(([, node]) => node).map(([path]) => path)];
    const inside = known.filter((path) => path !== folder && posix.dirname(path) === folder);
    return [...new Set([...onDisk, ...inside.map((path) => posix.basename(path))])];
  }

  writtenFiles(): Record<string, string> {
    const written = [...this.nodes].flatMap(([path, node]) => (node?.written ? [[path, textOf(node)]] : []));
    return Object.fromEntries(written);
  }
}

export function textOf({ bytes, size }: Node): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, size).toString();
}

export function resize(node: Node, size: number): void {
  if (size > node.bytes.length) {
    const larger = new Uint8Array(size * 2);
    larger.set(node.bytes.subarray(0, node.size));
    node.bytes = larger;
  }
  node.bytes.fill(0, node.size, size);
  node.size = size;
  node.written = true;
}
