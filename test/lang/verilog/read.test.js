import { afterAll, describe, expect, it } from 'vitest';
import { seededRandom } from '../../support/terms.js';
import { closeYosys, folderWith, readFiles, readSource, simulate, waveOf } from '../../support/verilog.js';

afterAll(closeYosys);

const signal = (system, name) => system.signals.find((each) => each.name === name);
const goal = (system, name) => system.goals.find(({ property }) => property.name === name);

/** The assertions that fail in a random run. Those named `wrong...` are seeded bugs. */
function failing(system) {
  const random = seededRandom(1);
  const step = () => Object.fromEntries(system.inputs.map(({ name, width }) => [name, random.bits(width)]));
  const cycles = simulate(system, Array.from({ length: 200 }, step));
  const assertions = system.goals.filter(({ property }) => property.kind === 'assertion');
  return assertions.filter(({ bad }) => cycles.some((cycle) => cycle.value(bad))).map(({ property }) => property.name);
}

describe('the language', () => {
  it('has types, packages, interfaces, generate loops and subroutines', async () => {
    const system = await readSource(`
      package p;
        typedef struct packed { logic [2:0] high; logic signed [4:0] low; } pair;
        typedef enum logic [1:0] { A = 1, B = 3, C = 0 } letter;
        function automatic int lowest(logic [7:0] x);
          foreach (x[i]) if (x[7 - i]) return 7 - i;
          return -1;
        endfunction
        function automatic int ones(logic [7:0] x, int n); return n == 0 ? 0 : x[n - 1] + ones(x, n - 1); endfunction
      endpackage
      interface link #(parameter type T = bit); T data; modport out(output data); endinterface
      module source #(parameter type T = int) (link.out port, input T value); assign port.data = value; endmodule
      module top(input [7:0] a, input signed [3:0] s, input [1:0] k);
        import p::*;
        typedef logic [7:0] octet;
        pair both, built;
        letter now;
        link #(pair) wires();
        source #(pair) u(wires, a);
        logic [7:0] mirrored, swapped, rows [2], first, second;
        logic [3:0][1:0] quarters;
        for (genvar i = 0; i < 8; i++) assign mirrored[i] = a[7 - i];
        task automatic swap(inout [7:0] x, y); {x, y} = {y, x}; endtask
        always_comb begin
          both = a; quarters = a; rows = '{a, ~a}; now = k[0] ? B : C;
          built = '{low: s, default: '1};
          {>>{swapped}} = {<<4{a}};
          first = a; second = 8'd9; swap(first, second);
          members: assert (both.high == a[7:5] && (both.low < 0) == a[4] && wires.data.low == both.low);
          pattern: assert (built == {3'b111, s[3], s});
          streams: assert (mirrored == octet'({<<{a}}) && swapped == {a[3:0], a[7:4]});
          selects: assert (quarters[k] == a[2 * k + 1 -: 2] && rows[k[0]] == (k[0] ? ~a : a));
          cast: assert (octet'(s) + a == {{4{s[3]}}, s} + a && s + a == {4'b0, s} + a);
          returns: assert (a == 0 ? lowest(a) == -1 : 8'(1 << lowest(a)) == (a & -a));
          recursion: assert (ones(a, 8) == $countones(a));
          outputs: assert (first == 9 && second == a);
          sets: assert ((a inside {[3:9], 8'b1???_???0}) == (a >= 3 && a <= 9 || a[7] && !a[0]));
          enums: assert (now.next() == (k[0] ? C : A));
          wrong_cast: assert (octet'(s) == {4'b0, s});
        end
      endmodule`);
    expect(system.goals).toHaveLength(11);
    expect(failing(system)).toEqual(['top.wrong_cast']);
    expect(system.states).toEqual([]);
  });

  it('evaluates constants in four states, and reals where they are constant', async () => {
    const system = await readSource(`module top;
      reg [7:0] some = 8'b0000_000x, all = 8'bx;
      reg signed [7:0] sine [4];
      initial begin
        for (int i = 0; i < 4; i++) sine[i] = $rtoi(100.5 * $sin(i * 3.14159265 / 2));
        table_: assert (sine[1] == 100 && sine[3] == -100 && $rtoi(-1.9) == -1);
        known: assert (some[7:1] == 0 && (1'bx & 1'b0) === 1'b0 && (1 ? 'bz : 64'd0) === {64{1'bz}});
        wrong_unknown: assert (1'bx);
      end

    endmodule`);
    const free = simulate(system, [{}], { all: 255 })[0];
    expect(failing(system)).toEqual(['top.wrong_unknown']);
    expect(free.value(signal(system, 'all').value)).toBe(255n);
  });

  it('has the words of SymbiYosys, and names assertions by label, line and text', async () => {
    const system = await readSource(`\`define CHECK(x) assert (x)
      module top(input clk, reset, input [3:0] d);
        \`ifdef FORMAL
        wire [3:0] chosen = $anyconst, noise = $anyseq;
        initial assume (reset);
        always @(posedge clk) if (!$initstate) begin
          steady: assert ($stable(chosen));
          wrong: assert (noise == $past(noise));
          \`CHECK(d <= 15);
          cover (d == 3);
        end
        \`endif
        task never; return; unreached: assert (0); endtask
      endmodule`);
    expect(failing(system)).toEqual(['top.wrong']);
    expect(goal(system, 'top.wrong').property).toMatchObject({
      description: 'assertion noise == $past(noise)',
      location: { line: 8 },
    });
    expect(goal(system, 'top.wrong').operands.map(({ text }) => text)).toEqual(['noise', '$past(noise)']);
    expect(goal(system, 'top.assert.1').property).toMatchObject({
      description: 'assertion d <= 15',
      location: { line: 9 },
    });
    expect(goal(system, 'top.cover.1').property.kind).toBe('cover');
    expect(goal(system, 'top.never.unreached.trigger.1').bad.value).toBe(0n);
    expect(simulate(system, [{}, {}]).map((cycle) => cycle.value(system.constraints[0].holds))).toEqual([0n, 1n]);
  });

  it('takes Verilog-2005 with names that are now keywords, and a port with two ranges', async () => {
    const text =
      'module top(bit, do,); input [3:0] bit; output [7:0] do; reg [3:0] other, do; always @(bit) do = bit + 1; endmodule';
    const system = await readSource(text, {}, 'old.v');
    expect(waveOf(system, 'do', [{ bit: 15 }])).toEqual([16]);
    expect(system.warnings[0].message).toMatch(/inconsistent dimensions/);
  });

  it('warns of a port without its range, and of assertions that synthesis comments hide', async () => {
    const { warnings } = await readSource(`module top(x); output x; reg [3:0] x;
      // synopsys translate_off
      always @* assert (x);
      // synopsys translate_on
    endmodule`);
    expect(warnings).toMatchObject([
      { message: expect.stringContaining('not checked'), location: { line: 2 } },
      { message: expect.stringContaining('without a range'), location: { line: 1 } },
    ]);
  });

  it('leaves the signals of an interface port of the top free', async () => {
    const system = await readSource(`interface bus; logic [3:0] a, b; modport m(input a, output b); endinterface
      module top(bus.m port); assign port.b = ~port.a; always_comb begin assert (port.b != port.a); wrong: assert (port.b != 0); end endmodule`);
    expect(failing(system)).toEqual(['top.wrong']);
  });
});

