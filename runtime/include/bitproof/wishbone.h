/* A Wishbone master with classic cycles, for --mmio RANGE=wishbone_read,wishbone_write. Before the #include, define:
 *   WISHBONE_IN(name)   the field of the slave's inputs cyc, stb, we, adr and dat
 *   WISHBONE_OUT(name)  the field of its outputs dat and ack
 *   WISHBONE_SEL        optional: the field of the byte selects
 *   WISHBONE_ERR        optional: the field of the error, which is then asserted to be low
 *   WISHBONE_SHIFT      optional: the low address bits that adr leaves out, such as 2 */
#include <bitproof/bus.h>

#ifndef WISHBONE_SHIFT
#define WISHBONE_SHIFT 0
#endif

__BEGIN_DECLS

/* Call it before the reset, because an input that was never driven is free. */
void wishbone_idle(void) {
  WISHBONE_IN(cyc) = 0;
  WISHBONE_IN(stb) = 0;
  WISHBONE_IN(we) = 0;
  set_inputs();
}

static uint64_t wishbone_transfer(int writes, uintptr_t address, uint64_t value, unsigned size) {
  unsigned lane = bitproof_lane(address, size, sizeof WISHBONE_OUT(dat));
  WISHBONE_IN(cyc) = 1;
  WISHBONE_IN(stb) = 1;
  WISHBONE_IN(we) = writes;
  WISHBONE_IN(adr) = address >> WISHBONE_SHIFT;
  WISHBONE_IN(dat) = value << 8 * lane;
#ifdef WISHBONE_SEL
  WISHBONE_SEL = bitproof_strobes(lane, size);
#endif
  set_inputs();
#ifdef WISHBONE_ERR
  while (!(WISHBONE_OUT(ack) | WISHBONE_ERR)) next_timeframe();
  assert(!WISHBONE_ERR);
#else
  while (!WISHBONE_OUT(ack)) next_timeframe();
#endif
  uint64_t data = WISHBONE_OUT(dat);
  next_timeframe();
  /* Many slaves need to see the strobe low between two cycles. */
  wishbone_idle();
  next_timeframe();
  return data >> 8 * lane;
}

uint64_t wishbone_read(uintptr_t address, unsigned size) { return wishbone_transfer(0, address, 0, size); }

void wishbone_write(uintptr_t address, uint64_t value, unsigned size) { wishbone_transfer(1, address, value, size); }

__END_DECLS
