// Each function `test_*` is an entry. A comment `fails:` names the classes of the properties that fail on its line.
#include <assert.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct pair { int32_t x; int64_t y; };
struct big { int32_t cells[9]; char tag; };

static struct pair swapped(struct pair p) { return (struct pair){(int32_t)p.y, p.x}; }
static struct big bumped(struct big b) { b.cells[8]++; return b; }

void test_structs_pass_by_value(int32_t x) {
  struct pair p = swapped((struct pair){x, 7});
  assert(p.x == 7 && p.y == x);
  struct big b = {{[8] = 4}, 'a'}, c = bumped(b);
  assert(b.cells[8] == 4 && c.cells[8] == 5 && c.tag == 'a');
  assert(p.y != 1234); // fails: assertion
}

static int64_t total(const char *kinds, ...) {
  va_list list, again;
  va_start(list, kinds);
  va_copy(again, list);
  int64_t sum = va_arg(again, int);
  for (; *kinds; kinds++) {
    if (*kinds == 'i') sum += va_arg(list, int);
    if (*kinds == 'l') sum += va_arg(list, int64_t);
    if (*kinds == 'p') sum += *va_arg(list, int *);
    if (*kinds == 'd') sum += va_arg(list, double) == 2.5;
    #ifndef __AVR__
    if (*kinds == 's') sum += va_arg(list, struct pair).y;
    if (*kinds == 'b') sum += va_arg(list, struct big).cells[8];
#endif
  }
  va_end(list);
  return sum;
}

void test_variadic(signed char c) {
  int cell = 30;
  int64_t (*indirect)(const char *, ...) = total;
  assert(total("ilpdi", c, (int64_t)1 << 40, &cell, 2.5, 4) == 2 * c + ((int64_t)1 << 40) + 35);
#ifndef __AVR__
  assert(total("isbi", 0, (struct pair){1, 500}, (struct big){{[8] = 6000}}, 4) == 6504);
#endif
  assert(indirect("ii", c, 1) != 9); // fails: assertion
}

struct flags { unsigned low : 3; int middle : 7; unsigned high : 6; };

void test_bit_fields_and_byte_order(uint32_t word) {
  struct flags f = {9, -3, 63};
  f.middle--;
  assert(f.low == 1 && f.middle == -4 && f.high == 63);
  union { uint32_t whole; uint8_t bytes[4]; } u = {word};
  assert(u.bytes[0] == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? word >> 24 : word & 255));
  assert(u.bytes[0] == u.bytes[3]); // fails: assertion
}

static int table[3] = {1, 2, 3};
static struct { int *inside; const char *text; int (*function)(int); } linked = {&table[1], "abc" + 1, abs};

void test_initial_values(void) {
  assert(linked.inside[1] == 3 && *linked.text == 'b' && linked.function(-2) == 2);
  assert(offsetof(struct pair, y) == (char *)&((struct pair *)table)->y - (char *)table);
  assert(*linked.inside == 1); // fails: assertion
}

void test_computed_goto(unsigned char code) {
  static void *const steps[] = {&&add, &&twice, &&stop};
  const unsigned char program[] = {0, code & 1, 2}, *next = program;
  int value = 2;
  goto *steps[*next++];
add:
  value++;
  goto *steps[*next++];
twice:
  value *= 2;
  goto *steps[*next++];
stop:
  assert(value == (code & 1 ? 6 : 4));
  assert(value == 4); // fails: assertion
}
