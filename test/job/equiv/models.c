#include <assert.h>
#include <fenv.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

uint8_t sum(uint8_t a, uint8_t b) { return a + b; }
uint8_t sum_by_carries(uint8_t x, uint8_t y) {
  while (y) {
    uint8_t carries = (x & y) << 1;
    x ^= y;
    y = carries;
  }
  return x;
}
uint8_t sum_but_once(uint8_t a, uint8_t b) { return a + b + (a == 201 && b == 17); }
uint8_t sum_or_abort(uint8_t a, uint8_t b) { return a == 7 ? abort(), 0 : a + b; }
int wide_sum(int a, int b) { return a + b; }
uint8_t quotient(uint8_t a, uint8_t b) { return a / b; }
unsigned times_three(unsigned n) { return 3 * n; }
unsigned counts_up(unsigned n) {
  unsigned total = 0;
  for (unsigned i = 0; i < n; i++) total += 3;
  return total;
}

uint8_t carried;
uint8_t sum_with_carry(uint8_t a, uint8_t b) { return carried = a + b > 255, a + b; }

uint8_t carries;
uint8_t sum_with_sticky_carry(uint8_t a, uint8_t b) { return carries |= a + b > 255, a + b; }

uint8_t running(uint8_t a) {
  static uint8_t total;
  return total += a;
}
uint8_t running_with_reset(bool rst, uint8_t a) {
  static uint8_t total;
  return total = rst ? 0 : total + a;
}

struct header {
  uint8_t kind : 3;
  int8_t offset : 5;
  bool last;
};
void gather(struct header h, const uint8_t *v, uint8_t swapped[2], uint8_t *total) {
  swapped[0] = v[1], swapped[1] = v[0];
  *total = v[0] + 2 * v[2] + h.kind + (h.last ? h.offset : 0);
}

float plus(float x, float y) { return x + y; }
float plus_by_negation(float x, float y) { return x - (0.0f - y); }
float truncating_plus(float x, float y) { return fesetround(FE_TOWARDZERO), x + y; }
double widen(int16_t n) { return n; }
