import { expect, test } from 'vitest';
import { Deadline } from '../../src/base/deadline.ts';
import { summarise } from '../../src/exec/summary.ts';
import { programToSystem } from '../../src/exec/system/index.ts';
import { Unfit } from '../../src/exec/system/unfit.ts';
import { runProgram } from '../../src/model/program/interpret.ts';
import { cyclesOf } from '../../src/model/system/simulate.ts';
import { randomProgram } from '../support/program-random.js';
import { randomEvaluator, SCALE, seededRandom } from '../support/terms.js';

const deadline = new Deadline();

/** The fuel ends every loop, so no path needs to be pruned. */
const makeSolver = () => ({ assert() {}, check: () => 'unknown', size: () => 0, dispose() {} });

const sorted = (numbers) => [...numbers].sort();

test('the executor agrees with the interpreter on random programs', async () => {
  const seen = { returned: 0, failed: 0 };
  for (let seed = 0; seed < 100 * SCALE; seed++) {
    const random = seededRandom(seed);
    const program = randomProgram(random.below, { fuel: 5 });
    const summary = await summarise(program, { makeSolver, deadline });
    for (let round = 0; round < 6; round++) {
      const value = randomEvaluator(random);
      const run = runProgram(program, summary.witness(value));
      const failed = summary.failures.filter(({ bad }) => value(bad)).map(({ property }) => property);
      expect(sorted(failed), `seed ${seed}`).toEqual(sorted(run.failed));
      expect(value(summary.returns) === 1n, `seed ${seed}`).toBe(run.outcome === 'returned');
      if (run.outcome !== 'returned') continue;
      for (const [register, term] of summary.registers) {
        expect(value(term), `seed ${seed}, ${register.name}`).toBe(run.registers.get(register));
      }
      seen.returned++;
      seen.failed += failed.length;
    }
  }
  expect(Math.min(seen.returned, seen.failed)).toBeGreaterThan(200);
});

test('a program as a system fails the checks that the interpreter fails', () => {
  let stepped = 0;
  for (let seed = 0; seed < 40 * SCALE; seed++) {
    const random = seededRandom(seed);
    const program = randomProgram(random.below, { fuel: 12, calls: false });
    let system;
    try {
      system = programToSystem(program, { deadline, wants: () => true });
    } catch (error) {
      if (error instanceof Unfit) continue;
      throw error;
    }
    if (system.places.length > 1) stepped++;
    for (let round = 0; round < 4; round++) {
      const inputs = Array.from({ length: 30 }, () => {
        const value = randomEvaluator(random);
        return new Map(system.system.inputs.map((input) => [input.name, value(input)]));
      });
      const found = { start: new Map(), inputs };
      const cycles = [...cyclesOf(system.system, found)];
      const failed = system.system.goals.flatMap(({ bad }, k) => (cycles.some(({ value }) => value(bad)) ? k : []));
      expect(failed, `seed ${seed}`).toEqual(sorted(runProgram(program, system.witness(found)).failed));
    }
  }
  expect(stepped).toBeGreaterThan(8);
});
