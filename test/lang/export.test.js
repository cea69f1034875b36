// The formats that bitproof only writes.
import { expect, test } from 'vitest';
import { Deadline } from '../../src/base/deadline.ts';
import { clausesOf } from '../../src/engine/bits/export.ts';
import { writeDimacs } from '../../src/lang/dimacs/write.ts';
import { writeDot } from '../../src/lang/dot/write.ts';
import { writeSmt2 } from '../../src/lang/smt2/write.ts';
import { loadSat } from '../../src/solver/sat/cadical.ts';
import * as t from '../../src/term/build.ts';
import { enumerate, never, randomSystem, systemOf } from '../support/systems.js';
import { runZ3 } from '../support/z3.js';

const cases = Array.from({ length: 12 }, (_, seed) => {
  const whole = randomSystem(seed, { indexWidth: seed % 2 });
  const system = { ...whole, goals: whole.goals.slice(0, 1) };
  return { system, answer: enumerate(system).reached[0] <= 2 ? 'sat' : 'unsat' };
});

test('a bounded SMT-LIB query is sat just if the goal is reached in time', () => {
  const output = runZ3(cases.map(({ system }) => writeSmt2(system, 2)).join('(reset)\n'));
  expect(String(output).match(/\w+/g)).toEqual(cases.map(({ answer }) => answer));
  expect(new Set(cases.map(({ answer }) => answer)).size).toBe(2);
});

test('so is a DIMACS file, whose header counts its clauses', async () => {
  const makeSat = await loadSat(new Deadline());
  for (const { system, answer } of cases) {
    const [header, ...clauses] = writeDimacs(clausesOf(system, 2)).match(/^[^c].*$/gm);
    expect(header).toMatch(new RegExp(`^p cnf \\d+ ${clauses.length}$`));
    const sat = makeSat();
    for (const literal of clauses.join(' ').split(' ')) sat.add(Number(literal));
    expect(sat.solve()).toBe(answer);
    sat.dispose();
  }
});

const flag = t.variable('a "b" \\', 1);
const toggle = systemOf({
  states: [{ variable: flag, init: t.FALSE, next: t.not(flag) }],
  goals: [never('low', flag)],
});

test('without a bound, SMT-LIB gets the transition relation', () => {
  const script = writeSmt2(toggle);
  expect(script.match(/:(next|init|trans|invar-property)/g)).toEqual([':next', ':init', ':trans', ':invar-property']);
  const queries = '(assert %init) (check-sat-assuming ((not %property0))) (assert %step) (check-sat)';
  expect(String(runZ3(script.replace(/\(! (.*) :.*\)\)$/gm, '$1)') + queries)).match(/\w+/g)).toEqual(['unsat', 'sat']);
});

test('DOT keeps names as text', () => {
  const dot = writeDot(toggle);
  expect(dot).toContain('[label="a \\"b\\" \\\\", shape=box];');
  expect(dot.match(/->/g)).toHaveLength(4);
});
