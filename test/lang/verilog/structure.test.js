// What netlists and cell libraries use, and what other tools tolerate.
import { afterAll, expect, it } from 'vitest';
import { seededRandom } from '../../support/terms.js';
import { closeYosys, compareWithIcarus, readSource, waveOf } from '../../support/verilog.js';

afterAll(closeYosys);

const PRIMITIVES = `
  primitive choose (o, s, a, b); output o; input s, a, b;
    table 0 1 ? : 1; 0 0 ? : 0; 1 ? 1 : 1; 1 ? 0 : 0; x 0 0 : 0; endtable
  endprimitive
  primitive flop (q, d, c, r, notifier); output q; reg q; input d, c, r, notifier;
    table
      0 (01) 0 ? : ? : 0;  1 r 0 ? : ? : 1;  ? (?0) ? ? : ? : -;  * ? ? ? : ? : -;
      ? ? 1 ? : ? : 0;     ? ? (?0) ? : ? : -;  ? ? ? * : ? : x;
    endtable
  endprimitive
  primitive toggle (q, c); output q; reg q; input c; initial q = 1;
    table r : 0 : 1; r : 1 : 0; (?0) : ? : -; endtable
  endprimitive
  primitive hold (q, d, g); output q; reg q; input d, g;
    table 0 1 : ? : 0; 1 1 : ? : 1; ? 0 : ? : -; endtable
  endprimitive`;

function expectLikeIcarus(system, least) {
  const random = seededRandom(1);
  const inputs = system.signals.filter(({ role }) => role === 'input');
  const step = (_, i) => Object.fromEntries(inputs.map(({ name, value }) => [name, i ? random.bits(value.width) : 0]));
  const shown = ({ role }) => role === 'output';
  const { differences, compared } = compareWithIcarus(system, Array.from({ length: 100 }, step), { shown });
  expect(differences).toEqual([]);
  expect(compared).toBeGreaterThan(least);
}

it('reads user-defined primitives, and keeps a flip-flop on its one clock', async () => {
  const system = await readSource(`${PRIMITIVES}
    module top (input clk, s, a, r, output o, q, t, l);
      reg notifier;
      choose (o, s, a, t);
      flop f (q, o, clk, r, notifier);
      toggle g (t, clk);
      hold h (l, a, 1'b1);
    endmodule`);
  expect(system.clock).toEqual({ name: 'clk', edge: 'posedge' });
  expectLikeIcarus(system, 390);
});

it('reads a level-sensitive primitive as a latch', async () => {
  const system = await readSource(`${PRIMITIVES} module top (input d, g, output q); hold h (q, d, g); endmodule`);
  expect(waveOf(system, 'q', [{ d: 1, g: 1 }, {}, { g: 1 }, { d: 1 }])).toEqual([1, 1, 0, 0]);
});

it('reads ports that are selects and concatenations', async () => {
  const system = await readSource(`
    module inner (.low(a[2:0]), .top(a[3]), {b, c}, .first(y[0:1]), y[2], .pair({p, q}));
      input [3:0] a; input b, c; output [0:2] y; output p, q;
      assign y = a[3:1] + b, {p, q} = {a[0], c};
    endmodule
    module top (input [5:0] x, output [4:0] y);
      inner i (x[5:3], x[0], x[2:1], y[1:0], y[4], y[3:2]);
    endmodule`);
  expectLikeIcarus(system, 490);
  const lines = ['x', 'i.a'].map((name) => system.signals.find((signal) => signal.name === name).location.line);
  expect(lines).toEqual([6, 2]);
});

it('makes aliased nets one', async () => {
  const system = await readSource(`
    module swap (inout [7:0] a, b); alias {a[3:0], a[7:4]} = b; endmodule
    module top (input [7:0] x, output [7:0] y, z);
      wire [7:0] m, n, k;
      alias m = n = k;
      assign k = x + 1;
      swap forth (m, y), back (z, x);
    endmodule`);
  expect(['y', 'z'].map((name) => waveOf(system, name, [{ x: 0x12 }])[0])).toEqual([0x31, 0x21]);
});