describe('storage', () => {
  it('keeps a memory an array, loses a write past its end, and reads any value there', async () => {
    const path = folderWith({
      'rom.hex': '// words\n@3 a_a bb\n',
      'top.sv': `module top(input clk, write, input [2:0] address, input [7:0] data, output [7:0] word);
        reg [7:0] memory [2:5];
        initial $readmemh("rom.hex", memory);
        always @(posedge clk) if (write) memory[address] <= data;
        assign word = memory[address];
      endmodule`,
    });
    const system = await readFiles({ files: [path('top.sv')] });
    expect(signal(system, 'memory')).toMatchObject({
      role: 'memory',
      words: { first: 2, count: 4 },
      value: { op: 'var', indexWidth: 2 },
    });
    const outside = system.inputs.at(-1).name;
    const steps = [
      { address: 7, write: 1, data: 1, [outside]: 42 },
      { address: 3 },
      { address: 4, write: 1, data: 5 },
      { address: 4 },
    ];
    expect(waveOf(system, 'word', steps)).toEqual([42, 0xaa, 0xbb, 5]);
  });

  it('resets, sets and loads asynchronously, and infers latches', async () => {
    const system = await readSource(`module top(input clk, clear, set, open, input [3:0] d);
      reg [3:0] q, loaded, held, kept;
      always @(posedge clk, posedge clear, posedge set) if (clear) q <= 0; else if (set) q <= 15; else q <= q + 1;
      always @(posedge clk, posedge set) if (set) loaded <= d; else if (clk) loaded <= loaded << 1;
      always @* if (open) held = d;
      always @* kept = open ? d : kept;
    endmodule`);
    const steps = [{ d: 1 }, { set: 1, d: 2, open: 1 }, { d: 3 }, { set: 1, clear: 1, d: 4 }, {}, {}];
    expect(system.clock).toEqual({ name: 'clk', edge: 'posedge' });
    expect(waveOf(system, 'q', steps, { q: 7 })).toEqual([7, 15, 15, 0, 0, 1]);
    expect(waveOf(system, 'loaded', steps)).toEqual([0, 2, 2, 4, 4, 8]);
    for (const latch of ['held', 'kept']) expect(waveOf(system, latch, steps)).toEqual([0, 2, 2, 2, 2, 2]);
    expect(system.states.every(({ settled }) => settled)).toBe(true);
  });

  it('gives each clock its period', async () => {
    const text = `module top(input a, b);
      reg [3:0] x = 0, y = 0; always @(posedge a) x <= x + 1; always @(negedge b) y <= x;
    endmodule`;
    const system = await readSource(text, { clocks: ['a:2', 'b:4'] });
    const steps = Array.from({ length: 9 }, () => ({}));
    expect(system.inputs).toEqual([]);
    expect(waveOf(system, 'x', steps)).toEqual([0, 1, 1, 2, 2, 3, 3, 4, 4]);
    expect(waveOf(system, 'y', steps)).toEqual([0, 0, 0, 0, 2, 2, 2, 2, 4]);
    await expect(readSource(text, { clocks: ['c'] })).rejects.toMatchObject({ kind: 'usage' });
  });
});

