/* The POSIX types that several headers define. */
#ifndef _BITS_TYPES_H
#define _BITS_TYPES_H

#include <bits/size.h>

typedef __PTRDIFF_TYPE__ ssize_t;
typedef long off_t;
typedef long clock_t;
typedef int pid_t;
typedef unsigned mode_t;

#ifdef __linux__
typedef long time_t;
#else
typedef long long time_t;
#endif

#endif
