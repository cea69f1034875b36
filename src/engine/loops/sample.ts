// States that random runs of a stepped program come to.
import type { Stepped } from '../../exec/system/index.ts';
import type { Place } from '../../exec/system/places.ts';
import { type Evaluator, evaluator } from '../../term/evaluate.ts';
import type { Term } from '../../term/term.ts';
import { type Value, zeroValue } from '../../term/value.ts';

const RUNS = 60;
const STEPS = 40;
const MOST_MILLISECONDS = 400;

export function* randomStates({ places, system }: Stepped): Generator<{ place: Place; value: Evaluator }> {
  const end = Date.now() + MOST_MILLISECONDS;
  const [counter] = system.states;
  let seed = 1n;
  // Small numbers get past assumptions and loop tests, and large ones show which bits can change.
  const random = (variable: Term, bits: number): Value => {
    seed = BigInt.asUintN(64, seed * 6364136223846793005n + 1442695040888963407n);
    return variable.indexWidth > 0 ? zeroValue(variable) : BigInt.asUintN(Math.min(bits, variable.width), seed >> 24n);
  };
  for (let run = 0; run < RUNS; run++) {
    const bits = [1, 3, 6, 32][run % 4];
    let states = new Map(system.states.map(({ variable }) => [variable, zeroValue(variable)]));
    for (let step = 0; step < STEPS && Date.now() < end; step++) {
      const now = states;
      const value = evaluator((variable) => now.get(variable) ?? random(variable, bits));
      const place = places[Number(value(counter.variable))];
      if (!place) break;
      yield { place, value };
      states = new Map(system.states.map(({ variable, next }) => [variable, value(next)]));
    }
  }
}
