/* Floats to and from decimal text. Both ways are exact: a number is held as a fraction of two very wide integers. */
#include "format.h"
#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

/* Clang has no wide integers for the 16-bit targets. */
#if __INT_WIDTH__ > 16
typedef unsigned _BitInt(2048) wide;
static void require_wide(void) {}
#else
typedef uint64_t wide;
static void require_wide(void) { __bitproof_unsupported("conversion between floats and text on a 16-bit target"); }
#endif

enum { MOST_DIGITS = 200, LARGEST_EXPONENT = 350 };

struct fraction {
  wide above, below;
};

static void scale(struct fraction *number, unsigned base, int power) {
  for (; power > 0; power--) number->above *= base;
  for (; power < 0; power++) number->below *= base;
}

static struct fraction fraction_of(double magnitude) {
  require_wide();
  int power;
  struct fraction number = {(uint64_t)ldexp(frexp(magnitude, &power), DBL_MANT_DIG), 1};
  scale(&number, 2, power - DBL_MANT_DIG);
  return number;
}

int __bitproof_decimal_exponent(double magnitude) {
  struct fraction number = fraction_of(magnitude);
  int power = 0;
  for (; number.above >= 10 * number.below; power++) number.below *= 10;
  for (; number.above && number.above < number.below; power--) number.above *= 10;
  return power;
}

int __bitproof_decimal_digits(double magnitude, int places, char *digits) {
  if (__bitproof_get_rounding() != 0) __bitproof_unsupported("sprintf of a float in a directed rounding mode");
  struct fraction number = fraction_of(magnitude);
  scale(&number, 10, places);
  wide whole = number.above / number.below, twice_rest = 2 * (number.above % number.below);
  whole += twice_rest > number.below || (twice_rest == number.below && (whole & 1));
  int count = 0;
  for (; whole; whole /= 10) digits[count++] = '0' + (int)(whole % 10);
  return count;
}

/* The value is `bits` times 2 to the `power`. The lowest bit stands for all that was cut off, so one rounding is exact. */
struct reading {
  int64_t bits;
  int power;
  /* A zero, an infinity or a NaN, where `bits` is 0. */
  float special;
};

static struct reading to_binary(struct fraction number, bool negative) {
  int power = 0;
  for (; number.above < number.below << 61; power--) number.above <<= 1;
  for (; number.above >= number.below << 62; power++) number.below <<= 1;
  int64_t bits = (int64_t)(number.above / number.below) | (number.above % number.below != 0);
  return (struct reading){negative ? -bits : bits, power};
}

static int read_exponent(const char **text) {
  const char *at = *text;
  if (tolower(*at++) != 'e') return 0;
  bool negative = *at == '-';
  at += negative || *at == '+';
  int exponent = 0;
  for (; isdigit(*at); *text = ++at) exponent = exponent > 999 ? exponent : 10 * exponent + *at - '0';
  return negative ? -exponent : exponent;
}

static struct reading read_number(const char *text, const char **end) {
  require_wide();
  *end = text;
  while (isspace(*text)) text++;
  bool negative = *text == '-';
  text += negative || *text == '+';
  if (!strncasecmp(text, "inf", 3)) {
    *end = text + (strncasecmp(text, "infinity", 8) ? 3 : 8);
    return (struct reading){.special = negative ? -INFINITY : INFINITY};
  }
  if (!strncasecmp(text, "0x", 2) || !strncasecmp(text, "nan(", 4)) __bitproof_unsupported("strtod of hexadecimal digits");
  if (!strncasecmp(text, "nan", 3)) return *end = text + 3, (struct reading){.special = negative ? -NAN : NAN};

  struct fraction number = {0, 1};
  int count = 0, exponent = 0;
  for (bool after_point = false; isdigit(*text) || (*text == '.' && !after_point); text++) {
    if (*text == '.') after_point = true;
    else number.above = 10 * number.above + (*text - '0'), count++, exponent -= after_point;
  }
  if (count == 0) return (struct reading){0};
  exponent += read_exponent(&text);
  *end = text;
  if (count > MOST_DIGITS || abs(exponent) > LARGEST_EXPONENT) __bitproof_unsupported("strtod of so long or so extreme a number");
  if (!number.above) return (struct reading){.special = negative ? -0.0f : 0.0f};
  scale(&number, 10, exponent);
  return to_binary(number, negative);
}

/* A subnormal result would be rounded twice. */
#define PARSE(T, S, least)                                                       \
  const char *rest;                                                              \
  struct reading number = read_number(text, &rest);                              \
  if (end) *end = (char *)rest;                                                  \
  if (!number.bits) return number.special;                                       \
  if (number.power + 62 < least) __bitproof_unsupported("strtod of a subnormal"); \
  T value = ldexp##S((T)number.bits, number.power);                              \
  if (isinf(value)) errno = ERANGE;                                              \
  return value

double strtod(const char *text, char **end) { PARSE(double, , DBL_MIN_EXP); }
float strtof(const char *text, char **end) { PARSE(float, f, FLT_MIN_EXP); }
double atof(const char *text) { return strtod(text, NULL); }
