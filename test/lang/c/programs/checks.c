// Each function `test_*` is an entry. A comment `fails:` names the classes of the properties that fail on its line.
#include <assert.h>
#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void test_arithmetic(int a, int b, unsigned u, float f) {
  a + b; // fails: overflow
  -a; // fails: overflow
  u * u + (short)a * (short)b;
  u / b; // fails: division-by-zero
  a % (b | 1); // fails: overflow
  u >> (b & 32); // fails: undefined-shift
  1 << (b & 31); // fails: undefined-shift
  1u << (b & 31);
  (int)f; // fails: overflow
  u = 2147483647 + 1; // fails: overflow
}

void test_a_run_goes_on_after_a_failure(int a) {
  int next = a + 1; // fails: overflow
  assert(next > a); // fails: assertion
  assert(next > a || next == INT_MIN);
}

struct queue { int slots[4]; int count; };

void test_bounds(unsigned i) {
  struct queue q = {{0}};
  int grid[2][3], *p = q.slots;
  q.slots[i % 4] = grid[i % 2][i % 3];
  q.slots[i % 5] = 1; // fails: array_bounds
  grid[0][i % 4] = 1; // fails: array_bounds
  p[i % 6] = 1; // fails: pointer_dereference
  p = &q.slots[i];
  struct { int count, last[2]; } both[2];
  both[0].last[i % 3] = 1; // fails: array_bounds
}

static int *escaped(void) { int local = 1; return &local; }

void test_lifetimes(int n) {
  int *p = 0, sum;
  if (n == 0) sum = *p; // fails: pointer_dereference
  { int inner = 1; p = &inner; }
  if (n == 1) sum = *p; // fails: pointer_dereference
  if (n == 2) sum = *escaped(); // fails: pointer_dereference
  { int sized[(n & 3) + 1]; p = sized; sized[n & 3] = 1; }
  if (n == 3) sum = *p; // fails: pointer_dereference
  if (n == 4) *(char *)"text" = 0; // fails: pointer_dereference
}

void test_discarded_values(int n) {
  struct { struct queue inner; } *p = 0;
  void *v = 0;
  (void)p;
  if (n == 0) p->inner; // fails: pointer_dereference
  if (n == 1) *v; // fails: pointer_dereference
}

void test_the_rest_of_a_union_is_free(char c) {
  union word { char low; int whole; } constant = {1}, variable = {c}, full = {.whole = 1};
  struct { char tag; union word words[2]; } nested = {1, {{.whole = 2}, {3}}};
  assert(constant.low == 1 && variable.low == c && full.whole == 1 && nested.words[0].whole == 2);
  assert(constant.whole == 1); // fails: assertion
  assert(variable.whole >> 8 == 0); // fails: assertion
  assert(nested.words[1].whole == 3); // fails: assertion
}

void test_heap(unsigned char n) {
  char *p = malloc(n + 1), *zeros = calloc(n + 1, 2);
  p[n] = 1;
  assert(zeros[n] == 0);
  p[n + 1] = 1; // fails: pointer_dereference
  free(zeros + 1); // fails: precondition_instance
  free(p);
  if (n == 1) *p = 0; // fails: pointer_dereference
  if (n == 2) free(p); // fails: precondition_instance
}

void test_library_faults_lie_at_the_call(void) {
  char unended[2] = {'a', 'b'}, small[2];
  assert(strlen("abc" + (unended[0] == 'a')) == 2);
  memcpy(small, "abc", 3); // fails: pointer_dereference
  strcpy(small, "a");
  strcpy(small, "abc"); // fails: pointer_dereference
}

void test_pointer_relations(unsigned i) {
  int a[4], b[4], *p = a + i % 4;
  assert(p - a == i % 4 && p < a + 4);
  assert((int *)(uintptr_t)p == p && (uintptr_t)p != (uintptr_t)b);
  p - b; // fails: pointer
  p < b; // fails: pointer
}

void test_a_local_is_free_each_time(void) {
  for (int round = 0; round < 2; round++) {
    int scalar, array[1];
    if (round == 1) assert(scalar == 5); // fails: assertion
    if (round == 1) assert(array[0] == 5); // fails: assertion
    scalar = array[0] = 5;
  }
}

void test_a_local_after_a_label_is_free_each_time(void) {
  int round = 0;
again:;
  int scalar, array[1];
  if (round == 1) assert(scalar == 5); // fails: assertion
  if (round == 1) assert(array[0] == 5); // fails: assertion
  scalar = array[0] = 5;
  if (round++ == 0) goto again;
}

void test_a_local_whose_declaration_is_skipped_is_free_each_time(void) {
  for (int round = 0; round < 2; round++) {
    switch (round) {
      int scalar, array[1];
    case 1:
      assert(scalar == 5); // fails: assertion
      assert(array[0] == 5); // fails: assertion
    default:
      scalar = array[0] = 5;
    }
  }
}

void test_a_declaration_after_a_label_is_no_false_alarm(void) {
  int round = 0, *kept = 0;
again:
  if (kept) *kept = 2;
  int cell = 1;
  kept = &cell;
  if (round++ == 0) goto again;
  assert(*kept == 1);
}

