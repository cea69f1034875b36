#include <stddef.h>
#include <stdint.h>

void uart_init(uint16_t divisor, int loopback);
void uart_write(const uint8_t *bytes, size_t count);
uint8_t uart_read(void);

/* With interrupts on, the handler collects what arrives. */
void uart_enable_interrupts(void);
void uart_isr(void);
uint8_t uart_take(void);
