// Proves small conditions by truth table. It tells that a `case` is full or that a variable is assigned on every path,
// and so keeps false latches and false loops out of the model. What it cannot prove costs a latch, never a verdict.
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { mask } from '../../../term/value.ts';

const MOST_ATOMS = 12;
const MOST_STEPS = 20_000;
const MOST_DEPTH = 600;
const EVERY_ROW = mask(2 ** MOST_ATOMS);

/** A column has a bit for each row of the table. */
const ATOM_COLUMNS = Array.from({ length: MOST_ATOMS }, (_, i) => EVERY_ROW / ((1n << BigInt(2 ** i)) + 1n));

/** How far terms are opened up. Each takes in the ones before it. */
type Opened = 'gates' | 'comparisons' | 'sums';

type Column = (term: Term, bit: number) => bigint;

export function isTautology(condition: Term): boolean {
  if (condition.op === 'const') return condition === t.TRUE;
  // Seen as atoms, comparisons keep the table small. Opened up, they show that the values of a selector are all there.
  return tabulate(condition, 'gates') === EVERY_ROW || tabulate(condition, 'comparisons') === EVERY_ROW;
}

/** Tries harder, for a condition that is worth it: it also looks into sums. */
export function isArithmeticTautology(condition: Term): boolean {
  return isTautology(condition) || tabulate(condition, 'sums') === EVERY_ROW;
}

/** Nothing if the table would be too large. */
function tabulate(condition: Term, opened: Opened): bigint | undefined {
  const columns = new Map<string, bigint>();
  let [atoms, depth, tooLarge] = [0, 0, false];
  const column: Column = (term, bit) => {
    if (term.op === 'const') return (term.value >> BigInt(bit)) & 1n ? EVERY_ROW : 0n;
    tooLarge ||= columns.size > MOST_STEPS || depth > MOST_DEPTH || atoms > MOST_ATOMS;
    if (tooLarge) return 0n;
    const key = `${term.id}.${bit}`;
    depth++;
    const found = columns.get(key) ?? operate(term, bit, column, opened) ?? ATOM_COLUMNS[atoms++] ?? 0n;
    depth--;
    columns.set(key, found);
    return found;
  };
  const table = column(condition, 0);
  return tooLarge || atoms > MOST_ATOMS ? undefined : table;
}

/** Nothing if the bit is an atom. */
function operate(term: Term, bit: number, of: Column, opened: Opened): bigint | undefined {
  const [a, b, c] = term.args;
  switch (term.op) {
    case 'not':
      return EVERY_ROW ^ of(a, bit);
    case 'and':
      return of(a, bit) & of(b, bit);
    case 'or':
      return of(a, bit) | of(b, bit);
    case 'xor':
      return of(a, bit) ^ of(b, bit);
    case 'ite':
      if (term.width > 1 && opened !== 'sums') return undefined;
      return (of(a, 0) & of(b, bit)) | ((EVERY_ROW ^ of(a, 0)) & of(c, bit));
    case 'add':
    case 'sub':
      return opened === 'sums' ? sumBit(term, bit, of) : undefined;
    case 'extract':
      return of(a, term.low + bit);
    case 'concat':
      return bit < b.width ? of(b, bit) : of(a, bit - b.width);
    case 'zext':
      return bit < a.width ? of(a, bit) : 0n;
    case 'eq':
    case 'ult':
      return opened !== 'gates' && a.indexWidth === 0 ? compare(term, of) : undefined;
    default:
      return undefined;
  }
}

function sumBit({ op, args: [a, b] }: Term, bit: number, of: Column): bigint {
  const inversion = op === 'sub' ? EVERY_ROW : 0n;
  let carry = inversion;
  for (let i = 0; i < bit; i++) {
    const [x, y] = [of(a, i), of(b, i) ^ inversion];
    carry = (x & y) | (carry & (x ^ y));
  }
  return of(a, bit) ^ of(b, bit) ^ inversion ^ carry;
}

function compare({ op, args: [a, b] }: Term, of: Column): bigint {
  let result = op === 'eq' ? EVERY_ROW : 0n;
  for (let i = 0; i < a.width; i++) {
    const differ = of(a, i) ^ of(b, i);
    result &= EVERY_ROW ^ differ;
    if (op === 'ult') result |= differ & of(b, i);
  }
  return result;
}
