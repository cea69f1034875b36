#include <stdint.h>

uint64_t multiply(uint32_t a, uint32_t b) { return (uint64_t)a * b; }
