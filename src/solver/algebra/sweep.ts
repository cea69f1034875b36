// Sweeping at the level of words. For each sum or product, simulation finds other nodes that behave as its bits do,
// wherever in the design they are. Algebra proves the two words equal, and the other nodes give way to the term.
import * as t from '../../term/build.ts';
import { evaluatorOver } from '../../term/evaluate.ts';
import type { Term } from '../../term/term.ts';
import type { Assignment } from '../../term/value.ts';
import { FALSE, type Literal } from '../aig/aig.ts';
import { type Word, wordValue } from '../aig/words.ts';
import { completeTwin } from './complete.ts';
import { discoverProducts } from './discover.ts';
import { Network } from './network.ts';
import { isDivision } from './operation.ts';
import { WordProver } from './prover.ts';
import { type Replacements, replaceBits } from './replace.ts';
import { Signatures, WORDS } from './signatures.ts';
import { type Allowance, newAllowance, type Tools } from './tools.ts';
import { Twins } from './twins.ts';

/** SAT needs no help with narrower words. */
const NARROWEST = 6;

/** Without the top bits at which both words only repeat their sign, or are the same constant. */
function significantLength(word: Word, twin: Word): number {
  const repeats = (i: number): boolean => word[i] === word[i - 1] && twin[i] === twin[i - 1];
  return 1 + twin.findLastIndex((bit, i) => i === 0 || !(repeats(i) || (bit <= 1 && bit === word[i])));
}

export class Sweep {
  /** Values under which all the conditions hold, if some turned up. */
  witness?: Assignment;
  /** Whether operands were found equal, so that two operations may now be one. */
  mergedOperands = false;
  private readonly conditions: readonly Term[];
  private readonly goal: Term;
  private readonly tools: Tools;
  private readonly allowance: Allowance;
  private readonly network: Network;
  private readonly signatures: Signatures;
  private readonly twins: Twins;
  private readonly replacements: Replacements = new Map();
  private prover?: WordProver;

  constructor(conditions: readonly Term[], tools: Tools, allowance: Allowance, plain: boolean) {
    this.conditions = conditions;
    this.goal = t.all(conditions);
    this.tools = tools;
    this.allowance = allowance;
    this.network = new Network(tools.deadline, plain);
    this.network.bits(this.goal);
    this.signatures = new Signatures(this.network);
    this.twins = new Twins(this.network, this.signatures);
  }

  /** The conditions, with all that has been merged so far. */
  result(): Term[] {
    return this.isSettled() && !this.witness
      ? [t.FALSE]
      : replaceBits(this.conditions, this.network, this.replacements);
  }

  mergeWords(): void {
    for (let word = 0; word < WORDS; word++) this.tryRuns((literal) => this.signatures.runs(literal, word));
    const terms = [...this.network.words.keys()];
    for (const term of this.inOrder(terms.filter(({ width }) => width >= NARROWEST))) {
      if (this.isSettled()) return;
      this.tools.deadline.check();
      if (!isDivision(term.op)) this.mergeWord(term);
      else if (this.twins.ofWord(this.network.bits(term), NARROWEST).length > 0) this.mergeOperands(term);
    }
    for (const term of terms) if (term.op === 'eq' && !this.isSettled()) this.decideEquation(term);
  }

  /** Turns multipliers that are only gates into products, and says whether there were any. */
  discover(): boolean {
    const found = this.isSettled() ? [] : discoverProducts(this.network, this.signatures, this.twins);
    const products = found.filter((product) => !this.network.words.has(product));
    for (const product of products) this.network.bits(product);
    if (products.length === 0) return false;
    this.prover = undefined;
    // What was wasted on proofs across a multiplier says nothing about a proof of that multiplier alone.
    Object.assign(this.allowance, newAllowance());
    const widestFirst = products.sort((a, b) => b.width - a.width);
    return widestFirst.filter((product) => !this.isSettled() && this.mergeWord(product)).length > 0;
  }

  private isSettled(): boolean {
    return this.witness !== undefined || this.network.bits(this.goal)[0] === FALSE;
  }

  /** Oldest first. But of those that start alike, products come first and wide before narrow, and so they are kept. */
  private inOrder(terms: Term[]): Term[] {
    const families = new Map<string, Term[]>();
    for (const term of terms) {
      if (term.op !== 'add' && term.op !== 'sub' && term.op !== 'mul' && !isDivision(term.op)) continue;
      const start = this.network
        .bits(term)
        .filter((bit) => bit > 1)
        .slice(0, 4);
      const key = start.map((bit) => this.signatures.of(bit)).join();
      if (!families.get(key)?.push(term)) families.set(key, [term]);
    }
    const rank = (a: Term, b: Term): number => Number(b.op === 'mul') - Number(a.op === 'mul') || b.width - a.width;
    return [...families.values()].flatMap((family) => family.sort(rank));
  }

  private isHard(a: Word, b: Word): boolean {
    return this.wordProver().isLongSum(a) || this.wordProver().isLongSum(b);
  }

  private wordProver(): WordProver {
    const onRuns = (values: Int32Array): void => this.tryRuns((literal) => values[literal >> 1] ^ -(literal & 1));
    this.prover ??= new WordProver(this.network, this.signatures, this.tools, this.allowance, onRuns);
    return this.prover;
  }

