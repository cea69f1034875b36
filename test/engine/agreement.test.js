// Every engine against explicit enumeration.
import { describe, expect, test } from 'vitest';
import { replaySystem } from '../../src/model/system/replay.ts';
import { enumerate, randomSystem, runEngine, verdictsOf } from '../support/systems.js';
import { SCALE } from '../support/terms.js';

const BOUND = 6;

function casesOf(first, count, options = {}) {
  let cases;
  return () => {
    cases ??= Array.from({ length: count * SCALE }, (_, i) => ({
      seed: first + i,
      system: randomSystem(first + i, options),
      ...enumerate(randomSystem(first + i, { ...options, indexWidth: options.indexWidth && 1 })),
    }));
    return cases;
  };
}

const kinds = {
  registers: casesOf(0, 80),
  'a small memory': casesOf(1_000_000, 20, { indexWidth: 1 }),
  'a large memory': casesOf(2_000_000, 40, { indexWidth: 20 }),
};
const liveness = casesOf(3_000_000, 30, { liveness: true });

async function expectVerdicts(engine, cases) {
  const seen = new Set();
  for (const { seed, system, reached } of cases) {
    const verdicts = verdictsOf(system, await runEngine(engine, system));
    const expected = reached.map((depth) => (depth < Infinity ? 'reached' : 'proved'));
    expect(
      verdicts.map((verdict) => verdict?.kind),
      `seed ${seed}`,
    ).toEqual(expected);
    for (const { kind, property, witness } of verdicts) if (kind === 'reached') replaySystem(system, property, witness);
    for (const kind of expected) seen.add(kind);
  }
  expect(seen.size).toBe(2);
}

describe.each(Object.entries(kinds))('systems with %s', (_, cases) => {
  test('bmc finds a shortest run within the bound', async () => {
    for (const { seed, system, reached } of cases()) {
      for (const [goal, verdict] of verdictsOf(system, await runEngine('bmc', system, { bound: BOUND })).entries()) {
        if (reached[goal] > BOUND) expect(verdict, `seed ${seed}`).toMatchObject({ kind: 'holds', depth: BOUND });
        else expect(replaySystem(system, goal, verdict.witness).failure.cycle, `seed ${seed}`).toBe(reached[goal]);
      }
    }
  });

  test.each(['ic3', 'ic3-adaptive', 'ic3-plain'])('%s decides every goal', (engine) => expectVerdicts(engine, cases()));

  // Its step may need simple paths as long as the system has states, so it stops at the bound.
  test('induction is never wrong, and proves most goals that hold', async () => {
    let [holding, proved] = [0, 0];
    for (const { seed, system, reached } of cases()) {
      const findings = await runEngine('induction', system, { bound: BOUND, engines: ['induction', 'bmc'] });
      for (const { kind, property, witness } of findings) {
        expect(kind, `seed ${seed}`).toBe(reached[property] < Infinity ? 'reached' : 'proved');
        if (kind === 'reached') replaySystem(system, property, witness);
        else proved++;
      }
      holding += reached.filter((depth) => depth === Infinity).length;
    }
    expect(proved).toBeGreaterThan(0.7 * holding);
  });

  test('the guard names the cycle in which the last run dies', async () => {
    for (const { seed, system, dies } of cases()) {
      for (const bound of [undefined, 1]) {
        const findings = await runEngine('assumptions', system, { bound });
        const expected = dies < Infinity && dies <= (bound ?? dies) ? [dies] : [];
        expect(
          findings.map(({ cycle }) => cycle),
          `seed ${seed}`,
        ).toEqual(expected);
      }
    }
  });
});

describe('liveness under fairness', () => {
  test('ic3 decides every goal', () => expectVerdicts('ic3', liveness()));

  test('bmc finds lassos, and only those that there are', async () => {
    let lassos = 0;
    for (const { seed, system, reached } of liveness()) {
      for (const [goal, verdict] of verdictsOf(system, await runEngine('bmc', system, { bound: BOUND })).entries()) {
        if (verdict.kind === 'holds') continue;
        expect(reached[goal], `seed ${seed}`).toBe(0);
        expect(replaySystem(system, goal, verdict.witness).waveform.cycles).toBeLessThanOrEqual(BOUND + 1);
        lassos++;
      }
    }
    expect(lassos).toBeGreaterThan(10);
  });
});
