/* POSIX's limits, over the compiler's. */
#ifndef _LIMITS_H
#define _LIMITS_H

#include_next <limits.h>

#define PATH_MAX 4096
#define NAME_MAX 255
#define SSIZE_MAX __PTRDIFF_MAX__

#endif
