// IEEE 754 by its definition, for tiny formats: compute a fraction exactly, then search the list of all floats.
const [INVALID, DIVBYZERO, OVERFLOW, UNDERFLOW, INEXACT] = [16, 8, 4, 2, 1];

const abs = (n) => (n < 0n ? -n : n);

export function exactArithmetic({ exponentBits, fractionBits }, mode, tininess) {
  const signBit = 1 << (exponentBits + fractionBits);
  const infinity = signBit - (1 << fractionBits);
  const quiet = 1 << (fractionBits - 1);
  // Values are counted in the smallest subnormal, so that `one` is a whole number.
  const one = 1n << BigInt(2 ** (exponentBits - 1) - 2 + fractionBits);
  const sizeOf = (code) => {
    const field = code >> fractionBits;
    const fraction = code % (1 << fractionBits);
    return field ? BigInt(fraction + (1 << fractionBits)) << BigInt(field - 1) : BigInt(fraction);
  };
  const decode = (bits) => {
    const code = bits % signBit;
    const negative = bits >= signBit;
    const nan = code > infinity;
    const value = negative ? -sizeOf(code) : sizeOf(code);
    return { bits, negative, nan, signalling: nan && !(code & quiet), infinite: code === infinity, zero: !code, value };
  };
  const signed = (negative, code) => (negative ? signBit : 0) + code;
  const awayFromZero = (negative) => mode === (negative ? 'rdn' : 'rup');

  /** `versus(n)` has the sign of the exact magnitude minus n / 2. The result may lie past the largest float. */
  const nearest = (negative, versus, size = sizeOf) => {
    let code = 0;
    while (code <= infinity && versus(2n * size(code + 1)) >= 0n) code++;
    if (versus(2n * size(code)) === 0n) return { code, inexact: false };
    const half = versus(size(code) + size(code + 1));
    const tieUp = mode === 'rmm' || code % 2 === 1;
    const up = mode === 'rne' || mode === 'rmm' ? half > 0n || (half === 0n && tieUp) : awayFromZero(negative);
    return { code: code + (up ? 1 : 0), inexact: true };
  };
  const roundBy = (negative, versus) => {
    const { code, inexact } = nearest(negative, (n) => versus(n, 2n));
    if (code >= infinity) {
      const infinite = mode === 'rne' || mode === 'rmm' || awayFromZero(negative);
      return [signed(negative, infinite ? infinity : infinity - 1), OVERFLOW | INEXACT];
    }
    // Twice the number has all of the precision that the number would have with an unbounded exponent.
    const tiny =
      tininess === 'before'
        ? versus(1n << BigInt(fractionBits), 1n) < 0n
        : nearest(negative, (n) => versus(n, 4n)).code < 2 << fractionBits;
    return [signed(negative, code), inexact ? INEXACT | (tiny ? UNDERFLOW : 0) : 0];
  };
  const round = (negative, numerator, denominator = 1n) =>
    roundBy(negative, (n, d) => abs(numerator) * d - n * abs(denominator));
  const nan = (operands, invalid) =>
    (invalid || operands.some((x) => x.nan)) && [
      infinity + quiet,
      invalid || operands.some((x) => x.signalling) ? INVALID : 0,
    ];
  const sum = (x, y, denominator) => {
    if (x.infinite || y.infinite) return [signed(x.infinite ? x.negative : y.negative, infinity), 0];
    const total = x.value + y.value;
    const zeroSign = x.negative === y.negative ? x.negative : mode === 'rdn';
    return round(total === 0n ? zeroSign : total < 0n, total, denominator);
  };
  const add = (x, y) => nan([x, y], x.infinite && y.infinite && x.negative !== y.negative) || sum(x, y);
  const zeroTimesInfinity = (x, y) => (x.zero && y.infinite) || (x.infinite && y.zero);
  const rest = (x, y, toNearest) => {
    const special = nan([x, y], !x.nan && !y.nan && (x.infinite || y.zero));
    if (special || y.infinite) return special || [x.bits, 0];
    const [a, b] = [abs(x.value), abs(y.value)];
    const flip = toNearest && (2n * (a % b) > b || (2n * (a % b) === b && (a / b) % 2n === 1n));
    return round(x.negative !== flip, flip ? b - (a % b) : a % b);
  };
  const integral = (x) =>
    nearest(
      x.negative,
      (n) => 2n * abs(x.value) - n,
      (count) => BigInt(count) * one,
    );

  const operations = {
    add,
    subtract: (x, y) => add(x, decode(y.bits ^ signBit)),
    multiply(x, y) {
      const negative = x.negative !== y.negative;
      const infinite = (x.infinite || y.infinite) && [signed(negative, infinity), 0];
      return nan([x, y], zeroTimesInfinity(x, y)) || infinite || round(negative, x.value * y.value, one);
    },
    divide(x, y) {
      const negative = x.negative !== y.negative;
      return (
        nan([x, y], (x.zero && y.zero) || (x.infinite && y.infinite)) ||
        ((x.infinite || y.zero) && [signed(negative, infinity), x.infinite ? 0 : DIVBYZERO]) ||
        round(negative, y.infinite ? 0n : x.value * one, y.value)
      );
    },
    squareRoot: (x) =>
      nan([x], x.negative && !x.zero && !x.nan) ||
      (x.zero || x.infinite ? [x.bits, 0] : roundBy(false, (n, d) => x.value * one * d * d - n * n)),
    fusedMultiplyAdd(x, y, z) {
      const infinite = (x.infinite || y.infinite) && !x.nan && !y.nan;
      const product = { negative: x.negative !== y.negative, infinite, value: x.value * y.value };
      const invalid = zeroTimesInfinity(x, y) || (infinite && z.infinite && product.negative !== z.negative);
      return nan([x, y, z], invalid) || sum(product, { ...z, value: z.value * one }, one);
    },
    fmod: (x, y) => rest(x, y, false),
    remainder: (x, y) => rest(x, y, true),
    roundToIntegral(x) {
      if (x.nan || x.infinite) return nan([x]) || [x.bits, 0];
      const { code, inexact } = integral(x);
      return [round(x.negative, BigInt(code) * one)[0], inexact ? INEXACT : 0];
    },
    toInteger(x, least, most) {
      const { code, inexact } = integral(x);
      const value = x.negative ? -code : code;
      if (!x.nan && !x.infinite && value >= least && value <= most) return [value, inexact ? INEXACT : 0];
      return [x.negative && !x.nan ? least : most, INVALID];
    },
    scale: (x, power) =>
      nan([x]) ||
      (x.infinite
        ? [x.bits, 0]
        : round(x.negative, x.value << BigInt(Math.max(power, 0)), 1n << BigInt(Math.max(-power, 0)))),
    fromInteger: (value) => round(value < 0, BigInt(value) * one),
  };
  return { decode, operations };
}
