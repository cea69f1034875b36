import { describe, expect, test } from 'vitest';
import * as t from '../../src/term/build.ts';
import { allRules } from '../../src/term/rules/index.ts';
import { sameSort, termCount } from '../../src/term/term.ts';
import { sameValue } from '../../src/term/value.ts';
import { postOrder } from '../../src/term/walk.ts';
import { randomEvaluator, randomTerms, SCALE, seededRandom } from '../support/terms.js';
import { rawTerm, z3Equal } from '../support/z3.js';

/** Each term under `roots`, built again with the rules. */
function rewriteAll(roots) {
  const rewritten = new Map();
  for (const term of postOrder(roots)) {
    const args = term.args.map((arg) => rewritten.get(arg));
    rewritten.set(term, args.length > 0 ? t.rebuild(term, args) : term);
  }
  return rewritten;
}

/** For each rule, the terms that it matched while `build` ran, with what it made of them. */
function recordMatches(build) {
  const rules = allRules();
  const originals = rules.map((rule) => rule.apply);
  const matches = new Map(rules.map(({ name }) => [name, new Map()]));
  rules.forEach((rule, i) => {
    rule.apply = (shape, ...args) => {
      const result = originals[i](shape, ...args);
      if (result) matches.get(rule.name).set(rawTerm(shape.op, shape.width, shape.args, shape), result);
      return result;
    };
  });
  try {
    build();
  } finally {
    for (const [i, rule] of rules.entries()) rule.apply = originals[i];
  }
  return matches;
}

/** Shapes too particular to come up by chance, over random parts. */
function buildRareShapes(random) {
  const [g, c] = [t.variable('g', 1), t.variable('c', 1)];
  const [x, y, z] = ['x4', 'y4', 'z4'].map((name) => t.variable(name, 4));
  const gate = (a, b) => random.pick([t.and, t.or])(a, random.pick([b, t.not(b)]));
  const join = () => t.concat(random.pick([x, y, z]), random.pick([x, y, z]));
  const choice = () => t.ite(random.pick([g, c]), t.constant(3, random.bits(3)), t.constant(3, random.bits(3)));
  gate(gate(x, y), gate(x, y));
  t.ite(c, join(), join());
  t.concat(choice(), choice());
  t.eq(t.ite(c, x, y), random.pick([t.ite(c, x, z), t.ite(c, z, y)]));
  random.pick([t.sdiv, t.srem])(t.sext(x, 7), t.sext(random.pick([y, t.extract(z, 1, 0)]), 7));
}

test('z3 proves every rule on generated instances', () => {
  const random = seededRandom(1);
  const matches = recordMatches(() => {
    for (let i = 0; i < 12000 * SCALE; i++) rewriteAll(randomTerms(random, 10));
    for (let i = 0; i < 100; i++) buildRareShapes(random);
  });
  expect(matches.size).toBe(allRules().length);
  expect([...matches].filter(([, instances]) => instances.size === 0).map(([name]) => name)).toEqual([]);
  const cases = [...matches].flatMap(([name, instances]) => {
    const all = [...instances];
    return Array.from({ length: Math.min(all.length, 12 * SCALE) }, () => ({ name, pair: random.pick(all) }));
  });
  const proved = z3Equal(cases.map(({ pair }) => pair));
  expect(cases.filter((_, i) => !proved[i]).map(({ name }) => name)).toEqual([]);
});

test.each([[[1, 2, 3, 4]], [[1, 5, 8]], [[1, 7, 32, 70]]])('rules keep the value of terms of widths %j', (widths) => {
  const random = seededRandom(widths.length + widths[1]);
  for (let i = 0; i < 4000 * SCALE; i++) {
    const rewritten = rewriteAll(randomTerms(random, 14, widths));
    for (let round = 0; round < 3; round++) {
      const evaluate = randomEvaluator(random);
      for (const [before, after] of rewritten) {
        const comparable = before.indexWidth <= 4;
        if (sameSort(before, after) && (!comparable || sameValue(evaluate(before), evaluate(after)))) continue;
        expect.fail(`round ${i}: ${before.op} of ${before.args.map(({ op }) => op)} became a different ${after.op}`);
      }
    }
  }
});

describe('what front ends rely on', () => {
  const [x, y] = [t.variable('x', 32), t.variable('y', 32)];
  const [g, c] = [t.variable('g', 1), t.variable('c', 1)];
  const word = (value) => t.constant(32, value);

  test('the bytes of a word, joined from either end, are the word', () => {
    const short = t.variable('short', 12);
    for (const whole of [x, t.add(x, y), t.not(x), t.zext(short, 32), t.sext(short, 32), t.ite(c, x, y)]) {
      const bytes = [24, 16, 8, 0].map((low) => t.extract(whole, low + 7, low));
      expect(t.concatAll(bytes)).toBe(whole);
      expect(bytes.reduceRight((low, high) => t.concat(high, low))).toBe(whole);
    }
  });

  test('bytes that are shifted and ored together are the word', () => {
    const fields = [8, 24, 0, 16].map((low) => t.shl(t.and(t.lshr(x, word(low)), word(255)), word(low)));
    expect(fields.reduce(t.or)).toBe(x);
  });

  test('a choice of pointers comes apart into a choice of objects', () => {
    const [first, second] = [t.constant(16, 3), t.constant(16, 4)];
    const pointer = t.ite(c, t.concat(first, x), t.ite(g, t.concat(second, y), t.zero(48)));
    expect(t.extract(pointer, 47, 32)).toBe(t.ite(c, first, t.ite(g, second, t.zero(16))));
    expect(t.eq(t.extract(pointer, 47, 32), first)).toBe(c);
  });

  test('guards join', () => {
    expect(t.or(t.and(g, c), t.and(g, t.not(c)))).toBe(g);
  });

  test('offsets gather', () => {
    expect(t.add(t.add(x, word(1)), word(1))).toBe(t.add(x, word(2)));
    expect(t.eq(t.add(x, word(1)), t.add(x, word(2)))).toBe(t.FALSE);
    expect(t.sub(t.add(x, word(7)), t.add(x, word(2)))).toBe(word(5));
  });

  test('each cell of a long chain of stores is read back, in every version and branch', () => {
    const cells = 20_000;
    for (const base of [word(0), x]) {
      const at = (i) => t.add(base, word(i));
      const versions = [t.variable('memory', 32, 32)];
      for (let i = 0; i < 2 * cells; i++) versions.push(t.store(versions[i], at(i % cells), word(i)));
      let branch = versions[cells];
      for (let i = 0; i < 40; i++) branch = t.store(branch, at(i), y);
      const wrong = (i) =>
        t.select(versions[2 * cells], at(i)) !== word(cells + i) ||
        t.select(versions[cells], at(i)) !== word(i) ||
        t.select(versions[i], at(i)) !== t.select(versions[0], at(i)) ||
        t.select(branch, at(i)) !== (i < 40 ? y : word(i));
      expect(Array.from({ length: cells }, (_, i) => i).filter(wrong)).toEqual([]);
    }
  });

  test('a shared choice is not unfolded into a tree', () => {
    const before = termCount();
    let counter = word(0);
    for (let i = 0; i < 1000; i++) counter = t.ite(t.variable(`step${i}`, 1), t.add(counter, word(1)), counter);
    t.eq(t.extract(counter, 7, 0), t.constant(8, 5));
    expect(termCount() - before).toBeLessThan(5000);
  });
});
