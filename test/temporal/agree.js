// Compares the monitor of one directive with the standard, on a lasso and on its finite prefixes.
import { expect } from 'vitest';
import { sliceSystem } from '../../src/model/system/slice.ts';
import { earliest, hasFairRun, longestRun, runsOn } from './explore.js';
import { coreProperty, holds, padded, TOP } from './standard.js';

const PREFIXES = 8;
const MOST_FREE_BITS = 5;

/** What the standard says of the attempts: whether all hold, and in which cycle the first is known to fail. */
function expected({ kind, property, clock, once }, w) {
  const core = coreProperty(kind === 'cover' ? ['not', property] : property, clock);
  const ticks = (count) => Array.from({ length: count }, (_, i) => i).filter((i) => clock === '1' || w.at(i)[clock]);
  const allHold = (on, count) =>
    ticks(count)
      .slice(0, once ? 1 : count)
      .every((start) => holds(core, on, start));
  let failure = 0;
  while (failure < PREFIXES && allHold(padded(w, 0, failure + 1, TOP), failure + 1)) failure++;
  return { satisfied: allHold(w, w.letters.length), failure };
}

function observed(system, signals, kind, w) {
  const shown = system.goals.flatMap(({ property }, index) => (property.kind === 'trigger' ? [] : [index]));
  const parts = kind === 'assume' ? [system] : shown.map((index) => sliceSystem(system, [index]));
  const result = { satisfied: true, failure: PREFIXES };
  for (const part of parts) {
    if (part.inputs.filter((input) => !Object.values(signals).includes(input)).length > MOST_FREE_BITS)
      return undefined;
    const [goal] = part.goals;
    const steps = runsOn(part, signals, w, [...part.fairness, ...(goal ? (goal.justice ?? [goal.bad]) : [])]);
    if (goal?.property.kind === 'limit' && earliest(steps, goal.bad) < Infinity) return undefined;
    if (kind === 'assume') return { satisfied: hasFairRun(steps, part.fairness), failure: longestRun(steps, PREFIXES) };
    const cycle = goal.bad ? earliest(steps, goal.bad) : Infinity;
    result.failure = Math.min(result.failure, cycle);
    if (cycle < Infinity || (goal.justice && hasFairRun(steps, goal.justice))) result.satisfied = false;
  }
  return result;
}

/** Fails the test if they differ. Returns which kind of case it was, so that a test can tell that it met them all. */
export function agreesOn(system, signals, directive, w) {
  const actual = observed(system, signals, directive.kind, w);
  if (!actual) return 'skipped';
  const letters = w.letters.map(({ a, b, c }) => `${a}${b}${c}`).join(' ');
  const shown = JSON.stringify(directive, (_, value) => (value === Infinity ? '$' : value));
  expect(actual, `${shown} on abc = ${letters}, looping to ${w.loopStart}`).toEqual(expected(directive, w));
  return actual.satisfied ? 'holds' : actual.failure < PREFIXES ? 'finite' : 'infinite';
}
