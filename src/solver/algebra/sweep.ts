// Sweeping at the level of words. For each sum or product, simulation finds other nodes that behave as its bits do,
// wherever in the design they are. Algebra proves the two words equal, and the other nodes give way to the term.
import * as t from '../../term/build.ts';
import { evaluatorOver } from '../../term/evaluate.ts';
import type { Term } from '../../term/term.ts';
import type { Assignment } from '../../term/value.ts';
import { FALSE, type Literal } from '../aig/aig.ts';
import { type Word, wordValue } from '../aig/words.ts';
import { discoverProducts } from './discover.ts';
import { Network } from './network.ts';
import { isDivision } from './operation.ts';
import { type Allowance, WordProver } from './prover.ts';
import { type Replacements, replaceBits } from './replace.ts';
import { Signatures, WORDS } from './signatures.ts';
import type { Tools } from './tools.ts';
import { Twins } from './twins.ts';

export interface Simplified {
  /** They have the same models as those given. */
  conditions: Term[];
  /** Values under which all of them hold, if some turned up. */
  witness?: Assignment;
}

/** SAT needs no help with narrower words. */
const NARROWEST = 6;

class Sweep {
  witness?: Assignment;
  readonly replacements: Replacements = new Map();
  private readonly network: Network;
  private readonly goal: Term;
  private readonly tools: Tools;
  private readonly signatures: Signatures;
  private readonly allowance: Allowance;
  private readonly twins: Twins;
  private prover?: WordProver;

  constructor(network: Network, goal: Term, tools: Tools, allowance: Allowance) {
    this.network = network;
    this.goal = goal;
    this.tools = tools;
    this.allowance = allowance;
    this.signatures = new Signatures(network);
    this.twins = new Twins(network, this.signatures);
  }

  run(): void {
    for (let word = 0; word < WORDS; word++) this.tryRuns((literal) => this.signatures.runs(literal, word));
    if (this.witness) return;
    const terms = [...this.network.words.keys()];
    for (const term of this.inOrder(terms.filter(({ width }) => width >= NARROWEST))) {
      if (this.witness) return;
      this.tools.deadline.check();
      if (isDivision(term.op)) this.mergeOperands(term);
      else this.mergeWord(term);
    }
    for (const term of terms) if (term.op === 'eq' && !this.witness) this.decideEquation(term);
  }

  /** Turns multipliers that are only gates into products. */
  discover(): void {
    const products = discoverProducts(this.network, this.signatures, this.twins);
    for (const product of products) this.network.bits(product);
    if (products.length > 0) this.prover = undefined;
    for (const product of products.sort((a, b) => b.width - a.width)) if (!this.witness) this.mergeWord(product);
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

  private mergeWord(term: Term): void {
    const word = this.network.bits(term);
    const isReplaced = (bit: Literal): boolean => bit <= 1 || this.replacements.has(bit >> 1);
    if (word.every(isReplaced)) return;
    // Products that differ only in width or in the order of their operands are the same gates already.
    if (term.op === 'mul') this.keep(term, word);
    for (const twin of this.twins.ofWord(word, NARROWEST)) {
      if (twin.every(isReplaced)) continue;
      if (term.op === 'mul') this.mergeOperands(term);
      const prover = this.wordProver();
      if (!prover.provesWordsEqual(word.slice(0, twin.length), twin)) continue;
      this.keep(term, word.slice(0, twin.length));
      this.keep(term, twin);
      // Merging only the low bits would cut the other word off from its own carries in later proofs.
      if (twin.length === word.length) for (const [i, bit] of twin.entries()) prover.merge(bit, word[i]);
      return;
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
    if (a.some(isOpen) && b.some((bit) => bit > 1) && this.wordProver().provesWordsEqual(a, b)) {
      this.replacements.set(literal >> 1, { term: t.TRUE, bit: 0, literal });
    }
  }
}

export function sweepWords(conditions: readonly Term[], tools: Tools, allowance: Allowance): Simplified {
  const network = new Network(tools.deadline);
  const goal = t.all(conditions);
  if (network.bits(goal)[0] === FALSE) return { conditions: [t.FALSE] };
  const sweep = new Sweep(network, goal, tools, allowance);
  const merged = (): Term[] => replaceBits(conditions, network, sweep.replacements);
  sweep.run();
  if (!sweep.witness && merged().every((condition, i) => condition === conditions[i])) sweep.discover();
  return sweep.witness ? { conditions: [...conditions], witness: sweep.witness } : { conditions: merged() };
}
