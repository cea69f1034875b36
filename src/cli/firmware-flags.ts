// The flags that connect a driver to its design.
import { count, type Flag, repeated } from './flags.ts';

export const firmwareFlags = {
  mmio: {
    syntax: '--mmio <range=read,write>',
    help: 'let these C functions serve volatile accesses to a range, as in 0x40000000+0x100=apb_read,apb_write',
    parse: repeated,
  },
  portIo: { syntax: '--port-io <range=read,write>', help: 'the same for inb, outb and their kin', parse: repeated },
  irqs: {
    syntax: '--irq <expr=handler>',
    help: 'call this C function while the expression over signals is true, unless interrupts are masked',
    parse: repeated,
  },
  idle: {
    syntax: '--idle <n>',
    help: 'let any number of idle cycles, from 0 to n, follow each access of the firmware',
    parse: count(0),
  },
} satisfies Record<string, Flag>;
