// Each function is a case. A line that ends in a comment with a kind must fail a check of that kind, and no other may.
import { beforeAll, describe, expect, test } from 'vitest';
import { termCount } from '../../src/term/term.ts';
import { compileSource, decideProgram } from '../support/program.js';

const SOURCE = `
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
int nondet_int(void);
unsigned nondet_uint(void);

void case_branches(void) {
  unsigned char x = nondet_int(), y = nondet_int(), z = nondet_int() & 1;
  x += y;
  if (x != 1) { x = 2; if (z) x++; }
  assert(x >= 1 && x <= 3);
  assert(x <= 2); // assertion
}
void case_chosen_pointer(void) {
  int a = 0, b = 0, x = nondet_int(), *p = x ? &a : &b;
  *p = 1;
  assert(a + b == 1 && a == (x != 0));
  p = 0;
  int *same = &*p;
  if (x) p = &a;
  *p = 2; // pointer
}
void case_heap(void) {
  int *p = malloc(4 * sizeof *p), x;
  p[3] = 1;
  p[4] = 1; // bounds
  free(p);
  x = p[0]; // pointer
  free(p); // pointer
  free(&x); // pointer
}
void case_symbolic_size(void) {
  unsigned n = nondet_uint(), k = nondet_uint();
  __CPROVER_assume(n < 30000 && k < n);
  char *from = malloc(n), *to = malloc(n);
  memset(from, 5, n);
  from[k] = 9;
  memcpy(to, from, n);
  assert(to[k] == 9 && (k == 0 || to[k - 1] == 5));
  to[k + 1] = 0; // bounds
}
static int *escape(void) { int local = 1, *p = &local; return p; }
void case_lifetimes(void) {
  int *p, x;
  { int inner = 1; p = &inner; }
  x = *p; // pointer
  x = *escape(); // pointer
}
void case_punning(void) {
  union { uint32_t word; uint8_t bytes[4]; } u;
  uint32_t x = nondet_uint();
  unsigned k = nondet_uint() % 4;
  u.word = x;
  int shift = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? 24 - 8 * k : 8 * k;
  assert(u.bytes[k] == (uint8_t)(x >> shift));
  u.bytes[k] = 0;
  assert(u.word == (x & ~(0xffu << shift)));
  assert(u.word == x); // assertion
}
void case_pointer_bytes(void) {
  int a[2] = {1, 2}, *p = &a[1], *q;
  for (unsigned k = 0; k < sizeof p; k++) ((char *)&q)[k] = ((char *)&p)[k];
  assert(q == p && *q == 2);
  uintptr_t n = (uintptr_t)p;
  assert(n % sizeof(int) == 0 && n != (uintptr_t)&q);
  *(int *)(n - sizeof(int)) = 7;
  assert(a[0] == 7);
  assert(*q == 7); // assertion
}
void case_large_array(void) {
  static int big[100000];
  unsigned i = nondet_uint() % 100000, j = nondet_uint() % 100000;
  big[i] = 3;
  big[77] = 4;
  assert(big[j] == (j == 77 ? 4 : j == i ? 3 : 0));
  assert(big[j] != 3); // assertion
}
static int twice(int x) { return 2 * x; }
static int less(int x) { return x - 1; }
static unsigned sum(unsigned n) { return n ? n + sum(n - 1) : 0; }
void case_calls(void) {
  int (*table[])(int) = {twice, less};
  unsigned k = nondet_uint() % 2, n = nondet_uint() % 6;
  assert(table[k](5) == (k ? 4 : 10));
  assert(2 * sum(n) == n * (n + 1));
  assert(sum(n) != 10); // assertion
}
void case_irreducible(void) {
  unsigned n = nondet_uint() % 5, steps = 0;
  if (nondet_int()) goto middle;
  while (steps < n) { steps++; middle: steps++; }
  assert(steps <= 5);
  assert(steps != 5); // assertion
}
void case_two_rounds_suffice(void) {
  unsigned n = nondet_uint(), rounds = 0;
  __CPROVER_assume(n < 3);
  while (n--) rounds++;
  assert(rounds < 3);
}
void case_bug_after_endless_loop(void) {
  unsigned rounds = 0;
  while (nondet_int()) rounds++;
  assert(rounds != 20); // assertion
}
void case_late_assumption(void) {
  int x = nondet_int();
  assert(x > 0); // assertion
  __CPROVER_assume(x > 0);
  assert(x > 0);
}
void case_declaration_after_label(void) {
  int round = 0;
again:;
  int x = round;
  int *p = &x;
  assert(*p == round);
  if (++round < 3) goto again;
}

void leak(void) { void *p = malloc(4); if (nondet_int()) free(p); }
void no_leak(void) { if (nondet_int()) free(malloc(4)); }
void unchecked(void) { int a[2] = {0, 0}, *p = a; p[2] = 1; assert(a[0] + a[1] == 0); assert(p[2] == 1); }
void five_rounds(void) { int i; for (i = 0; i < 5; i++) {} assert(i == 5); }
void contradictory(void) {
  int x = nondet_int(), y = nondet_int();
  __CPROVER_assume(x > 5); /* first */
  __CPROVER_assume(y > 0);
  __CPROVER_assume(x < 3); /* second */
  assert(x == 0);
}
void unreached(void) { int x = nondet_int(); if (x > 3 && x < 2) assert(x == 0); }
struct queue { short slots[4]; float level; short *head; };
static void fill(struct queue *q, int k) { q->slots[k] = -2; q->level = 0.5f; q->head = &q->slots[k]; assert(k != 3); }
void traced(void) { struct queue queue; int k; __CPROVER_assume(k >= 0 && k < 4); fill(&queue, k); }
#define SIZED(N) \\
  void nest##N(void) { unsigned c = 0, n = nondet_uint() % N, s = 0; \\
    while (c < n) { c++; while (c < n && nondet_int()) { c++; s++; } } assert(s <= n); } \\
  void copy##N(void) { int a[50 * N], b[50 * N]; for (int i = 0; i < 50 * N; i++) b[i] = a[i]; \\
    unsigned k = nondet_uint() % (50 * N); assert(a[k] == b[k]); }
SIZED(5)
SIZED(20)

void endless_even(void) { unsigned x = 0; for (;;) { x += 2 * nondet_uint(); assert(x != 7); } }
void endless_pair(void) { unsigned a = 0, b = 5; while (nondet_int()) { a += 3; b += 6; } assert(b == 2 * a + 5); }
void endless_pair_bug(void) { unsigned a = 0, b = 5; while (nondet_int()) { a += 3; b += a == 30 ? 7 : 6; } assert(b == 2 * a + 5); }
void endless_ring(void) { int slots[4], *p = slots; while (nondet_int()) { *p = 0; if (++p == slots + 4) p = slots; } }
void endless_ring_bug(void) { int slots[4], *p = slots; while (nondet_int()) { *p = 0; if (p++ == slots + 4) p = slots; } }
void endless_goto_bug(void) { unsigned i = 0; top: if (nondet_int()) { i++; assert(i < 6); goto top; } }
void endless_scope(void) { while (nondet_int()) { int a[2] = {1, 2}; assert(a[nondet_uint() % 2] > 0); } }
void endless_scope_bug(void) { while (nondet_int()) { int a[2] = {1, 0}; assert(a[nondet_uint() % 2] > 0); } }
void endless_sized(void) { int n = nondet_int(); if (n < 1 || n > 1000000) return; int *a = malloc(n * sizeof *a); for (int i = 0; i < n; i++) a[i] = i; }
void endless_sized_bug(void) { int n = nondet_int(); if (n < 1 || n > 1000000) return; int *a = malloc(n * sizeof *a); for (int i = 0; i <= n; i++) a[i] = i; }
void endless_token(void) { unsigned first = nondet_uint(), token = first, hops = 0; while (nondet_int()) if (++token, ++hops == 3) { assert(token == first + 3); token = first = nondet_uint(); hops = 0; } }
void endless_token_bug(void) { unsigned first = nondet_uint(), token = first, hops = 0; while (nondet_int()) if (++token, ++hops == 3) { assert(token == first + 3); token = first = nondet_uint(); hops = 1; } }
void endless_heap(void) { while (nondet_int()) { int *p = malloc(sizeof *p); *p = 1; assert(*p == 1); free(p); } }
void endless_heap_bug(void) { while (nondet_int()) { int *p = malloc(sizeof *p); free(p); *p = 1; } }
void dangles_into_next_round(void) { int *old = 0; while (nondet_int()) { int *p = malloc(sizeof *p); if (old) *old = 1; free(p); old = p; } }
#define FIGURES(T) \\
  void gauss_##T(void) { T n = nondet_uint(), sum = 0; for (T i = 0; i <= n; i++) sum += i; \\
    assert(sum == (T)(n * (T)(n + 1)) / 2 || sum == 0); } \\
  void wraps_##T(void) { T x = 10; while (x >= 10) x += 2; assert(x % 2); }
FIGURES(uint8_t)
FIGURES(uint32_t)
`;

