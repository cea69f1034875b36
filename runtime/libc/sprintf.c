/* Formatting into memory. The program can read the result, so it is exact. */
#include "format.h"
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

struct sink {
  char *text;
  size_t size, length;
};

static void put(struct sink *out, char c) {
  if (out->length + 1 < out->size) out->text[out->length] = c;
  out->length++;
}

static void repeat(struct sink *out, char c, int count) {
  for (int i = 0; i < count; i++) put(out, c);
}

static void put_padded(struct sink *out, const struct conversion *c, const char *text, int length) {
  if (!c->left) repeat(out, ' ', c->width - length);
  for (int i = 0; i < length; i++) put(out, text[i]);
  if (c->left) repeat(out, ' ', c->width - length);
}

static void put_integer(struct sink *out, const struct conversion *c, uintmax_t bits) {
  uintmax_t top = (uintmax_t)1 << (8 * c->size - 1);
  bool is_signed = c->kind == 'd' || c->kind == 'i', negative = is_signed && (bits & top);
  char sign = negative ? '-' : is_signed ? c->sign : 0;
  unsigned base = c->kind == 'o' ? 8 : (c->kind | 32) == 'x' ? 16 : 10;
  bool prefixed = c->alternate && base == 16 && bits;

  char digits[3 * sizeof bits];
  int count = 0;
  for (uintmax_t rest = negative ? 2 * top - bits : bits; rest; rest /= base) {
    unsigned digit = rest % base;
    digits[count++] = digit < 10 ? '0' + digit : c->kind - 'x' + 'a' + digit - 10;
  }
  int zeros = (c->precision < 0 ? 1 : c->precision) - count;
  if (zeros <= 0) zeros = c->alternate && base == 8;
  int padding = c->width - (!!sign + 2 * prefixed + zeros + count);
  if (c->zeros && !c->left && c->precision < 0 && padding > 0) zeros += padding, padding = 0;

  if (!c->left) repeat(out, ' ', padding);
  if (sign) put(out, sign);
  if (prefixed) put(out, '0'), put(out, c->kind);
  repeat(out, '0', zeros);
  while (count > 0) put(out, digits[--count]);
  if (c->left) repeat(out, ' ', padding);
}

enum { MOST_PLACES = 100, LONGEST_FLOAT = DBL_MAX_10_EXP + MOST_PLACES + 16 };

/* With `trim`, the fraction loses the zeros at its end. */
static void put_digits(struct sink *out, const char *digits, int count, int places, bool trim, bool point) {
  int last = 0;
  while (trim && last < places && (last >= count || digits[last] == '0')) last++;
  for (int at = count > places ? count - 1 : places; at >= last; at--) {
    put(out, at < count ? digits[at] : '0');
    if (at == places && (at > last || point)) put(out, '.');
  }
}

static void put_magnitude(struct sink *out, const struct conversion *c, double magnitude) {
  char style = c->kind | 32, digits[LONGEST_FLOAT];
  int places = c->precision < 0 ? 6 : c->precision, exponent = 0;
  if (places > MOST_PLACES) __bitproof_unsupported("sprintf of a float with more than 100 digits");
  bool general = style == 'g';
  if (general && places > 0) places--;
  if (style != 'f') {
    exponent = __bitproof_decimal_exponent(magnitude);
    /* Rounding may carry into a new first digit. */
    exponent += __bitproof_decimal_digits(magnitude, places - exponent, digits) > places + 1;
  }
  if (general && exponent >= -4 && exponent <= places) style = 'f', places -= exponent, exponent = 0;
  int count = __bitproof_decimal_digits(magnitude, places - exponent, digits);
  put_digits(out, digits, count, places, general && !c->alternate, c->alternate);
  if (style == 'f') return;
  put(out, c->kind & 32 ? 'e' : 'E');
  put_integer(out, &(struct conversion){.kind = 'd', .sign = '+', .precision = 2, .size = sizeof(intmax_t)}, exponent);
}

static void put_float(struct sink *out, const struct conversion *c, double value) {
  char text[LONGEST_FLOAT], sign = signbit(value) ? '-' : c->sign;
  struct sink magnitude = {text, sizeof text, 0};
  if (isfinite(value)) put_magnitude(&magnitude, c, fabs(value));
  else for (int i = 0; i < 3; i++) put(&magnitude, (isnan(value) ? "NAN" : "INF")[i] | (c->kind & 32));
  int length = magnitude.length, padding = c->width - !!sign - length;
  bool zeros = c->zeros && isfinite(value);
  if (!c->left && !zeros) repeat(out, ' ', padding);
  if (sign) put(out, sign);
  if (!c->left && zeros) repeat(out, '0', padding);
  for (int i = 0; i < length; i++) put(out, text[i]);
  if (c->left) repeat(out, ' ', padding);
}

static void put_argument(struct sink *out, struct conversion *c, va_list *args) {
  take_stars(c, args);
  if (c->kind == '%') {
    put(out, '%');
  } else if (is_integer(c->kind)) {
    put_integer(out, c, take_integer(c, args));
  } else if (is_float(c->kind) && (c->kind | 32) != 'a' && c->length != 'L') {
    put_float(out, c, va_arg(*args, double));
  } else if (c->kind == 'c' && c->length != 'l') {
    char letter = va_arg(*args, int);
    put_padded(out, c, &letter, 1);
  } else if (c->kind == 's' && c->length != 'l') {
    const char *text = va_arg(*args, const char *);
    put_padded(out, c, text, strnlen(text, c->precision < 0 ? SIZE_MAX : c->precision));
  } else {
    __bitproof_unsupported("sprintf of a pointer, a long double, a hexadecimal float or wide characters");
  }
}

int vsnprintf(char *text, size_t size, const char *format, va_list given) {
  struct sink out = {text, size, 0};
  va_list args;
  va_copy(args, given);
  for (; *format; format++) {
    if (*format != '%') {
      put(&out, *format);
      continue;
    }
    struct conversion conversion;
    format++;
    read_conversion(&format, &conversion);
    put_argument(&out, &conversion, &args);
  }
  va_end(args);
  if (size > 0) text[out.length < size ? out.length : size - 1] = 0;
  return out.length;
}

#define FORMAT(text, size, format)                  \
  va_list args;                                     \
  va_start(args, format);                           \
  int length = vsnprintf(text, size, format, args); \
  va_end(args);                                     \
  return length

int snprintf(char *text, size_t size, const char *format, ...) { FORMAT(text, size, format); }
int sprintf(char *text, const char *format, ...) { FORMAT(text, SIZE_MAX, format); }
int vsprintf(char *text, const char *format, va_list args) { return vsnprintf(text, SIZE_MAX, format, args); }
