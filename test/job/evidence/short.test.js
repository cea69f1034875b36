import { expect, test } from 'vitest';
import { reasonsOf, withoutNeedless } from '../../../src/job/evidence/reasons.ts';
import { shrinkSystemRun } from '../../../src/job/evidence/shrink.ts';
import { checkWitness } from '../../../src/model/system/replay.ts';
import * as t from '../../../src/term/build.ts';
import { bitproofJson, project } from '../../support/cli.js';
import { never, randomSystem, runEngine, systemOf } from '../../support/systems.js';
import { seededRandom } from '../../support/terms.js';

test('a run still fails whatever the inputs that do not matter are, and once it has been shrunk', async () => {
  const { below } = seededRandom(1);
  let changed = 0;
  for (let seed = 0; seed < 60 * Number(process.env.BITPROOF_TEST_SCALE ?? 1); seed++) {
    const system = randomSystem(seed, { liveness: seed % 3 === 0, indexWidth: seed % 4 === 1 ? 3 : 0 });
    const runs = [];
    await runEngine('bmc', system, {
      bound: 6,
      onFinding: (finding) => finding.kind === 'reached' && runs.push(finding),
    });
    for (const { property, witness } of runs) {
      const reasons = reasonsOf(system, property, witness);
      const plain = withoutNeedless(witness, reasons);
      checkWitness(system, system.goals[property], shrinkSystemRun(system, property, plain, { work: 1e5 }));
      for (let round = 0; round < 8; round++) {
        for (const [cycle, values] of plain.inputs.entries()) {
          const free = system.inputs.filter((input) => !reasons.needed[cycle].has(input));
          for (const { name, width } of free) values.set(name, BigInt(below(2 ** width)));
          changed += free.length;
        }
        checkWitness(system, system.goals[property], plain);
      }
    }
  }
  expect(changed).toBeGreaterThan(200);
});

test('idle cycles are dropped, and values made small', () => {
  const [count, data] = [t.variable('count', 4), t.variable('data', 32)];
  const next = t.add(count, t.zext(t.ult(t.constant(32, 255), data), 4));
  const system = systemOf({
    inputs: [data],
    states: [{ variable: count, init: t.zero(4), next }],
    goals: [never('three', t.eq(count, t.constant(4, 3)))],
  });
  const inputs = Array.from(
    { length: 601 },
    (_, cycle) => new Map([['data', cycle % 200 === 199 ? 0xdeadbfefn : 77n]]),
  );
  const shrunk = shrinkSystemRun(system, 0, { start: new Map(), inputs }, { work: 1e6 });
  expect(shrunk.inputs.map((values) => values.get('data'))).toEqual([256n, 256n, 256n, 0n]);
});

test('a run that simulation found is as short as can be', async () => {
  const model = [
    'sort bitvec 1',
    'sort bitvec 4',
    'input 2 step',
    'input 2 noise',
    'state 2 sum',
    'zero 2',
    'init 2 5 6',
    'add 2 5 3',
    'next 2 5 8',
    'constd 2 11',
    'eq 1 5 10',
    'bad 11',
  ];
  const cwd = project({ 'sum.btor2': model.map((line, k) => `${k + 1} ${line}\n`).join('') });
  const { properties } = await bitproofJson('check sum.btor2 --engine simulation', cwd);
  const signals = Object.fromEntries(properties[0].trace.signals.map((signal) => [signal.name, signal]));
  expect(signals).toMatchObject({ step: { values: ['11', '0'], dontCare: [1] }, noise: { dontCare: [0, 1] } });
});

test('a harness gets a short trace, with a mark on each free value that does not matter', async () => {
  const cwd = project({
    'top.v': `module top(input clk, input load, input [7:0] data, input [7:0] noise, output reg [7:0] kept = 0, output reg [7:0] echo);
  always @(posedge clk) begin if (load) kept <= data; echo <= noise; end
endmodule`,
    'main.c': `extern struct { unsigned char kept, echo; } top;
int seen;
int main(void) {
  int key = nondet_int(), unused = nondet_int();
  for (int i = 0; i < 9; i++) {
    seen = top.echo ^ unused;
    assert(key < 16 || top.kept < 64);
    next_timeframe();
  }
}`,
  });
  const { trace } = (await bitproofJson('check main.c top.v', cwd)).properties.find(({ trace }) => trace);
  const byName = (items) => Object.fromEntries(items.map((item) => [item.name, item]));
  expect(byName(trace.signals)).toMatchObject({
    load: { dontCare: [1] },
    data: { dontCare: [1] },
    noise: { dontCare: [0, 1] },
  });
  const { key, unused } = byName(trace.events.filter(({ kind }) => kind === 'input'));
  expect([key.dontCare, unused.dontCare, unused.value]).toEqual([undefined, true, '0']);
  expect(key.value).toBe('16');
});
