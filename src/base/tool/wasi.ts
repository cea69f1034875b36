// The system calls (WASI preview 1) that Clang and Yosys make. The loaders in their packages want every file in memory
// beforehand and ignore `..` in paths, and Node's own WASI cannot decode files or say which were read.
import { posix } from 'node:path';
import { type FileSystem, type Node, resize, textOf } from './file-system.ts';

const errno = {
  ok: 0,
  badDescriptor: 8,
  exists: 20,
  invalid: 28,
  isFolder: 31,
  missing: 44,
  notFolder: 54,
  unsupported: 58,
};
const openFlag = { create: 1, folder: 2, exclusive: 4, truncate: 8 };
const APPEND = 1;
const ROOT = 3;

interface Descriptor {
  node: Node;
  path: string;
  position: number;
  /** Changes what is written. */
  filter?: (bytes: Uint8Array) => Uint8Array;
}

class Exit extends Error {
  readonly code: number;
  constructor(code: number) {
    super('exit');
    this.code = code;
  }
}

export interface Outcome {
  code: number;
  stdout: string;
  stderr: string;
  /** Set if the tool aborted instead of exiting. */
  crash?: string;
}

type Call = (...args: never[]) => number;

class Process {
  memory!: WebAssembly.Memory;
  readonly files: FileSystem;
  readonly descriptors = new Map<number, Descriptor>();
  private nextDescriptor = 0;

  constructor(files: FileSystem) {
    this.files = files;
    for (let i = 0; i < ROOT; i++)
      this.open('', { id: 0, folder: false, bytes: new Uint8Array(), size: 0, written: false });
    this.open('/', files.find('/') as Node);
  }

  open(path: string, node: Node, position: number = 0): number {
    this.descriptors.set(this.nextDescriptor, { node, path, position });
    return this.nextDescriptor++;
  }

  bytes(address: number, length: number): Buffer {
    return Buffer.from(this.memory.buffer, address >>> 0, length);
  }

  put32(address: number, value: number): number {
    this.bytes(address, 4).writeUInt32LE(value);
    return errno.ok;
  }

  put64(address: number, value: number | bigint): number {
    this.bytes(address, 8).writeBigUInt64LE(BigInt(value));
    return errno.ok;
  }

  path(folder: number, address: number, length: number): string {
    return posix.resolve(this.descriptors.get(folder)?.path ?? '/', this.bytes(address, length).toString());
  }

  vectors(address: number, count: number): Buffer[] {
    const table = this.bytes(address, count * 8);
    return Array.from({ length: count }, (_, i) =>
      this.bytes(table.readUInt32LE(i * 8), table.readUInt32LE(i * 8 + 4)),
    );
  }

  putStatus(address: number, node: Node): number {
    this.bytes(address, 64).fill(0)[16] = fileType(node);
    this.put64(address + 8, node.id);
    this.put64(address + 24, 1);
    return this.put64(address + 32, node.size);
  }
}

function fileType(node: Node | undefined): number {
  return node?.folder ? 3 : 4;
}

function descriptorCalls(process: Process): Record<string, Call> {
  const on =
    <Args extends unknown[]>(call: (open: Descriptor, ...args: Args) => number) =>
    (descriptor: number, ...args: Args): number => {
      const open = process.descriptors.get(descriptor);
      return open ? call(open, ...args) : errno.badDescriptor;
    };
  const read = ({ node }: Descriptor, vectors: number, count: number, start: number): number => {
    let position = start;
    for (const vector of process.vectors(vectors, count)) {
      const part = node.bytes.subarray(position, Math.min(node.size, position + vector.length));
      vector.set(part);
      position += part.length;
    }
    return position - start;
  };
  return {
    fd_close: (descriptor: number) => {
      if (descriptor > ROOT) process.descriptors.delete(descriptor);
      return errno.ok;
    },
    fd_renumber: (from: number, to: number) => {
      process.descriptors.set(to, process.descriptors.get(from) as Descriptor);
      return errno.ok;
    },
    fd_prestat_get: (descriptor: number, out: number) =>
      descriptor === ROOT ? process.put64(out, 1n << 32n) : errno.badDescriptor,
    fd_prestat_dir_name: (_: number, out: number) => {
      process.bytes(out, 1).write('/');
      return errno.ok;
    },
    fd_fdstat_get: on(({ node }, out: number) => {
      process.bytes(out, 24).fill(0, 0, 8).fill(0xff, 8)[0] = fileType(node);
      return errno.ok;
    }),
    fd_filestat_get: on(({ node }, out: number) => process.putStatus(out, node)),
    fd_filestat_set_size: on(({ node }, size: bigint) => {
      resize(node, Number(size));
      return errno.ok;
    }),
    fd_seek: on((open, offset: bigint, whence: number, out: number) => {
      open.position = [0, open.position, open.node.size][whence] + Number(offset);
      return process.put64(out, open.position);
    }),
    fd_read: on((open, vectors: number, count: number, out: number) => {
      if (open.node.folder) return errno.isFolder;
      const length = read(open, vectors, count, open.position);
      open.position += length;
      return process.put32(out, length);
    }),
    fd_pread: on((open, vectors: number, count: number, offset: bigint, out: number) =>
      process.put32(out, read(open, vectors, count, Number(offset))),
    ),
    fd_write: on((open, vectors: number, count: number, out: number) => {
      let taken = 0;
      for (const vector of process.vectors(vectors, count)) {
        const bytes = open.filter?.(vector) ?? vector;
        resize(open.node, Math.max(open.node.size, open.position + bytes.length));
        open.node.bytes.set(bytes, open.position);
        open.position += bytes.length;
        taken += vector.length;
      }
      return process.put32(out, taken);
    }),
    fd_readdir: on(({ path }, buffer: number, room: number, first: bigint, out: number) => {
      const entries = process.files.list(path).map((name, i) => {
        const entry = Buffer.concat([Buffer.alloc(24), Buffer.from(name)]);
        entry.writeBigUInt64LE(BigInt(i + 1), 0);
        entry.writeBigUInt64LE(BigInt(i + 1), 8);
        entry.writeUInt32LE(entry.length - 24, 16);
        return entry;
      });
      return process.put32(out, Buffer.concat(entries.slice(Number(first))).copy(process.bytes(buffer, room)));
    }),
  };
}