  /** Looks for a witness among 32 runs. Array reads are free in them, so it is checked on the terms. */
  private tryRuns(runs: (literal: Literal) => number): void {
    const hits = runs(this.network.bits(this.goal)[0]);
    if (hits === 0 || this.witness) return;
    const isTrue = (literal: Literal): boolean => (runs(literal) & hits & -hits) !== 0;
    const variables = this.network.sources.filter(({ op }) => op === 'var');
    const values: Assignment = new Map(
      variables.map((each) => [each.name, wordValue(this.network.bits(each), isTrue)]),
    );
    if (evaluatorOver(values)(this.goal) === 1n) this.witness = values;
  }

  /** Says whether another word was proved equal to the term. */
  private mergeWord(term: Term): boolean {
    const word = this.network.bits(term);
    const isReplaced = (bit: Literal): boolean => bit <= 1 || this.replacements.has(bit >> 1);
    if (word.every(isReplaced)) return false;
    // Products that differ only in width or in the order of their operands are the same gates already.
    if (term.op === 'mul') this.keep(term, word);
    const twins = this.twins
      .ofWord(word, NARROWEST)
      .filter((twin) => !twin.every(isReplaced) && this.isHard(word.slice(0, twin.length), twin));
    if (term.op === 'mul' && twins.length > 0) this.mergeOperands(term);
    for (const found of twins) {
      const twin = term.op === 'mul' ? this.completed(word, found) : found;
      const prover = this.wordProver();
      const length = significantLength(word, twin);
      if (!prover.provesWordsEqual(word.slice(0, length), twin.slice(0, length))) continue;
      this.follow(word, twin);
      this.keep(term, word.slice(0, twin.length));
      this.keep(term, twin);
      // Merging only the low bits would cut the other word off from its own carries in later proofs.
      const [from, to] = this.borrowedBits(twin) > this.borrowedBits(word) ? [word, twin] : [twin, word];
      if (twin.length === word.length) for (const [i, bit] of from.entries()) prover.merge(bit, to[i]);
      return true;
    }
    return false;
  }

  private completed(word: Word, twin: Word): Word {
    const missing = twin.filter((bit, i) => bit > 1 && bit === word[i] && this.twins.ofBit(bit).length === 1);
    if (missing.length < NARROWEST) return twin;
    const { size } = this.network.aig;
    const complete = completeTwin(this.network, this.signatures, word, twin);
    if (this.network.aig.size > size) this.prover = undefined;
    return complete;
  }

  /** How many bits of a word come unchanged from another sum, which needs them to stay its own. */
  private borrowedBits(word: Word): number {
    const terms = word.map((bit) => this.network.origins.get(bit >> 1)?.term);
    return terms.filter((term) => term !== terms.at(-1) && (term?.op === 'add' || term?.op === 'sub')).length;
  }

  /** Where a bit of `twin` already gives way to a term, so does the equal bit of `word`. */
  private follow(word: Word, twin: Word): void {
    for (const [i, bit] of twin.entries()) {
      const origin = this.replacements.get(bit >> 1);
      if (!origin || !this.network.aig.isGate(word[i] >> 1) || this.replacements.has(word[i] >> 1)) continue;
      this.replacements.set(word[i] >> 1, { ...origin, literal: word[i] ^ bit ^ origin.literal });
    }
  }

  /** Precondition: `bits` equal the low bits of `term`. */
  private keep(term: Term, bits: Word): void {
    const claimed = new Set<number>();
    bits.forEach((literal, bit) => {
      const node = literal >> 1;
      if (!this.network.aig.isGate(node) || claimed.has(node)) return;
      claimed.add(node);
      if (!this.replacements.has(node)) this.replacements.set(node, { term, bit, literal });
    });
  }

  /** Two designs may prepare the same operands in different ways. */
  private mergeOperands({ args }: Term): void {
    for (const bit of new Set(args.flatMap((arg) => this.network.bits(arg)))) {
      const [oldest, ...others] = this.twins.ofBit(bit);
      for (const other of others) {
        const origin = this.network.origins.get(oldest >> 1);
        if (!origin || this.replacements.has(other >> 1) || !this.wordProver().provesBitsEqual(oldest, other)) continue;
        this.wordProver().merge(other, oldest);
        this.mergedOperands = true;
        this.replacements.set(other >> 1, { ...origin, literal: other ^ oldest ^ origin.literal });
      }
    }
  }

  /** Neither side need be a sum or a product: both may be gates. */
  private decideEquation(equation: Term): void {
    const [literal] = this.network.bits(equation);
    if (equation.args[0].indexWidth > 0 || equation.args[0].width < NARROWEST || literal <= 1) return;
    if (this.signatures.stuckAt(literal >> 1) !== ((literal & 1) ^ 1)) return;
    const [a, b] = equation.args.map((arg) => this.network.bits(arg));
    const isOpen = (bit: Literal, i: number): boolean => bit !== b[i] && !this.replacements.has(bit >> 1);
    if (a.some(isOpen) && b.some((bit) => bit > 1) && this.isHard(a, b) && this.wordProver().provesWordsEqual(a, b)) {
      this.replacements.set(literal >> 1, { term: t.TRUE, bit: 0, literal });
    }
  }
}
