// Mutation fuzzing of each parser. BITPROOF_FUZZ_SECONDS gives each that much processor time in place of the usual
// sample, and BITPROOF_FUZZ_SEED other inputs.
import { createContext, Script } from 'node:vm';
import { afterAll, expect, test } from 'vitest';
import { seededRandom } from '../support/terms.js';
import { closeYosys } from '../support/verilog.js';
import { mutator } from './mutate.js';
import { parsers } from './parsers.js';

const ROUNDS = 20;
const SECONDS = Number(process.env.BITPROOF_FUZZ_SECONDS ?? 0);
const SEED = Number(process.env.BITPROOF_FUZZ_SEED ?? 1);
const HANG_MILLISECONDS = 20_000;

const [call, context] = [new Script('attempt()'), createContext()];
const cpuSeconds = () => process.cpuUsage().user / 1e6;

const failure = (error) => (error.name === 'UserError' ? 'refused' : String(error.stack).split('\n', 3).join('\n'));

/** For each text `read`, `refused`, or what went wrong. A script can be ended from outside, so a hang is an error. */
function outcomesOf(parse, texts) {
  const outcomes = [];
  context.attempt = () => {
    for (const text of texts) {
      try {
        outcomes.push(Promise.resolve(parse(Buffer.from(text, 'latin1'))).then(() => 'read', failure));
      } catch (error) {
        outcomes.push(failure(error));
      }
    }
  };
  try {
    call.runInContext(context, { timeout: HANG_MILLISECONDS });
  } catch {
    outcomes.push('a hang');
  }
  return Promise.all(outcomes);
}

afterAll(closeYosys);

test.each(Object.keys(parsers))('%s: a damaged input is read or refused', { timeout: 0 }, async (name) => {
  const { open, seeds, batch = 25 } = parsers[name];
  const parse = open();
  const good = [];
  for (const seed of seeds().map((each) => each.toString('latin1'))) {
    if ((await outcomesOf(parse, [seed]))[0] === 'read') good.push(seed);
  }
  expect(good).not.toEqual([]);
  const mutant = mutator(good, seededRandom(SEED));
  const [counts, faults] = [{ read: 0, refused: 0 }, new Map()];
  const end = cpuSeconds() + SECONDS;
  for (let round = 0; SECONDS ? cpuSeconds() < end : round < ROUNDS; round++) {
    const texts = Array.from({ length: batch }, mutant);
    for (const [i, outcome] of (await outcomesOf(parse, texts)).entries()) {
      if (outcome in counts) counts[outcome]++;
      else if (!(faults.get(outcome)?.length < texts[i].length)) faults.set(outcome, texts[i]);
    }
  }
  if (SECONDS) console.log(name, { seeds: good.length, ...counts });
  expect([...faults].map(([fault, text]) => `${fault}\non ${JSON.stringify(text.slice(0, 600))}`)).toEqual([]);
  expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(0);
});
