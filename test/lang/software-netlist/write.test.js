import { afterAll, expect, it } from 'vitest';
import { limbWidths } from '../../../src/lang/software-netlist/limbs.ts';
import { writeSoftwareNetlist } from '../../../src/lang/software-netlist/write.ts';
import { operatorTerms, runC } from '../../support/native.js';
import { SCALE, seededRandom } from '../../support/terms.js';
import { closeYosys, readSource, simulate } from '../../support/verilog.js';
import { randomDesign } from '../verilog/random-design.js';

afterAll(closeYosys);

const limbsOf = (width, value) => limbWidths(width).map((_, i) => BigInt.asUintN(64, value >> BigInt(64 * i)));
const placesOf = ({ name, value: { width } }) =>
  limbWidths(width).map((_, i) => `dut.${name}${width > 64 ? `[${i}]` : ''}`);

function native(system, body, before = '') {
  const main = `#include <stdio.h>\n${before}\n#include "design.c"
    static struct ${system.name} dut;
    int main(void) { ${system.name}_init(&dut); ${body} }`;
  return runC({ 'design.c': writeSoftwareNetlist(system), 'main.c': main });
}

/** Runs random steps natively and on the model, both with every free value zero. */
function expectAgreement(system, random, count, isShown) {
  const inputs = system.signals.filter(({ role }) => role === 'input');
  const shown = system.signals.filter(isShown);
  const steps = Array.from({ length: count }, () =>
    Object.fromEntries(inputs.map(({ name, value }) => [name, random.value(value.width)])),
  );
  const rows = steps.map((step) => inputs.flatMap(({ name, value }) => limbsOf(value.width, step[name])).join('u, '));
  const lines = native(
    system,
    `static const uint64_t rows[][${inputs.flatMap(placesOf).length}] = {${rows.map((row) => `{${row}u}`)}};
    for (int i = 0; i < ${count}; i++) {
      ${inputs
        .flatMap(placesOf)
        .map((place, k) => `${place} = rows[i][${k}];`)
        .join('\n')}
      ${system.name}_settle(&dut);
      ${shown
        .flatMap(placesOf)
        .map((place) => `printf("%llu\\n", (unsigned long long)${place});`)
        .join('\n')}
      ${system.name}_step(&dut);
    }`,
  );
  const expected = simulate(system, steps).flatMap((cycle, step) =>
    shown.flatMap(({ name, value }) =>
      limbsOf(value.width, cycle.value(value)).map((limb) => [`${step} ${name}`, `${limb}`]),
    ),
  );
  expect(expected.length).toBeGreaterThan(count);
  expect(expected.filter(([, limb], i) => lines[i] !== limb).slice(0, 5)).toEqual([]);
}

it.each(Array.from({ length: SCALE }, (_, seed) => seed))('computes every operator at any width, seed %i', (seed) => {
  const random = seededRandom(seed);
  const { inputs, terms } = operatorTerms(random, [1, 5, 16, 32, 33, 64, 128, 150], 300);
  const wide = operatorTerms(random, [66], 0);
  const signals = [
    ...[...inputs, ...wide.inputs].map((value) => ({ name: value.name, value, role: 'input' })),
    ...[...terms, ...wide.terms].map((value, i) => ({ name: `y${i}`, value, role: 'wire' })),
  ];
  const system = {
    name: 'operators',
    inputs: [...inputs, ...wide.inputs],
    states: [],
    constraints: [],
    goals: [],
    signals,
  };
  expectAgreement(system, random, 100, ({ role }) => role === 'wire');
});

const CLOCKS = [['posedge a_clk'], ['posedge a_clk', 'negedge b_clk']];

it.each(Array.from({ length: 2 * SCALE }, (_, seed) => seed))('runs a random design, seed %i', async (seed) => {
  const random = seededRandom(seed);
  const system = await readSource(randomDesign(random, { clocks: CLOCKS[seed % 2], size: 3 }).text);
  expectAgreement(system, random, 60, ({ name }) => /^s\d+$/.test(name));
});

it('keeps instances, memories and awkward names', async () => {
  const system = await readSource(String.raw`
    module store #(W = 8) (input clk, we, input [2:0] at, input [W-1:0] d, output [W-1:0] q);
      reg [W-1:0] words [1:5];
      initial begin words[2] = 7; words[4] = '1; end
      always @(posedge clk) if (we) begin words[at] <= d; words[1][2:0] <= q[2:0] + 1; end
      assign q = words[at];
    endmodule
    module top (input clk, we, clear, input [2:0] at, input [99:0] d, input float, self, \a*/b , output [99:0] wide,
                output [7:0] narrow, output [3:0] piped, output uint8_t, top_edge, NULL);
      store #(100) big (clk, we, at, d, wide);
      store left (clk, we, at, d[7:0], narrow), right (clk, !we, at, narrow, );
      reg [3:0] stage [0:2] = '{1, 2, 3};
      always @(posedge clk or posedge clear)
        if (clear) stage[0] <= 0; else begin stage[0] <= ~stage[2] + at; stage[1] <= stage[0]; stage[2] <= stage[1]; end
      assign {piped, uint8_t, top_edge, NULL} = {stage[2], float, self, \a*/b };
    endmodule`);
  const plain = system.signals.filter(({ name }) => !/^(float|a\*\/b)$/.test(name));
  expect(
    native(system, 'dut.float_ = dut.a__b = 1; top_settle(&dut); printf("%u", dut.uint8_t_ + dut.NULL_);'),
  ).toEqual(['2']);
  expectAgreement({ ...system, signals: plain }, seededRandom(1), 200, ({ name }) =>
    /^(wide|narrow|piped|right\.q)$/.test(name),
  );
  expect(writeSoftwareNetlist(system)).toMatch(/struct top_left left;\n {2}struct top_left right;/);
});

// Figures 3 and 4 of Mukherjee, Purandare, Polig and Kroening, "Formal Techniques for Effective Co-verification of
// Hardware/Software Co-designs".
const FIGURES = `
  module top (input clk, a, ack, valid, empty, output y);
    reg b, d, e;
    always @(posedge clk) begin b <= a; d <= d & ~e; e <= a & b; end
    assign y = e;
    served: assert property (@(posedge clk) ack |-> valid ##2 !empty);
  endmodule`;

it('truncates inputs, settles after an edge, and leaves registers free', async () => {
  const system = await readSource(FIGURES);
  const show = 'printf("%u%u%u %u\\n", dut.b, dut.d, dut.e, dut.y);';
  const body = `${show} dut.b = dut.e = 0; for (int i = 0; i < 4; i++) { dut.a = i < 3 ? 1 : 2; top_step(&dut); ${show} }`;
  expect(native(system, body, '#define BITPROOF_FREE() UINT64_MAX')).toEqual([
    '111 1',
    '110 0',
    '111 1',
    '101 1',
    '000 0',
  ]);
});

it('starts an attempt of an assertion in each cycle, and only where its antecedent holds', async () => {
  const body = `for (int bits = 0; bits < 8; bits++) {
      top_init(&dut);
      top_step(&dut);
      dut.ack = bits >> 2; dut.valid = bits >> 1; top_step(&dut);
      dut.ack = 0; top_step(&dut);
      dut.empty = bits; top_step(&dut);
      printf("%d", failed); failed = 0;
    }`;
  const before = 'static int failed;\n#define BITPROOF_FAIL(what) failed = 1';
  const system = await readSource(FIGURES);
  const goals = system.goals.filter(({ property }) => property.kind === 'assertion');
  expect(native({ ...system, goals }, body, before)).toEqual(['00001101']);
});
