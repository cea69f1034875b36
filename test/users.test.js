// Kinds of fault that users of other verifiers have reported. Those that are not here are tested where they belong:
//
// - the manual's own commands fail: docs.test.js
// - a module in another folder, a missing module, an index past the end of a memory: lang/verilog/read.test.js
// - engines that disagree on assumptions: engine/agreement.test.js
// - a state that is initialised from an uninitialised one: engine/portfolio.test.js
// - a bug that is missed among many properties: engine/sequential.test.js
// - induction over a `goto`, a loop that needs two rounds, a declaration after a label, array copies: exec/c.test.js
// - inline assembly and intrinsics: lang/c/programs/checks.c
// - contradictory assumptions, and a waveform with clock edges and a failure marker: cli/check.test.js
import { expect, test } from 'vitest';
import { progressText } from '../src/cli/progress.ts';
import { runCheck } from '../src/job/check.ts';
import { runEquiv } from '../src/job/equiv.ts';
import { bitproof, project } from './support/cli.js';
import { folderWith } from './support/verilog.js';

const statuses = ({ properties }) => properties.map(({ status }) => status);

test('type parameters, bare generate loops and -: selects are read', async () => {
  const path = folderWith({
    'a.sv': `module swap #(type T = logic [7:0]) (input T x, output T y);
      for (genvar i = 0; i < $bits(T) / 8; i++) assign y[8 * i +: 8] = x[$bits(T) - 1 - 8 * i -: 8];
    endmodule
    module top(input [15:0] x);
      wire [15:0] y;
      swap #(.T(logic [15:0])) it(x, y);
      always_comb begin assert (y == {x[7:0], x[15:8]}); assert (y == x); end
    endmodule`,
  });
  expect(statuses(await runCheck([path('a.sv')], {}, {}))).toEqual(['proved', 'refuted']);
});

test('two designs that use a missing module are not equal, and the error says where to look for it', async () => {
  const path = folderWith({ 'a.v': 'module a(input x, output y); lost it(x, y); endmodule' });
  await expect(runEquiv(path('a.v'), path('a.v'), {}, {})).rejects.toMatchObject({
    message: expect.stringContaining('lost'),
    hint: expect.stringMatching(/-y.*-f|-f.*-y/),
  });
});

test('inner signals of one name that differ give no false counterexample', async () => {
  const path = folderWith({
    'a.v': `module a(input [3:0] x, y, output [3:0] z); wire [3:0] inner = x & y; assign z = inner; endmodule
      module b(input [3:0] x, y, output [3:0] z); wire [3:0] inner = ~x | ~y; assign z = ~inner; endmodule
      module c(input [3:0] x, y, output [3:0] z); wire [3:0] inner = x & y; assign z = ~inner; endmodule`,
  });
  const verdictOf = async (top) => (await runEquiv(`${path('a.v')}:a`, `${path('a.v')}:${top}`, {}, {})).verdict;
  expect([await verdictOf('b'), await verdictOf('c')]).toEqual(['successful', 'failed']);
});

test('a loop that makes the formula grow is named, and an open verdict says what to try', async () => {
  const path = folderWith({
    'a.c': 'int main(void) {\n unsigned s = 0;\n while (nondet_int()) { s += 2; assert(s % 2 == 0); } }',
  });
  const [control, lines] = [new AbortController(), []];
  const progress = (each) => {
    lines.push(progressText(each, 0));
    if (each.phase.startsWith('unwinding')) control.abort();
  };
  const { properties } = await runCheck([path('a.c')], { engines: ['merge'], signal: control.signal }, { progress });
  expect(lines).toContainEqual(expect.stringMatching(/unwinding main.*formula size/));
  expect(properties).toMatchObject([{ status: 'unknown', reason: expect.stringContaining('try') }]);
});

test('with no other tool on the PATH, a trace has source names, and the values and widths of operands', async () => {
  const cwd = project({
    'a.c':
      'int main(void) { signed char level = nondet_char(); unsigned limit = 9; if (level == -3) assert(level < limit); }',
  });
  const { code, stdout } = await bitproof('check a.c', cwd, { PATH: cwd });
  expect(code).toBe(10);
  expect(stdout).toMatch(/level = -3 .*limit = 9 +\(32-bit\)/s);
});
