import type { Signal, System } from '../model/system.ts';

const RESET_NAME = /(?:^|_)(n_?)?(?:a|s|h|p|sys|async|sync|wb)?_?(?:rst|reset)(?:_?(n|b|l|x))?(?:_?(?:i|in))?$/i;

/** The input whose name says that it is a reset, and whether the name says that it acts when low. */
export function resetPort({ signals }: System): { signal: Signal; activeLow: boolean } | undefined {
  for (const signal of signals) {
    const match = signal.role === 'input' && signal.value.width === 1 && RESET_NAME.exec(signal.name);
    if (match) return { signal, activeLow: Boolean(match[1] ?? match[2]) };
  }
  return undefined;
}
