/* Sorting and searching. */
#include <stdlib.h>
#include <string.h>

typedef int comparison(const void *, const void *);

void *bsearch(const void *key, const void *items, size_t count, size_t size, comparison *compare) {
  for (size_t low = 0, high = count; low < high;) {
    size_t middle = low + (high - low) / 2;
    char *item = (char *)items + middle * size;
    int order = compare(key, item);
    if (order == 0) return item;
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  return NULL;
}

/* Which neighbours are compared does not depend on the data, so every address is a constant. */
void qsort(void *items, size_t count, size_t size, comparison *compare) {
  char *spare = alloca(size);
  for (size_t sorted = 1; sorted < count; sorted++) {
    for (size_t i = sorted; i > 0; i--) {
      char *right = (char *)items + i * size, *left = right - size;
      if (compare(left, right) <= 0) continue;
      memcpy(spare, left, size);
      memcpy(left, right, size);
      memcpy(right, spare, size);
    }
  }
}
