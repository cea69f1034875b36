// From any state and for any byte, one cycle of the RTL does what the bit-serial model does.
#include <assert.h>
#include <stdbool.h>
#include <stdint.h>

extern struct {
  bool start, valid;
  uint8_t data;
  uint32_t state, crc;
} crc32;

void set_inputs(void);
void next_timeframe(void);
uint8_t nondet_byte(void);

static uint32_t crc32_byte(uint32_t state, uint8_t byte) {
  for (int i = 0; i < 8; i++) {
    bool feedback = (state ^ (byte >> i)) & 1;
    state = (state >> 1) ^ (feedback ? 0xedb88320 : 0);
  }
  return state;
}

int main(void) {
  uint8_t byte = nondet_byte();
  uint32_t expected = crc32_byte(crc32.state, byte);

  crc32.start = false;
  crc32.valid = true;
  crc32.data = byte;
  set_inputs();
  next_timeframe();
  assert(crc32.state == expected);

  crc32.start = true;
  set_inputs();
  next_timeframe();
  assert(crc32.crc == 0);
}
