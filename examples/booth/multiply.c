#include <stdint.h>

int64_t multiply(int32_t a, int32_t b) { return (int64_t)a * b; }
