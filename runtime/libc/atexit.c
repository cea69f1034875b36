#include <stdlib.h>

/* The least that the standard promises. */
enum { MOST_HANDLERS = 32 };

static void (*handlers[MOST_HANDLERS])(void);
static int handler_count;

int atexit(void (*handler)(void)) {
  if (handler_count == MOST_HANDLERS) return -1;
  handlers[handler_count++] = handler;
  return 0;
}

/* Runs at exit, and when main returns. */
void __bitproof_at_exit(void) {
  while (handler_count > 0) handlers[--handler_count]();
}
