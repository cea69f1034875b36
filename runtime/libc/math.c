/* The exact functions of <math.h> that are no single operation of the circuits. None of them sets errno. */
#include "primitives.h"
#include <limits.h>
#include <math.h>

/* Circuits of the front end, for operands of any float type. */
#define PRIMITIVES(T, S)                        \
  int __bitproof_exponent##S(T finite_nonzero); \
  T __bitproof_next##S(T x, int upwards);

PRIMITIVES(float, f)
PRIMITIVES(double, )
PRIMITIVES(long double, l)

#define IS_PLAIN(x) (isfinite(x) && fpclassify(x) != FP_ZERO)

#define ILOGB(S, x) IS_PLAIN(x) ? __bitproof_exponent##S(x) : isnan(x) ? FP_ILOGBNAN : isinf(x) ? INT_MAX : FP_ILOGB0
int ilogbf(float x) { return ILOGB(f, x); }
int ilogb(double x) { return ILOGB(, x); }
int ilogbl(long double x) { return ILOGB(l, x); }

#define LOGB(S, x) IS_PLAIN(x) ? __bitproof_exponent##S(x) : isfinite(x) ? -1 / fabs##S(x) : x * x
float logbf(float x) { return LOGB(f, x); }
double logb(double x) { return LOGB(, x); }
long double logbl(long double x) { return LOGB(l, x); }

#define FREXP(S, x, power) (*power = IS_PLAIN(x) ? __bitproof_exponent##S(x) + 1 : 0, ldexp##S(x, -*power))
float frexpf(float x, int *power) { return FREXP(f, x, power); }
double frexp(double x, int *power) { return FREXP(, x, power); }
long double frexpl(long double x, int *power) { return FREXP(l, x, power); }

#define MODF(S, x, whole) (*whole = trunc##S(x), copysign##S(isinf(x) ? 0 : x - *whole, x))
float modff(float x, float *whole) { return MODF(f, x, whole); }
double modf(double x, double *whole) { return MODF(, x, whole); }
long double modfl(long double x, long double *whole) { return MODF(l, x, whole); }

#define NEXT(S, x, y) isunordered(x, y) ? x + y : x == y ? y : __bitproof_next##S(x, x < y)
float nextafterf(float x, float y) { return NEXT(f, x, y); }
double nextafter(double x, double y) { return NEXT(, x, y); }
long double nextafterl(long double x, long double y) { return NEXT(l, x, y); }
float nexttowardf(float x, long double y) { return NEXT(f, x, y); }
double nexttoward(double x, long double y) { return NEXT(, x, y); }
long double nexttowardl(long double x, long double y) { return NEXT(l, x, y); }

#define FDIM(x, y) islessequal(x, y) ? 0 : x - y
float fdimf(float x, float y) { return FDIM(x, y); }
double fdim(double x, double y) { return FDIM(x, y); }
long double fdiml(long double x, long double y) { return FDIM(x, y); }

/* Each step takes one of the quotient's last three bits off the dividend. All of the subtractions are exact. */
#define REMQUO(T, S, x, y, quotient)                                   \
  T result = remainder##S(x, y), rest = fabs##S(x), unit = fabs##S(y); \
  int bits = 0;                                                        \
  for (int shift = 3; shift >= 0 && !isnan(result); shift--) {         \
    if (isless(rest, unit) || ilogb##S(rest) - ilogb##S(unit) < shift) \
      continue;                                                        \
    if (rest < ldexp##S(unit, shift)) continue;                        \
    rest = fmod##S(rest, ldexp##S(unit, shift));                       \
    bits += (1 << shift) & 7;                                          \
  }                                                                    \
  bits += !signbit(result) != !signbit(x);                             \
  *quotient = !signbit(x) != !signbit(y) ? -bits : bits;               \
  return result
float remquof(float x, float y, int *quotient) { REMQUO(float, f, x, y, quotient); }
double remquo(double x, double y, int *quotient) { REMQUO(double, , x, y, quotient); }
long double remquol(long double x, long double y, int *quotient) { REMQUO(long double, l, x, y, quotient); }

static void refuse_payload(const char *payload) {
  if (*payload) __bitproof_unsupported("nan with a payload");
}

float nanf(const char *payload) { return refuse_payload(payload), NAN; }
double nan(const char *payload) { return refuse_payload(payload), NAN; }
long double nanl(const char *payload) { return refuse_payload(payload), NAN; }

/* The names that glibc's headers leave in preprocessed files. */
int __fpclassifyf(float x) { return fpclassify(x); }
int __fpclassify(double x) { return fpclassify(x); }
int __fpclassifyl(long double x) { return fpclassify(x); }
int __isnanf(float x) { return isnan(x); }
int __isnan(double x) { return isnan(x); }
int __isnanl(long double x) { return isnan(x); }
int __isinff(float x) { return isinf(x); }
int __isinf(double x) { return isinf(x); }
int __isinfl(long double x) { return isinf(x); }
int __finitef(float x) { return isfinite(x); }
int __finite(double x) { return isfinite(x); }
int __finitel(long double x) { return isfinite(x); }
int __signbitf(float x) { return signbit(x); }
int __signbit(double x) { return signbit(x); }
int __signbitl(long double x) { return signbit(x); }
