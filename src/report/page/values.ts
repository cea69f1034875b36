import type { PageWave } from './data.ts';

/** The last position whose key is at most `limit`, or else 0. Keys rise. */
export function lastAtMost(count: number, keyOf: (position: number) => number, limit: number): number {
  let [low, high] = [0, count - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (keyOf(middle) <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The position of the value that a wave has in a cycle. */
export const changeAt = ({ starts }: PageWave, cycle: number): number =>
  lastAtMost(starts.length, (k) => starts[k], cycle);

export function valueText({ width, signed }: PageWave, value: string | null, radix: number): string {
  if (value === null) return 'any';
  const bits = BigInt(`0x${value}`);
  if (radix === 10) return String(signed ? BigInt.asIntN(width, bits) : bits);
  return bits.toString(radix).padStart(radix === 2 ? width : Math.ceil(width / 4), '0');
}

export const textAt = (wave: PageWave, cycle: number, radix: number): string =>
  valueText(wave, wave.values[changeAt(wave, cycle)], radix);
