import { expect, test } from 'vitest';
import { bitproof, bitproofJson, project } from '../support/cli.js';

const files = {
  'a.c': `unsigned counter;
    const int limit = 3;
    int main(void) {
      unsigned u; float f; char block[4], *p = block + 4;
      volatile float one = 1;
      u / 2 + 1;
      u + 1;
      p++;
      one / 2 - one;
      f * 2;
      f - f;
      __CPROVER_assume(u != 7);
      assert(u != 7);
      assert(counter == 0);
      assert(one + 0x1p-30f == 1);
      assert(limit == 3);
      if (u == 1) { HIT: ; }
      if (limit == 1) { MISSED: ; }
    }`,
};

async function refuted(flags) {
  const { properties } = await bitproofJson(`hw-cbmc a.c --jobs 1 ${flags}`, project(files));
  const failed = properties.filter(({ status }) => status === 'refuted');
  return failed.map(({ name, location }) => `${location.line} ${name.split('.')[1]}`).sort();
}

test('without their flags, none of these is a failure', async () => {
  expect(await refuted('--pointer-check')).toEqual([]);
});

test('the extra checks and error labels fail where they should, and assertions can be ignored', async () => {
  const checks = '--unsigned-overflow-check --pointer-overflow-check --float-overflow-check --nan-check';
  const found = await refuted(`${checks} --error-label HIT --error-label MISSED --no-assertions --nondet-static`);
  expect(found).toEqual(['10 overflow', '11 NaN', '17 error_label', '7 overflow', '8 pointer_arithmetic']);
});

test('assumptions, initial values and the rounding mode can be changed', async () => {
  const found = await refuted('--no-assumptions --nondet-static --round-to-plus-inf');
  expect(found).toEqual(['13 assertion', '14 assertion', '15 assertion']);
});

test('a check that does not exist is refused', async () => {
  const { code, stderr } = await bitproof('hw-cbmc a.c --conversion-check', project(files));
  expect([code, stderr]).toEqual([1, expect.stringContaining('--conversion-check is not supported')]);
});
