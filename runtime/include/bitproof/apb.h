/* An APB master, for --mmio RANGE=apb_read,apb_write. Before the #include, define:
 *   APB(name)    the field for psel, penable, pwrite, paddr, pwdata, prdata and pready
 *   APB_PSTRB    optional: the field of the byte strobes
 *   APB_PSLVERR  optional: the field of the error, which is then asserted to be low */
#include <bitproof/bus.h>

__BEGIN_DECLS

/* Call it before the reset, because an input that was never driven is free. */
void apb_idle(void) {
  APB(psel) = 0;
  APB(penable) = 0;
  set_inputs();
}

static uint64_t apb_transfer(int writes, uintptr_t address, uint64_t value, unsigned size) {
  unsigned lane = bitproof_lane(address, size, sizeof APB(prdata));
  APB(psel) = 1;
  APB(pwrite) = writes;
  APB(paddr) = address;
  APB(pwdata) = value << 8 * lane;
#ifdef APB_PSTRB
  APB_PSTRB = writes ? bitproof_strobes(lane, size) : 0;
#endif
  set_inputs();
  next_timeframe();
  APB(penable) = 1;
  set_inputs();
  while (!APB(pready)) next_timeframe();
#ifdef APB_PSLVERR
  assert(!APB_PSLVERR);
#endif
  uint64_t data = APB(prdata);
  next_timeframe();
  apb_idle();
  return data >> 8 * lane;
}

uint64_t apb_read(uintptr_t address, unsigned size) { return apb_transfer(0, address, 0, size); }

void apb_write(uintptr_t address, uint64_t value, unsigned size) { apb_transfer(1, address, value, size); }

__END_DECLS
