import { expect, test } from 'vitest';
import { nearest } from '../../../src/engine/range/nearest.ts';
import { refine } from '../../../src/engine/range/refine.ts';

/** Gives the member in the middle, which helps neither search. */
const finder = (set) => async (low, high) => {
  const inside = set.filter((value) => low <= value && value <= high);
  return inside.length > 0 ? BigInt(inside[inside.length >> 1]) : undefined;
};

async function stepsOf(set) {
  const steps = [];
  const hull = [BigInt(Math.min(...set)), BigInt(Math.max(...set))];
  for await (const step of refine({ find: finder(set), runEnd: async (member) => member }, hull)) steps.push(step);
  return steps;
}

const elements = ({ intervals }) =>
  intervals.flatMap(([low, high]) => Array.from({ length: Number(high - low) + 1 }, (_, i) => Number(low) + i));

test("takes the steps of Barrett and King's example", async () => {
  const set = [1, 2, 3, 5, 6, 8, 9, 12, 13, 15];
  const steps = await stepsOf(set);
  expect(steps.map(({ change }) => change.join())).toEqual(['1,15', '4,14', '5,13', '7,11', '8,9']);
  expect([steps[1], steps[3], steps[4]].map(elements)).toEqual([[1, 2, 3, 15], [1, 2, 3, 5, 6, 12, 13, 15], set]);
  const signed = await stepsOf(set.map((value) => value ^ 8));
  expect(signed.map(({ change }) => change.map((key) => key - 8n).join())).toEqual([
    '-8,6',
    '-6,4',
    '-4,3',
    '-2,0',
    '-1,-1',
  ]);
});

test('every set of 3-bit values is approached from both sides, and found', async () => {
  for (let bits = 1; bits < 256; bits++) {
    const set = [0, 1, 2, 3, 4, 5, 6, 7].filter((value) => (bits >> value) & 1);
    expect([await nearest(finder(set), 0n, 7n), await nearest(finder(set), 7n, 0n)].map(Number)).toEqual([
      set[0],
      set.at(-1),
    ]);
    const steps = await stepsOf(set);
    const last = steps.pop();
    expect([last.precision, elements(last)]).toEqual(['exact', set]);
    for (const [i, step] of steps.entries()) {
      const [inner, outer] = i % 2 ? [elements(step), set] : [set, elements(step)];
      expect(step.precision).toBe(i % 2 ? 'subset' : 'superset');
      expect(outer).toEqual(expect.arrayContaining(inner));
    }
  }
});

test('a bound costs about one call for each bit, whichever members are found', async () => {
  let calls = 0;
  const least = 0x123456789abcdefn;
  const farthest = async (_, high) => {
    calls++;
    return high >= least ? high : undefined;
  };
  expect(await nearest(farthest, 0n, 2n ** 64n - 1n)).toBe(least);
  expect(calls).toBeLessThanOrEqual(67);
});