it('reads a net that a procedure assigns to as a reg, and leaves its neighbours nets', async () => {
  const text = `
    module old (a, y); input a; output y; always @* y = ~a; endmodule
    module top (input clk, input [3:0] a, output [3:0] u, y, v, output wire w);
      wire [3:0] same = a, t, logic;
      always @(posedge clk) y <= t;
      always @* begin t = same + 1; end
      assign logic = t, u = logic, v = y;
      old i (a[0], w);
    endmodule`;
  const system = await readSource(text, {}, 'design.v');
  const waves = ['u', 'v', 'w'].map((name) => waveOf(system, name, [{ a: 3 }, { a: 6 }]));
  expect(waves).toEqual([
    [4, 7],
    [0, 4],
    [0, 1],
  ]);
  expect(system.warnings.map(({ message, location }) => `${location.line} ${/'\w+'/.exec(message)}`).sort()).toEqual([
    "2 'y'",
    "5 'y'",
    "6 't'",
  ]);
});

it('compares events that never change', async () => {
  const system = await readSource(`
    module top (output [2:0] y); event a, b = a, none = null; assign y = {a == b, a == none, none != null}; endmodule`);
  expect(waveOf(system, 'y', [{}])).toEqual([0b100]);
});

it('lets the strongest driver of a net decide', async () => {
  const system = await readSource(`
    module top (input a, b, c, output [8:0] y);
      wire open_drain, over_weak, supplied, pulled, shared, both;
      tri1 pull_wins, high_only;
      tri0 open_source;
      assign (strong0, highz1) open_drain = a, open_drain = b;
      pullup (open_drain), (pulled);
      assign (weak0, weak1) over_weak = a, pull_wins = a, pulled = a;
      assign (pull0, pull1) over_weak = b;
      assign (supply0, supply1) supplied = a;
      assign supplied = b;
      assign (highz0, strong1) high_only = a, open_source = a;
      assign (weak0, strong1) both = a, both = b;
      reg in_block;
      always @* if (c) in_block = a; else in_block = 1'bz;
      assign shared = in_block, shared = c ? 1'bz : b;
      assign y = {open_drain, over_weak, supplied, pulled, pull_wins, high_only, open_source, both, shared};
    endmodule`);
  expectLikeIcarus(system, 890);
});

it('loads only on the clock what an asynchronous reset leaves out, with a warning', async () => {
  const system = await readSource(`
    module top (input clk, rst, input [3:0] d, output reg [3:0] count = 0, kept = 0, cleared = 0);
      always @(posedge clk or posedge rst) begin
        count <= count + 1; kept <= d; cleared <= d;
        if (rst) cleared <= 0;
      end
    endmodule`);
  const waves = ['count', 'kept', 'cleared'].map((name) =>
    waveOf(system, name, [{ d: 1 }, { d: 2, rst: 1 }, { d: 3 }]),
  );
  expect(waves).toEqual([
    [0, 1, 2],
    [0, 1, 2],
    [0, 0, 0],
  ]);
  expect(system.warnings.map(({ message }) => /'\w+'/.exec(message)[0])).toEqual(["'count'", "'kept'"]);
});

it('ends loops that only arithmetic bounds, and reduces an array with an expression', async () => {
  const system = await readSource(`
    module top (input [7:0] a, output logic [7:0] ones, thirds, output int sum);
      logic [7:0] n;
      logic [3:0] k, halves [2];
      always_comb begin
        for (n = a, ones = 0; n != 0; n &= n - 1) ones++;
        for (k = a[3:0], thirds = 0; k >= 3; k -= 3) thirds++;
        halves = '{a[7:4], a[3:0]};
        sum = halves.sum() with (int'(item));
      end
    endmodule`);
  const steps = [0, 0x47, 0xff].map((a) => ({ a }));
  expect(['ones', 'thirds', 'sum'].map((name) => waveOf(system, name, steps))).toEqual([
    [0, 4, 8],
    [0, 2, 5],
    [0, 11, 30],
  ]);
});

it('refuses a reset that is tested for the wrong level', async () => {
  const text = `module top (input clk, rst, d, output reg q);
    always @(posedge clk or negedge rst) if (rst) q <= 0; else q <= d;
  endmodule`;
  await expect(readSource(text)).rejects.toMatchObject({
    message: expect.stringMatching(/wrong level/),
    location: { line: 2 },
  });
});
