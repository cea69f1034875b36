/* `dynamic_cast`, over the type information of the Itanium C++ ABI. */
#include "primitives.h"

/* The description of a class begins with a pointer into one of these: for no base, for one plain base, or for others. */
const void *_ZTVN10__cxxabiv117__class_type_infoE[3] = {0};
const void *_ZTVN10__cxxabiv120__si_class_type_infoE[3] = {0};
const void *_ZTVN10__cxxabiv121__vmi_class_type_infoE[3] = {0};

struct type {
  const void **table;
  const char *name;
  const struct type *only_base;
};

struct type_with_bases {
  const void **table;
  const char *name;
  unsigned flags, count;
  struct base {
    const struct type *type;
    long offset_and_flags;
  } bases[];
};

enum { VIRTUAL = 1, PUBLIC = 2, OFFSET_SHIFT = 8 };

struct part {
  const struct type *type;
  char *address;
};

static unsigned count_bases(const struct type *type) {
  if (type->table == _ZTVN10__cxxabiv121__vmi_class_type_infoE + 2) return ((const struct type_with_bases *)type)->count;
  return type->table == _ZTVN10__cxxabiv120__si_class_type_infoE + 2;
}

static struct part base_of(struct part whole, unsigned index, bool *is_public) {
  *is_public = true;
  if (whole.type->table == _ZTVN10__cxxabiv120__si_class_type_infoE + 2) return (struct part){whole.type->only_base, whole.address};
  const struct base *base = &((const struct type_with_bases *)whole.type)->bases[index];
  ptrdiff_t offset = base->offset_and_flags >> OFFSET_SHIFT;
  if (base->offset_and_flags & VIRTUAL) offset = *(ptrdiff_t *)(*(char **)whole.address + offset);
  *is_public = base->offset_and_flags & PUBLIC;
  return (struct part){base->type, whole.address + offset};
}

static bool has_public(struct part whole, struct part wanted) {
  if (whole.type == wanted.type) return whole.address == wanted.address;
  bool is_public;
  for (unsigned i = 0; i < count_bases(whole.type); i++) {
    struct part base = base_of(whole, i, &is_public);
    if (is_public && has_public(base, wanted)) return true;
  }
  return false;
}

struct search {
  char *found;
  bool ambiguous;
};

/* Finds the parts of a type; with `inner`, only those that have it as a public base. */
static void find(struct search *search, struct part whole, const struct type *type, const struct part *inner) {
  if (whole.type == type && (!inner || has_public(whole, *inner))) {
    search->ambiguous |= search->found && search->found != whole.address;
    search->found = whole.address;
  }
  bool is_public;
  for (unsigned i = 0; i < count_bases(whole.type); i++) find(search, base_of(whole, i, &is_public), type, inner);
}

void *__dynamic_cast(void *object, const struct type *from, const struct type *to, ptrdiff_t hint) {
  (void)hint;
  void *table = *(void **)object;
  struct part given = {from, object}, whole = {((const struct type **)table)[-1], (char *)object + ((ptrdiff_t *)table)[-2]};
  struct search down = {0}, across = {0};
  find(&down, whole, to, &given);
  if (down.found && !down.ambiguous) return down.found;
  find(&across, whole, to, NULL);
  bool allowed = across.found && !across.ambiguous && has_public(whole, given) && has_public(whole, (struct part){to, across.found});
  return allowed ? across.found : NULL;
}
