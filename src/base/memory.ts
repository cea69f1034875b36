const symptoms =
  /out of memory|heap limit|maximum size exceeded|allocation failed|Invalid (typed )?array (buffer )?length|could not allocate/i;

/** Whether an exception means that a thread's heap, a Map, a typed array or a WebAssembly memory could grow no more. */
export function isOutOfMemory(error: unknown): boolean {
  return error instanceof Error && symptoms.test(error.message);
}
