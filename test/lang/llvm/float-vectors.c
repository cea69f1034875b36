/* Prints what the processor and the C library compute, one line a case: name, mode, flags, result, operands. Each
   value is its LLVM type and its bits. The argument is the number of cases for each operation and mode. */
#include <fenv.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef unsigned __int128 bits;
typedef _Float16 half;
typedef long double x86_fp80;
typedef __float128 fp128;
typedef int32_t i32;
typedef int64_t i64;

static uint64_t next(void) {
  static uint64_t state = 88172645463325252u;
  state ^= state << 13, state ^= state >> 7, state ^= state << 17;
  return state;
}

/* Runs of equal bits make ties and long carries likely. */
static bits pattern(int width) {
  bits ones = ((bits)1 << width) - 1, random = (bits)next() << 64 | next();
  bits choices[] = {0, ones, ones >> next() % width, ones << next() % width, random << next() % width, random, random};
  return choices[next() % 7] & ones;
}

static bits float_bits(int exponent_bits, int fraction_bits, int explicit_lead) {
  unsigned top = (1u << exponent_bits) - 1, near = next() % (fraction_bits + 4);
  unsigned choices[] = {0, top, next() % 3, top - 1 - next() % 2, top / 2 + near, top / 2 - near, top / 2, next()};
  bits exponent = choices[next() % 8] & top, head = (next() & 1) << exponent_bits | exponent;
  return (explicit_lead ? head << 1 | (exponent != 0) : head) << fraction_bits | pattern(fraction_bits);
}

#define TYPE(T, size, any)                                                     \
  static T any_##T(void) {                                                     \
    bits raw = any;                                                            \
    T value;                                                                   \
    memcpy(&value, &raw, sizeof value);                                        \
    return value;                                                              \
  }                                                                            \
  static void print_##T(T value) {                                             \
    bits raw = 0;                                                              \
    memcpy(&raw, &value, size);                                                \
    printf(" " #T ":%d:%lx%016lx", 8 * size, (long)(raw >> 64), (long)raw);    \
  }

TYPE(half, 2, float_bits(5, 10, 0))
TYPE(float, 4, float_bits(8, 23, 0))
TYPE(double, 8, float_bits(11, 52, 0))
TYPE(x86_fp80, 10, float_bits(15, 63, 1))
TYPE(fp128, 16, float_bits(15, 112, 0))
TYPE(i32, 4, next() & 1 ? pattern(32) : next() % 600 - 300)
TYPE(i64, 8, pattern(64))

static int mode;

static void print_head(const char *name) {
  int raised = fetestexcept(FE_ALL_EXCEPT), flags[] = {FE_INVALID, FE_DIVBYZERO, FE_OVERFLOW, FE_UNDERFLOW, FE_INEXACT};
  printf("\n%s %d ", name, mode);
  for (int i = 0; i < 5; i++) putchar(raised & flags[i] ? '1' : '0');
}

#define CASE(name, count, R, A, B, expression)                  \
  {                                                             \
    volatile A a = any_##A(), c = any_##A();                    \
    volatile B b = any_##B();                                   \
    feclearexcept(FE_ALL_EXCEPT);                               \
    volatile R result = expression;                             \
    print_head(name), print_##R(result), print_##A(a);          \
    if (count > 1) print_##B(b);                                \
    if (count > 2) print_##A(c);                                \
  }

#define ARITHMETIC(T)                                                                                       \
  CASE("fadd", 2, T, T, T, a + b) CASE("fsub", 2, T, T, T, a - b) CASE("fmul", 2, T, T, T, a * b)           \
  CASE("fdiv", 2, T, T, T, a / b) CASE("sitofp", 1, T, i64, T, a) CASE("sitofp", 1, T, i32, T, a)           \
  CASE("uitofp", 1, T, i32, T, (uint32_t)a) CASE("fptosi", 1, i32, T, T, a) CASE("fptosi", 1, i64, T, T, a) \
  CASE("fcmp/olt", 2, i32, T, T, a < b) CASE("fcmp/oge", 2, i32, T, T, a >= b)                              \
  CASE("fcmp/oeq", 2, i32, T, T, a == b) CASE("fcmp/une", 2, i32, T, T, a != b)

#define CALL1(f, T) CASE(#f, 1, T, T, T, f(a))
#define CALL2(f, T) CASE(#f, 2, T, T, T, f(a, b))
#define LIBRARY(T, S)                                                                                        \
  CALL1(sqrt##S, T) CALL1(floor##S, T) CALL1(ceil##S, T) CALL1(trunc##S, T) CALL1(round##S, T)               \
  CALL1(rint##S, T) CALL1(nearbyint##S, T) CALL2(fmod##S, T) CALL2(remainder##S, T) CALL2(copysign##S, T)    \
  CASE("fma" #S, 3, T, T, T, fma##S(a, b, c)) CASE("scalbn" #S, 2, T, T, i32, scalbn##S(a, b))               \
  CASE("lrint" #S, 1, i64, T, T, lrint##S(a))

int main(int argc, char **argv) {
  int modes[] = {FE_TONEAREST, FE_TOWARDZERO, FE_DOWNWARD, FE_UPWARD};
  for (mode = 0; mode < 4; mode++) {
    fesetround(modes[mode]);
    for (int left = atoi(argv[argc - 1]); left > 0; left--) {
      ARITHMETIC(float) ARITHMETIC(double) ARITHMETIC(x86_fp80) ARITHMETIC(fp128)
      LIBRARY(float, f) LIBRARY(double, ) LIBRARY(x86_fp80, l)
      CASE("fptrunc", 1, half, float, i32, a) CASE("fptrunc", 1, float, double, i32, a)
      CASE("fptrunc", 1, double, x86_fp80, i32, a) CASE("fptrunc", 1, x86_fp80, fp128, i32, a)
      CASE("fpext", 1, float, half, i32, a) CASE("fpext", 1, double, float, i32, a)
      CASE("fpext", 1, x86_fp80, double, i32, a)
    }
  }
}
