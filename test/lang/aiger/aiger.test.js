import { describe, expect, test } from 'vitest';
import { gatesOf } from '../../../src/engine/bits/export.ts';
import { readAiger } from '../../../src/lang/aiger/read.ts';
import { writeAigerWitness } from '../../../src/lang/aiger/witness.ts';
import { writeAiger } from '../../../src/lang/aiger/write.ts';
import { enumerate, failureOf, mutations, randomSystem, runEngine } from '../../support/systems.js';
import { SCALE } from '../../support/terms.js';

const read = (text) => readAiger('model.aag', Buffer.from(text, 'latin1'));

/** A latch that an input toggles, and that must stay false. */
const TOGGLE = 'aag 5 1 1 0 3 1\n2\n4 10 0\n4\n6 5 3\n8 4 2\n10 9 7\ni0 enable\nl0 q\nb0 stays low\nc\nany text\n';

describe('reading', () => {
  test('names, and the witness of a failure', async () => {
    const system = read(TOGGLE);
    expect(system.signals.map(({ name }) => name)).toEqual(['enable', 'q']);
    expect(system.goals[0].property.name).toBe('stays low');
    const { witness } = (await runEngine('bmc', system)).find(({ kind }) => kind === 'reached');
    expect(writeAigerWitness(system, 0, witness)).toBe('1\nb0\n0\n1\n0\n.\n');
    expect(writeAigerWitness(system, 0, 'proved')).toBe('0\nb0\n.\n');
  });

  test('a lasso witness repeats the latches that the property does not read too', async () => {
    const system = read('aag 2 0 2 0 0 0 0 1\n2 2 1\n4 5\n1\n2\n');
    const { witness } = (await runEngine('bmc', system)).find(({ kind }) => kind === 'reached');
    expect(witness.inputs).toHaveLength(1);
    expect(writeAigerWitness(system, 0, witness)).toMatch(/^1\nj0\n10\n\n\n+\.\n$/);
  });

  test.each([
    ['outputs fail where there is no property', 'aag 1 0 1 1 0\n2 3\n2\n', [1]],
    ['outputs are only outputs beside a property', 'aag 1 0 1 1 0 1\n2 3\n2\n0\n', [Infinity]],
    ['a latch may start at 1', 'aag 1 0 1 0 0 1\n2 2 1\n3\n', [Infinity]],
    ['a latch may start free', 'aag 1 0 1 0 0 2\n2 2 2\n2\n3\n', [0, 0]],
    ['gates in any order, CRLF and no final newline', 'aag 3 1 0 1 2\r\n2\r\n6\r\n6 4 3\r\n4 2 2', [Infinity]],
    ['a constraint binds the failing cycle', 'aag 1 1 0 0 0 1 1\n2\n2\n3\n', [Infinity]],
    ['fairness', 'aag 1 0 1 0 0 0 0 2 1\n2 2 2\n1\n1\n2\n3\n2\n', [0, Infinity]],
  ])('%s', (_, text, reached) => expect(enumerate(read(text)).reached).toEqual(reached));

  test.each([
    ['', /ends where the header/, 1],
    ['abc 1 0 0 0 0\n', /starts with "aag"/, 1],
    ['aag 1 1 1 0 0\n', /gives 1 variables, but 2/, 1],
    ['aig 999999999 999999999 0 0 0\n', /more than the limit/, 1],
    ['aag 2 2 0 0 0\n2\n2\n', /defined twice/, 3],
    ['aag 1 1 0 0 0\n3\n', /negated or constant/, 2],
    ['aag 1 1 0 1 0\n2\n9\n', /past the largest variable/, 3],
    ['aag 2 1 0 1 0\n2\n4\n', /never defined/, 3],
    ['aag 2 0 0 1 2\n2\n2 4 1\n4 2 1\n', /depends on itself/, 4],
    ['aag 1 0 0 1 1\n2\n2 2 1\n', /depends on itself/, 3],
    ['aag 2 0 2 0 0\n2 2 4\n4 4 2\n', /in a circle/, 2],
    ['aag 1 1 0 0 0\n2\ni1 x\n', /there is no i1/, 3],
    ['aig 2 1 0 1 1\n4\n\x02', /ends among the AND gates \(byte offset 17\)/, undefined],
    ['aig 2 1 0 1 1\n4\n\x09\x00', /out of range \(byte offset 16\)/, undefined],
  ])('refuses %j', (text, message, line) => {
    const error = failureOf(() => read(text));
    expect(error.message).toMatch(message);
    expect(error.location).toEqual({ file: 'model.aag', line });
  });

  test('a damaged file is read or refused, and never a fault', () => {
    const binary = writeAiger(gatesOf(randomSystem(1, { liveness: true })), 'binary').toString('latin1');
    const errors = [TOGGLE, binary].flatMap((text) =>
      mutations(text, 300 * SCALE).map((bad) => failureOf(() => read(bad))),
    );
    expect(new Set(errors.map((error) => error?.name))).toEqual(new Set([undefined, 'UserError']));
  });
});

test.each(['ascii', 'binary'])('%s files round-trip', (form) => {
  for (let seed = 0; seed < 9 * SCALE; seed++) {
    const system = randomSystem(seed, [{}, { liveness: true }, { indexWidth: 1 }][seed % 3]);
    const again = readAiger('model.aig', writeAiger(gatesOf(system), form));
    expect(enumerate(again), `seed ${seed}`).toEqual(enumerate(system));
    expect(again.goals.map(({ property }) => property.name)).toEqual(['p0', 'p1', 'p2']);
  }
});
