// Two ways to add scaled numbers, which have few inner signals in common: as they are, or relative to the smaller scale.
import * as t from '../../src/term/build.ts';

/** A number is `significand << exponent`. Both results are the exact sum or difference, in one wide word. */
export function scaledSums(exponentBits, significandBits) {
  const width = significandBits + 2 ** exponentBits + 1;
  const [x, y] = ['x', 'y'].map((name) => ({
    exponent: t.zext(t.variable(`${name}Exponent${exponentBits}`, exponentBits), width),
    significand: t.zext(t.variable(`${name}Significand${significandBits}`, significandBits), width),
  }));
  const subtract = t.variable('subtract', 1);
  const combine = (a, b) => t.ite(subtract, t.sub(a, b), t.add(a, b));
  const aligned = (base) => {
    const [a, b] = [x, y].map(({ significand, exponent }) => t.shl(significand, t.sub(exponent, base)));
    return t.shl(combine(a, b), base);
  };
  const smaller = t.ite(t.ult(x.exponent, y.exponent), x.exponent, y.exponent);
  return { x, y, width, direct: aligned(t.zero(width)), relative: aligned(smaller) };
}
