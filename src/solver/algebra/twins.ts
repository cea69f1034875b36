// Guesses, from signatures, which other bits of the design equal a given word.
import type { Literal } from '../aig/aig.ts';
import type { Word } from '../aig/words.ts';
import { gatesUnder, type Network } from './network.ts';
import { eitherPolarity, SignatureIndex, type Signatures } from './signatures.ts';

/** A signature that more nodes share says too little. */
const LARGEST_CLASS = 8;
const MOST_WHOLE_WORDS = 2;

export class Twins {
  private readonly network: Network;
  private readonly signatures: Signatures;
  private readonly nodes = new SignatureIndex<number>();
  private readonly words = new SignatureIndex<Word>();

  constructor(network: Network, signatures: Signatures) {
    this.network = network;
    this.signatures = signatures;
    for (const node of Int32Array.from(network.origins.keys()).sort()) this.nodes.add(signatures.of(node * 2), node);
    for (const word of network.words.values()) if (word.length > 1) this.words.add(this.keyOf(word), word);
  }

  /** The nodes that are bits of terms and have this signature or its opposite. None for that of a constant. */
  nodesWith(signature: number): readonly number[] {
    return eitherPolarity(signature) === eitherPolarity(0) ? [] : this.nodes.get(signature);
  }

  /** The bits of terms that have this signature, oldest first. */
  private withSignature(signature: number): Literal[] {
    const literals = this.nodes.get(signature).flatMap((node) => [node * 2, node * 2 + 1]);
    return literals.filter((literal) => this.signatures.of(literal) === signature);
  }

  /** Those that behave as `bit` does, itself among them, unless that is what a constant does. */
  ofBit(bit: Literal): Literal[] {
    if (this.signatures.stuckAt(bit >> 1) !== undefined) return [];
    return this.withSignature(this.signatures.of(bit)).slice(0, LARGEST_CLASS);
  }

  /** Other words that behave as at least `shortest` low bits of this one do, the likeliest first. */
  ofWord(word: Word, shortest: number): Word[] {
    let choices = word.map((bit) => this.ofBit(bit).filter((twin) => twin !== bit));
    if (choices.filter((twins) => twins.length > 0).length < shortest / 2) return [];
    const beneath = new Set<number>();
    gatesUnder(this.network.aig, word, beneath);
    const isApart = (twin: Literal): boolean => !beneath.has(twin >> 1) && this.network.aig.isGate(twin >> 1);
    choices = choices.map((twins) => twins.filter(isApart));
    const length = this.matchedLength(word, choices);
    if (length < shortest) return [];
    const low = word.slice(0, length);
    const alike = (other: Word): boolean =>
      low.every((bit, i) => i < other.length && this.signatures.of(bit) === this.signatures.of(other[i]));
    const whole = this.words.get(this.keyOf(word)).filter(alike);
    const guesses = [
      ...distinct(
        whole.map((other) => other.slice(0, length)),
        low,
      ).slice(0, MOST_WHOLE_WORDS),
      this.choose(low, choices),
      this.choose(
        low,
        choices.map((twins) => twins.toReversed()),
      ),
    ];
    return distinct(guesses, low);
  }

  /** The first twin of each bit, but rather one that continues a term, and not one that another bit has taken. */
  private choose(word: Word, choices: Literal[][]): Word {
    const chosen: Literal[] = [];
    for (const [i, bit] of word.entries()) {
      const next = i > 0 ? this.network.above(chosen[i - 1]) : undefined;
      const isFree = (twin: Literal): boolean => !chosen.includes(twin);
      chosen.push(choices[i].find((twin) => twin === next) ?? choices[i].find(isFree) ?? choices[i][0] ?? bit);
    }
    return chosen;
  }

  /** Up to the last bit with a twin, since below it a bit without one may be a gate that both words share. */
  private matchedLength(word: Word, choices: Literal[][]): number {
    const top = choices.findLastIndex((twins) => twins.length > 0);
    const isFixed = (bit: Literal): boolean => this.signatures.stuckAt(bit >> 1) !== undefined;
    const rest = word.slice(top + 1);
    return top >= 0 && rest.every(isFixed) ? word.length : top + 1;
  }

  private keyOf(word: Word): number {
    return this.signatures.of(word[0]) ^ Math.imul(this.signatures.of(word[1]), 3);
  }
}

/** Without repeats, and without `known`. */
function distinct(words: Word[], known: Word): Word[] {
  const byBits = new Map(words.map((word) => [word.join(), word]));
  byBits.delete(known.join());
  return [...byBits.values()];
}
