/* size_t and NULL, without the rest of <stddef.h>. */
#include <sys/cdefs.h>

#define __need_size_t
#define __need_NULL
#include <stddef.h>
