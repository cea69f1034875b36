#include <stdint.h>

void divide(uint16_t dividend, uint16_t divisor, uint16_t *quotient, uint16_t *remainder) {
  *quotient = dividend / divisor;
  *remainder = dividend % divisor;
}
