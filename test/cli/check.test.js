import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { bitproof, bitproofJson, project } from '../support/cli.js';

const counter = `module counter(input clk, input rst_n, input up, output reg [3:0] n);
  always @(posedge clk) if (!rst_n) n <= 0; else if (up && n < 9) n <= n + 1;
  below_ten: assert property (@(posedge clk) n < 10);
endmodule
`;
const folder = () => project({ 'counter.sv': counter });
const reset = ['check', 'counter.sv', '--reset', '!rst_n'];

// Two factors of a prime: no solver ends this soon. The second property fails at once.
const hard = `1 sort bitvec 1
2 sort bitvec 64
3 sort bitvec 128
4 input 2 a
5 input 2 b
6 uext 3 4 64
7 uext 3 5 64
8 mul 3 6 7
9 constd 3 170141183460469231731687303715884105727
10 eq 1 8 9
11 bad 10 hard
12 eq 1 4 5
13 bad 12 easy
`;

describe('verdicts', () => {
  test('a failure in cycle 0 suggests --reset, which then proves it', async () => {
    const cwd = folder();
    const free = await bitproof('check counter.sv', cwd);
    expect([free.code, free.stdout]).toEqual([10, expect.stringContaining("--reset '!rst_n'")]);
    const { code, stdout } = await bitproof(reset, cwd);
    expect(stdout).toMatch(/^\[counter\.below_ten\] counter\.sv:3 .*: PROVED\n\nVERIFICATION SUCCESSFUL\n$/);
    expect(code).toBe(0);
  });

  test('a bounded result says so, and a missed cover fails', async () => {
    const { code, properties } = await bitproofJson(
      [...reset, '--bound', '5', '--cover', 'n == 4', '--cover', 'n == 5'],
      folder(),
    );
    expect(properties).toMatchObject([
      { status: 'bounded', bound: 5 },
      { status: 'covered' },
      { status: 'uncovered', bound: 5 },
    ]);
    expect(code).toBe(10);
  });

  test('--property selects, with or without the top', async () => {
    const { statuses } = await bitproofJson([...reset, '--assert', 'n < 2', '--property', 'below_ten'], folder());
    expect(statuses).toEqual({ 'counter.below_ten': 'proved' });
  });

  test('a counterexample is shown by cycle, and saved as VCD and JUnit', async () => {
    const cwd = folder();
    const { stdout } = await bitproof(
      [...reset, '--assert', 'n < 2', '--engine', 'bmc', '--bound', '9', '--vcd', 'out/t.vcd', '--junit', 'j.xml'],
      cwd,
    );
    expect(stdout).toMatch(/cycle +rst_n +up +n\n(.*\n){3} +3 +1 +- +2\n.*\n +In cycle 3:\n +n = 2/);
    const vcd = readFileSync(join(cwd, 'out/t.vcd'), 'utf8');
    const code = (name) => new RegExp(`\\$var wire \\d+ (\\w+) ${name} `).exec(vcd)[1];
    expect(vcd.split('#30\n')[1].split('#')[0].split('\n')).toEqual(
      expect.arrayContaining([`1${code('clk')}`, `b10 ${code('n')}`, `1${code('failure')}`]),
    );
    expect(readFileSync(join(cwd, 'j.xml'), 'utf8')).toMatch(
      /tests="2" failures="1".*<failure message="assertion n &lt; 2: REFUTED"/s,
    );
  });
});

describe('no empty passes', () => {
  test('nothing to check', async () => {
    const report = await bitproofJson(
      'check m.v',
      project({ 'm.v': 'module m(input a, output b); assign b = a; endmodule' }),
    );
    expect(report).toMatchObject({ code: 5, reason: expect.stringContaining('nothing to check') });
  });

  test('assumptions that end every run name the cycle', async () => {
    const report = await bitproofJson([...reset, '--assume', 'up', '--assume', 'n != 3'], folder());
    expect(report).toMatchObject({
      code: 5,
      reason: expect.stringMatching(/cycle 4.*n != 3/),
      properties: [{ status: 'unknown' }],
    });
  });

  test('a cut path is inconclusive, but fails or warns under hw-cbmc', async () => {
    const cwd = project({ 'a.c': 'int main(void) { int s = 0; for (int i = 0; i < 5; i++) { s++; assert(s > 0); } }' });
    const commands = [
      'check a.c --unwind 4',
      'check a.c --unwind 5',
      'hw-cbmc a.c --unwind 5',
      'hw-cbmc a.c --unwind 6',
      'hw-cbmc a.c --unwind 2 --no-standard-checks',
    ];
    const runs = [];
    for (const command of commands) runs.push(await bitproof(command, cwd));
    expect(runs.map(({ code }) => code)).toEqual([5, 0, 10, 0, 0]);
    expect(runs[2].stdout).toContain('[main.unwind.0] line 1 unwinding assertion loop 0: FAILURE');
    expect(runs[4].stderr).toContain('cut a feasible path');
  });
});

describe('stopping', () => {
  test('--timeout keeps the verdicts so far', async () => {
    const { properties } = await bitproofJson('check h.btor2 --timeout 4', project({ 'h.btor2': hard }));
    expect(properties).toMatchObject([
      { status: 'unknown', reason: expect.stringContaining('timeout') },
      { status: 'refuted' },
    ]);
  });

  test('a verdict is printed while others are open, and Ctrl-C ends the rest', async () => {
    const run = bitproof('check h.btor2', project({ 'h.btor2': hard }));
    await new Promise((resolve) => run.child.stdout.once('data', resolve));
    await sleep(50);
    run.child.kill('SIGINT');
    const { code, stdout } = await run;
    expect(stdout).toMatch(/easy.*REFUTED\n.*hard.*UNKNOWN \(interrupted/);
    expect(code).toBe(10);
  });
});

test.each([
  ['check none.v', 2, 'none.v: error: no such file'],
  ['check notes.txt', 2, '--lang'],
  ['check bad.v', 2, 'bad.v:2'],
  ['check bad.c', 2, 'bad.c:1'],
  ['check counter.sv --top countr', 2, 'counter'],
  ['check counter.sv --bond 3', 1, 'Did you mean --bound?'],
  ['check counter.sv --bound -1', 1, 'whole number'],
  ['check counter.sv --engine ic4', 1, "Did you mean 'ic3'?"],
  ['check counter.sv --property below_tan', 1, 'below_ten'],
  ['check --vcd counter.sv bad.v', 1, 'source file'],
  ['export counter.sv --to btor2 -o counter.sv', 1, 'both an input and an output'],
  ['check', 1, 'no input file'],
])('%s exits with %i and one message', async (command, expected, text) => {
  const cwd = project({
    'counter.sv': counter,
    'notes.txt': '',
    'bad.v': 'module m;\n  wire w = ;\nendmodule',
    'bad.c': 'int main( {',
  });
  const { code, stdout, stderr } = await bitproof(command, cwd);
  expect([code, stdout]).toEqual([expected, '']);
  expect(stderr).toContain(text);
  expect(stderr).not.toMatch(/^\s+at /m);
});
