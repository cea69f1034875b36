/* Jumps out of functions. They are declared so that code compiles; a call that is reached is refused. */
#ifndef _SETJMP_H
#define _SETJMP_H

#include <sys/cdefs.h>

typedef long jmp_buf[32];

__BEGIN_DECLS
int setjmp(jmp_buf);
__NORETURN void longjmp(jmp_buf, int);
__END_DECLS

#define setjmp setjmp

#endif