void test_values_outlast_assignments(int a, int b) {
  int x = a, y = b;
  for (int round = 0; round < 3; round++) x = ({ int old = y; y = x; old; });
  assert(x == b && y == a);
  unsigned u = a, before = u++ + (b ? 0 : 0u);
  assert(before == a && u == a + 1u);
}

void test_intrinsics(uint32_t x, uint8_t small, int8_t other) {
  assert(__builtin_bswap32(x) >> 24 == (x & 255));
  assert(__builtin_popcount(small) + __builtin_popcount(small ^ 255) == 8);
  assert(x == 0 || x >> (31 - __builtin_clz(x)) == 1 && (x >> __builtin_ctz(x) & 1));
  assert(__builtin_rotateleft32(x, 36) == (x << 4 | x >> 28) && __builtin_rotateright8(small, 1) >> 7 == (small & 1));
  assert(__builtin_bitreverse8(small) >> 7 == (small & 1));
  int8_t product;
  assert(__builtin_mul_overflow(other, (int8_t)small, &product) == (other * (int8_t)small != product));
  assert(__builtin_elementwise_add_sat(x, 5u) == (x > -6u ? -1u : x + 5));
  assert(__builtin_elementwise_sub_sat((int)x, 1) == (x == 1u << 31 ? INT_MIN : (int)(x - 1)));
  assert(__builtin_elementwise_max((int)x, 3) >= 3 && __builtin_elementwise_min(x, 3u) <= 3);
  assert(__builtin_clz(x) <= 32); // fails: assertion
}

void test_barriers_atomics_and_vectors(int x) {
  int cell = 1, copy = x;
  __asm__ volatile("" ::: "memory");
  __asm__ volatile("mfence" : "+r"(copy));
  __sync_synchronize();
  assert(copy == x && __sync_fetch_and_or(&cell, 2) == 1);
  assert(!__sync_bool_compare_and_swap(&cell, 1, 9) && __sync_val_compare_and_swap(&cell, 3, 4) == 3 && cell == 4);
  typedef unsigned lanes __attribute__((vector_size(8)));
  lanes v = {x, 2}, w = v + v;
  assert(w[1] == 4 && (uint64_t)v == (2ull << 32 | (unsigned)x));
}

void test_unsupported_code_is_refused_only_where_reached(int x) {
  void missing(void);
  if (x * 2u == 1) { __asm__("cpuid"); missing(); }
  if (x == 1) __asm__("rdtsc"); // fails: unsupported
  if (x == 2) __builtin_unreachable(); // fails: unreachable
  if (x == 3) __builtin_trap(); // fails: abort
}

void test_floats_are_their_bits(float f) {
  unsigned bits = *(unsigned *)&f;
  assert((f != f) == ((bits & 0x7fffffff) > 0x7f800000));
  assert(0.1f == *(float *)&(unsigned){0x3dcccccd} && 1.5L > 1.25);
  assert(f != 0 || bits == 0); // fails: assertion
}

void test_pragmas(int a) {
#pragma CPROVER check push
#pragma CPROVER check disable "signed-overflow"
  a + 1;
#pragma CPROVER check pop
  a + 1; // fails: overflow
}

static int notes;
static void note(void) { notes++; }

void test_promises_to_the_compiler(int x) {
  __builtin_assume(x != 1 || x > 0);
  __builtin_assume(x != 2); // fails: unreachable
  if (x == 3) exit(0);
  if (x == 4) {
    note();
    __builtin_unreachable(); // fails: unreachable
  }
}

void test_overlapping_copies(unsigned gap, int which) {
  char text[8] = "abc";
  memmove(text, text + 1, 4);
  memcpy(text, text + 4, 4);
  if (which == 0) memcpy(text + 3, text, 4); // fails: precondition_instance
  if (which == 1) memcpy(text, text + 2, gap & 3); // fails: precondition_instance
  if (which == 2) strcpy(strcpy(text, "ab") + 1, text); // fails: precondition_instance
}

void test_lengths_of_arrays(signed char length) {
  int maybe_empty[length & 3];
  int any[length]; // fails: array_bounds
}

void test_a_struct_just_past_its_array(int which) {
  struct point { int x, y; } p = {0};
  struct { struct point points[2]; int more[4]; } s = {0};
  struct point *end = &s.points[2];
  s.points[which & 1] = p;
  if (which == 2) s.points[which] = p; // fails: array_bounds
  if (which == 2) p = s.points[which]; // fails: array_bounds
}

void test_division_of_vectors(int last) {
  typedef int pair __attribute__((vector_size(8)));
  pair a = {4, 6}, b = {2, last};
  a = a / (b | 1);
  a = a / b; // fails: division-by-zero
}

void test_a_repeated_instruction_is_no_barrier(void) {
  char byte, *block = &byte;
  __asm__ volatile("rep; nop");
  __asm__ volatile("rep stosb" : "+D"(block) : "a"(1), "c"(1) : "memory"); // fails: unsupported
}
