/* Input may be anything, and may end at any time. */
#include "format.h"
#include <stdio.h>
#include <unistd.h>

/* Writes a string of at most `most` characters. */
static void read_string(char *text, size_t most) {
  size_t length = any_up_to(most);
  __bitproof_havoc(text, length);
  text[length] = 0;
}

int getchar(void) { return any_between(EOF, 255); }
int fgetc(FILE *stream) { return fileno(stream), getchar(); }
int getc(FILE *stream) { return fgetc(stream); }

char *fgets(char *text, int size, FILE *stream) {
  if (size <= 0 || fgetc(stream) == EOF) return NULL;
  read_string(text, size - 1);
  return text;
}

size_t fread(void *items, size_t size, size_t count, FILE *stream) {
  fileno(stream);
  __bitproof_havoc(items, size * count);
  return size ? any_up_to(count) : 0;
}

ssize_t read(int descriptor, void *block, size_t size) {
  (void)descriptor;
  if (__bitproof_nondet_int()) return -1;
  size_t length = any_up_to(size);
  __bitproof_havoc(block, length);
  return length;
}

static size_t size_of_target(const struct conversion *c) {
  if (c->kind == 'c') return c->width < 0 ? 1 : c->width;
  if (c->kind == 'p') return sizeof(void *);
  if (!is_float(c->kind)) return c->size;
  return c->length == 'L' ? sizeof(long double) : c->length == 'l' ? sizeof(double) : sizeof(float);
}

int vscanf(const char *format, va_list args) {
  int assigned = 0;
  for (; *format; format++) {
    if (*format != '%') continue;
    struct conversion c;
    format++;
    read_scan(&format, &c);
    if (!c.kind) break;
    if (c.kind == '[') format = end_of_set(format);
    if (c.kind == '%' || c.discarded) continue;
    if (c.kind != 'n' && __bitproof_nondet_int()) return assigned ? assigned : any_between(EOF, 0);
    void *target = va_arg(args, void *);
    if (c.kind == 's' || c.kind == '[') read_string(target, c.width < 0 ? __INT_MAX__ : c.width);
    else __bitproof_havoc(target, size_of_target(&c));
    assigned += c.kind != 'n';
  }
  return assigned;
}

#define SCAN(format)                   \
  va_list args;                        \
  va_start(args, format);              \
  int assigned = vscanf(format, args); \
  va_end(args);                        \
  return assigned

int scanf(const char *format, ...) { SCAN(format); }
int fscanf(FILE *stream, const char *format, ...) { fileno(stream); SCAN(format); }
int vfscanf(FILE *stream, const char *format, va_list args) { return fileno(stream), vscanf(format, args); }

/* The names that glibc's headers leave in preprocessed files. */
int __isoc99_scanf(const char *format, ...) { SCAN(format); }
int __isoc99_fscanf(FILE *stream, const char *format, ...) { fileno(stream); SCAN(format); }
