/* What the bus masters share. Byte lanes are little-endian, and a bus is as wide as the field of its data. */
#ifndef BITPROOF_BUS_H
#define BITPROOF_BUS_H

#include <assert.h>
#include <stdint.h>
#include <sys/cdefs.h>

__BEGIN_DECLS
void set_inputs(void);
void next_timeframe(void);
void __bitproof_unsupported(const char *what);
__END_DECLS

/* The first byte lane of an access. */
static inline unsigned bitproof_lane(uintptr_t address, unsigned size, unsigned bus_bytes) {
  unsigned lane = address % bus_bytes;
  if (lane + size > bus_bytes) __bitproof_unsupported("this access does not fit in one word of the bus");
  return lane;
}

static inline unsigned bitproof_strobes(unsigned lane, unsigned size) { return ((1u << size) - 1) << lane; }

#endif
