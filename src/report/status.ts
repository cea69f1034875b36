import type { PropertyResult, Verdict } from '../model/result.ts';

export const verdictLines: Record<Verdict, string> = {
  successful: 'VERIFICATION SUCCESSFUL',
  failed: 'VERIFICATION FAILED',
  inconclusive: 'VERIFICATION INCONCLUSIVE',
};

export function statusText({ status, bound, reason }: PropertyResult): string {
  switch (status) {
    case 'proved':
      return 'PROVED';
    case 'bounded':
      return `PROVED up to bound ${bound}`;
    case 'refuted':
      return 'REFUTED';
    case 'unknown':
      return `UNKNOWN (${reason})`;
    case 'covered':
      return 'COVERED';
    case 'uncovered':
      return bound === undefined ? 'NOT COVERED' : `NOT COVERED up to bound ${bound}`;
  }
}

/** Whether bitproof added the property itself, as it does a bounds check. */
export function isBuiltIn({ kind }: PropertyResult): boolean {
  return kind !== 'assertion' && kind !== 'cover';
}

export function plural(count: number, noun: string, nouns: string = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}
