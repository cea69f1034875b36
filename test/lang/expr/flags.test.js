import { expect, test } from 'vitest';
import { withFlagProperties } from '../../../src/lang/expr/flags.ts';
import { failuresOn, inputsOnly } from '../../support/waves.js';

const design = inputsOnly({ go: 1, 'fifo.count': 4 });
const waves = { go: '10110', 'fifo.count': '34459' };

test('flags become constraints and goals, and leave the design as it was', () => {
  const system = withFlagProperties(design, {
    assume: ['fifo.count < 9'],
    assert: ['go -> top.fifo.count == 4', 'fifo.count == $past(fifo.count) + $past(go)'],
    cover: ['$rose(go)'],
  });
  expect(failuresOn(system, waves)).toEqual({
    "--assume 'fifo.count < 9'": [4],
    'flag.assert.1': [0, 3],
    'flag.assert.1.trigger.1': [0, 2, 3],
    'flag.assert.2': [4],
    'flag.assert.2.trigger.1': [1, 2, 3, 4],
    'flag.cover.1': [2],
  });
  expect(system.goals[0].operands.map(({ text }) => text)).toEqual(['go', 'top.fifo.count']);
  expect([design.goals, design.states]).toEqual([[], []]);
});
