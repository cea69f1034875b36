/* A variable of the environment may be absent, or hold any text of any length. */
#include "primitives.h"
#include <stdlib.h>
#include <string.h>

int __cxa_atexit(void (*destructor)(void *), void *object, void *library);

char *getenv(const char *name) {
  (void)strlen(name);
  if (__bitproof_nondet_int()) return NULL;
  size_t length = __bitproof_nondet_size() & __INT_MAX__ >> 1;
  char *value = __bitproof_allocate(length + 1, 1);
  value[length] = 0;
  /* The text is not the program's to free, so it is no leak. */
  __cxa_atexit(free, value, NULL);
  return value;
}
