// The cone solver against CaDiCaL, on random circuits under lemmas that come and go.
import { expect, test } from 'vitest';
import { Deadline } from '../../../src/base/deadline.ts';
import { logicOf } from '../../../src/engine/bits/sat/logic.ts';
import { ConeSolver } from '../../../src/engine/bits/sat/solver.ts';
import { Aig } from '../../../src/solver/aig/aig.ts';
import { Cnf } from '../../../src/solver/cnf/cnf.ts';
import { loadSat } from '../../../src/solver/sat/cadical.ts';
import { SCALE, seededRandom } from '../../support/terms.js';

test('answers, models and blamed assumptions are right', async () => {
  const makeSat = await loadSat(new Deadline());
  const answers = { true: 0, false: 0 };
  let conflicts = 0;
  for (let seed = 0; seed < 2 * SCALE; seed++) {
    const { below, pick } = seededRandom(seed);
    const aig = new Aig();
    const inputs = Array.from({ length: 110 }, () => aig.input());
    const nodes = [...inputs];
    const some = (from, count) =>
      [...new Set(Array.from({ length: count }, () => pick(from)))].map((l) => l ^ below(2));
    const any = () => pick(nodes) ^ below(2);
    while (nodes.length < 160) nodes.push(below(2) ? aig.xor(any(), any()) : aig.ite(any(), any(), any()));
    // Many of these together are hard, which fills the store of learnt clauses.
    while (nodes.length < 2160) nodes.push(aig.any(some(inputs, 3)));
    const clauses = (count) => Array.from({ length: count }, () => nodes[160 + below(2000)]);
    const constraint = aig.or(any(), any());
    const logic = logicOf(aig, [...nodes, constraint]);
    const mine = (literals) => literals.map(logic.literalOf);
    const solver = new ConeSolver(logic, mine([constraint]));
    const sat = makeSat({ lucky: false });
    const cnf = new Cnf(aig, sat);
    const lemmas = [];
    const outside = (cube) => aig.all(cube) ^ 1;
    const possible = (literals) => sat.solve(cnf.literals([constraint, ...literals])) === 'sat';
    for (let query = 0; query < 80; query++) {
      if (below(4) === 0) {
        const [cube, level] = [some(inputs, below(10) ? 5 : 1), 1 + below(4)];
        lemmas.push({ cube, level });
        solver.addLemma(mine(cube), level);
      }
      const [level, assumed, excluded] = [
        1 + below(5),
        [...some(nodes, 2), ...clauses(below(2) * (400 + below(100)))],
        some(inputs, 1 + below(3)),
      ];
      const given = [
        outside(excluded),
        ...lemmas.filter((lemma) => lemma.level >= level).map(({ cube }) => outside(cube)),
      ];
      solver.focus(mine(assumed), mine(excluded));
      const answer = solver.solve(level, mine(assumed), mine(excluded));
      answers[answer]++;
      if (answer) {
        const model = inputs.map((input) => (solver.value(logic.literalOf(input)) ? input : input ^ 1));
        expect(possible([...given, ...assumed, ...model]), `seed ${seed}`).toBe(true);
      } else {
        const blamed = assumed.filter((literal) => solver.isBlamed(logic.literalOf(literal)));
        expect(possible([...given, ...blamed]), `seed ${seed}`).toBe(false);
      }
    }
    conflicts += solver.conflicts;
    sat.dispose();
  }
  expect(Math.min(answers.true, answers.false)).toBeGreaterThan(20);
  expect(conflicts).toBeGreaterThan(4000);
});
