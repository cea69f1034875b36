// A design that keeps only the high half of a product has the carries of the low columns but not their sums, and
// without those the two words are not equal as polynomials. So the sums are built: simulation shows which carry's
// inputs have the exclusive or that a missing bit needs.
import { type Aig, FALSE, type Literal } from '../aig/aig.ts';
import type { Word } from '../aig/words.ts';
import { findAdders } from './adders.ts';
import { gatesUnder, type Network } from './network.ts';
import { SignatureIndex, type Signatures } from './signatures.ts';

/** What may be the operands of a column, among the gates that only `twin` has, by the signature of their exclusive or. */
function columnsUnder({ aig }: Network, signatures: Signatures, word: Word, twin: Word): SignatureIndex<Word> {
  const shared = new Set<number>();
  gatesUnder(aig, word, shared);
  const { cells } = findAdders(aig);
  const columns = new SignatureIndex<Word>();
  const add = (inputs: Word): void =>
    columns.add(
      inputs.reduce((signature, input) => signature ^ signatures.of(input), 0),
      inputs,
    );
  for (const gate of gatesUnder(aig, twin, shared)) {
    add([gate * 2, FALSE, FALSE]);
    add([aig.left[gate], aig.right[gate], FALSE]);
    const leaves = cells.get(gate)?.leaves;
    if (leaves?.length === 3) add(leaves.map((leaf) => leaf * 2));
  }
  return columns;
}

const operands = (column: Word): number => column.filter((input) => input !== FALSE).length;

/** The polarity of the operands is not known. */
function possibleCarries(aig: Aig, [x, y, z]: Word): Literal[] {
  const carries = [0, 1, 2, 3].map((flips) => {
    const [a, b] = [x ^ (flips & 1), y ^ (flips >> 1)];
    return aig.or(aig.and(a, b), aig.and(aig.xor(a, b), z));
  });
  return carries.filter((carry) => carry > 1);
}

/** `twin` has the bit of `word` wherever nothing else was found. Gives it a bit of its own there, if it can. */
export function completeTwin(network: Network, signatures: Signatures, word: Word, twin: Word): Word {
  const { aig } = network;
  const columns = columnsUnder(network, signatures, word, twin);
  // A look-ahead adder need not have the carry into each column either.
  let carries: Literal[] = [];
  const lastMissing = twin.findLastIndex((bit, i) => bit > 1 && bit === word[i]);
  return twin.map((bit, i) => {
    if (signatures.stuckAt(bit >> 1) !== undefined || i > lastMissing) return bit;
    const wanted = signatures.of(bit);
    const withCarry = carries.flatMap((carry) =>
      columns
        .get(wanted ^ signatures.of(carry))
        .filter((inputs) => inputs[2] === FALSE && !inputs.some((input) => input >> 1 === carry >> 1))
        .map(([x, y]) => [x, y, carry]),
    );
    const fullestFirst = [...columns.get(wanted), ...withCarry].sort((a, b) => operands(b) - operands(a));
    carries = fullestFirst.slice(0, 2).flatMap((column) => possibleCarries(aig, column));
    if (bit !== word[i] || fullestFirst.length === 0) return bit;
    const [x, y, z] = fullestFirst[0];
    const sum = aig.xor(aig.xor(x, y), z);
    return signatures.of(sum) === wanted ? sum : sum ^ 1;
  });
}
