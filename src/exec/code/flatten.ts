// Nested loops that share a counter would unroll in a number of copies that is the square of the bound. Clarke,
// Kroening and Yorav ("Behavioral Consistency of C and Verilog Programs Using Bounded Model Checking") rewrite the nest
// as one loop. Here the executor instead runs the states of such a nest in the order of the counter, and merges those
// that agree on it. Each body is then copied once for each value of the counter, which also stays a constant.
//
// Any order of states is sound, so a wrong guess here costs only time.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { substitution, variablesOf } from '../../term/walk.ts';
import type { Graph, Loop, Segment } from './graph.ts';
import { expressionsOf } from './liveness.ts';

export interface Nest {
  loop: Loop;
  /** By how much each segment advances the counter. */
  advances: Map<Segment, number>;
}

/** What a segment does to registers and to memory at fixed places, in terms of their values at its start. */
interface Effect {
  values: Map<Term, Term>;
  tested: Term[];
}

function effectOf({ instructions, end, results }: Segment): Effect {
  const values = new Map(results.map((result) => [result, t.zero(result.width)]));
  const now = (term: Term): Term => substitution((variable) => values.get(variable))(term);
  const place = (address: Term, { width }: Term): Term => t.variable(`at ${now(address).id}`, width);
  for (const step of instructions) {
    if (step.op === 'assign') values.set(step.target, now(step.value));
    else if (step.op === 'load') values.set(step.target, now(place(step.address, step.target)));
    else if (step.op === 'store') values.set(place(step.address, step.value), now(step.value));
    else if ('target' in step) values.set(step.target, t.variable('unknown', step.target.width));
  }
  return { values, tested: end.op === 'branch' ? variablesOf(expressionsOf(end).map(now)) : [] };
}

/** Undefined unless the loop changes the counter only by small steps in one direction. */
function advancesOf(loop: Loop, counter: Term, effects: Map<Segment, Effect>): Map<Segment, number> | undefined {
  const steps = new Map<Segment, number>();
  for (const segment of loop.segments) {
    const value = effects.get(segment)?.values.get(counter) ?? counter;
    if (value === counter) continue;
    if (value.op !== 'add' || value.args[0] !== counter || value.args[1].op !== 'const') return undefined;
    steps.set(segment, Number(BigInt.asIntN(value.width, value.args[1].value)));
  }
  const directions = new Set([...steps.values()].map(Math.sign));
  return directions.size === 1 ? new Map([...steps].map(([segment, step]) => [segment, Math.abs(step)])) : undefined;
}

function advancesEachRound({ head, segments }: Loop, advances: Map<Segment, number>): boolean {
  const reached = new Set([head]);
  for (const segment of segments) {
    if (reached.has(segment) && !advances.has(segment)) for (const next of segment.successors) reached.add(next);
  }
  return !reached.has(segments[segments.length - 1]);
}

function nestOf(loop: Loop, inner: Loop[]): Nest | undefined {
  const effects = new Map(loop.segments.map((segment) => [segment, effectOf(segment)]));
  const testedBy = (own: Loop): Term[] =>
    own.segments.flatMap((segment) => (segment.loops.at(-1) === own ? (effects.get(segment)?.tested ?? []) : []));
  for (const counter of new Set(testedBy(loop))) {
    const advances = advancesOf(loop, counter, effects);
    const shares = (each: Loop): boolean =>
      advances !== undefined && testedBy(each).includes(counter) && advancesEachRound(each, advances);
    if (advances && inner.some(shares)) return { loop, advances };
  }
  return undefined;
}

/** No nest of the result lies in another. */
export function nestsOf({ loops }: Graph): Nest[] {
  const nests: Nest[] = [];
  for (const loop of loops.toReversed()) {
    const inner = loops.filter((other) => other !== loop && other.head.loops.includes(loop));
    if (inner.length === 0 || nests.some((nest) => loop.head.loops.includes(nest.loop))) continue;
    const nest = nestOf(loop, inner);
    if (nest) nests.push(nest);
  }
  return nests;
}
