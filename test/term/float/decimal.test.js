import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatFloat } from '../../../src/term/float/decimal.ts';
import { BINARY16, BINARY32, BINARY64, X87 } from '../../../src/term/float/format.ts';

test('a double is printed as JavaScript prints it', () => {
  const nonZero = fc.double({ noNaN: true, noDefaultInfinity: true }).filter((value) => value !== 0);
  const same = (value) => formatFloat(new BigUint64Array(Float64Array.of(value).buffer)[0], BINARY64) === String(value);
  fc.assert(fc.property(nonZero, same), { seed: 1, numRuns: 500 });
});

test.each([
  [BINARY32, 0x3dcccccdn, '0.1'],
  [BINARY32, 0x80000000n, '-0'],
  [BINARY32, 0x00000001n, '1e-45'],
  [BINARY32, 0x7f7fffffn, '3.4028235e+38'],
  [BINARY32, 0xff800000n, '-inf'],
  [BINARY32, 0x7f800001n, 'NaN'],
  [BINARY16, 0x7bffn, '65500'],
  [X87, 0xffff_3fff_c000000000000000n, '1.5'],
])('%o %s is %s', (format, bits, text) => expect(formatFloat(bits, format)).toBe(text));
