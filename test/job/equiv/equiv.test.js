import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';

import { bitproof, project } from '../../support/cli.js';
import { comparer } from './compare.js';

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const c = (name) => `${here('models.c')}:${name}`;
const rtl = (name) => `${here('designs.sv')}:${name}`;
const compare = comparer();
const handshake = { start: ['start'], done: ['done'] };

async function equiv(first, second, options = {}) {
  const result = await compare(first, second, options);
  const refuted = result.properties.filter(({ status }) => status === 'refuted');
  const { events = [], failure } = refuted[0]?.trace ?? {};
  const inputs = events.filter(({ kind }) => kind === 'input');
  return {
    verdict: result.verdict,
    notes: result.notes.join('\n'),
    refuted: refuted.map(({ name }) => name),
    inputs: Object.fromEntries(inputs.map(({ name, value }) => [name, value])),
    results: failure?.operands.map(({ value }) => value),
    cycle: failure?.cycle,
  };
}

const proved = (notes = '') => ({ verdict: 'successful', notes: expect.stringMatching(notes) });
const refused = (hint) => ({ name: 'UserError', hint: expect.stringContaining(hint) });

describe('two functions', () => {
  test('parameters pair by position, and a loop unwinds as far as it goes', async () => {
    expect(await equiv(c('sum'), c('sum_by_carries'))).toMatchObject(proved(/input +a +x/));
  });

  test('a difference shows the inputs and both results', async () => {
    expect(await equiv(c('sum'), c('sum_but_once'))).toMatchObject({
      inputs: { a: '0xc9 (201)', b: '0x11 (17)' },
      results: ['0xda (218)', '0xdb (219)'],
    });
  });

  test('undefined behaviour is refuted, unless it is assumed away', async () => {
    expect(await equiv(c('quotient'), c('quotient'))).toMatchObject({ verdict: 'failed', inputs: { b: '0x00 (0)' } });
    expect(await equiv(c('quotient'), c('quotient'), { assume: ['b != 0'] })).toMatchObject(proved('Assumed: b != 0'));
  });

  test('a call must return', async () => {
    expect((await equiv(c('sum'), c('sum_or_abort'))).refuted).toEqual(['sum_or_abort.returns']);
  });

  test('an assumption bounds a loop, and a loop that is cut gives no verdict', async () => {
    expect(await equiv(c('times_three'), c('counts_up'), { assume: ['n < 9'] })).toMatchObject(proved());
    expect((await equiv(c('times_three'), c('counts_up'), { unwind: 3 })).verdict).toBe('inconclusive');
  });

  test('assumptions that contradict each other prove nothing', async () => {
    expect((await equiv(c('sum'), c('sum_but_once'), { assume: ['a == 1', 'a == 2'] })).verdict).toBe('inconclusive');
  });

  test('a written global must be paired or ignored', async () => {
    await expect(equiv(c('sum'), c('sum_with_carry'))).rejects.toMatchObject(refused("--ignore 'carried'"));
    expect(await equiv(c('sum'), c('sum_with_carry'), { ignore: ['carried'] })).toMatchObject(proved(/ignored/));
  });
});

describe('pairing with RTL', () => {
  test('names match without their direction, and the result takes the output that is left', async () => {
    expect(await equiv(c('sum'), rtl('adder'))).toMatchObject(proved(/a +a_i.*return +y_o/s));
  });

  test('a global can be set before each call, and compared after it', async () => {
    const maps = ['a=p', 'b=q', 'carries=carry'];
    const pair = [c('sum_with_sticky_carry'), rtl('adder_with_carry')];
    expect(await equiv(...pair, { maps })).toMatchObject({ refuted: ['equiv.carries'], cycle: 1 });
    expect(await equiv(...pair, { maps: [...maps, 'carries=0'] })).toMatchObject(proved());
  });

  test('an unpaired output is an error, and an unpaired input is free', async () => {
    await expect(equiv(c('sum'), rtl('adder_with_carry'))).rejects.toMatchObject(refused('carry (1-bit)'));
    expect(await equiv(c('sum'), rtl('adder_with_carry'), { ignore: ['carry'] })).toMatchObject({
      verdict: 'failed',
      notes: expect.stringMatching(/free +a, b +p, q/),
    });
  });

  test('ports of different widths need a map, which may take slices', async () => {
    await expect(equiv(c('wide_sum'), rtl('adder'))).rejects.toMatchObject(refused("--map 'a=a_i'"));
    const maps = ['a=p', 'q=b', 'return[7:0]=y', 'return[8]=carry'];
    expect(await equiv(c('wide_sum'), rtl('adder_with_carry'), { maps })).toMatchObject(
      proved(/ignored +return\[31:9\]/),
    );
  });

  test.each(['x86_64', 'powerpc'])('structs, bit-fields, arrays and pointers pair by element on %s', async (target) => {
    expect(await equiv(c('gather'), rtl('gather'), { target })).toMatchObject(proved(/h\.offset +offset/));
  });
});

