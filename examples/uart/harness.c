// Whatever bytes the driver sends in loopback, it receives the same.
#include "driver.h"
#include <stdbool.h>

extern struct {
  bool rst_n, psel, penable, pwrite, pready;
  uint8_t paddr, pwdata, prdata;
} uart;

#define APB(name) uart.name
#include <bitproof/apb.h>

#ifndef BYTES
#define BYTES 8
#endif
#ifndef BURSTS
#define BURSTS 1
#endif
#ifndef DIVISOR
#define DIVISOR 1
#endif

uint8_t nondet_u8(void);

static void reset(void) {
  uart.rst_n = 0;
  apb_idle();
  next_timeframe();
  uart.rst_n = 1;
  set_inputs();
  uart_init(DIVISOR, true);
}

static void echo(uint8_t (*receive)(void)) {
  uint8_t sent[BYTES];
  for (int i = 0; i < BYTES; i++) sent[i] = nondet_u8();
  uart_write(sent, BYTES);
  for (int i = 0; i < BYTES; i++) {
    uint8_t received = receive();
    assert(received == sent[i]);
  }
}

void with_interrupts(void) {
  reset();
  uart_enable_interrupts();
  echo(uart_take);
}

int main(void) {
  reset();
  for (int burst = 0; burst < BURSTS; burst++) echo(uart_read);
}
