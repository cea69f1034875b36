/* What the models ask of bitproof itself. The front end lowers each of these directly. */
#ifndef BITPROOF_PRIMITIVES_H
#define BITPROOF_PRIMITIVES_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/cdefs.h>

__BEGIN_DECLS

void __bitproof_assume(bool condition);
/* `kind` is the name of a check, such as "pointer". Both strings are literals. */
void __bitproof_check(bool holds, const char *kind, const char *text);
/* Refuses the input if it is reached. */
void __bitproof_unsupported(const char *what);

/* A heap object. This never fails. */
void *__bitproof_allocate(size_t size, size_t alignment);
/* The size of the object that the pointer points into, or 0 if that is not live. */
size_t __bitproof_object_size(const void *pointer);
size_t __bitproof_offset(const void *pointer);
/* A checked write of free bytes. */
void __bitproof_havoc(void *start, size_t size);

int __bitproof_nondet_int(void);
long __bitproof_nondet_long(void);
size_t __bitproof_nondet_size(void);

/* Modes and flags are numbered as in RISC-V. */
unsigned __bitproof_get_rounding(void);
void __bitproof_set_rounding(unsigned mode);
unsigned __bitproof_get_flags(void);
void __bitproof_set_flags(unsigned flags);

__END_DECLS

static inline int any_between(int least, int most) {
  int value = __bitproof_nondet_int();
  __bitproof_assume(least <= value && value <= most);
  return value;
}

static inline size_t any_up_to(size_t most) {
  size_t size = __bitproof_nondet_size();
  __bitproof_assume(size <= most);
  return size;
}

#endif
