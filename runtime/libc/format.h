/* One conversion of a printf or scanf format, such as `%-08.3lx`. */
#ifndef BITPROOF_FORMAT_H
#define BITPROOF_FORMAT_H

#include "primitives.h"
#include <stdarg.h>
#include <stdint.h>

enum { NOT_GIVEN = -1, STAR = -2 };

struct conversion {
  bool left, zeros, alternate;
  /* In scanf, by a star. */
  bool discarded;
  /* What stands before a number that is not negative: '+', ' ' or nothing. */
  char sign;
  int width, precision;
  /* The size in bytes of an integer argument. */
  size_t size;
  /* 'l' or 'L' where the length was written so. */
  char length;
  char kind;
};

static inline int read_count(const char **format) {
  if (**format == '*') return ++*format, STAR;
  int count = NOT_GIVEN;
  for (; **format >= '0' && **format <= '9'; ++*format) count = (count < 0 ? 0 : 10 * count) + **format - '0';
  return count;
}

static inline size_t read_size(const char **format) {
  char letter = **format;
  if (letter != 'h' && letter != 'l' && letter != 'L' && letter != 'j' && letter != 'z' && letter != 't') {
    return sizeof(int);
  }
  bool doubled = *++*format == letter;
  *format += doubled;
  if (letter == 'h') return doubled ? sizeof(char) : sizeof(short);
  if (letter == 'l' && !doubled) return sizeof(long);
  return letter == 'z' || letter == 't' ? sizeof(size_t) : sizeof(long long);
}

/* Reads what follows a percent sign, and stops on its last letter. */
static inline void read_conversion(const char **format, struct conversion *c) {
  *c = (struct conversion){0};
  for (;; ++*format) {
    if (**format == '-') c->left = true;
    else if (**format == '0') c->zeros = true;
    else if (**format == '#') c->alternate = true;
    else if (**format == '+') c->sign = '+';
    else if (**format == ' ') c->sign = c->sign ? c->sign : ' ';
    else break;
  }
  c->width = read_count(format);
  c->precision = NOT_GIVEN;
  if (**format == '.') {
    ++*format;
    c->precision = read_count(format);
    if (c->precision == NOT_GIVEN) c->precision = 0;
  }
  c->length = **format;
  c->size = read_size(format);
  c->kind = **format;
}

static inline void read_scan(const char **format, struct conversion *c) {
  bool discarded = **format == '*';
  *format += discarded;
  read_conversion(format, c);
  c->discarded = discarded;
}

/* From the opening bracket of a set such as `[^]a-z]` to its closing one. */
static inline const char *end_of_set(const char *format) {
  format += format[1] == '^' ? 3 : 2;
  while (*format != ']') format++;
  return format;
}

static inline bool is_integer(char kind) {
  return kind == 'd' || kind == 'i' || kind == 'u' || kind == 'o' || kind == 'x' || kind == 'X';
}

static inline bool is_float(char kind) { return (kind | 32) == 'a' || ((kind | 32) >= 'e' && (kind | 32) <= 'g'); }

/* Replaces printf's stars with their arguments. */
static inline void take_stars(struct conversion *c, va_list *args) {
  if (c->width == STAR) {
    c->width = va_arg(*args, int);
    c->left |= c->width < 0;
    if (c->width < 0) c->width = -c->width;
  }
  if (c->precision == STAR) c->precision = va_arg(*args, int);
}

/* The bits of an integer argument, extended with zeros. */
static inline uintmax_t take_integer(const struct conversion *c, va_list *args) {
  if (c->size > sizeof(long)) return va_arg(*args, unsigned long long);
  if (c->size > sizeof(int)) return va_arg(*args, unsigned long);
  return va_arg(*args, unsigned) & UINTMAX_MAX >> 8 * (sizeof(uintmax_t) - c->size);
}

/* The power of ten of the first digit. */
int __bitproof_decimal_exponent(double magnitude);
/* Writes the digits of the integer nearest to `magnitude` times ten to the `places`, the last first, and counts them. */
int __bitproof_decimal_digits(double magnitude, int places, char *digits);

#endif
