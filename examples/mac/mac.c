#include <stdbool.h>
#include <stdint.h>

/* Adds a * b to a running sum that wraps, and returns the sum. */
uint32_t mac(int16_t a, int16_t b, bool clear) {
  static uint32_t sum;
  if (clear) sum = 0;
  sum += (uint32_t)(a * b);
  return sum;
}
