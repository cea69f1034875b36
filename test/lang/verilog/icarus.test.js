import { afterAll, describe, expect, it } from 'vitest';
import { SCALE, seededRandom } from '../../support/terms.js';
import { closeYosys, compareWithIcarus, readSource } from '../../support/verilog.js';
import { randomDesign } from './random-design.js';

afterAll(closeYosys);

/** The first step has every input low but the reset, so that Icarus sees no edge that the model lacks. */
function randomSteps(random, inputs, count) {
  const step = () => ({
    ...Object.fromEntries(
      inputs.map(({ name, width }) => [name, width > 4 ? random.value(width) : random.bits(width)]),
    ),
    a_clk: random.below(2),
    b_clk: random.below(2),
    reset_n: random.below(8) ? 1 : 0,
  });
  return [{ ...step(), a_clk: 0, b_clk: 1, reset_n: 1 }, ...Array.from({ length: count }, step)];
}

const KINDS = {
  'no clock': [],
  'one clock': ['posedge a_clk'],
  'two clocks': ['posedge a_clk', 'negedge b_clk'],
};

describe.each(Object.entries(KINDS))('random designs with %s', (_, clocks) => {
  it.each(Array.from({ length: 3 * SCALE }, (_, seed) => seed))('agree with Icarus Verilog, seed %i', async (seed) => {
    const random = seededRandom(seed * 3 + clocks.length);
    const { text, inputs } = randomDesign(random, { clocks, size: 6 });
    const system = await readSource(text);
    const shown = ({ name }) => /^s\d+$/.test(name);
    const steps = randomSteps(random, inputs, 60);
    const { differences, compared } = compareWithIcarus(system, steps, { clocks: ['a_clk', 'b_clk'], shown });
    expect(differences, system.files[0]).toEqual([]);
    expect(compared).toBeGreaterThan(10_000);
  });
});

const CLOCK_TREE = `
module top(input a_clk, b_clk, reset_n, input [7:0] d, input enable);
  reg half = 0, quarter = 0, open = 0;
  reg [7:0] fast = 0, slow = 0, slower = 0, gated = 0, falling = 0, crossed = 0;
  always @(posedge a_clk) begin half <= !half; fast <= fast + d; end
  always @(posedge half) begin quarter <= !quarter; slow <= fast; end
  always @(posedge quarter or negedge reset_n) if (!reset_n) slower <= 5; else slower <= slow + fast;
  always @* if (!a_clk) open = enable ^ half;
  wire gate = a_clk & open;
  always @(posedge gate) gated <= fast;
  always @(negedge b_clk) falling <= fast ^ crossed;
  always @(posedge a_clk) crossed <= falling + gated;
endmodule`;

it('agrees with Icarus Verilog on divided and gated clocks', async () => {
  const system = await readSource(CLOCK_TREE);
  const steps = randomSteps(
    seededRandom(1),
    [
      { name: 'd', width: 8 },
      { name: 'enable', width: 1 },
    ],
    400,
  );
  expect(compareWithIcarus(system, steps, { clocks: ['a_clk', 'b_clk'] }).differences).toEqual([]);
});

it('tells a design from one that differs', async () => {
  const [system, other] = await Promise.all(
    [CLOCK_TREE, CLOCK_TREE.replace('slow <= fast', 'slow <= d')].map((text) => readSource(text)),
  );
  const steps = randomSteps(seededRandom(2), [{ name: 'd', width: 8 }], 50);
  expect(
    compareWithIcarus({ ...system, files: other.files }, steps, { clocks: ['a_clk', 'b_clk'] }).differences,
  ).not.toEqual([]);
});
