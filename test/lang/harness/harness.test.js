import { describe, expect, test } from 'vitest';
import { bitproof, bitproofJson, project } from '../../support/cli.js';

const design = `
module stage(input clk, input [3:0] d, output reg [3:0] q);
  always @(posedge clk) q <= d;
endmodule
module top(input clk, input rst, input enable, input [3:0] d, input [1:0] pins, output reg [3:0] count,
           output signed [3:0] negated, output [99:0] wide);
  reg [7:0] table_[0:3];
  reg [1:0] pins_before = 0;
  initial begin count = 0; table_[0] = 10; table_[1] = 11; table_[2] = 12; table_[3] = 13; end
  always @(posedge clk or posedge rst) if (rst) count <= 0; else if (enable) count <= count + 1;
  always @(posedge clk) pins_before <= pins;
  assign negated = -d;
  assign wide = {d, 96'd5};
  stage s(clk, d, );
endmodule`;

const prelude = `
extern struct {
  int negated; unsigned d; _Bool enable, rst, clk; _Bool pins[2]; unsigned char table_[4];
  struct { unsigned q; } s; unsigned _BitInt(100) wide; unsigned count : 4, pins_before : 2;
} top;
void set_inputs(void), next_timeframe(void);
static void run(void) { top.rst = 0; top.enable = 1; set_inputs(); }
`;

// In each function the last assertion is the one that must fail.
const cases = {
  widths: `top.d = 0x13; set_inputs(); assert(top.negated == -3); assert(top.wide >> 96 == 3); assert(top.negated == 13);`,
  memory: `assert(top.table_[0] == 10 && top.table_[3] == 13); assert(top.table_[1] == 12);`,
  instance: `top.d = 7; set_inputs(); next_timeframe(); assert(top.s.q == 7); assert(top.s.q == 0);`,
  holding: `run(); next_timeframe(); next_timeframe(); assert(top.count == 2); assert(top.count == 1);`,
  unwritten: `unsigned d = top.d; set_inputs(); next_timeframe(); assert(top.s.q == d); assert(top.d == d);`,
  rewritten: `unsigned d = top.d; top.d = d; set_inputs(); next_timeframe(); next_timeframe(); assert(top.s.q == d); assert(d == 0);`,
  undriven: `top.d = 1; next_timeframe(); assert(top.d == 1); assert(top.s.q == 1);`,
  some_bits: `top.pins[1] = 1; set_inputs(); next_timeframe(); unsigned before = top.pins_before; next_timeframe();
    assert(top.pins_before >= 2); assert(top.pins_before == before);`,
  reset_pulse: `run(); next_timeframe(); top.rst = 1; set_inputs(); assert(top.count == 0); run(); assert(top.count == 0); assert(top.count == 1);`,
};

const harness = `${prelude}
${Object.entries(cases)
  .map(([name, body]) => `void ${name}(void) { ${body} }`)
  .join('\n')}
int main(void) { switch (nondet_int()) { ${Object.keys(cases)
  .map((name, i) => `case ${i}: ${name}(); break;`)
  .join(' ')} } }`;

const check = (c, flags) =>
  bitproofJson(`check h.c top.v --top top ${flags}`.trim(), project({ 'top.v': design, 'h.c': c }));

test('the struct follows the rules of the harness', async () => {
  const { statuses } = await check(harness, '--checks none');
  const expected = Object.entries(cases).flatMap(([name, body]) => {
    const count = body.split('assert(').length - 1;
    return Array.from({ length: count }, (_, i) => [
      `${name}.assertion.${i + 1}`,
      i + 1 < count ? 'proved' : 'refuted',
    ]);
  });
  expect(statuses).toEqual(Object.fromEntries(expected));
});

test('under hw-cbmc an input is free in a cycle without set_inputs', async () => {
  const c = `${prelude} int main(void) { run(); next_timeframe(); assert(top.count <= 1); next_timeframe(); assert(top.count == 2); }`;
  const { code, stdout } = await bitproof(
    'hw-cbmc h.c top.v --module top --bound 2',
    project({ 'top.v': design, 'h.c': c }),
  );
  expect(stdout).toMatch(/^\[main\.assertion\.1\] line \d+ assertion top\.count <= 1: SUCCESS$/m);
  expect(stdout).toMatch(/^\[main\.assertion\.2\] line \d+ assertion top\.count == 2: FAILURE$/m);
  expect([code, stdout.trim().split('\n').at(-1)]).toEqual([10, 'VERIFICATION FAILED']);
});

describe('the bound', () => {
  const c = `${prelude} extern const unsigned bound;
    int main(void) { run(); for (int i = 0; i < bound; i++) next_timeframe(); assert(top.count == 3); next_timeframe(); assert(top.count == 9); }`;

  test('is visible, and leaves what lies past it unknown', async () => {
    const { code, properties } = await check(c, '--bound 3 --checks none');
    expect(properties).toMatchObject([{ status: 'bounded', bound: 3 }, { status: 'unknown' }]);
    expect(code).toBe(5);
  });

  test('cannot be read without the flag', async () => {
    expect(await check(c, '--checks none')).toMatchObject({
      code: 1,
      error: { hint: expect.stringContaining('--bound') },
    });
  });
});

test('an array holds a signal in each cycle, and no further', async () => {
  const c = `extern const unsigned bound, count[]; extern const _Bool enable[], rst[];
    int main(void) {
      for (unsigned i = 0; i < bound; i++) assert(rst[i] || rst[i + 1] || count[i + 1] == count[i] + enable[i]);
      assert(count[bound] < bound);
      return count[bound + 1];
    }`;
  const { properties } = await check(c, '--bound 4 --checks none');
  const refuted = properties.filter(({ status }) => status === 'refuted');
  expect(refuted.map(({ kind, location }) => [kind, location.line]).sort()).toEqual([
    ['assertion', 4],
    ['bounds', 5],
  ]);
});

test.each([
  [
    'a field without a signal',
    'extern struct { int cont; } top; int main(void) { assert(top.cont); }',
    "Did you mean 'count'",
  ],
  ['a struct of another name', 'extern struct { int count; } dut; int main(void) { assert(dut.count); }', '--top'],
  [
    'an array that is too long',
    'extern struct { int table_[5]; } top; int main(void) { assert(top.table_[0]); }',
    'header',
  ],
])('%s is refused with its line', async (_, c, hint) => {
  expect(await check(c, '')).toMatchObject({
    code: 2,
    error: { location: { file: 'h.c', line: 1 }, hint: expect.stringContaining(hint) },
  });
});
