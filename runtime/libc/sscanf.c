/* Reading from memory. The program knows the text, so this is exact. */
#include "format.h"
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMBER = 63 };

/* `set` is at the opening bracket, and `end` at the closing one. */
static bool is_in_set(unsigned char letter, const char *set, const char *end) {
  bool inverted = set[1] == '^', found = false;
  for (const unsigned char *at = (const unsigned char *)set + 1 + inverted; at < (const unsigned char *)end; at++) {
    bool range = at[1] == '-' && at + 2 < (const unsigned char *)end;
    found |= at[0] <= letter && letter <= at[2 * range];
    at += 2 * range;
  }
  return found != inverted;
}

/* Each of these returns how many characters it has read, which is 0 if the text does not match. */
static size_t scan_letters(const char *text, const struct conversion *c, const char *set, char *target) {
  size_t most = c->width > 0 ? (size_t)c->width : c->kind == 'c' ? 1 : SIZE_MAX, length = 0;
  for (; length < most && text[length]; length++) {
    if (c->kind == 's' ? isspace(text[length]) : c->kind == '[' && !is_in_set(text[length], set, end_of_set(set))) break;
    if (!c->discarded) target[length] = text[length];
  }
  if (!c->discarded && length > 0 && c->kind != 'c') target[length] = 0;
  return length;
}

static void store_integer(void *target, size_t size, unsigned long long value) {
  if (size == sizeof(char)) *(char *)target = value;
  else if (size == sizeof(short)) *(short *)target = value;
  else if (size == sizeof(int32_t)) *(int32_t *)target = value;
  else *(long long *)target = value;
}

static size_t scan_number(const char *text, const struct conversion *c, void *target) {
  char field[LONGEST_NUMBER + 1], *end;
  if (c->width > LONGEST_NUMBER) __bitproof_unsupported("sscanf of a number with a width above 63");
  if (c->width > 0) *(char *)mempcpy(field, text, strnlen(text, c->width)) = 0, text = field;
  if (is_integer(c->kind)) {
    int base = c->kind == 'i' ? 0 : c->kind == 'o' ? 8 : (c->kind | 32) == 'x' ? 16 : 10;
    unsigned long long value = c->kind == 'd' || c->kind == 'i' ? strtoll(text, &end, base) : strtoull(text, &end, base);
    if (end != text && !c->discarded) store_integer(target, c->size, value);
  } else if (c->length == 'l') {
    double value = strtod(text, &end);
    if (end != text && !c->discarded) *(double *)target = value;
  } else {
    float value = strtof(text, &end);
    if (end != text && !c->discarded) *(float *)target = value;
  }
  return end - text;
}

static const char *after_spaces(const char *text) {
  while (isspace(*text)) text++;
  return text;
}

int vsscanf(const char *start, const char *format, va_list args) {
  const char *text = start;
  int assigned = 0;
  for (; *format; format++) {
    if (isspace(*format)) {
      text = after_spaces(text);
      continue;
    }
    struct conversion c = {0};
    if (*format == '%') format++, read_scan(&format, &c);
    if (c.kind && !strchr("c[n", c.kind)) text = after_spaces(text);
    if (!*text && c.kind != 'n') return assigned ? assigned : EOF;
    if (!c.kind || c.kind == '%') {
      if (*text++ != *format) break;
      continue;
    }
    void *target = c.discarded ? NULL : va_arg(args, void *);
    if (c.kind == 'n') {
      if (!c.discarded) store_integer(target, c.size, text - start);
      continue;
    }
    bool number = is_integer(c.kind) || is_float(c.kind);
    if (number ? is_float(c.kind) && c.length == 'L' : c.length == 'l' || !strchr("sc[", c.kind))
      __bitproof_unsupported("sscanf of a pointer, a long double or wide characters");
    size_t length = number ? scan_number(text, &c, target) : scan_letters(text, &c, format, target);
    if (length == 0) break;
    if (c.kind == '[') format = end_of_set(format);
    text += length;
    assigned += !c.discarded;
  }
  return assigned;
}

#define SCAN(text, format)                    \
  va_list args;                               \
  va_start(args, format);                     \
  int assigned = vsscanf(text, format, args); \
  va_end(args);                               \
  return assigned

int sscanf(const char *text, const char *format, ...) { SCAN(text, format); }
int __isoc99_sscanf(const char *text, const char *format, ...) { SCAN(text, format); }
