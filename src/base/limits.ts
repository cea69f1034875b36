// The limits that every format shares. They lie far above real use, and turn a hang or a crash into a refusal.
import { inputError } from './diagnostic.ts';
import type { Location } from './location.ts';

export const limits = {
  fileBytes: { most: 400 * 2 ** 20, what: 'the size of a file in bytes', hint: 'Verify a part of it.' },
  width: { most: 2 ** 20, what: 'the width of a value in bits', hint: 'Split it, or use an array.' },
  nesting: { most: 1000, what: 'the depth of nesting', hint: 'Give names to some of the inner parts.' },
  bound: { most: 10_000_000, what: 'a bound', hint: 'Leave it out, to prove for all time.' },
};

export function checkLimit(name: keyof typeof limits, value: number | bigint, location?: Location): void {
  const { most, what, hint } = limits[name];
  if (value > most) throw inputError(`${value} is past the limit of ${most} on ${what}`, location, hint);
}
