import type { Verdict } from '../model/result.ts';

export const exitCodes = {
  successful: 0,
  failed: 10,
  inconclusive: 5,
  usage: 1,
  input: 2,
  internal: 6,
} satisfies Record<Verdict | 'usage' | 'input' | 'internal', number>;
