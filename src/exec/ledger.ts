// What symbolic execution leaves behind for others to solve, in the order in which it happened.
import { formatLocation, type Location } from '../base/location.ts';
import type { Layout } from '../model/program.ts';
import type { Evaluator } from '../term/evaluate.ts';
import type { Term } from '../term/term.ts';
import { ArrayValue, type Value } from '../term/value.ts';
import type { Guard } from './guard.ts';
import { type Free, isStored } from './memory/layer.ts';
import { entries } from './memory/trie.ts';
import type { Frame, State } from './state.ts';
import type { Word } from './word.ts';

/** Something that happens to a property on the runs where `when` holds. */
export interface Event {
  property: number;
  when: Term;
}

export interface Choice {
  when: Term;
  value: Word | Free;
}

export interface Assumption {
  /** The guard before it, and after. */
  before: Guard;
  after: Guard;
  cycle: number;
}

/** Why some runs are followed no further. */
export type Ending = { when: Term; cycle: number; frame: Frame } & (
  | { kind: 'finished' | 'bound' }
  /** For a later pass. It has no loop if the clock has used up this one. */
  | { kind: 'postponed'; loop?: { name: string; location?: Location; rounds: number } }
  /** By an `unsupported` or `limit` check. */
  | { kind: 'stopped'; property: number }
  | { kind: 'cut'; loop: string; location?: Location }
);

export interface Ledger {
  failures: Event[];
  /** Where a user's assertion is evaluated, whatever its value. */
  visits: Event[];
  choices: Choice[];
  assumptions: Assumption[];
  endings: Ending[];
  /** The states that have returned from the entry, all put at one place so that they can be merged. */
  returns: State[];
}

/** How assumptions and loops are named to the user. */
export const formatLine = ({ file, line }: Location): string => formatLocation({ file, line });

export const emptyLedger = (): Ledger => ({
  failures: [],
  visits: [],
  choices: [],
  assumptions: [],
  endings: [],
  returns: [],
});

/** Returns a function that takes the ledger back to what it is now. */
export function bookmark(ledger: Ledger): () => void {
  const lists: unknown[][] = Object.values(ledger);
  const lengths = lists.map(({ length }) => length);
  return () => {
    lists.forEach((list, k) => {
      list.length = lengths[k];
    });
  };
}

/** The choices that one run makes. Every run passes its own in the ledger's order. */
export function choicesOf(choices: readonly Choice[], layout: Layout, evaluate: Evaluator): Value[] {
  return choices
    .filter(({ when }) => evaluate(when))
    .map(({ value }) =>
      typeof value === 'bigint' ? value : 'op' in value ? evaluate(value) : bytesOf(value, layout, evaluate),
    );
}

function bytesOf({ named, array }: Free, { pointerBits, bigEndian }: Layout, evaluate: Evaluator): ArrayValue {
  const { fill, cells } = array
    ? (evaluate(array) as ArrayValue).table()
    : { fill: 0n, cells: new Map<bigint, bigint>() };
  for (const { value: cell } of entries(named)) {
    if (!isStored(cell)) continue;
    const word = evaluate(cell.value as Term) as bigint;
    for (let k = 0; k < cell.size; k++) {
      cells.set(BigInt(cell.start + k), (word >> BigInt(8 * (bigEndian ? cell.size - 1 - k : k))) & 0xffn);
    }
  }
  return new ArrayValue(pointerBits, fill, cells);
}
