import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { Deadline } from '../../../src/base/deadline.ts';
import { packagePath } from '../../../src/base/package.ts';
import { startTool } from '../../../src/base/tool/run.ts';
import { runCheck } from '../../../src/job/check.ts';
import { loadSides } from '../../../src/job/equiv/load.ts';
import { compareSides } from '../../../src/job/equiv.ts';
import { exportFiles } from '../../../src/job/export.ts';
import { openSession } from '../../../src/job/session.ts';
import { project } from '../../support/cli.js';
import { runC, runIcarus } from '../../support/native.js';
import { SCALE, seededRandom } from '../../support/terms.js';

const [clang, yosys] = ['clang', 'yosys'].map((name) => startTool(name, new Deadline()));
afterAll(() => {
  clang.close();
  yosys.close();
});

const session = () => ({ ...openSession({ timeout: 200, jobs: 1 }, {}), clang, yosys });
const saved = (name, text) => join(project({ [name]: text }), name);
const example = (name) => packagePath('examples', name);
const FUNCTIONS = packagePath('test', 'job', 'export', 'functions.c');
const moduleOf = (name) => exportFiles([FUNCTIONS], { to: 'verilog', function: name }, session());

async function verdictOf(sides, options = {}) {
  return (await compareSides(await loadSides(sides, options, session()), options, session())).verdict;
}

/** The status of each property of a function's module, by its label. */
async function checked(name, options = {}) {
  const { properties } = await runCheck([saved('module.sv', await moduleOf(name))], { ...options, timeout: 200 }, {});
  return Object.fromEntries(properties.map((property) => [property.name.replace(/^.*\./, ''), property.status]));
}

/** Makes one call for each row of arguments, and gives the results. A second pulse of start must be ignored. */
async function callsInIcarus(name, rows) {
  const text = await moduleOf(name);
  const args = rows[0].map((_, i) => `a${i}`);
  const call = (row) => `{${args}} = {${row.map((value) => `32'd${value}`)}}; call;`;
  const bench = `module bench;
    reg clk = 0, reset = 1, start = 0;
    reg [31:0] ${args};
    wire ready;
    ${name} dut (clk, reset, start, ready, ${args}, );
    task cycle; begin #1 clk = 1; #1 clk = 0; end endtask
    task call; begin
      start = 1; cycle; {${args}} = ~{${args}};
      while (!ready) cycle;
      start = 0; cycle; $display("%0d", dut.result);
    end endtask
    initial begin cycle; reset = 0; ${rows.map(call).join('\n')} end
  endmodule`;
  return runIcarus({ 'design.v': text, 'bench.v': bench });
}

describe('--to verilog', () => {
  it('computes n to the power n', async () => {
    const results = await callsInIcarus('power', [[0], [1], [2], [3], [4], [5], [9]]);
    expect(results.map(Number)).toEqual([1, 1, 4, 27, 256, 3125, 387420489]);
  });

  it.each(['swaps', 'history'])('agrees with the compiled C on %s', async (name) => {
    const random = seededRandom(1);
    const rows = Array.from({ length: 100 * SCALE }, () => [0, 1, 2].map(() => random.below(256)));
    const main = `#include <stdio.h>\n${readFileSync(FUNCTIONS, 'utf8')}
      int main(void) { ${rows.map((row) => `printf("%d\\n", ${name}(${row}));`).join('\n')} }`;
    expect(await callsInIcarus(name, rows)).toEqual(runC({ 'main.c': main }));
  });

  it.each([
    ['triangle', { triangle_assertion_1: 'refuted' }],
    ['stays_even', { stays_even_assertion_1: 'refuted' }],
    ['spins', { spins_returns: 'refuted' }],
    ['swaps', { swaps_returns: 'proved' }],
    ['holds_its_choice', { holds_its_choice_assertion_2: 'refuted', holds_its_choice_returns: 'proved' }],
  ])('carries the assertions and the termination of %s', async (name, statuses) => {
    const properties = Object.keys(statuses).map((label) => `*${label}`);
    expect(await checked(name, { properties })).toEqual(statuses);
  });

  it.each([
    ['on_heap', /on the heap/],
    ['recursive', /recursive is recursive/],
    ['in_float', /in_float uses floating-point/],
    ['variable_length', /variable length/],
    ['bodiless', /elsewhere/],
    ['threaded', /thread/],
  ])('refuses %s', async (name, message) => {
    const location = expect.objectContaining({ file: expect.stringContaining('functions.c') });
    await expect(moduleOf(name)).rejects.toMatchObject({
      kind: 'input',
      message: expect.stringMatching(message),
      location,
    });
  });

  it.each([
    ['mixed', {}],
    ['swaps', { start: ['start'], done: ['ready'] }],
  ])('is equal to %s', async (name, options) => {
    const text = await moduleOf(name);
    const verdict = (module) => verdictOf([`${FUNCTIONS}:${name}`, saved('module.sv', module)], options);
    expect(await verdict(text)).toBe('successful');
    expect(await verdict(text.replace(/assign result = /, '$&~'))).toBe('failed');
  });

  it.each(['mac/mac.c', 'divider/divide.c', 'booth/multiply.c', 'sha256/round.c'].slice(0, SCALE))(
    'is equal to %s',
    async (file) => {
      const text = await exportFiles([example(file)], { to: 'verilog' }, session());
      const assume = file.includes('divide') ? ['divisor != 0'] : [];
      expect(await verdictOf([example(file), saved('module.sv', text)], { assume })).toBe('successful');
    },
  );
});

const DESIGNS = [
  'fifo/fifo.sv',
  'crc/crc32.v',
  'ps2/ps2_receiver.v',
  'mac/mac.sv',
  'divider/divider.sv',
  'sha256/round.sv',
];

it.each(DESIGNS.slice(0, 2 * SCALE))('--to c is equal to %s, and not to its twin', async (file) => {
  const netlist = saved('netlist.c', await exportFiles([example(file)], { to: 'c', init: 'zero' }, session()));
  const options = { init: 'zero', latency: 0 };
  expect(await verdictOf([netlist, example(file)], options)).toBe('successful');
  expect(await verdictOf([netlist, example(file.replace('.', '_bug.'))], options)).toBe('failed');
});
