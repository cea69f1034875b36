// The worked examples of Long and Brayton ("A Simple C to Verilog Compilation Procedure"), and of Mukherjee et al. on
// floating-point units and on co-verification, rebuilt from their descriptions. Every policy must give their answers.
import { describe, expect, test } from 'vitest';
import { instructionsOf } from '../../src/model/program/instructions.ts';
import { sliceProgram } from '../../src/model/program/slice.ts';
import { compileSource, decideProgram } from '../support/program.js';
import { randomProgram } from '../support/program-random.js';
import { SCALE, seededRandom } from '../support/terms.js';

const lower = await compileSource(`
#include <stdint.h>
#define GAUSS(name, T) void name(T n) { T sum = 0; for (T i = 0; i < n; ) { i++; sum += i; } \\
  assert(sum == (T)(n * (T)(n + 1)) / 2 || sum == 0); }
#define WRAPS(name, T) void name(void) { T x = 10; while (x >= 10) x += 2; assert(x % 2); }
GAUSS(gauss8, uint8_t)
GAUSS(gauss32, uint32_t)
WRAPS(wraps8, uint8_t)
WRAPS(wraps32, uint32_t)
static int power(int n) { int result = 1; for (int i = 1; i <= n; i++) result *= n; return result; }
void powers(void) {
  static const int expected[] = {1, 1, 4, 27, 256, 3125};
  for (int n = 0; n < 6; n++) assert(power(n) == expected[n]);
  assert(power(9) == 387420489);
}
void overflows(void) { power(10); }
void swaps(uint8_t rounds) {
  int a = 1, b = 2;
  for (int i = 0; i < (rounds & 3); i++) { int c = a; a = b; b = c; }
  assert(a == 1 + (rounds & 1));
}
unsigned x, y;
void three_paths(_Bool reset, unsigned a, unsigned b) {
  a &= 15, b &= 15;
  if (reset) x = y = 0; else if (a > b) x = a + b; else y = (a & 3) << b;
  assert((x != 8) | (a + b == 8));
  assert(y != 48);
}
int memory[8], gated, feedback;
static void store(int at) { memory[at & 7] = 1; }
void power_gate(int reset, int env, int mode, int voltage) {
  __CPROVER_assume(!reset & env == 1 & mode == 2 & voltage == 10);
  store(voltage);
  if (reset) gated = 0; else if (env && mode == 2) { gated = voltage < 15; if (voltage < 15) feedback = 1; } else gated = 0;
  assert(gated && feedback == 1);
}
void netlist(void) {
  _Bool b = 0, d = 0, e = 0;
  for (int edge = 1; edge <= 3; edge++) {
    _Bool a = nondet_bool();
    d = d && !e, e = a && b, b = a;
    assert(!d && (!e || b));
    assert(!e || edge >= 2);
    assert(!e);
  }
}
void endless(void) { int n = 0; for (;;) { if (nondet_bool()) n++; else assert(n != 2); n &= 7; } }
typedef union { uint32_t bits; float value; } Float;
#define IS(result, a, op, b) assert(((Float){.value = (Float){a}.value op (Float){b}.value}).bits == result)
void floats(void) {
  IS(0x001104a0, 0x000017f0, *, 0x43360000); IS(0x80000000, 0x04fdb9bf, /, 0xff800000);
  IS(0x3f800000, 0x3f800000, +, 0x33800000); IS(0x007fffff, 0x00800000, +, 0x80000001);
}
void dead_end(int n) { while (nondet_bool()) n ^= 1; __CPROVER_assume(n > 0); __CPROVER_assume(n < 0); assert(n); }
void live_end(int n) { while (nondet_bool()) n ^= 1; __CPROVER_assume(n > 0); if (n < 0) assert(n); }
void contradicts(int n) { __CPROVER_assume(n > 0); __CPROVER_assume(n < 0); assert(n); }
`);

const ENGINES = ['merge', 'fork', 'fork-partial'];
const refuted = ({ failures }) => failures.map(({ of }) => of.name).sort();

describe.each(ENGINES)('%s', (engine) => {
  test.for([
    ['gauss8', ['gauss8.assertion.1']],
    ['wraps8', ['wraps8.assertion.1']],
    ['powers', []],
    ['overflows', ['power.overflow.2']],
    ['swaps', []],
    ['floats', []],
    ['three_paths', ['three_paths.assertion.2']],
    ['power_gate', []],
    ['netlist', ['netlist.assertion.3']],
    ['endless', ['endless.assertion.1']],
  ])('decides %s', async ([entry, expected]) => {
    const checks = /gauss|endless/.test(entry) ? [] : undefined;
    const result = await decideProgram(lower(entry, { checks }), { engine });
    expect([refuted(result), result.open]).toEqual([expected, 0]);
  });

  test.for(['gauss32', 'wraps32'])('does not prove %s from its first rounds', async (entry) => {
    const { verdicts } = await decideProgram(lower(entry, { checks: [] }), { engine, seconds: 0.15 });
    expect(verdicts.filter(({ kind }) => kind !== 'reached')).toEqual([]);
  });

  test('reports assumptions that leave no run', async () => {
    const { remarks } = await decideProgram(lower('contradicts'), { engine });
    expect(remarks.map(({ kind }) => kind)).toContain('contradiction');
  });
});

test.for(ENGINES.slice(1))('%s counts the paths that it explores and prunes', async (engine) => {
  const note = async (entry) =>
    (await decideProgram(lower(entry), { engine })).remarks.findLast(({ kind }) => kind === 'note').text;
  expect(await note('three_paths')).toMatch(/explored 3 paths/);
  expect(await note('power_gate')).toMatch(/explored 1 path and pruned [1-9]/);
});

test.for([
  ['dead_end', true],
  ['live_end', false],
])('after a loop that need not end, induction tells whether %s is a contradiction', async ([entry, expected]) => {
  const { remarks, verdicts } = await decideProgram(lower(entry), { engine: 'loops' });
  expect(verdicts).toMatchObject([{ kind: 'proved', unreached: true }]);
  expect(remarks.some(({ kind }) => kind === 'contradiction')).toBe(expected);
});

test('a slice drops a call that its property does not need, and keeps the assumption', async () => {
  const program = lower('power_gate');
  const slice = sliceProgram(program, new Set([program.properties.findIndex(({ kind }) => kind === 'assertion')]));
  const callsStore = (some) => instructionsOf(some).some(({ callee }) => callee === 'store');
  expect([callsStore(program), callsStore(slice)]).toEqual([true, false]);
  expect(refuted(await decideProgram(slice))).toEqual([]);
});

test('a slice of a random program refutes its property if the program does', async () => {
  for (let seed = 0; seed < 12 * SCALE; seed++) {
    const program = randomProgram(seededRandom(seed).below, { fuel: 3 });
    const all = refuted(await decideProgram(program));
    const property = seed % program.properties.length;
    const { name } = program.properties[property];
    const sliced = refuted(await decideProgram(sliceProgram(program, new Set([property]))));
    expect(sliced.includes(name), `seed ${seed}`).toBe(all.includes(name));
  }
});

test('the policies agree on random programs', async () => {
  let failures = 0;
  for (let seed = 0; seed < 12 * SCALE; seed++) {
    const program = randomProgram(seededRandom(seed).below, { fuel: 3 });
    const verdicts = [];
    for (const engine of ENGINES) verdicts.push(refuted(await decideProgram(program, { engine })));
    expect(verdicts.slice(1), `seed ${seed}`).toEqual([verdicts[0], verdicts[0]]);
    failures += verdicts[0].length;
  }
  expect(failures).toBeGreaterThan(0);
});
