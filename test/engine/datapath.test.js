import { expect, test } from 'vitest';
import { Deadline } from '../../src/base/deadline.ts';
import { cases } from '../../src/engine/datapath/cases.ts';
import { crewsOf } from '../../src/engine/datapath/crew.ts';
import { datapath } from '../../src/engine/datapath/datapath.ts';
import { Aig } from '../../src/solver/aig/aig.ts';
import { Circuit } from '../../src/solver/circuit.ts';
import { CaseTree, casesBy } from '../../src/solver/miter/tree.ts';
import { finish, newWorkbench } from '../../src/solver/miter/work.ts';
import { prove } from '../../src/solver/prove.ts';
import { loadSat } from '../../src/solver/sat/cadical.ts';
import * as t from '../../src/term/build.ts';
import { evaluator, evaluatorOver } from '../../src/term/evaluate.ts';
import { pack, unpack } from '../../src/term/serial.ts';
import { variablesOf } from '../../src/term/walk.ts';
import { scaledSums } from '../support/adders.js';
import { randomArrayConditions, randomConditions } from '../support/formulas.js';
import { SCALE, seededRandom } from '../support/terms.js';
import { z3Check } from '../support/z3.js';

const deadline = new Deadline();

/** Runs the engine in this thread. Returns a verdict for each goal, having checked each witness. */
async function decide(bads, { constraints = [] } = {}) {
  const system = {
    name: 'test',
    inputs: variablesOf([...bads, ...constraints]),
    states: [],
    constraints: constraints.map((holds) => ({ holds, name: 'assumption' })),
    fairness: [],
    goals: bads.map((bad, i) => ({ kind: 'safety', bad, property: { name: `p${i}`, kind: 'assertion' } })),
    signals: [],
  };
  const verdicts = bads.map(() => 'open');
  const report = ({ kind, property, witness }) => {
    verdicts[property] = kind;
    if (kind === 'reached') expect(evaluatorOver(witness.inputs[0])(t.all([bads[property], ...constraints]))).toBe(1n);
  };
  await datapath(
    { kind: 'system', system, effort: {} },
    { deadline, jobs: 1, isOpen: () => true, report, progress() {} },
  );
  return verdicts;
}

test('the prover agrees with z3 on random formulas, with and without given cases', async () => {
  const makeSat = await loadSat(deadline);
  const contradictions = [];
  for (let seed = 0; seed < 60 * SCALE; seed++) {
    const random = seededRandom(seed);
    const pool = seed % 3 ? randomConditions(random, [1, 4, 9]) : randomArrayConditions(random, 8, false);
    const [conditions, splits] = [3, seed % 2].map((count) => Array.from({ length: count }, () => random.pick(pool)));
    const proof = finish(prove(conditions, { deadline, makeSat, cases: splits }));
    if (proof === 'unsat') contradictions.push(conditions);
    else if (proof !== 'unknown') expect(evaluator(proof)(t.all(conditions)), `seed ${seed}`).toBe(1n);
  }
  expect(new Set(z3Check(contradictions))).toEqual(new Set(['unsat']));
});

const { x, y, width, direct, relative } = scaledSums(4, 8);
const differ = t.ne(direct, relative);
const is = (term, value) => t.eq(term, t.constant(width, value));
/** Wrong for one sum only, which no random pattern finds. */
const rarelyWrong = t.ne(
  direct,
  t.ite(t.and(is(relative, (0xa7n << 13n) + (0xc5n << 5n)), is(y.exponent, 5)), t.zero(width), relative),
);

test('each goal gets its own verdict', async () => {
  const goals = [differ, is(x.significand, 77), rarelyWrong, t.ult(direct, t.zero(width))];
  expect(await decide(goals)).toEqual(['proved', 'reached', 'reached', 'proved']);
});

test('constraints rule out a difference, and only where they say', async () => {
  expect(await decide([rarelyWrong], { constraints: [t.not(is(y.exponent, 5))] })).toEqual(['proved']);
  expect(await decide([rarelyWrong], { constraints: [t.not(is(y.exponent, 6))] })).toEqual(['reached']);
});

test('inputs outside the given cases are still looked at', async () => {
  const makeSat = await loadSat(deadline);
  const proof = finish(prove([rarelyWrong], { deadline, makeSat, cases: [is(y.exponent, 0), is(y.exponent, 1)] }));
  expect(evaluator(proof)(rarelyWrong)).toBe(1n);
});

/** Works through cases with one other thread, played by this one. That fails on every case unless it is `healthy`. */
async function runTree(bad, healthy) {
  let loans = 0;
  const delegate = async (problem, onFinding) => {
    loans++;
    if (healthy) await cases(unpack(pack(problem)), { deadline, report: onFinding });
  };
  const { aig, blaster } = new Circuit(deadline);
  const [goal, split] = [bad, is(y.exponent, 5)].map((condition) => blaster.literal(condition));
  const crew = crewsOf({ jobs: 2, delegate }, 0)(new AbortController().signal);
  const tree = new CaseTree(casesBy({ aig, care: [], goal }, [split]), newWorkbench(await loadSat(deadline)), crew);
  for (const _ of tree.run()) await undefined;
  return { reached: tree.found !== undefined, lent: loans > 0 };
}

test.each([true, false])('lent cases are decided, by the lender if need be (healthy: %s)', async (healthy) => {
  expect(await runTree(differ, healthy)).toEqual({ reached: false, lent: true });
  expect(await runTree(rarelyWrong, healthy)).toEqual({ reached: true, lent: true });
});

test('a case and a pattern for it survive the journey between threads', async () => {
  const aig = new Aig();
  const [a, b, c] = [aig.input(), aig.input(), aig.input()];
  const delegate = (problem, onFinding) => cases(unpack(pack(problem)), { deadline, report: onFinding });
  const crew = crewsOf({ jobs: 2, delegate })(new AbortController().signal);
  expect(await crew.lend({ aig, care: [aig.xor(a, b)], goal: aig.and(b, c) })).toEqual(Uint8Array.of(0, 1, 1));
  expect(await crew.lend({ aig, care: [aig.xor(a, b)], goal: aig.all([a, c, b]) })).toEqual([]);
});
