/* Programs written for glibc include this for its feature macros, which change nothing here. */
#ifndef _FEATURES_H
#define _FEATURES_H

#include <sys/cdefs.h>

#endif
