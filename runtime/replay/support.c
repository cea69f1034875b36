/* Gives a native build the free values of one run, which follow at the end of this file, and says whether it fails.
   Bytes are written in hexadecimal, the lowest address first, without the zeros at their end. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TEXT(x) #x
#define EXPANDED(x) TEXT(x)
/* Defines a function by its linker name, so that it fits any declaration and gives way to any other definition. */
#define DEFINE(type, name, symbol, parameters)                                               \
  __attribute__((weak)) type name parameters __asm__(EXPANDED(__USER_LABEL_PREFIX__) symbol); \
  type name parameters

struct queue {
  const char *name;
  size_t count;
  const char *const *items;
  size_t taken;
};

extern struct queue bitproof_locals[];
extern const char bitproof_failure[];
void __sanitizer_print_stack_trace(void);

static void finish(int status, const char *word, const char *what) {
  printf("%s: %s\n", word, what);
  fflush(NULL);
  _Exit(status);
}

void bitproof_reproduced(const char *what) { finish(10, "REPRODUCED", what); }

static unsigned char next_byte(const char **bytes) {
  if (!**bytes) return 0;
  char digits[] = {(*bytes)[0], (*bytes)[1], 0};
  *bytes += 2;
  return (unsigned char)strtoul(digits, NULL, 16);
}

void bitproof_set(const volatile void *object, size_t size, const char *bytes) {
  for (size_t k = 0; k < size; k++) ((unsigned char *)object)[k] = next_byte(&bytes);
}

void bitproof_expect(const char *name, const volatile void *object, size_t size, const char *bytes) {
  for (size_t k = 0; k < size; k++) {
    if (((unsigned char *)object)[k] == next_byte(&bytes)) continue;
    printf("%s is not as in the counterexample\n", name);
    finish(1, "DIVERGED", bitproof_failure);
  }
}

static const char *take(struct queue *queue) {
  if (queue->taken == queue->count) {
    printf("%s is needed more often than in the counterexample\n", queue->name);
    finish(1, "DIVERGED", bitproof_failure);
  }
  return queue->items[queue->taken++];
}

void bitproof_enter(int local, const volatile void *object, size_t size) {
  struct queue *lives = &bitproof_locals[local];
  if (lives->taken < lives->count) bitproof_set(object, size, take(lives));
}

#define SUPPLY(type, name, symbol, queue)            \
  DEFINE(type, name, symbol, (void)) {               \
    type value;                                      \
    bitproof_set(&value, sizeof value, take(&queue)); \
    return value;                                    \
  }

static void stopped(int number) {
  (void)number;
  bitproof_reproduced(bitproof_failure);
}

__attribute__((constructor)) static void begin(void) {
  setvbuf(stdout, NULL, _IOLBF, 0);
  printf("Looking for: %s\n", bitproof_failure);
  signal(SIGABRT, stopped);
  signal(SIGILL, stopped);
  signal(SIGTRAP, stopped);
}

static void check(int holds) {
  if (holds) return;
  __sanitizer_print_stack_trace();
  bitproof_reproduced(bitproof_failure);
}

static void assume(int holds) {
  if (!holds) finish(1, "DIVERGED", "an assumption does not hold");
}

/* The verifier's own functions, by their names in C and in C++. */
DEFINE(void, c_assert, "assert", (int holds)) { check(holds); }
DEFINE(void, cpp_assert, "_Z6assertb", (_Bool holds)) { check(holds); }
DEFINE(void, c_cprover_assert, "__CPROVER_assert", (int holds)) { check(holds); }
DEFINE(void, cpp_cprover_assert, "_Z16__CPROVER_assertbPKc", (_Bool holds)) { check(holds); }
DEFINE(void, c_verifier_assert, "__VERIFIER_assert", (int holds)) { check(holds); }
DEFINE(void, c_verifier_error, "__VERIFIER_error", (void)) { check(0); }
DEFINE(void, c_reach_error, "reach_error", (void)) { check(0); }
DEFINE(void, c_cprover_assume, "__CPROVER_assume", (int holds)) { assume(holds); }
DEFINE(void, cpp_cprover_assume, "_Z16__CPROVER_assumeb", (_Bool holds)) { assume(holds); }
DEFINE(void, c_verifier_assume, "__VERIFIER_assume", (int holds)) { assume(holds); }
DEFINE(void, cpp_verifier_assume, "_Z17__VERIFIER_assumeb", (_Bool holds)) { assume(holds); }
DEFINE(void, c_cprover_cover, "__CPROVER_cover", (void)) {}
DEFINE(void, cpp_cprover_cover, "_Z15__CPROVER_coverb", (void)) {}