describe('wires', () => {
  it('resolves a shared bus through ports, and cycles that are no loops', async () => {
    const system =
      await readSource(`module pad(inout [3:0] pin, input on, input [3:0] out); assign pin = on ? out : 'z; endmodule
      module top(input [3:0] a, b, input x, y);
        tri1 [3:0] bus;
        pad first(bus, x, a), second(bus, y, b);
        wire [4:0] carry = {a & b | (a ^ b) & carry[3:0], x};
        wire [3:0] f, g, nothing;
        assign f = (y ? g : a) + 4'd1;
        assign g = (y ? a : f) ^ b;
        always_comb begin
          assert (x && y || bus == (x ? a : y ? b : 15));
          assert ({carry[4], a ^ b ^ carry[3:0]} == a + b + 5'(x));
          assert (y ? f == (a ^ b) + 4'd1 : g == ((a + 4'd1) ^ b));
          wrong_conflict: assert (!(x && y) || bus == (a | b));
          wrong_undriven: assert (nothing == 0);
        end
      endmodule`);
    expect(failing(system)).toEqual(['top.wrong_conflict', 'top.wrong_undriven']);
  });
});

describe('projects', () => {
  const files = {
    'my top.sv':
      '`include "width.svh"\nmodule top #(parameter STEP = 1) (input [`WIDTH-1:0] a, output [`WIDTH-1:0] b);\n  add #(STEP + `MORE) u(a, b);\nendmodule',
    'include/width.svh': '`define WIDTH 8',
    'lib/add.sv':
      'module add #(N = 0) (input [7:0] a, output [7:0] b); wire [7:0] sum = a + N; pass u(sum, b); endmodule',
    'lib/pass.v': 'module pass(input [7:0] a, output [7:0] b); assign b = a; endmodule',
  };
  const optionsIn = (path) => ({ files: [path('my top.sv')], includes: [path('include')], defines: ['MORE=10'] });

  it('follows -I, -D, -y and --param, and keeps inner names', async () => {
    const path = folderWith(files);
    const options = { ...optionsIn(path), libraries: [path('lib')] };
    expect(waveOf(await readFiles({ ...options, parameters: ['STEP=5'] }), 'u.sum', [{ a: 1 }])).toEqual([16]);
    await expect(readFiles({ ...options, parameters: ['STEPS=5'] })).rejects.toMatchObject({
      hint: "Did you mean 'STEP'?",
    });
  });

  it('refuses a missing module, unless it is a black box', async () => {
    const options = optionsIn(folderWith(files));
    await expect(readFiles(options)).rejects.toMatchObject({
      message: "module 'add' is not defined",
      location: { line: 3 },
      hint: expect.stringMatching(/-y.*-f/),
    });
    expect(waveOf(await readFiles({ ...options, blackBoxes: ['add'] }), 'b', [{ b: 99 }])).toEqual([99]);
  });

  it('reads every top, or asks which', async () => {
    const text = ['a', 'b']
      .map((name) => `module ${name}(input clk); reg r = 0; always @(posedge clk) r <= !r; endmodule`)
      .join('\n');
    expect(waveOf(await readSource(text, { allTops: true }), 'b.r', [{}, {}, {}])).toEqual([0, 1, 0]);
    await expect(readSource(text)).rejects.toMatchObject({ kind: 'usage', message: expect.stringContaining('a, b') });
  });
});

it.each([
  ['a syntax error', 'wire x = a +;', /expected expression/, 2],
  [
    'a loop',
    'wire x, y;\nassign x = a & y;\nassign y = !x;',
    /combinational loop: .*:[34]\) -> .*:[34]\)/,
    expect.any(Number),
  ],
  ['two blocks on one variable', 'reg x; wire y = x;\nalways @* x = a;\nalways @* x = !a;', /several drivers/, 4],
  [
    '=== on a register without a start',
    'reg x; always @(posedge clk) x <= a;\nalways @* assert (x === a);',
    /may be X/,
    3,
  ],
  ['force', 'reg x; always @(posedge clk) begin\nforce x = a; end', /'force'/, 3],
  ['a clock made of delays', 'reg x = 0;\nalways #5 x = !x;', /delays/, 3],
  [
    'a loop without a bound',
    'reg [7:0] x; always @* begin x = {8{a}};\nwhile (x != 7) x = x * x + 1; end',
    /has not ended/,
    3,
  ],
])('refuses %s with its line', async (_, body, message, line) => {
  await expect(readSource(`module top(input clk, a);\n${body}\nendmodule`)).rejects.toMatchObject({
    kind: 'input',
    message: expect.stringMatching(message),
    location: { line },
    hint: expect.any(String),
  });
});