describe('pipelines', () => {
  test('clock, reset and latency are found', async () => {
    expect(await equiv(c('sum'), rtl('two_stages'))).toMatchObject(proved(/!reset.*2 cycles later \(found/s));
    expect(await equiv(rtl('two_stages'), rtl('one_stage'))).toMatchObject(proved(/two_stages is 1 cycle later/));
  });

  test('a latch that never holds is no state, but one that may hold is', async () => {
    expect(await equiv(c('sum'), rtl('full_case'))).toMatchObject({
      verdict: 'successful',
      notes: expect.not.stringMatching('Timing'),
    });
    expect((await equiv(c('sum'), rtl('open_case'))).verdict).toBe('failed');
  });

  test('a wrong latency is refuted', async () => {
    expect((await equiv(c('sum'), rtl('two_stages'), { latency: 3 })).refuted).toEqual(['equiv.y']);
  });

  test('inputs change in every cycle unless they are held', async () => {
    expect((await equiv(c('sum'), rtl('skewed'), { latency: 2 })).verdict).toBe('failed');
    expect(await equiv(c('sum'), rtl('skewed'), { latency: 2, hold: true })).toMatchObject(proved());
  });

  test('a difference that needs many cycles is found, and a bound that compares nothing proves nothing', async () => {
    expect(await equiv(c('sum'), rtl('late_bug'))).toMatchObject({ verdict: 'failed', cycle: 42 });
    expect((await equiv(c('sum'), rtl('two_stages'), { bound: 1 })).verdict).toBe('inconclusive');
  });
});

describe('machines with state', () => {
  test('a function with static state is called once a cycle', async () => {
    expect(await equiv(c('running'), rtl('accumulator'))).toMatchObject(proved(/once a cycle/));
  });

  test('a reset that both sides have may come again', async () => {
    expect(await equiv(c('running_with_reset'), rtl('accumulator'))).toMatchObject(proved(/any later cycle/));
    expect((await equiv(rtl('accumulator'), rtl('deaf_accumulator'))).verdict).toBe('failed');
  });

  test('registers without a value start equal only if they have the same name', async () => {
    const unset = rtl('unset_accumulator');
    expect(await equiv(unset, unset)).toMatchObject(proved(/start equal \(total\)/));
    expect(await equiv(unset, rtl('renamed_accumulator'))).toMatchObject({ verdict: 'failed', cycle: 0 });
  });
});

describe('start and done', () => {
  test('the time may depend on the data', async () => {
    expect(await equiv(c('sum'), rtl('serial_adder'), handshake)).toMatchObject(proved(/at the first done/));
    expect((await equiv(c('sum_but_once'), rtl('serial_adder'), handshake)).inputs.a).toBe('0xc9 (201)');
  });

  test('done must come, also where two designs are done at different times', async () => {
    const pair = [rtl('serial_adder'), rtl('stalling_adder')];
    expect(await equiv(...pair, handshake)).toMatchObject({ refuted: ['equiv.finishes'], inputs: { a: '0x63 (99)' } });
    expect(await equiv(...pair, { ...handshake, assume: ['a != 99'] })).toMatchObject(proved());
  });
});

describe('the IEEE 754 reference', () => {
  test('any NaN matches, unless exact bits are asked for', async () => {
    expect(await equiv(c('plus'), 'ieee:add', { cases: ['classes'] })).toMatchObject(proved());
    expect((await equiv(c('plus'), 'ieee:add', { exactNan: true })).results[1]).toBe('0x7fc00000 (NaN)');
  });

  test('the two zeros differ', async () => {
    expect((await equiv(c('plus_by_negation'), 'ieee:add')).results).toEqual(['0x80000000 (-0)', '0x00000000 (0)']);
  });

  test('the rounding mode is fixed, or is a port with any coding', async () => {
    expect(await equiv(c('truncating_plus'), 'ieee:f32_add', { rounding: ['rtz'] })).toMatchObject(proved());
    const convert = (rounding) => equiv(rtl('to_float'), 'ieee:u8_to_e4m3', { maps: ['rm=up'], rounding });
    expect(await convert(['rtz', 'rup'])).toMatchObject(proved(/inexact +inexact/));
    expect((await convert(['rne', 'rup'])).refuted).toEqual(['equiv.f']);
  });

  test('a wrong name is explained', async () => {
    await expect(equiv(c('plus'), 'ieee:sqr')).rejects.toMatchObject(refused("'sqrt'"));
    await expect(equiv(c('widen'), 'ieee:i16_to_f65')).rejects.toMatchObject(refused('eEmM'));
  });
});

test('a side may be several files or a file list', async () => {
  const cwd = project({
    'top.c': 'unsigned char twice(unsigned char); unsigned char f(unsigned char a) { return twice(a); }',
    'twice.c': 'unsigned char twice(unsigned char a) { return a + a; }',
    'rtl/all.f': '+define+STEP=1\nrtl/shift.v\n',
    'rtl/shift.v': 'module shift(input [7:0] a, output [7:0] y); assign y = a << `STEP; endmodule',
  });
  const { code, stdout } = await bitproof('equiv top.c,twice.c:f rtl/all.f', cwd);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/f\.return equals shift\.y: PROVED/)]);
});
