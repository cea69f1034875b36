/* The I/O ports of x86. Each call is a bus transaction, which --port-io routes. */
#ifndef _SYS_IO_H
#define _SYS_IO_H

#include <sys/cdefs.h>

__BEGIN_DECLS
unsigned char inb(unsigned short port), inb_p(unsigned short port);
unsigned short inw(unsigned short port), inw_p(unsigned short port);
unsigned inl(unsigned short port), inl_p(unsigned short port);
void outb(unsigned char value, unsigned short port), outb_p(unsigned char value, unsigned short port);
void outw(unsigned short value, unsigned short port), outw_p(unsigned short value, unsigned short port);
void outl(unsigned value, unsigned short port), outl_p(unsigned value, unsigned short port);
__END_DECLS

#endif
