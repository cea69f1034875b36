// A smallest formula of conjunctions and exclusive ors for each function of four variables that has a small one. They
// are found by size: every formula joins two smaller ones. Knuth does so in "The Art of Computer Programming", 7.1.2.
import { ALWAYS, VARIABLE } from '../aig/truth.ts';

/** Indexed by truth table. Only the functions that are false when all variables are have an entry. */
export interface Formulas {
  /** In gates; `NO_FORMULA` above the limit. */
  size: Uint8Array;
  /** The tables of the two operands. The function is their exclusive or, their conjunction, or the negation of that. */
  left: Uint16Array;
  right: Uint16Array;
}

export const NO_FORMULA = 255;
const LARGEST = 7;
const XOR_GATES = 3;

export const normal = (table: number): number => (table & 1 ? table ^ ALWAYS : table);

let formulas: Formulas | undefined;

export function smallestFormulas(): Formulas {
  formulas ??= enumerate();
  return formulas;
}

function enumerate(): Formulas {
  const size = new Uint8Array(ALWAYS + 1).fill(NO_FORMULA);
  const left = new Uint16Array(ALWAYS + 1);
  const right = new Uint16Array(ALWAYS + 1);
  for (const table of [0, ...VARIABLE]) size[table] = 0;
  const bySize: number[][] = [[...VARIABLE]];
  const offer = (result: number, a: number, b: number): void => {
    const table = normal(result);
    if (size[table] !== NO_FORMULA) return;
    size[table] = bySize.length - 1;
    left[table] = a;
    right[table] = b;
    bySize[bySize.length - 1].push(table);
  };
  const forPairs = (gates: number, visit: (a: number, b: number) => void): void => {
    for (let smaller = 0; smaller * 2 <= gates; smaller++) {
      for (const a of bySize[smaller]) for (const b of bySize[gates - smaller]) visit(a, b);
    }
  };
  for (let gates = 1; gates <= LARGEST; gates++) {
    bySize.push([]);
    forPairs(gates - XOR_GATES, (a, b) => offer(a ^ b, a, b));
    forPairs(gates - 1, (a, b) => {
      for (let signs = 0; signs < 4; signs++) {
        const x = signs & 1 ? a ^ ALWAYS : a;
        const y = signs & 2 ? b ^ ALWAYS : b;
        offer(x & y, x, y);
      }
    });
  }
  return { size, left, right };
}
