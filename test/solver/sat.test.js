import { expect, test } from 'vitest';
import { Deadline } from '../../src/base/deadline.ts';
import { loadSat } from '../../src/solver/sat/cadical.ts';
import { OutOfMemory } from '../../src/solver/sat/sat.ts';

test('assumptions and a constraint last for one call', async () => {
  const sat = (await loadSat(new Deadline()))();
  const [a, b, c] = [sat.newVariable(), sat.newVariable(), sat.newVariable()];
  sat.addClause([-a, b]);
  expect(sat.solve([c, a, -b])).toBe('unsat');
  expect([c, a, -b].map((literal) => sat.failed(literal))).toEqual([false, true, true]);
  sat.constrain([a]);
  expect(sat.solve([-b])).toBe('unsat');
  expect(sat.solve([-b])).toBe('sat');
  expect([a, -a].map((literal) => sat.value(literal))).toEqual([false, true]);
  sat.dispose();
});

test('a failed allocation is OutOfMemory, and loading again gives a working solver', async () => {
  const starved = (await loadSat(new Deadline()))();
  expect(() => starved.addClause([2 ** 30])).toThrow(OutOfMemory);
  starved.dispose();
  const sat = (await loadSat(new Deadline()))();
  sat.addClause([sat.newVariable()]);
  expect(sat.solve([-1])).toBe('unsat');
  sat.dispose();
});
