import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulable } from '../../../src/job/evidence/replay/simulable.ts';
import { bitproof, project } from '../../support/cli.js';
import { runScript } from '../../support/evidence.js';

async function replayed(files, args) {
  const cwd = project(files);
  const { code, stdout, stderr } = await bitproof([...args, '--replay', 'out'], cwd);
  expect(code, stdout + stderr).toBe(10);
  expect(stderr).not.toContain('natively');
  const { status, output } = runScript(cwd, 'out/run.sh');
  expect(status, output).toBe(10);
  return { cwd, output, stdout };
}

test('a native run gets arguments, free results, globals and unset locals, and a sanitizer sees the fault', async () => {
  const file = "it's $(touch owned) é.c";
  const source = `#include <stdint.h>
struct node { short key; struct node *next; };
extern int limit;
float nondet_float(void);
int sensor(int channel);
static int table[4];
static int find(struct node *list, int64_t wanted) {
  int slot, marks[2], sum = 0;
  for (int i = 0; i < 2; i++) {
    unsigned char fresh;
    __CPROVER_assume(fresh == 7 + i && nondet_char() == -2 - i);
  }
  __CPROVER_assume(wanted == -5000000000 && limit == 42 && marks[1] == 99 && slot == 4);
  __CPROVER_assume(nondet_float() == 1.5f && sensor(3) == -17);
  if (list->next && list->next->key == 300) sum = table[slot];
  return sum;
}`;
  const { cwd, output } = await replayed({ [file]: source }, [
    'check',
    file,
    '--function',
    'find',
    '--black-box',
    'sensor',
  ]);
  expect(output).toMatch(/:15:\d+: runtime error: index 4 out of bounds/);
  expect(existsSync(join(cwd, 'out/owned'))).toBe(false);
});

test('C++ replays, and a message stays text', async () => {
  const source = `unsigned nondet_uint();
int main() { long start; unsigned unused = nondet_uint(), step = nondet_uint(); __CPROVER_assert(start != 12 || step != 34, "*/ \\"%s%n\\" \\n exit 3 \\\\"); }`;
  const { output } = await replayed({ 'main.cpp': source }, ['check', 'main.cpp', '--property', 'assertion.1']);
  expect(output).toContain('*/ "%s%n"');
});

test('a test bench sets memories, enums and free wires, under any name', async () => {
  const source = `module \\a"b%d #(parameter N = 1) (input clk, input [3:0] \\in$*/ , output logic [3:0] sum);
  typedef enum logic [1:0] {IDLE, BUSY, DONE} state_t;
  state_t state;
  logic [3:0] grid[1:2][3];
  (* anyseq *) wire [3:0] noise;
  for (genvar i = 0; i < 2; i++) begin : lane
    logic [3:0] held;
    always @(negedge clk) held <= held + \\in$*/ ;
  end
  always @(negedge clk) begin
    if (state == IDLE) state <= IDLE;
    grid[1 + noise[0]][noise[1] + noise[2]] <= noise;
    sum <= grid[2][1] + grid[1][0] + lane[1].held + N;
  end
  odd: assert property (@(negedge clk) state == DONE && grid[2][1] == 5 && noise == 3 && \\in$*/ == 2 |-> ##2 sum != 1) else $error("no");
endmodule`;
  const { cwd, output } = await replayed({ 'top.sv': source }, ['check', 'top.sv', '--param', 'N=6']);
  expect(output).toMatch(/cycle 2 +sum=1 +state=2/);

  writeFileSync(join(cwd, 'run.sh'), 'mine');
  expect(await bitproof('check top.sv --param N=6 --replay .', cwd)).toMatchObject({ code: 1 });
  expect(readFileSync(join(cwd, 'run.sh'), 'utf8')).toBe('mine');
});

test.each([
  ['a: assert property (p) else begin $error("end;"); end : x wire w;', 'wire w;'],
  ['if (N) b: cover property (p); else assume property (q);', 'if (N) begin end else begin end'],
  ['case (s) A: assume (x); B: l: assert ($past(x)); endcase', 'case (s) A: begin end B: begin end endcase'],
  ['if (c) l: assert (x); else y = 1;', 'if (c) begin if (bitproof_replay.settled) assert (x); end else y = 1;'],
  [
    'default clocking c; sequence s; a ##1 b; endsequence : s default disable iff (r); // assert (x);',
    '// assert (x);',
  ],
  ['`define A(x) assert property (x);\nwire sequence, cover, bind;', '`define A(x)\nwire sequence, cover, bind;'],
  ['module m; endmodule bind m rules #(1) r (.*);', 'module m; rules #(1) r (.*); endmodule'],
])('formal code is taken out of %s', (source, expected) => {
  const text = simulable(new Map([['file', source]])).texts.get('file');
  expect(text.replace(/ +/g, ' ').trim()).toBe(expected);
});
