/* The types of POSIX and BSD. */
#ifndef _SYS_TYPES_H
#define _SYS_TYPES_H

#include <bits/types.h>
#include <stdint.h>

typedef unsigned uid_t, gid_t, id_t, useconds_t;
typedef unsigned long ino_t, nlink_t;
typedef unsigned long long dev_t;
typedef long blksize_t, blkcnt_t;
typedef char *caddr_t;

typedef unsigned char u_char;
typedef unsigned short u_short, ushort;
typedef unsigned u_int, uint;
typedef unsigned long u_long, ulong;
typedef uint8_t u_int8_t;
typedef uint16_t u_int16_t;
typedef uint32_t u_int32_t;
typedef uint64_t u_int64_t;

#endif