const LINES = SOURCE.split('\n');
const lineOf = (text) => LINES.findIndex((line) => line.includes(text)) + 1;

function expectedIn(name) {
  const first = lineOf(`void ${name}(`);
  const body = LINES.slice(first, LINES.indexOf('}', first));
  return body.flatMap((line, k) => (line.includes('// ') ? `${first + k + 1} ${line.split('// ')[1]}` : []));
}

const lowerers = {};
beforeAll(async () => {
  for (const target of ['x86_64', 'powerpc']) lowerers[target] = await compileSource(SOURCE, target);
});
const decide = (entry, effort, options) => decideProgram(lowerers.x86_64(entry, options), effort);

describe.each(['x86_64', 'powerpc'])('on %s', (target) => {
  test.each(SOURCE.match(/case_\w+/g))('%s', async (name) => {
    const { failures, open } = await decideProgram(lowerers[target](name));
    const found = failures.map(({ of }) => `${of.location.line} ${of.kind}`);
    expect([...new Set(found)].sort()).toEqual(expectedIn(name).sort());
    expect(open).toBe(0);
  });
});

test('a leak is found on the path that does not free', async () => {
  expect((await decide('leak', {}, { checks: ['leak'] })).failures[0].trace.failure.detail).toMatch(/never freed/);
  expect((await decide('no_leak', {}, { checks: ['leak'] })).failures).toEqual([]);
});

