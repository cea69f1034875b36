// Finds a multiplier made of gates without being told its operands, so that it can become one `mul` even where the
// other side multiplies something slightly different, or is gates too. Bit k of a product is a[k]·b[0] ^ a[0]·b[k] ^
// something that only lower bits decide. So the operands are grown a bit at a time, from nodes that feed many gates, for
// as long as simulation finds the next bit of their product in the design.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { FALSE, type Literal, TRUE } from '../aig/aig.ts';
import { signOf, type Word } from '../aig/words.ts';
import { type Network, type Origin, withoutExtension } from './network.ts';
import { hashRuns, type Signatures, WORDS } from './signatures.ts';
import type { Twins } from './twins.ts';

const SHORTEST_OPERAND = 8;
/** How many gates may lie between an operand bit and a signal that is recoded from it, as Booth's digits are. */
const RECODING_DEPTH = 4;
const MOST_SUCCESSORS = 3;
const MOST_CANDIDATES = 600;
const MOST_LOOKUPS = 3_000_000;
const WIDEST_PRODUCT = 256;

/** The values of a bit in all runs. */
type Runs = Int32Array;

/** The low bits of two operands, and the carries out of the last column of their product. */
interface Guess {
  a: Word;
  b: Word;
  carries: Runs[];
}

const both = (x: Runs, y: Runs): Runs => x.map((word, i) => word & y[i]);

/** Adds up a column, and appends its carries to `carries`. */
function compress(column: readonly Runs[], carries: Runs[]): Runs {
  const none = new Int32Array(WORDS);
  let sum = column[0] ?? none;
  for (let i = 1; i < column.length; i += 2) {
    const [x, y] = [column[i], column[i + 1] ?? none];
    carries.push(sum.map((word, j) => (word & x[j]) | ((word | x[j]) & y[j])));
    sum = sum.map((word, j) => word ^ x[j] ^ y[j]);
  }
  return sum;
}

/** The bits of terms that feed many gates outside any `mul`, at depth 0, and those just beneath them. */
function busyNodes(network: Network): Map<number, number> {
  const { aig, origins } = network;
  const fanouts = new Int32Array(aig.size);
  for (let node = 1; node < aig.size; node++) {
    if (!aig.isGate(node) || network.operatorOf(node) === 'mul') continue;
    fanouts[aig.left[node] >> 1]++;
    fanouts[aig.right[node] >> 1]++;
  }
  const depths = new Map<number, number>();
  for (let node = 1; node < aig.size; node++) if (fanouts[node] >= SHORTEST_OPERAND) depths.set(node, 0);
  for (const [node, depth] of depths) {
    if (depth === RECODING_DEPTH || !aig.isGate(node)) continue;
    for (const fanin of [aig.left[node], aig.right[node]])
      if (!depths.has(fanin >> 1)) depths.set(fanin >> 1, depth + 1);
  }
  return new Map([...depths].filter(([node]) => origins.has(node)));
}

/** For each busy node, the busy bits just above it in some term. A word and its magnitude share their lowest bit. */
function successorsAmong({ words, origins }: Network, busy: Map<number, number>): Map<number, Literal[]> {
  const successors = new Map<number, Literal[]>();
  for (const [term, word] of words) {
    for (let i = 1; i < word.length; i++) {
      const [node, next] = [word[i - 1] >> 1, word[i] ^ (word[i - 1] & 1)];
      const isOwn = (each: number): boolean => origins.get(each)?.term === term;
      if (!busy.has(node) || !busy.has(next >> 1) || !(isOwn(node) || isOwn(next >> 1))) continue;
      const known = successors.get(node) ?? [];
      if (known.length < MOST_SUCCESSORS && !known.includes(next)) successors.set(node, [...known, next]);
    }
  }
  return successors;
}

class Search {
  private readonly network: Network;
  private readonly signatures: Signatures;
  private readonly twins: Twins;
  private readonly busy: Map<number, number>;
  private readonly successors: Map<number, Literal[]>;
  private readonly runs = new Map<Literal, Runs>();
  private lookups = 0;

  constructor(network: Network, signatures: Signatures, twins: Twins) {
    this.network = network;
    this.signatures = signatures;
    this.twins = twins;
    this.busy = busyNodes(network);
    this.successors = successorsAmong(network, this.busy);
  }

  products(): Guess[] {
    const starts = [...this.busy.keys()]
      .map((node) => this.originOf(node * 2).literal)
      .filter((bit) => this.startsWord(bit));
    const found: Guess[] = [];
    for (const a of starts.filter((bit) => this.busy.get(bit >> 1) === 0)) {
      for (const b of starts) {
        if ((b < a && this.busy.get(b >> 1) === 0) || this.lookups > MOST_LOOKUPS) continue;
        this.lookups += WORDS / 4;
        if (this.twins.nodesWith(hashRuns(both(this.runsOf(a), this.runsOf(b)), 0)).length === 0) continue;
        // Several products may share their lowest bit, as those of two words and of their magnitudes do.
        for (const start of this.extensions({ a: [a], b: [b], carries: [] }, this.above(a), this.above(b))) {
          if (this.busy.get(start.a[1] >> 1) !== 0) continue;
          const guess = this.longest(start);
          if (guess.a.length >= SHORTEST_OPERAND) found.push(guess);
        }
      }
    }
    return found;
  }

