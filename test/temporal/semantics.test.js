import { expect, test } from 'vitest';
import { UserError } from '../../src/base/diagnostic.ts';
import { addDirective } from '../../src/temporal/directive.ts';
import * as ops from '../../src/temporal/operators.ts';
import { localVariable } from '../../src/temporal/updates.ts';
import * as t from '../../src/term/build.ts';
import { agreesOn } from './agree.js';
import { generator } from './random.js';

const SCALE = Number(process.env.BITPROOF_TEST_SCALE ?? 1);
const signals = { a: t.variable('a', 1), b: t.variable('b', 1), c: t.variable('c', 1) };
const x = localVariable('x', 0, 1);

function term(b) {
  if (typeof b === 'string') return { ...signals, x, 0: t.FALSE, 1: t.TRUE }[b];
  return { '!': t.not, '&&': t.and, '==': t.eq }[b[0]](...b.slice(1).map(term));
}

function sequence([op, p, q, min, max]) {
  const binary = (name) => () => ({ op: name, left: sequence(p), right: sequence(q) });
  return {
    bool: () => ops.bool(term(p)),
    assign: () => ({ op: 'assign', sequence: sequence(p), local: x, value: term(q) }),
    '##': () => ops.delay(sequence(p), min, max, sequence(q)),
    lead: () => ops.delayed(q, min, sequence(p)),
    '[*': () => ops.repeat(sequence(p), q, min),
    '[->': () => ops.goTo(term(p), q, min),
    '[=': () => ops.nonconsecutive(term(p), q, min),
    or: binary('either'),
    and: binary('both'),
    intersect: binary('intersect'),
    within: () => ops.within(sequence(p), sequence(q)),
    throughout: () => ops.throughout(term(p), sequence(q)),
    first_match: () => ({ op: 'firstMatch', sequence: sequence(p) }),
  }[op]();
}

function formula([op, p, q, r]) {
  const strong = op.startsWith('s_') || op === 'strong';
  if (op.endsWith('_on')) {
    const [accept, synchronous] = [op.includes('accept'), op.startsWith('sync')];
    return { op: 'abort', accept, synchronous, condition: term(p), formula: formula(q) };
  }
  if (op.includes('until')) return ops.until(formula(p), formula(q), strong, op.endsWith('_with'));
  return {
    weak: () => ops.matches(sequence(p), false),
    strong: () => ops.matches(sequence(p), true),
    '|->': () => ops.implication(sequence(p), formula(q)),
    '|=>': () => ops.implication(ops.stepAfter(sequence(p)), formula(q)),
    '#-#': () => ops.followedBy(sequence(p), formula(q)),
    '#=#': () => ops.followedBy(ops.stepAfter(sequence(p)), formula(q)),
    not: () => ops.not(formula(p)),
    and: () => ops.and(formula(p), formula(q)),
    or: () => ops.or(formula(p), formula(q)),
    iff: () => ops.iff(formula(p), formula(q)),
    implies: () => ({ op: 'implies', left: formula(p), right: formula(q) }),
    if: () => ops.ifElse(term(p), formula(q), formula(r)),
    nexttime: () => ops.next(formula(p), q, strong),
    always: () => ops.always(formula(p), q, r, strong),
    eventually: () => ops.eventually(formula(p), q, r, strong),
  }[op.replace(/^s_/, '')]();
}

function monitored(kind, property, clock, once) {
  const system = { name: 'top', inputs: Object.values(signals), states: [], constraints: [], fairness: [], goals: [] };
  const clocked = { op: 'clocked', tick: term(clock), formula: formula(property) };
  addDirective(system, {
    kind,
    property: { name: 'p', description: '' },
    formula: clocked,
    once,
    ticks: [term(clock)],
  });
  return system;
}

const FAMILIES = [
  ['one clock', 1, '1', {}],
  ['a clock that skips steps', 2, 'c', {}],
  ['a local variable', 3, '1', { locals: true }],
];

test.each(FAMILIES)(
  'monitors agree with the standard, with %s',
  { timeout: 240_000 * SCALE },
  (_, seed, clock, options) => {
    const random = generator(seed, options);
    const outcomes = { holds: 0, finite: 0, infinite: 0, skipped: 0 };
    for (let round = 0; round < 150 * SCALE; round++) {
      const inner = random.property(1 + random.below(2));
      const antecedent = ['##', ['assign', ['bool', '1'], 'b'], random.legalSequence(random.below(2), false), 0, 1];
      const property = options.locals ? ['|->', antecedent, inner] : inner;
      const [kind, once] = [['assert', 'assume', 'cover'][round % 3], random.below(2) === 0];
      try {
        const system = monitored(kind, property, clock, once);
        for (let i = 0; i < 5; i++)
          outcomes[agreesOn(system, signals, { kind, property, clock, once }, random.lasso())]++;
      } catch (error) {
        if (!(error instanceof UserError && options.locals)) throw error;
        outcomes.skipped += 5;
      }
    }
    expect(Math.min(outcomes.holds, outcomes.finite)).toBeGreaterThan(100);
    expect(outcomes.infinite).toBeGreaterThan(5);
    expect(outcomes.skipped).toBeLessThan(outcomes.holds / 2);
  },
);
