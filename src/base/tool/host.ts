// The child process in which Clang or Yosys runs. The tool gets a thread of its own, for the sake of a deep stack and
// so that the process notices at once when bitproof has gone.
import { readFileSync } from 'node:fs';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { openArchive } from './archive.ts';
import { FileSystem } from './file-system.ts';
import { type Reply, type Request, type ToolName, toolFile, tools } from './tools.ts';
import { runCommand } from './wasi.ts';

function relay(): void {
  const thread = new Worker(new URL(import.meta.url), {
    workerData: process.argv[2],
    resourceLimits: { stackSizeMb: 200 },
  });
  process.on('message', (request) => thread.postMessage(request));
  thread.on('message', (reply) => process.send?.(reply));
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
}

function serve(name: ToolName): void {
  const tool = tools[name];
  const module = new WebAssembly.Module(readFileSync(toolFile(name, tool.code)));
  const archive = openArchive(toolFile(name, tool.archive), tool.mount);
  parentPort?.on('message', (request: Request) => {
    const files = new FileSystem(archive, request.files);
    const outcome = runCommand(module, [...tool.command, ...request.args], files);
    // Nine tenths of the tree that slang prints are indentation, which would be sent, hashed and stored.
    const stdout = name === 'yosys' ? outcome.stdout.replace(/\n +/g, '') : outcome.stdout;
    const reply: Reply = {
      result: { ...outcome, stdout, files: files.writtenFiles() },
      observations: files.observations,
    };
    parentPort?.postMessage(JSON.stringify(reply));
  });
}

if (isMainThread) relay();
else serve(workerData);
