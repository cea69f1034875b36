/* An AXI4-Lite master, for --mmio RANGE=axi_read,axi_write. Before the #include, define:
 *   AXI(name)  the field for awvalid, awready, awaddr, wvalid, wready, wdata, wstrb, bvalid, bready, bresp,
 *              arvalid, arready, araddr, rvalid, rready, rdata and rresp
 * It offers address and data together, is ready for the response once they are taken, and asserts that it is OKAY. */
#include <bitproof/bus.h>

__BEGIN_DECLS

/* Call it before the reset, because an input that was never driven is free. */
void axi_idle(void) {
  AXI(awvalid) = AXI(wvalid) = AXI(bready) = AXI(arvalid) = AXI(rready) = 0;
  set_inputs();
}

uint64_t axi_read(uintptr_t address, unsigned size) {
  unsigned lane = bitproof_lane(address, size, sizeof AXI(rdata));
  AXI(araddr) = address;
  AXI(arvalid) = 1;
  set_inputs();
  while (!AXI(arready)) next_timeframe();
  next_timeframe();
  AXI(arvalid) = 0;
  AXI(rready) = 1;
  set_inputs();
  while (!AXI(rvalid)) next_timeframe();
  assert(AXI(rresp) == 0);
  uint64_t data = AXI(rdata);
  next_timeframe();
  axi_idle();
  return data >> 8 * lane;
}

void axi_write(uintptr_t address, uint64_t value, unsigned size) {
  unsigned lane = bitproof_lane(address, size, sizeof AXI(wdata));
  AXI(awaddr) = address;
  AXI(wdata) = value << 8 * lane;
  AXI(wstrb) = bitproof_strobes(lane, size);
  AXI(awvalid) = AXI(wvalid) = 1;
  set_inputs();
  unsigned address_waits = 1, data_waits = 1;
  while (address_waits | data_waits) {
    address_waits &= !AXI(awready);
    data_waits &= !AXI(wready);
    next_timeframe();
    AXI(awvalid) = address_waits;
    AXI(wvalid) = data_waits;
    set_inputs();
  }
  AXI(bready) = 1;
  set_inputs();
  while (!AXI(bvalid)) next_timeframe();
  assert(AXI(bresp) == 0);
  next_timeframe();
  axi_idle();
}

__END_DECLS
