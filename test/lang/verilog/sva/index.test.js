import { beforeAll, describe, expect, test } from 'vitest';
import { failuresOn } from '../../../support/waves.js';
import { readDesign } from './design.js';

const waves = { a: '10001000', b: '01100010', c: '00010001', d: '01234467' };

const DECLARATIONS = `
  typedef struct packed { logic [1:0] high, low; } pair_t;
  wire pair_t pair = d;
  function automatic logic [3:0] twice(logic [3:0] x); return x << 1; endfunction
  let odd(x) = x[0];
  sequence later(x, int n = 1); ##n x; endsequence
  sequence ab; a ##[1:2] b; endsequence
  sequence count(local input int step, local inout int total); (b, total += step) [*2]; endsequence
  sequence grab(local output logic [3:0] word); (a, word = d); endsequence
  property answered(request, answer); request |=> answer; endproperty
  property guarded; disable iff (d == 4) a |=> b; endproperty`;

const CASES = [
  ['answered(a, b)', [5]],
  ['answered(.answer(later(c, 2)), .request(a))', []],
  ['a |-> later(b)', [5]],
  ['guarded', []],
  ['disable iff (d == 1) a |-> ##3 b', [7]],
  ['ab.triggered |-> odd(d)', [2, 6]],
  ['c |-> pair.high == 0', [7]],
  ['b |-> twice(d) inside {2, [4:5]}', [6]],
  ['c |-> d dist {3 := 1, [8:9] :/ 2}', [7]],
  ["a |-> 1'bx", [0, 4]],
  ['1 |=> d == $past(d) + 1', [5, 6]],
  ['c |-> $past(d, 1, a) == 0', [7]],
  ['$rose(b) |-> $stable(c) && !$fell(a)', [1]],
  ['case (d) 1, 2: b; 4: a; 17: 0; default: !b; endcase', [5, 6]],
  ['if (a) ##1 b', [5]],
  ['@(posedge clk iff !b) a |=> c', [5]],
  ['a ##1 @(posedge clk iff c) 1 |=> d == 7', []],
  ['cb.ready', [5]],
  ['@(cb) cb.a |=> b', [5]],
];

describe('the forms of a property', () => {
  let failures;
  beforeAll(async () => {
    const system = await readDesign(`
      module top(input clk, a, b, c, input [3:0] d);
        clocking cb @(posedge clk); input a; property ready; a |=> b; endproperty endclocking
        default clocking cb;
        ${DECLARATIONS}
        ${CASES.map(([text], i) => `p${i}: assert property (${text});`).join('\n')}
        property summed; int sum = 1; logic [3:0] word; grab(word) ##1 count(3, sum) |=> d != sum - 4 + word; endproperty
        locals: assume property (summed);
        hit: cover sequence (b [*2] ##1 c);
        restricted: restrict property (c |-> !d[2]);
      endmodule`);
    failures = failuresOn(system, waves);
  });

  test.each(CASES.map(([text, cycles], i) => [text, cycles, i]))('%s fails in cycles %j', (_, cycles, i) => {
    expect(failures[`top.p${i}`]).toEqual(cycles);
  });

  test('local arguments pass values in and out', () => expect(failures['top.locals']).toEqual([3]));
  test('a cover is reached where its sequence ends', () => expect(failures['top.hit']).toEqual([3]));
  test('restrict is a constraint', () => expect(failures['top.restricted']).toEqual([7]));
});

test('an assertion takes its condition, clock and defaults from where it stands', async () => {
  const system = await readDesign(`
    interface bus(input clk, valid, ready);
      held: assert property (@(posedge clk) valid |=> ready);
    endinterface
    module leaf(input clk, x); endmodule
    module watcher(input clk, x); low: assert property (@(posedge clk) !x); endmodule
    checker never_both(x, y, event clock); apart: assert property (@clock x |=> !y); endchecker
    bind leaf watcher spy(.*);
    module top(input clk, a, b, c, input [3:0] d);
      bus link(clk, a, b);
      leaf part(clk, c);
      never_both rule(a, b, posedge clk);
      for (genvar i = 0; i < 2; i++) begin : lane
        default disable iff (d == 3);
        quiet: assert property (@(posedge clk) c |-> !d[i]);
      end
      always @(posedge clk) begin
        automatic logic [3:0] next = d + 1;
        if (next == 5) branch: assert property (##1 b);
        case (d) 1: ; 2: arm: assert property (c); endcase
      end
      initial first: assert property (@(posedge clk) ##2 c);
    endmodule`);
  expect(failuresOn(system, waves)).toMatchObject({
    'top.link.held': [5],
    'top.part.spy.low': [3, 7],
    'top.rule.apart': [1],
    'top.lane[0].quiet': [7],
    'top.lane[1].quiet': [7],
    'top.branch': [5],
    'top.arm': [2],
    'top.first': [2],
  });
  expect(
    system.goals.find(({ property }) => property.name === 'top.link.held').operands.map(({ text }) => text),
  ).toEqual(['valid', 'ready']);
});

test.each([
  ['property p; a and nexttime p; endproperty assert property (@(posedge clk) p);', 'is recursive'],
  ['sequence s; @(posedge clk) a; endsequence assert property (@(posedge clk) s.matched);', 'matched'],
  ['assert property (@(posedge clk) a |-> ##200000 a);', 'more than 100000 states'],
])('%s is refused with its line', async (text, message) => {
  await expect(readDesign(`module top(input clk, a);\n${text}\nendmodule`)).rejects.toMatchObject({
    message: expect.stringContaining(message),
    location: { line: 2 },
  });
});
