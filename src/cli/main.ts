// The command runs in a thread of its own, so that the main thread is always free to stop it.
import { isMainThread } from 'node:worker_threads';

if (isMainThread) await (await import('./supervisor.ts')).supervise(new URL(import.meta.url), process.argv.slice(2));
else await import('./thread.ts');
