/* The state of a multibyte conversion. libc++ looks for it under this name. */
#ifndef _BITS_MBSTATE_T_H
#define _BITS_MBSTATE_T_H

typedef struct {
  int __count;
  unsigned __value;
} mbstate_t;

#endif
