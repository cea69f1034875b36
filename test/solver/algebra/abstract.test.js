import { expect, test } from 'vitest';
import { abstractArithmetic } from '../../../src/solver/algebra/index.ts';
import { lemmasFor } from '../../../src/solver/algebra/lemmas.ts';
import { atWidth, exactResult, operationOf, resultOf } from '../../../src/solver/algebra/operation.ts';
import { canLink, follow } from '../../../src/solver/algebra/relate.ts';
import { loadSolver } from '../../../src/solver/load.ts';
import * as t from '../../../src/term/build.ts';
import { RISCV, roundingTerm } from '../../../src/term/float/environment.ts';
import { multiply } from '../../../src/term/float/multiply.ts';
import { postOrder } from '../../../src/term/walk.ts';
import { product } from '../../support/multipliers.js';
import { SCALE, seededRandom } from '../../support/terms.js';
import { z3Check } from '../../support/z3.js';
import { operands, shl, tools } from './support.js';

const makeSolver = await loadSolver(tools.deadline);

/** The answer, and whether it took the exact circuit of some operation. */
function decide(goal) {
  const abstraction = abstractArithmetic([goal]);
  const solver = makeSolver();
  let exact = false;
  try {
    for (
      let added = abstraction.conditions;
      added.length > 0;
      added = abstraction.refine((term) => solver.value(term))
    ) {
      exact ||= postOrder(added).some(({ op }) => /mul|div|rem/.test(op));
      for (const condition of added) solver.assert(condition);
      if (solver.check() === 'unsat') return { answer: 'unsat', exact };
    }
    expect(solver.value(goal)).toBe(1n);
    return { answer: 'sat', exact };
  } finally {
    solver.dispose();
  }
}

const ABSTRACTLY = { answer: 'unsat', exact: false };
const [a, b, c] = operands(32);

test('operands that are equal only under a condition give equal results', () => {
  const chosen = t.ite(t.bit(c, 0), a, c);
  const differ = (x, y) => t.and(t.bit(c, 0), t.ne(x, y));
  expect(decide(differ(t.resize(product(chosen, b, true, 66), 64), product(b, a, true)))).toEqual(ABSTRACTLY);
  expect(decide(differ(t.udiv(chosen, b), t.udiv(a, b)))).toEqual(ABSTRACTLY);
  expect(decide(t.and(t.eq(a, c), t.ne(t.mul(a, b), t.mul(b, c))))).toEqual(ABSTRACTLY);
});

test('operands that are shifted give a shifted product', () => {
  const [x, y] = operands(24);
  const shifted = product(shl(t.zext(x, 32), 7), shl(t.zext(y, 32), 8));
  expect(decide(t.ne(shifted, shl(t.zext(product(x, y), 64), 15)))).toEqual(ABSTRACTLY);
});

test('a float multiplier may normalise before or after the product', () => {
  const format = { exponentBits: 5, fractionBits: 10 };
  const [x, y] = operands(16);
  const times = (mode, when) => multiply(format, { ...RISCV, rounding: roundingTerm(mode) }, x, y, when).value;
  expect(decide(t.ne(times('rne', 'product'), times('rne', 'operands')))).toEqual(ABSTRACTLY);
  expect(decide(t.ne(times('rne', 'product'), times('rmm', 'operands'))).answer).toBe('sat');
});

test('lemmas settle simple facts, and the exact circuit the rest', () => {
  expect(decide(t.and(t.nonZero(b), t.ule(b, t.urem(a, b))))).toEqual(ABSTRACTLY);
  const [x, y] = operands(8);
  expect(decide(t.eq(product(x, y), t.constant(16, 251 * 241)))).toEqual({ answer: 'sat', exact: true });
  expect(decide(t.eq(product(x, y), t.constant(16, 257)))).toEqual({ answer: 'unsat', exact: true });
});

test('z3 proves the narrow forms, the lemmas and the links', () => {
  const random = seededRandom(4);
  let fresh = 0;
  const randomTerm = (op) => {
    const width = 4 + random.below(5);
    const operand = () => {
      const bits = t.variable(`operand${fresh++}`, 1 + random.below(4));
      return shl(t.resize(bits, width, random.below(3) === 0), random.pick([0, 0, 1]));
    };
    const term = t.binary(op, operand(), operand());
    return operationOf(term) ? term : randomTerm(op);
  };
  const facts = Array.from({ length: 60 * SCALE }, () => {
    const op = random.pick(['mul', 'mul', 'mul', 'mul', 'udiv', 'urem', 'sdiv', 'srem']);
    const term = randomTerm(op);
    const [from, to] = [operationOf(term), operationOf(randomTerm(op))];
    const result = exactResult(from);
    const natural = from.exact && !from.x.signed && !from.y.signed;
    const scaling = () => ({ normalise: natural && random.below(2) === 0, shift: op === 'mul' ? random.below(2) : 0 });
    const link = { swapped: random.below(2) === 0, scalings: [scaling(), scaling()] };
    const linked = canLink(from, to, link) && follow(from, result, to, link);
    return t.all([
      t.eq(term, shl(atWidth(resultOf(from, result), term.width), from.shift)),
      ...lemmasFor(from, result).flat(),
      linked ? t.implies(linked.condition, t.eq(linked.value, exactResult(to))) : t.TRUE,
    ]);
  });
  expect(new Set(z3Check(facts.map(t.not)))).toEqual(new Set(['unsat']));
});
