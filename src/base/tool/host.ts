// The child process in which Clang or Yosys runs. The tool gets a thread of its own, for the sake of a deep stack and
// so that the process notices at once when bitproof has gone.
import { readFileSync } from 'node:fs';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { isCramped } from '../memory.ts';
import { openArchive } from './archive.ts';
import { FileSystem } from './file-system.ts';
import { type Reply, type Request, type ToolName, toolFile, tools } from './tools.ts';
import { runCommand } from './wasi.ts';

function relay(): void {
  const thread = new Worker(new URL(import.meta.url), {
    workerData: process.argv[2],
    resourceLimits: { stackSizeMb: isCramped() ? 32 : 200, codeRangeSizeMb: 16 },
  });
  process.on('message', (request) => thread.postMessage(request));
  thread.on('message', (reply) => process.send?.(reply));
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
}

const [NEWLINE, SPACE] = Buffer.from('\n ');

/** Drops the spaces that start a line. They are most of the tree that slang prints, which is sent, hashed and stored. */
function unindenter(): (bytes: Uint8Array) => Uint8Array {
  let atStart = false;
  return (bytes) => {
    const kept = Buffer.allocUnsafe(bytes.length);
    let size = 0;
    for (let i = 0, skipping = atStart; i < bytes.length; i++) {
      if (skipping && bytes[i] === SPACE) continue;
      kept[size++] = bytes[i];
      skipping = bytes[i] === NEWLINE;
    }
    if (size > 0) atStart = kept[size - 1] === NEWLINE;
    return kept.subarray(0, size);
  };
}

function serve(name: ToolName): void {
  const tool = tools[name];
  const module = new WebAssembly.Module(readFileSync(toolFile(name, tool.code)));
  const archive = openArchive(toolFile(name, tool.archive), tool.mount);
  parentPort?.on('message', (request: Request) => {
    const files = new FileSystem(archive, request.files);
    const outcome = runCommand(
      module,
      [...tool.command, ...request.args],
      files,
      name === 'yosys' ? unindenter() : undefined,
    );
    const reply: Reply = { result: { ...outcome, files: files.writtenFiles() }, observations: files.observations };
    parentPort?.postMessage(reply);
  });
}

if (isMainThread) relay();
else serve(workerData);