test('with the checks off, a bad write is lost and a bad read is free', async () => {
  const { failures } = await decide('unchecked', {}, { checks: [] });
  expect(failures.map(({ of }) => of.description)).toEqual([expect.stringContaining('p[2] == 1')]);
});

test('a cap counts back edges, and reports a path that it cuts', async () => {
  const cuts = async (effort, entry = 'five_rounds') =>
    (await decide(entry, effort)).remarks.flatMap(({ loop }) => loop ?? []);
  expect(await cuts({ unwind: 5 })).toEqual(['five_rounds.0']);
  expect(await cuts({ unwind: 6 })).toEqual([]);
  expect(await cuts({ unwind: 2, unwindSet: new Map([['five_rounds.0', 6]]) })).toEqual([]);
  expect(await cuts({ unwind: 3 }, 'case_two_rounds_suffice')).toEqual([]);
});

test('a contradiction names the assumptions that conflict, and no other', async () => {
  const [{ kind, assumptions }] = (await decide('contradictory')).remarks;
  expect(kind).toBe('contradiction');
  expect(assumptions.map((place) => Number(place.split(':').at(-1)))).toEqual([
    lineOf('/* first'),
    lineOf('/* second'),
  ]);
});

test('an assertion that no run comes to is flagged', async () => {
  const flagged = async (entry) => (await decide(entry)).verdicts.filter(({ unreached }) => unreached).length;
  expect(await flagged('unreached')).toBe(1);
  expect(await flagged('five_rounds')).toBe(0);
});

test('a trace speaks in the names and types of the source', async () => {
  const [{ trace }] = (await decide('traced')).failures;
  expect(trace.events.map(({ kind, name, value }) => `${kind} ${name} = ${value}`)).toEqual(
    expect.arrayContaining([
      'input k = 3',
      'assignment queue.slots[3] = -2',
      'assignment queue.level = 0.5 (0x3f000000)',
      'assignment queue.head = &queue.slots[3]',
    ]),
  );
  expect(trace.failure.stack.map((frame) => frame.function)).toEqual(['fill', 'traced']);
});

test.each(['nest', 'copy'])('four times the %s builds about four times the terms', async (name) => {
  const built = async (size) => {
    const program = lowerers.x86_64(`${name}${size}`);
    const before = termCount();
    expect(await decideProgram(program)).toMatchObject({ failures: [], open: 0 });
    return termCount() - before;
  };
  expect(await built(20)).toBeLessThan(10 * (await built(5)));
});

describe('loops that never end', () => {
  test.each(SOURCE.match(/endless_\w+(?=\()/g).filter((name) => name !== 'endless_loop'))('%s', async (name) => {
    const { failures, open } = await decide(name, { engine: 'loops' });
    expect(failures.length > 0).toBe(name.endsWith('_bug'));
    expect(open).toBe(0);
  });

  test('an object of an earlier round is not taken for a new one', async () => {
    const { verdicts } = await decide('dangles_into_next_round', { engine: 'loops' });
    const [failure] = (await decide('dangles_into_next_round', { unwind: 3 })).failures;
    expect(verdicts.filter(({ kind, property }) => kind === 'proved' && property === failure.property)).toEqual([]);
    expect(failure.trace.failure.detail).toMatch(/after free/);
  });

  test.each(['gauss', 'wraps'])('%s fails at 8 bits, and is never proved at 32', async (name) => {
    expect((await decide(`${name}_uint8_t`, {}, { checks: [] })).failures).toHaveLength(1);
    for (const engine of ['merge', 'loops']) {
      const { verdicts } = await decide(`${name}_uint32_t`, { engine, seconds: 1 }, { checks: [] });
      expect(verdicts.filter(({ kind, of }) => kind === 'proved' && of.kind === 'assertion')).toEqual([]);
    }
  });
});
