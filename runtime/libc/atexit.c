/* Functions and C++ destructors that run at exit, the latest first. */
#include "primitives.h"
#include <stdlib.h>

enum { MOST_HANDLERS = 256 };

static struct handler {
  void (*plain)(void);
  void (*destructor)(void *);
  void *object;
} handlers[MOST_HANDLERS];

static int handler_count;

static int push(void (*plain)(void), void (*destructor)(void *), void *object) {
  if (handler_count == MOST_HANDLERS) __bitproof_unsupported("more than 256 functions to run at exit");
  struct handler *handler = &handlers[handler_count++];
  handler->plain = plain;
  handler->destructor = destructor;
  handler->object = object;
  return 0;
}

int atexit(void (*handler)(void)) { return push(handler, NULL, NULL); }
int __cxa_atexit(void (*destructor)(void *), void *object, void *library) { return (void)library, push(NULL, destructor, object); }
int __cxa_thread_atexit(void (*destructor)(void *), void *object, void *library) { return __cxa_atexit(destructor, object, library); }
int __aeabi_atexit(void *object, void (*destructor)(void *), void *library) { return __cxa_atexit(destructor, object, library); }

void __bitproof_at_exit(void) {
  while (handler_count > 0) {
    struct handler *handler = &handlers[--handler_count];
    if (handler->plain) handler->plain();
    else handler->destructor(handler->object);
  }
}
