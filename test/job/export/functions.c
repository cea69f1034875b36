#include <assert.h>
#include <stdint.h>
#include <string.h>

/* Figures 4, 2 and 9 of Long and Brayton, "A Simple C to Verilog Compilation Procedure for Hardware/Software
   Verification", the last two in 8 bits. */
int power(int n) {
  int result = 1;
  for (int i = 1; i <= n; i++) result *= n;
  return result;
}

void triangle(uint8_t n) {
  uint8_t sum = 0;
  for (uint8_t i = 0; i <= n; i++) sum += i;
  assert(sum == (uint8_t)(n * (n + 1)) / 2 || sum == 0);
}

void stays_even(void) {
  uint8_t x = 10;
  while (x >= 10) x += 2;
  assert(x % 2);
}

/* A loop that swaps two variables, and whose last value is read after its exit. */
uint8_t swaps(uint8_t a, uint8_t b, uint8_t n) {
  uint8_t before = 0;
  for (n &= 7; n > 0; n--) {
    before = a;
    a = b;
    b = before;
  }
  return a + 2 * b + 4 * before;
}

/* Static state, a memory, a switch, and names that Verilog or the handshake have taken. */
uint8_t history(uint8_t start, uint8_t wire, uint8_t input) {
  static uint8_t calls = 5;
  uint8_t line[1100];
  memset(line, calls++, sizeof line);
  for (int i = 0; i < (input & 3); i++) {
    switch (start & 3) {
    case 0: line[i + 1024] = wire; break;
    case 1: line[i + 1025] ^= line[i + 1024] + 1; break;
    default: continue;
    }
  }
  return line[1024 + (wire & 3)];
}

struct point { int16_t x; uint8_t y; };
uint8_t total;

int8_t mixed(struct point p, const uint8_t table[4], uint8_t *both, uint8_t *out) {
  *both += table[p.y & 3];
  *out = total++;
  return p.x / (p.y | 1);
}

#ifdef __BITPROOF__
#include <pthread.h>
#include <stdlib.h>

void holds_its_choice(void) {
  uint8_t any, n = __VERIFIER_nondet_uchar(), copy = any;
  __VERIFIER_assume(n < 4);
  while (n > 0) n--;
  assert(copy == any);
  assert(any != 77);
}

void spins(uint8_t n) { while (n != 0) n &= 3; }

int on_heap(int x) { int *p = malloc(sizeof x); *p = x; return *p; }
int recursive(int n) { return n ? recursive(n - 1) : 0; }
int in_float(int x) { return x * 0.5f; }
int variable_length(int n) { int a[n]; a[0] = 1; return a[0]; }
int elsewhere(int);
int bodiless(int x) { return elsewhere(x); }
static void *work(void *unused) { return unused; }
int threaded(void) { pthread_t thread; return pthread_create(&thread, 0, work, 0); }
#endif
