// Records the signals of a run, cycle by cycle. Of a large memory it keeps only the words that the run touches.
import type { Evaluator } from '../../term/evaluate.ts';
import { isArray, type Term } from '../../term/term.ts';
import type { Value } from '../../term/value.ts';
import { postOrder, variablesOf } from '../../term/walk.ts';
import type { Signal, System } from '../system.ts';
import type { Wave, Waveform } from '../trace.ts';
import { coneOfInfluence, goalTerms } from './slice.ts';

/** A memory of up to this many words is shown whole; of a larger one, the words that were touched last. */
const MOST_WORDS = 64;

export interface Recorder {
  /** Adds a cycle, given the values in it. */
  record(value: Evaluator): void;
  /** `causes` are the terms that the failure reads: a wave is relevant if they depend on it. */
  finish(causes: readonly Term[], loopStart?: number): Waveform;
}

export function waveformRecorder(system: System): Recorder {
  const history = system.signals.map((): Value[] => []);
  const addresses = addressesOfMemories(system);
  const touched = system.signals.map(() => new Set<bigint>());
  let cycles = 0;
  return {
    record(value: Evaluator): void {
      cycles++;
      system.signals.forEach((signal, i) => {
        history[i].push(value(signal.value));
        for (const address of addresses.get(signal.value) ?? []) {
          const index = value(address) as bigint;
          touched[i].delete(index);
          touched[i].add(index);
        }
      });
    },
    finish(causes: readonly Term[], loopStart?: number): Waveform {
      const isRelevant = relevance(system, causes);
      const waves = system.signals.flatMap((signal, i) => wavesOf(signal, history[i], touched[i], isRelevant(signal)));
      return { top: system.name, clock: system.clock, cycles, loopStart, waves };
    },
  };
}

/** Rewriting may have merged a wire into the logic that reads it, so a signal also counts through its parts. */
function relevance(system: System, causes: readonly Term[]): (signal: Signal) => boolean {
  const cone = coneOfInfluence(system, causes);
  // An input also bears on the failure through an assumption that ties it to the cone, as the reset of `--reset` does.
  const tied = system.constraints
    .map(({ holds }) => variablesOf([holds]))
    .filter((read) => read.some((variable) => cone.has(variable)));
  const inputs = new Set(system.inputs);
  for (const variable of tied.flat()) if (inputs.has(variable)) cone.add(variable);
  return ({ value }) => {
    const parts = [value];
    for (const part of parts) {
      if (part.op !== 'const' && cone.has(part)) return true;
      if (part.op === 'concat' || part.op === 'zext' || part.op === 'not') parts.push(...part.args);
    }
    return false;
  };
}

function wavesOf(signal: Signal, history: Value[], touched: Set<bigint>, relevant: boolean): Wave[] {
  const { name, role, signed, value } = signal;
  const wave = { name, role, width: value.width, signed, relevant };
  if (!isArray(value)) return [{ ...wave, values: history as bigint[] }];
  const count = signal.words ? BigInt(signal.words.count) : 1n << BigInt(value.indexWidth);
  const indices =
    count <= MOST_WORDS
      ? Array.from({ length: Number(count) }, (_, index) => BigInt(index))
      : [...touched].filter((index) => index < count).slice(-MOST_WORDS);
  return indices
    .sort((a, b) => (a < b ? -1 : 1))
    .map((index) => ({
      ...wave,
      name: `${name}[${index + BigInt(signal.words?.first ?? 0)}]`,
      relevant: relevant && touched.has(index),
      values: history.map((memory) => (typeof memory === 'bigint' ? memory : memory.read(index))),
    }));
}

/** For each memory among the signals, the indices at which the system reads or writes it. */
function addressesOfMemories(system: System): Map<Term, Set<Term>> {
  const memories = system.signals.map(({ value }) => value).filter(isArray);
  const addresses = new Map(memories.map((memory) => [memory, new Set<Term>()]));
  if (memories.length === 0) return addresses;
  const roots = [
    ...system.states.map(({ next }) => next),
    ...system.signals.map(({ value }) => value),
    ...system.goals.flatMap(goalTerms),
  ];
  const memoryOf = new Map(memories.map((memory) => [memory, memory]));
  for (const term of postOrder(roots)) {
    const memory = memoryOf.get(term) ?? term.args.map((arg) => memoryOf.get(arg)).find(Boolean);
    if (!memory) continue;
    if (isArray(term)) memoryOf.set(term, memory);
    if (term.op === 'select' || term.op === 'store') addresses.get(memory)?.add(term.args[1]);
  }
  return addresses;
}
