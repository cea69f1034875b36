// A driver as it would run on the chip. It knows nothing of bitproof.
#include "driver.h"

struct registers {
  volatile uint8_t data, ier, fcr, lcr, mcr, lsr;
};
#define UART ((struct registers *)0x40000000)

enum { LCR_8N1 = 0x03, LCR_DLAB = 0x80, FCR_ENABLE_AND_CLEAR = 0x07, MCR_LOOPBACK = 0x10, IER_RECEIVED = 0x01 };
enum { LSR_DATA_READY = 0x01, LSR_TX_EMPTY = 0x20, FIFO_DEPTH = 16 };

void uart_init(uint16_t divisor, int loopback) {
  UART->mcr = loopback ? MCR_LOOPBACK : 0;
  // The bug: the divisor latch is never opened, so the baud clock stands still.
  UART->data = divisor & 0xff;
  UART->ier = divisor >> 8;
  UART->lcr = LCR_8N1;
  UART->fcr = FCR_ENABLE_AND_CLEAR;
}

void uart_write(const uint8_t *bytes, size_t count) {
  for (size_t i = 0; i < count; i++) {
    if (i % FIFO_DEPTH == 0)
      while (!(UART->lsr & LSR_TX_EMPTY)) {}
    UART->data = bytes[i];
  }
}

uint8_t uart_read(void) {
  while (!(UART->lsr & LSR_DATA_READY)) {}
  return UART->data;
}

static uint8_t ring[32];
static volatile uint8_t arrived;
static uint8_t taken;

void uart_enable_interrupts(void) { UART->ier = IER_RECEIVED; }

void uart_isr(void) {
  ring[arrived % sizeof ring] = UART->data;
  arrived++;
}

uint8_t uart_take(void) {
  while (arrived == taken) __asm__ volatile("wfi");
  return ring[taken++ % sizeof ring];
}
