import { execFileSync } from 'node:child_process';
import { afterAll, expect, it } from 'vitest';
import { writeHeader } from '../../../src/lang/harness/header.ts';
import { closeYosys, folderWith, readSource } from '../../support/verilog.js';

afterAll(closeYosys);

it('declares ports, memories and instances in C', async () => {
  const header = writeHeader(
    await readSource(`module part(input signed [11:0] x); endmodule
      module top(input clk, input [7:0] lanes [2], input [3:0] double);
        reg [63:0] counter; reg [7:0] memory [4];
        always @(posedge clk) begin counter <= counter + 1; memory[counter[1:0]] <= lanes[0]; end
        part one(double);
        for (genvar i = 0; i < 3; i++) begin : row part inner(double); end
      endmodule`),
  );
  for (const line of ['struct module_top {', '  _Bool clk;', '  _u64 counter;', 'extern struct module_top top;']) {
    expect(header.split('\n')).toContain(line);
  }
  const path = folderWith({
    'top.h': header,
    'use.c': `#include "top.h"
      _Static_assert(sizeof top.memory == 4 && sizeof top.lanes == 2 && sizeof top.row == 6, "sizes");
      int use(void) { set_inputs(); return top.one.x + top.row[2].inner.x + top.double_ + (int)bound; }`,
  });
  execFileSync('gcc', ['-Wall', '-Werror', '-fsyntax-only', path('use.c')]);
});

it('declares a port of more than 64 bits as a _BitInt', async () => {
  const header = writeHeader(
    await readSource('module wide(input [99:0] a, output signed [64:0] b); assign b = a; endmodule'),
  );
  expect(header).toContain('  unsigned _BitInt(100) a;\n  signed _BitInt(65) b;\n');
});
