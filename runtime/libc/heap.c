/* The allocation functions that are built on malloc and free. */
#include "primitives.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>

void *realloc(void *old, size_t size) {
  void *moved = malloc(size);
  if (!moved || !old) return moved;
  size_t kept = __bitproof_object_size(old);
  memmove(moved, old, kept < size ? kept : size);
  free(old);
  return moved;
}

void *reallocarray(void *old, size_t count, size_t size) {
  size_t total;
  if (!__builtin_mul_overflow(count, size, &total)) return realloc(old, total);
  errno = ENOMEM;
  return NULL;
}

static bool is_power_of_two(size_t n) { return n && !(n & (n - 1)); }

void *aligned_alloc(size_t alignment, size_t size) {
  if (!is_power_of_two(alignment)) return NULL;
  /* Ask malloc first, since only it knows whether allocations may fail. */
  void *trial = malloc(size);
  if (!trial) return NULL;
  free(trial);
  void *block = __bitproof_allocate(size, 1);
  __bitproof_assume(((__UINTPTR_TYPE__)block & (alignment - 1)) == 0);
  return block;
}

int posix_memalign(void **result, size_t alignment, size_t size) {
  if (!is_power_of_two(alignment) || alignment < sizeof(void *)) return EINVAL;
  void *block = aligned_alloc(alignment, size);
  if (!block) return ENOMEM;
  *result = block;
  return 0;
}
