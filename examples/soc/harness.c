// For any key and text, the memory ends up with the cipher text and with a copy of the plain text.
#include <stdbool.h>
#include <stdint.h>

extern struct {
  bool rst, wb_cyc_i, wb_stb_i, wb_we_i, wb_ack_o;
  uint8_t wb_adr_i;
  uint32_t wb_dat_i, wb_dat_o;
} soc;

#define WISHBONE_IN(name) soc.wb_##name##_i
#define WISHBONE_OUT(name) soc.wb_##name##_o
#include <bitproof/wishbone.h>

enum { WORDS = 4, BACKUP = 8 };

uint32_t nondet_u32(void);
void encrypt_with_backup(uint32_t key, unsigned words, unsigned backup);

static uint32_t reference(uint32_t block, uint32_t key) {
  uint16_t left = block >> 16, right = block;
  for (int round = 0; round < 8; round++) {
    uint16_t rotated = left >> 7 | left << 9, sum = rotated + right;
    left = sum ^ (uint16_t)(round % 2 ? key >> 16 : key);
    right = (uint16_t)(right << 2 | right >> 14) ^ left;
  }
  return (uint32_t)left << 16 | right;
}

int main(void) {
  soc.rst = 1;
  wishbone_idle();
  next_timeframe();
  soc.rst = 0;
  set_inputs();

  volatile uint32_t *memory = (volatile uint32_t *)0x20000000;
  uint32_t key = nondet_u32(), text[WORDS];
  for (int i = 0; i < WORDS; i++) memory[i] = text[i] = nondet_u32();
  encrypt_with_backup(key, WORDS, BACKUP);
  for (int i = 0; i < WORDS; i++) {
    assert(memory[i] == reference(text[i], key));
    assert(memory[BACKUP + i] == text[i]);
  }
}
