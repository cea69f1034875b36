// Seeded random properties and words, in the form that standard.js reads.
import { coreSequence, matches, TOP, word } from './standard.js';

export function generator(seed, { locals = false } = {}) {
  let state = seed;
  const below = (n) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * n);
  };
  const pick = (...items) => items[below(items.length)];
  const run = (...makers) => pick(...makers)();
  const bounds = (open) => {
    const min = below(3);
    return [min, open && below(3) === 0 ? Infinity : min + below(3)];
  };
  const signal = () => pick('a', 'a', 'b', 'b', ['!', 'a'], ['!', 'b'], ['&&', 'a', 'b'], '1');
  const boolean = () => (locals && below(3) === 0 ? ['==', 'x', pick('a', 'b')] : signal());
  const lengthsOnTop = (r) => matches(coreSequence(r, '1'), word([TOP], 0), 0, 0, 12).map((m) => m >> 1);

  // With two letters to pad by, the shortest match of a first_match is no longer the only one that can save an attempt.
  const sequence = (depth, timed = false) => {
    const sub = (inProduct = timed) => sequence(depth - 1 - below(2), inProduct);
    if (depth <= 0) return locals && below(4) === 0 ? ['assign', ['bool', boolean()], signal()] : ['bool', boolean()];
    return run(
      () => ['##', sub(), sub(), ...bounds(true)],
      () => ['##', sub(), sub(), 1, 1],
      () => ['lead', sub(), ...bounds(true)],
      () => ['[*', sub(), ...bounds(true)],
      () => [pick('[->', '[='), signal(), ...bounds(true)],
      () => ['or', sub(), sub()],
      () => [pick('and', 'intersect', 'within'), sub(true), sub(true)],
      () => ['throughout', boolean(), sub(true)],
      () => (timed ? sub() : ['first_match', sub()]),
    );
  };

  /** The standard forbids a sequence that cannot match, and one that matches nothing but the empty word. */
  const legalSequence = (depth, mayBeEmpty) => {
    for (;;) {
      const r = sequence(depth);
      const lengths = lengthsOnTop(r);
      if (lengths.some((n) => n > 0) && (mayBeEmpty || !lengths.includes(0))) return r;
    }
  };

  const property = (depth) => {
    const sub = () => property(depth - 1 - below(2));
    if (depth <= 0) return [pick('weak', 'weak', 'strong'), legalSequence(below(3), false)];
    return run(
      () => [pick('weak', 'strong'), legalSequence(3, false)],
      () => [pick('|->', '|=>'), legalSequence(below(3), true), sub()],
      () => [pick('|->', '|=>', '#-#', '#=#'), legalSequence(below(3), true), sub()],
      () => ['not', sub()],
      () => [pick('and', 'or', 'implies', 'iff'), sub(), sub()],
      () => ['if', boolean(), sub(), sub()],
      () => [pick('nexttime', 's_nexttime'), sub(), below(3)],
      () => [pick('always', 's_eventually'), sub(), ...pick([0, Infinity], bounds(true))],
      () => [pick('s_always', 'eventually'), sub(), ...bounds(false)],
      () => [pick('until', 's_until', 'until_with', 's_until_with'), sub(), sub()],
      () => [pick('accept_on', 'reject_on', 'sync_accept_on', 'sync_reject_on'), pick(['&&', 'a', 'b'], 'b'), sub()],
    );
  };

  /** The clock `c` ticks somewhere in the loop. */
  const lasso = () => {
    const letters = Array.from({ length: 1 + below(6) }, () => ({ a: below(2), b: below(2), c: Number(below(3) > 0) }));
    letters[letters.length - 1].c = 1;
    return word(letters, below(letters.length));
  };

  return { below, property, lasso, legalSequence };
}
