import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import type { ResourceLimits } from 'node:worker_threads';

const symptoms =
  /out of memory|heap limit|maximum size exceeded|allocation failed|Invalid (typed )?array (buffer )?length|could not allocate|Invalid string length/i;

/** About what Node and a few threads reserve and never touch. */
const RESERVED_ADDRESSES = 1.4 * 2 ** 30;

/** Whether an exception means that a thread's heap, a Map, a typed array or a WebAssembly memory could grow no more. */
export function isOutOfMemory(error: unknown): boolean {
  return error instanceof Error && (error.name === 'OutOfMemory' || symptoms.test(error.message));
}

/** What `ulimit -v` allows, in bytes. Only Linux enforces it. */
export function addressLimit(): number {
  try {
    return Number(/^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** Whether addresses are too few to reserve them freely. */
export function isCramped(): boolean {
  return addressLimit() < 2 ** 33;
}

/** V8 reserves all the addresses that a module might ever use. Under `ulimit -v`, each gets this share of them. */
export function frugalWasmFlags(share: number): string[] {
  const pages = Math.floor((addressLimit() * share) / 2 ** 16);
  return pages >= 2 ** 16 ? [] : [`--wasm-max-mem-pages=${pages}`, '--wasm-max-initial-code-space-reservation=32'];
}

/** How many bytes the process may use: those of the machine or its container, or BITPROOF_MEMORY_MB. */
export function memoryAllowed(): number {
  const asked = Number(process.env.BITPROOF_MEMORY_MB) * 2 ** 20;
  const addresses = Math.max(addressLimit() - RESERVED_ADDRESSES, addressLimit() / 4);
  return Math.min(totalmem(), addresses, process.constrainedMemory() || Infinity, asked > 0 ? asked : Infinity);
}

/** Of a thread that does real work: a heap that overflows before the machine does, and a deep stack. */
export function threadLimits(): ResourceLimits {
  const megabytes = memoryAllowed() / 2 ** 20;
  return {
    maxOldGenerationSizeMb: Math.round(megabytes / 3),
    maxYoungGenerationSizeMb: Math.min(96, Math.round(megabytes / 64)),
    ...(isCramped() ? { codeRangeSizeMb: 16, stackSizeMb: 8 } : { stackSizeMb: 64 }),
  };
}
