// Prints a float as the shortest decimal that reads back as the same float. Digits are produced until they fall
// inside the interval that rounds to it, as in Steele and White, "How to Print Floating-Point Numbers Accurately".
import { constant } from '../build.ts';
import { biasOf, type Format, formatWith, unpack, widthOf } from './format.ts';

/** Such as `1.5`, `-0`, `1e-45`, `inf` or `NaN`. Bits above the format's width are padding. */
export function formatFloat(bits: bigint, type: Format): string {
  const format = formatWith(type);
  const x = unpack(format, constant(widthOf(format), bits));
  if (x.nan.value) return 'NaN';
  const sign = x.sign.value ? '-' : '';
  if (x.infinite.value) return `${sign}inf`;
  if (x.zero.value) return `${sign}0`;
  const power = Number(x.exponent.value) - biasOf(format) - format.fractionBits;
  const narrowBelow = x.fraction.value === 0n && x.exponent.value > 1n;
  const { digits, exponent } = shortest(x.significand.value, power, narrowBelow);
  return sign + place(digits, exponent);
}

/** The fewest digits such that `digits * 10^exponent` rounds to `significand * 2^power`. */
function shortest(significand: bigint, power: number, narrowBelow: boolean): { digits: string; exponent: number } {
  const raised = (base: bigint, exponent: number): bigint => base ** BigInt(Math.max(exponent, 0));
  const tiesComeHere = significand % 2n === 0n;
  for (let exponent = Math.ceil((significand.toString(2).length + power) * Math.log10(2)); ; exponent--) {
    // Both are whole numbers on one scale: a quarter of the float's last place, and the decimal's last place.
    const quarter = raised(2n, power - 2) * raised(10n, -exponent);
    const unit = raised(2n, 2 - power) * raised(10n, exponent);
    const exact = 4n * significand * quarter;
    const under = exact % unit;
    const over = unit - under;
    const within = (error: bigint, room: bigint): boolean => error < room || (error === room && tiesComeHere);
    const down = within(under, narrowBelow ? quarter : 2n * quarter);
    const up = within(over, 2n * quarter);
    if (!down && !up) continue;
    const floor = exact / unit;
    const nearerUp = over < under || (over === under && floor % 2n === 1n);
    return { digits: String(up && (!down || nearerUp) ? floor + 1n : floor), exponent };
  }
}

/** Lays the digits out as JavaScript does. */
function place(digits: string, exponent: number): string {
  const point = digits.length + exponent;
  if (point > 21 || point < -5) {
    return `${digits[0]}${digits.length > 1 ? '.' : ''}${digits.slice(1)}e${point > 0 ? '+' : ''}${point - 1}`;
  }
  if (exponent >= 0) return digits + '0'.repeat(exponent);
  return point > 0 ? `${digits.slice(0, point)}.${digits.slice(point)}` : `0.${'0'.repeat(-point)}${digits}`;
}
