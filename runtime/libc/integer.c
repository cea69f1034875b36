/* Integer arithmetic and parsing, from <stdlib.h> and <inttypes.h>. */
#include "primitives.h"
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>

#define ABSOLUTE(n, least) \
  (__bitproof_check(n != least, "overflow", "absolute value of the least integer"), n < 0 ? -n : n)

int abs(int n) { return ABSOLUTE(n, INT_MIN); }
long labs(long n) { return ABSOLUTE(n, LONG_MIN); }
long long llabs(long long n) { return ABSOLUTE(n, LLONG_MIN); }
intmax_t imaxabs(intmax_t n) { return ABSOLUTE(n, INTMAX_MIN); }

#define DIVIDE(type, a, b, least)                                                     \
  (__bitproof_check(b != 0, "division", "division by zero"),                          \
   __bitproof_check(a != least || b != -1, "overflow", "overflow in signed division"), \
   (type){a / b, a % b})

div_t div(int a, int b) { return DIVIDE(div_t, a, b, INT_MIN); }
ldiv_t ldiv(long a, long b) { return DIVIDE(ldiv_t, a, b, LONG_MIN); }
lldiv_t lldiv(long long a, long long b) { return DIVIDE(lldiv_t, a, b, LLONG_MIN); }
imaxdiv_t imaxdiv(intmax_t a, intmax_t b) { return DIVIDE(imaxdiv_t, a, b, INTMAX_MIN); }

typedef unsigned long long widest;

static int digit_value(char c) { return isdigit(c) ? c - '0' : isalpha(c) ? tolower(c) - 'a' + 10 : INT_MAX; }

/* `most` is the largest value of the result's type. */
static widest parse(const char *text, char **end, int base, widest most, bool is_signed) {
  if (end) *end = (char *)text;
  if (base < 0 || base == 1 || base > 36) {
    errno = EINVAL;
    return 0;
  }
  size_t at = 0;
  while (isspace(text[at])) at++;
  bool negative = text[at] == '-';
  if (negative || text[at] == '+') at++;
  if ((base == 0 || base == 16) && text[at] == '0' && tolower(text[at + 1]) == 'x' && isxdigit(text[at + 2])) {
    base = 16;
    at += 2;
  }
  if (base == 0) base = text[at] == '0' ? 8 : 10;

  widest limit = most + (is_signed && negative), value = 0;
  bool too_large = false;
  for (int digit; (digit = digit_value(text[at])) < base; at++) {
    too_large |= __builtin_mul_overflow(value, (widest)base, &value);
    too_large |= __builtin_add_overflow(value, (widest)digit, &value) || value > limit;
    if (end) *end = (char *)text + at + 1;
  }
  if (!too_large) return negative ? -value : value;
  errno = ERANGE;
  return limit;
}

long strtol(const char *text, char **end, int base) { return parse(text, end, base, LONG_MAX, true); }
long long strtoll(const char *text, char **end, int base) { return parse(text, end, base, LLONG_MAX, true); }
intmax_t strtoimax(const char *text, char **end, int base) { return parse(text, end, base, INTMAX_MAX, true); }
unsigned long strtoul(const char *text, char **end, int base) { return parse(text, end, base, ULONG_MAX, false); }
unsigned long long strtoull(const char *text, char **end, int base) { return parse(text, end, base, ULLONG_MAX, false); }
uintmax_t strtoumax(const char *text, char **end, int base) { return parse(text, end, base, UINTMAX_MAX, false); }

int atoi(const char *text) { return (int)strtol(text, NULL, 10); }
long atol(const char *text) { return strtol(text, NULL, 10); }
long long atoll(const char *text) { return strtoll(text, NULL, 10); }
