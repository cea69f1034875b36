/* Clang multiplies complex numbers in place, and calls these only if both parts come out as NaN. Annex G of the C
   standard then wants an infinity if a factor or a partial product was infinite. */
#include <math.h>

#define ONLY_INFINITE(S, x) x = copysign##S(isinf(x) ? 1 : 0, x)
#define NOT_NAN(S, x) x = isnan(x) ? copysign##S(0, x) : x

#define MULTIPLY(T, S)                                                                                \
  T real = a * c - b * d, imaginary = a * d + b * c;                                                  \
  int left = isinf(a) || isinf(b), right = isinf(c) || isinf(d);                                      \
  int infinite = left || right || isinf(a * c) || isinf(b * d) || isinf(a * d) || isinf(b * c);       \
  if (!isnan(real) || !isnan(imaginary) || !infinite) return __builtin_complex(real, imaginary);      \
  if (left) ONLY_INFINITE(S, a), ONLY_INFINITE(S, b);                                                 \
  if (right) ONLY_INFINITE(S, c), ONLY_INFINITE(S, d);                                                \
  NOT_NAN(S, a), NOT_NAN(S, b), NOT_NAN(S, c), NOT_NAN(S, d);                                         \
  return __builtin_complex((T)INFINITY * (a * c - b * d), (T)INFINITY * (a * d + b * c))

float _Complex __mulsc3(float a, float b, float c, float d) { MULTIPLY(float, f); }
double _Complex __muldc3(double a, double b, double c, double d) { MULTIPLY(double, ); }
long double _Complex __mulxc3(long double a, long double b, long double c, long double d) { MULTIPLY(long double, l); }
long double _Complex __multc3(long double a, long double b, long double c, long double d) { MULTIPLY(long double, l); }
