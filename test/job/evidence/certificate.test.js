import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Derivations } from '../../../src/job/evidence/certificate/derivations.ts';
import { inductionScript } from '../../../src/job/evidence/certificate/induction.ts';
import { defineModel, reachedWithin } from '../../../src/job/evidence/certificate/model.ts';
import { Script } from '../../../src/job/evidence/certificate/script.ts';
import { livenessToSafety } from '../../../src/model/system/lasso.ts';
import * as t from '../../../src/term/build.ts';
import { bitproofJson, project } from '../../support/cli.js';
import { runScript } from '../../support/evidence.js';
import { never, randomSystem, runEngine, systemOf } from '../../support/systems.js';
import { runZ3 } from '../../support/z3.js';

const SEEDS = Array.from({ length: 25 * Number(process.env.BITPROOF_TEST_SCALE ?? 1) }, (_, seed) => seed);

const answers = (scripts) => runZ3(scripts.join('(reset)\n')).trim().split('\n');

async function proofOf(system, engine) {
  const derivations = new Derivations();
  await runEngine(engine, system, {
    onFinding: (finding) => finding.kind === 'proved' && derivations.note(finding, engine),
  });
  return derivations.all.length > 0 ? inductionScript(livenessToSafety(system), derivations.all, []) : undefined;
}

function queryOf(system, goal, bound) {
  const script = new Script();
  const formulas = reachedWithin(defineModel(script, system, [goal]), bound);
  return script.text([system.goals[goal].property.name], [{ claim: '', formulas }]);
}

test.each(['induction', 'ic3'])('z3 confirms what %s proves of random systems', async (engine) => {
  const scripts = [];
  for (const seed of SEEDS) {
    scripts.push(
      await proofOf(randomSystem(seed, { liveness: seed % 5 === 0, indexWidth: seed % 5 === 1 ? 14 : 0 }), engine),
    );
  }
  expect(scripts.filter(Boolean).length).toBeGreaterThan(SEEDS.length / 4);
  expect(new Set(answers(scripts.filter(Boolean)))).toEqual(new Set(['unsat']));
});

test('a proof that needs states to differ is confirmed', async () => {
  // Runs go round 0 to 6. State 7 is out of their reach, but can wait for any time before it fails.
  const [state, go] = [t.variable('state', 3), t.variable('go', 1)];
  const is = (value) => t.eq(state, t.constant(3, value));
  const next = t.ite(is(7), state, t.ite(is(6), t.zero(3), t.add(state, t.constant(3, 1))));
  const system = systemOf({
    inputs: [go],
    states: [{ variable: state, init: t.zero(3), next }],
    goals: [never('stuck', t.and(go, is(7)))],
  });
  const script = await proofOf(system, 'induction');
  expect(script).toContain('go on alike');
  expect(new Set(answers([script]))).toEqual(new Set(['unsat']));
});

test('a bounded query is satisfiable from the very cycle in which a run fails', async () => {
  const cases = [];
  for (const seed of SEEDS) {
    const system = randomSystem(seed);
    const onFinding = ({ kind, property, witness }) => {
      if (kind !== 'reached') return;
      const cycle = witness.inputs.length - 1;
      cases.push([queryOf(system, property, cycle), 'sat']);
      if (cycle > 0) cases.push([queryOf(system, property, cycle - 1), 'unsat']);
    };
    await runEngine('bmc', system, { bound: 6, onFinding });
  }
  expect(cases.some(([, answer]) => answer === 'unsat')).toBe(true);
  expect(answers(cases.map(([script]) => script))).toEqual(cases.map(([, answer]) => answer));
});

test('names stay text', () => {
  const names = ['a|) (assert false) (|', 'x\n(assert false)', 'step', 'and', '%t0', 'é\\', 'x%@0', 'x'];
  const inputs = names.map((name) => t.variable(name, 1));
  expect(answers([queryOf(systemOf({ inputs, goals: [never(names[1], t.all(inputs))] }), 0, 0)])).toEqual(['sat']);
});

test('a program gets an invariant for a loop that never ends, and a query where it is unwound', async () => {
  const cwd = project({
    'main.c': `int main(void) {
  unsigned char count = 0;
  for (unsigned short first = nondet_ushort(), last = first; nondet_int();) {
    if (count < 3) count++, last++;
    assert((first == last) == (count == 0));
  }
}
void finite(unsigned char size) {
  unsigned char bits = 0;
  for (int i = 0; i < 8; i++) bits += size >> i & 1;
  assert(bits <= size);
}`,
  });
  expect(await bitproofJson('check main.c --certificate out', cwd)).toMatchObject({ code: 0 });
  expect(runScript(cwd, 'out/check.sh')).toEqual({
    status: 0,
    output: expect.stringContaining('proof.smt2: confirmed'),
  });
  expect(readFileSync(join(cwd, 'out/proof.smt2'), 'utf8')).toMatch(/format 1[\s\S]*main.assertion.1/);
  expect(await bitproofJson('check main.c --function finite --certificate out', cwd)).toMatchObject({ code: 0 });
  expect(runScript(cwd, 'out/check.sh')).toEqual({ status: 0, output: 'query.smt2: confirmed\n' });
  expect(existsSync(join(cwd, 'out/proof.smt2'))).toBe(false);
});
