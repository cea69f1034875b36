// The engines together, as the command runs them.
import { expect, test } from 'vitest';
import { bitproofJson, project } from '../support/cli.js';

const SORTS = '1 sort bitvec 1\n2 sort bitvec 16\n3 sort bitvec 32\n';

/** Two registers that take a * (b + c) and a * b + a * c, or else a * b + a * `other`. */
const products = (other) => `${SORTS}4 input 3 a\n5 input 3 b\n6 input 3 c\n7 zero 3
8 add 3 5 6\n9 mul 3 4 8\n10 mul 3 4 5\n11 mul 3 4 ${other}\n12 add 3 10 11
13 state 3 left\n14 init 3 13 7\n15 next 3 13 9\n16 state 3 right\n17 init 3 16 7\n18 next 3 16 12
19 neq 1 13 16\n20 bad 19 same\n`;

test('a step with wide multipliers reaches the datapath prover', async () => {
  const folder = project({ 'good.btor2': products(6), 'bug.btor2': products(-6) });
  expect((await bitproofJson('check good.btor2 --engine induction', folder)).statuses).toEqual({ same: 'proved' });
  expect((await bitproofJson('check bug.btor2', folder)).statuses).toEqual({ same: 'refuted' });
});

test('a state that is initialised from an uninitialised one can fail', async () => {
  const text = `${SORTS}4 state 2 free\n5 next 2 4 4\n6 state 2 copy\n7 init 2 6 4\n8 next 2 6 6
9 redor 1 6\n10 bad 9 zero\n11 neq 1 4 6\n12 bad 11 equal\n`;
  const { statuses, code } = await bitproofJson('check m.btor2', project({ 'm.btor2': text }));
  expect({ statuses, code }).toEqual({ statuses: { zero: 'refuted', equal: 'proved' }, code: 10 });
});

test('fairness that no run can meet is pointed out', async () => {
  const text = `${SORTS}4 zero 1\n5 state 1 off\n6 init 1 5 4\n7 next 1 5 5\n8 fair 5\n9 justice 1 -5\n`;
  const { warnings } = await bitproofJson('check m.btor2', project({ 'm.btor2': text }));
  expect(JSON.stringify(warnings)).toContain('fairness');
});