  termOf(word: Word): Term {
    const bits = withoutExtension(word).map((literal) => {
      if (literal <= TRUE) return t.bool(literal === TRUE);
      const origin = this.originOf(literal);
      return t.xor(t.bit(origin.term, origin.bit), t.bool(origin.literal !== literal));
    });
    return t.sext(t.concatAll(bits.reverse()), word.length);
  }

  private originOf(literal: Literal): Origin {
    return this.network.origins.get(literal >> 1) as Origin;
  }

  private runsOf(literal: Literal): Runs {
    if (!this.runs.has(literal)) {
      this.runs.set(
        literal,
        Int32Array.from({ length: WORDS }, (_, word) => this.signatures.runs(literal, word)),
      );
    }
    return this.runs.get(literal) as Runs;
  }

  private above(literal: Literal): Literal[] {
    return (this.successors.get(literal >> 1) ?? []).map((next) => next ^ (literal & 1));
  }

  private startsWord(bit: Literal): boolean {
    let next = [bit];
    for (let i = 1; i < SHORTEST_OPERAND / 2; i++) next = next.flatMap((each) => this.above(each));
    return next.length > 0;
  }

  /** What most likely follows in an operand: the next bit of its term, or its extension. */
  private likely(word: Word): Literal[] {
    const last = signOf(word);
    if (word.at(-2) === last) return [last];
    const next = this.above(last);
    if (word.length < SHORTEST_OPERAND / 2) return next;
    return [...new Set([...next, FALSE, last])];
  }

  private possible(word: Word, { a, b }: Guess): Literal[] {
    if (word.at(-2) === signOf(word) || word.length < SHORTEST_OPERAND / 2) return this.likely(word);
    const used = new Set(a.concat(b).map((bit) => bit >> 1));
    const others = [...this.busy.keys()].filter((node) => !used.has(node)).slice(0, MOST_CANDIDATES);
    return [...new Set([...this.likely(word), TRUE, ...others.flatMap((node) => [node * 2, node * 2 + 1])])];
  }

  /** The guesses one bit longer, with those next bits, whose product has its top bit in the design. */
  private extensions({ a, b, carries }: Guess, nextA: Literal[], nextB: Literal[]): Guess[] {
    const inner = a.slice(1).map((bit, i) => both(this.runsOf(bit), this.runsOf(b[a.length - 1 - i])));
    const partial: Runs[] = [];
    const rest = compress(inner.concat(carries), partial);
    const outer = (bits: Literal[], other: Literal): { bit: Literal; runs: Runs; signature: number }[] =>
      bits.map((bit) => {
        const runs = both(this.runsOf(bit), this.runsOf(other));
        return { bit, runs, signature: hashRuns(runs, 0) };
      });
    const [signature, right, found] = [hashRuns(rest, 0), outer(nextB, a[0]), [] as Guess[]];
    // A `mul` needs no finding, but it may share its first few bits with one that does.
    const isNews = (node: number): boolean =>
      a.length < SHORTEST_OPERAND / 2 || this.network.operatorOf(node) !== 'mul';
    this.lookups += nextA.length * nextB.length + WORDS * (a.length + nextA.length + nextB.length);
    for (const x of outer(nextA, b[0])) {
      for (const y of right) {
        if (!this.twins.nodesWith(signature ^ x.signature ^ y.signature).some(isNews)) continue;
        const guess = { a: [...a, x.bit], b: [...b, y.bit], carries: [...partial] };
        compress([rest, x.runs, y.runs], guess.carries);
        found.push(guess);
      }
    }
    return found;
  }

  /** The recursion is as deep as the product is wide. */
  private longest(guess: Guess): Guess {
    if (isWhole(guess) || guess.a.length === WIDEST_PRODUCT || this.lookups > MOST_LOOKUPS) return guess;
    const likely = this.extensions(guess, this.likely(guess.a), this.likely(guess.b));
    const endsSlice = [guess.a, guess.b].some((word) => this.above(signOf(word)).length === 0);
    let best = guess;
    const follow = (guesses: Guess[]): void => {
      for (const next of guesses) {
        const longest = isWhole(best) ? best : this.longest(next);
        if (longest.a.length > best.a.length) best = longest;
      }
    };
    follow(likely);
    if (!isWhole(best) && (endsSlice || best.a.length <= guess.a.length + 2)) {
      const isNew = ({ a, b }: Guess): boolean =>
        !likely.some((old) => signOf(old.a) === signOf(a) && signOf(old.b) === signOf(b));
      follow(this.extensions(guess, this.possible(guess.a, guess), this.possible(guess.b, guess)).filter(isNew));
    }
    return best;
  }
}

/** How many more bits these operands can give their product. */
function missingBits({ a, b }: Guess): number {
  const significant = (word: Word): number => withoutExtension(word).length - Number(signOf(word) === FALSE);
  return significant(a) + significant(b) - a.length;
}

const isWhole = (guess: Guess): boolean => missingBits(guess) <= 0;

/** Products whose bits seem to be in the network already. */
export function discoverProducts(network: Network, signatures: Signatures, twins: Twins): Term[] {
  const search = new Search(network, signatures, twins);
  return search.products().map((guess) => {
    // The top bit of a product of magnitudes is never set, so no signature shows it.
    const width = guess.a.length + Number(missingBits(guess) === 1);
    return t.mul(t.sext(search.termOf(guess.a), width), t.sext(search.termOf(guess.b), width));
  });
}
