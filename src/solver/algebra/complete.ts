// A design that keeps only the high half of a product has the carries of the low columns but not their sums, and
// without those the two words are not equal as polynomials. So the sums are built: simulation shows which carry's
// inputs have the exclusive or that a missing bit needs.
import { type Aig, FALSE, type Literal } from '../aig/aig.ts';
import type { Word } from '../aig/words.ts';
import { findAdders } from './adders.ts';
import { gatesUnder, type Network } from './network.ts';
import { SignatureIndex, type Signatures } from './signatures.ts';

const MOST_CHAINS = 12;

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

/** The operands of each column up to one, where they were found, and what that one's carry out may be. */
interface Chain {
  columns: (Word | undefined)[];
  carries: Literal[];
}

/** A look-ahead adder need not have the carry into each column either, so chains bring their own. */
function extend(aig: Aig, signatures: Signatures, index: SignatureIndex<Word>, chains: Chain[], bit: Literal): Chain[] {
  const wanted = signatures.of(bit);
  const candidates = index.get(wanted).map((column) => ({ before: chains[0], column }));
  for (const before of chains) {
    for (const carry of before.carries) {
      for (const [x, y, z] of index.get(wanted ^ signatures.of(carry))) {
        if (z === FALSE && x >> 1 !== carry >> 1 && y >> 1 !== carry >> 1)
          candidates.push({ before, column: [x, y, carry] });
      }
    }
  }
  if (candidates.length === 0) return [{ columns: [...chains[0].columns, undefined], carries: [] }];
  return candidates
    .sort((a, b) => operands(b.column) - operands(a.column))
    .slice(0, MOST_CHAINS)
    .map(({ before, column }) => ({ columns: [...before.columns, column], carries: possibleCarries(aig, column) }));
}

/** `twin` has the bit of `word` wherever nothing else was found. Gives it a bit of its own there, if it can. */
export function completeTwin(network: Network, signatures: Signatures, word: Word, twin: Word): Word {
  const { aig } = network;
  const index = columnsUnder(network, signatures, word, twin);
  const lastMissing = twin.findLastIndex((bit, i) => bit > 1 && bit === word[i]);
  let chains: Chain[] = [{ columns: [], carries: [] }];
  for (const bit of twin.slice(0, lastMissing + 2)) chains = extend(aig, signatures, index, chains, bit);
  return twin.map((bit, i) => {
    const column = bit > 1 && bit === word[i] ? chains[0].columns[i] : undefined;
    const sum = column?.reduce((x, y) => aig.xor(x, y)) ?? bit;
    return signatures.of(sum) === signatures.of(bit) ? sum : sum ^ 1;
  });
}
