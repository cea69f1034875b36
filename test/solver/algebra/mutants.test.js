// Soundness. Mutants go straight to backward rewriting, past the simulation that would normally stop most of them.
import { expect, test } from 'vitest';
import { simplifyArithmetic } from '../../../src/solver/algebra/index.ts';
import { Network } from '../../../src/solver/algebra/network.ts';
import { WordProver } from '../../../src/solver/algebra/prover.ts';
import { mergeEqualPolynomials } from '../../../src/solver/algebra/ring.ts';
import { Signatures } from '../../../src/solver/algebra/signatures.ts';
import { newAllowance } from '../../../src/solver/algebra/tools.ts';
import * as t from '../../../src/term/build.ts';
import { evaluatorOver } from '../../../src/term/evaluate.ts';
import { postOrder, substitution } from '../../../src/term/walk.ts';
import { finalAdders, multiplier, partialProducts, product, trees } from '../../support/multipliers.js';
import { randomEvaluator, randomTerms, SCALE, seededRandom } from '../../support/terms.js';
import { fromParts, operands, tools } from './support.js';

const SWAPS = { and: 'or', or: 'xor', xor: 'or', add: 'sub', sub: 'add', mul: 'and' };

function replace(root, term, by) {
  return substitution(() => undefined, new Map([[term, by]]))(root);
}

/** Changes one operator, constant or wire. */
function mutate(root, random) {
  const terms = postOrder([root]).filter(({ args }) => args.length > 0);
  const term = random.pick(terms);
  const [first, second] = term.args;
  if (term.op === 'zext' || term.op === 'sext')
    return replace(root, term, t.resize(first, term.width, term.op === 'zext'));
  if (term.op in SWAPS && random.below(2)) return replace(root, term, t.binary(SWAPS[term.op], first, second));
  const wires = terms.filter(({ id, width }) => id < term.id && width === term.width);
  return replace(root, term, random.pick([...wires, t.constant(term.width, random.value(term.width))]));
}

function randomDesign(random, a, b) {
  if (random.below(3) === 0) return random.pick(Object.values(fromParts))(a, b);
  const [rows, tree, adder] = [partialProducts, trees, finalAdders].map((kinds) => random.pick(Object.keys(kinds)));
  const signed = random.below(2) === 1;
  return [multiplier(a, b, { rows, tree, adder, signed }), product(a, b, signed)];
}

/** For operands of four bits. */
function everyInput(a, b) {
  return Array.from(
    { length: 256 },
    (_, i) =>
      new Map([
        [a.name, BigInt(i & 15)],
        [b.name, BigInt(i >> 4)],
      ]),
  );
}

test('backward rewriting proves no mutant that differs on any input', () => {
  const random = seededRandom(7);
  const [a, b] = operands(4);
  const inputs = everyInput(a, b);
  const counts = { proved: 0, different: 0 };
  for (let i = 0; i < 100 * SCALE; i++) {
    const [design, plain] = randomDesign(random, a, b);
    const mutant = i % 10 === 0 ? design : mutate(design, random);
    const network = new Network(tools.deadline);
    const words = [network.bits(mutant), network.bits(plain)];
    const proved = new WordProver(network, new Signatures(network), tools, newAllowance(), () => {}).provesWordsEqual(
      ...words,
    );
    const different = inputs.some((input) => evaluatorOver(input)(t.ne(mutant, plain)) === 1n);
    expect(proved && different, `mutant ${i}`).toBe(false);
    counts.proved += Number(proved);
    counts.different += Number(different);
  }
  expect(counts.proved).toBeGreaterThan(8);
  expect(counts.different).toBeGreaterThan(60);
});

test('the normal form of words keeps the value of each part of a mutant', () => {
  const random = seededRandom(6);
  const [a, b] = operands(4);
  for (let i = 0; i < 60 * SCALE; i++) {
    const [design, plain] = random.pick(Object.values(fromParts))(a, b);
    const terms = postOrder([t.eq(mutate(design, random), plain), design]);
    const [given, merged] = [terms, mergeEqualPolynomials(terms)].map(t.concatAll);
    const differs = (input) => evaluatorOver(input)(t.ne(given, merged)) === 1n;
    expect(everyInput(a, b).some(differs), `mutant ${i}`).toBe(false);
  }
});

test('a mutation that only one input triggers survives simplification', () => {
  const random = seededRandom(8);
  const [a, b] = operands(12);
  let visible = 0;
  for (let i = 0; i < 10 * SCALE; i++) {
    const [design, plain] = randomDesign(random, a, b);
    const input = new Map([a, b].map(({ name }) => [name, random.bits(12)]));
    const trigger = t.all([a, b].map((each) => t.eq(each, t.constant(12, input.get(each.name)))));
    const victim = random.pick(postOrder([design]).filter(({ args }) => args.length > 0));
    const goal = t.ne(replace(design, victim, t.xor(victim, t.zext(trigger, victim.width))), plain);
    const { conditions, witness } = simplifyArithmetic([goal], tools);
    const expected = evaluatorOver(input)(goal);
    expect(evaluatorOver(input)(t.all(conditions)), `mutant ${i}`).toBe(expected);
    if (witness) expect(witness).toEqual(input);
    visible += Number(expected);
  }
  expect(visible).toBeGreaterThan(4);
});

test('random terms keep their values', () => {
  const random = seededRandom(9);
  for (let i = 0; i < 600 * SCALE; i++) {
    const terms = randomTerms(random, 14, [1, 6, 8]).filter(({ indexWidth }) => indexWidth === 0);
    if (terms.length === 0) continue;
    const word = t.concatAll(terms);
    const wanted = t.variable(`wanted${word.width}`, word.width);
    const evaluate = randomEvaluator(random);
    expect(mergeEqualPolynomials(terms).map(evaluate), `round ${i}`).toEqual(terms.map(evaluate));
    if (i % 5 > 0) continue;
    const { conditions } = simplifyArithmetic([t.eq(word, wanted)], tools);
    const value = t.constant(word.width, evaluate(word));
    expect(evaluate(replace(t.all(conditions), wanted, value)), `round ${i}`).toBe(1n);
  }
});
