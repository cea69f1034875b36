#include <stdint.h>

static uint32_t rotate(uint32_t x, int n) { return x >> n | x << (32 - n); }

/* One round of SHA-256 as FIPS 180-4 defines it. The state is a to h. */
void sha256_round(uint32_t state[8], uint32_t k, uint32_t w) {
  uint32_t a = state[0], b = state[1], c = state[2], e = state[4], f = state[5], g = state[6], h = state[7];
  uint32_t t1 = h + (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + ((e & f) ^ (~e & g)) + k + w;
  uint32_t t2 = (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
  for (int i = 7; i > 0; i--) state[i] = state[i - 1];
  state[4] += t1;
  state[0] = t1 + t2;
}
