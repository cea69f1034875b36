/* Output goes nowhere, but each function reads what the real one would, so a bad argument is found. */
#include "format.h"
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static void use(FILE *stream) { __bitproof_check(stream != NULL, "pointer", "stream is not null"); }

static void read_block(const void *block, size_t size) {
  if (size > 0) (void)(((const volatile char *)block)[0] + ((const volatile char *)block)[size - 1]);
}

static void read_argument(struct conversion *c, va_list *args) {
  take_stars(c, args);
  if (c->kind == 'c') (void)va_arg(*args, int);
  else if (is_integer(c->kind)) take_integer(c, args);
  else if (is_float(c->kind) && c->length == 'L') (void)va_arg(*args, long double);
  else if (is_float(c->kind)) (void)va_arg(*args, double);
  else if (c->kind == 'p') (void)va_arg(*args, void *);
  else if (c->kind == 'n') __bitproof_havoc(va_arg(*args, void *), c->size);
  else if (c->kind == 's') (void)strnlen(va_arg(*args, const char *), c->precision < 0 ? SIZE_MAX : c->precision);
}

int vprintf(const char *format, va_list given) {
  va_list args;
  va_copy(args, given);
  for (; *format; format++) {
    if (*format != '%') continue;
    struct conversion conversion;
    format++;
    read_conversion(&format, &conversion);
    if (!conversion.kind) break;
    read_argument(&conversion, &args);
  }
  va_end(args);
  return __bitproof_nondet_int() & INT_MAX;
}

#define PRINT(format)                  \
  va_list args;                        \
  va_start(args, format);              \
  int written = vprintf(format, args); \
  va_end(args);                        \
  return written

int printf(const char *format, ...) { PRINT(format); }
int fprintf(FILE *stream, const char *format, ...) { use(stream); PRINT(format); }
int dprintf(int descriptor, const char *format, ...) { (void)descriptor; PRINT(format); }
int vfprintf(FILE *stream, const char *format, va_list args) { return use(stream), vprintf(format, args); }

int putchar(int c) { return (unsigned char)c; }
int fputc(int c, FILE *stream) { return use(stream), (unsigned char)c; }
int putc(int c, FILE *stream) { return fputc(c, stream); }
int puts(const char *text) { return (void)strlen(text), __bitproof_nondet_int() & INT_MAX; }
int fputs(const char *text, FILE *stream) { return use(stream), puts(text); }

void perror(const char *text) {
  if (text) puts(text);
}

size_t fwrite(const void *items, size_t size, size_t count, FILE *stream) {
  use(stream);
  read_block(items, size * count);
  return size ? count : 0;
}

ssize_t write(int descriptor, const void *block, size_t size) {
  (void)descriptor;
  read_block(block, size);
  return size;
}

int fflush(FILE *stream) { return (void)stream, 0; }
void setbuf(FILE *stream, char *buffer) { use(stream), (void)buffer; }
int setvbuf(FILE *stream, char *buffer, int mode, size_t size) { return use(stream), (void)buffer, (void)mode, (void)size, 0; }
