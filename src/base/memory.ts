import { totalmem } from 'node:os';
import type { ResourceLimits } from 'node:worker_threads';

const symptoms =
  /out of memory|heap limit|maximum size exceeded|allocation failed|Invalid (typed )?array (buffer )?length|could not allocate/i;

/** Whether an exception means that a thread's heap, a Map, a typed array or a WebAssembly memory could grow no more. */
export function isOutOfMemory(error: unknown): boolean {
  return error instanceof Error && symptoms.test(error.message);
}

/** How many bytes the process may use: those of the machine or its container, or BITPROOF_MEMORY_MB. */
export function memoryAllowed(): number {
  const asked = Number(process.env.BITPROOF_MEMORY_MB) * 2 ** 20;
  return Math.min(totalmem(), process.constrainedMemory() || Infinity, asked > 0 ? asked : Infinity);
}

/** Of a thread that does real work: a heap that overflows before the machine does, and a deep stack. */
export function threadLimits(): ResourceLimits {
  const megabytes = memoryAllowed() / 2 ** 20;
  return {
    maxOldGenerationSizeMb: Math.round(megabytes / 3),
    maxYoungGenerationSizeMb: Math.min(96, Math.round(megabytes / 64)),
    codeRangeSizeMb: 32,
    stackSizeMb: 64,
  };
}