function pathCalls(process: Process): Record<string, Call> {
  const { files } = process;
  const remove = (folder: number, name: number, length: number): number => {
    files.remove(process.path(folder, name, length));
    return errno.ok;
  };
  return {
    path_open: (
      folder: number,
      _: number,
      name: number,
      length: number,
      flags: number,
      _rights: bigint,
      _inherited: bigint,
      mode: number,
      out: number,
    ) => {
      const path = process.path(folder, name, length);
      // A file that is about to be replaced is no input, so the disk is not asked about it.
      const replaced = flags & openFlag.create && flags & (openFlag.truncate | openFlag.exclusive);
      const node =
        (replaced ? undefined : files.find(path)) ??
        (flags & openFlag.create ? files.create(path, new Uint8Array()) : undefined);
      if (!node) return errno.missing;
      if (flags & openFlag.folder && !node.folder) return errno.notFolder;
      if (replaced) resize(node, 0);
      return process.put32(out, process.open(path, node, mode & APPEND ? node.size : 0));
    },
    path_filestat_get: (folder: number, _: number, name: number, length: number, out: number) => {
      const node = files.find(process.path(folder, name, length));
      return node ? process.putStatus(out, node) : errno.missing;
    },
    path_readlink: () => errno.invalid,
    path_create_directory: (folder: number, name: number, length: number) => {
      const path = process.path(folder, name, length);
      if (files.find(path)) return errno.exists;
      files.create(path, 'folder');
      return errno.ok;
    },
    path_rename: (folder: number, name: number, length: number, toFolder: number, toName: number, toLength: number) => {
      files.rename(process.path(folder, name, length), process.path(toFolder, toName, toLength));
      return errno.ok;
    },
    path_unlink_file: remove,
    path_remove_directory: remove,
  };
}

function processCalls(process: Process, args: string[]): Record<string, Call> {
  const words = args.map((arg) => Buffer.from(`${arg}\0`));
  let noise = 0;
  return {
    args_sizes_get: (count: number, size: number) =>
      process.put32(count, words.length) || process.put32(size, Buffer.concat(words).length),
    args_get: (table: number, buffer: number) => {
      let address = buffer;
      for (const [i, word] of words.entries()) {
        process.put32(table + 4 * i, address);
        address += word.copy(process.bytes(address, word.length));
      }
      return errno.ok;
    },
    environ_sizes_get: (count: number, size: number) => process.put32(count, 0) || process.put32(size, 0),
    environ_get: () => errno.ok,
    clock_time_get: (_clock: number, _precision: bigint, out: number) =>
      process.put64(out, BigInt(Date.now()) * 1_000_000n),
    // Only names of temporary files come from here, and equal runs should give equal results.
    random_get: (buffer: number, length: number) => {
      process.bytes(buffer, length).fill(++noise);
      return errno.ok;
    },
    proc_exit: (code: number) => {
      throw new Exit(code);
    },
  };
}

/** Runs a command module to its end. `args` starts with the program's name. `filter` is for standard output. */
export function runCommand(
  module: WebAssembly.Module,
  args: string[],
  files: FileSystem,
  filter?: Descriptor['filter'],
): Outcome {
  const process = new Process(files);
  (process.descriptors.get(1) as Descriptor).filter = filter;
  const [stdout, stderr] = [1, 2].map((descriptor) => (process.descriptors.get(descriptor) as Descriptor).node);
  const calls = { ...descriptorCalls(process), ...pathCalls(process), ...processCalls(process, args) };
  for (const { name } of WebAssembly.Module.imports(module)) calls[name] ??= () => errno.unsupported;
  const { exports } = new WebAssembly.Instance(module, { wasi_snapshot_preview1: calls });
  process.memory = exports.memory as WebAssembly.Memory;
  let ending: Pick<Outcome, 'code' | 'crash'> = { code: 0 };
  try {
    (exports._start as () => void)();
  } catch (error) {
    ending =
      error instanceof Exit
        ? { code: error.code }
        : { code: 134, crash: String((error as Error).message ?? 'uncaught exception') };
  }
  return { ...ending, stdout: textOf(stdout), stderr: textOf(stderr) };
}
