// Encrypts words in the shared memory, while the DMA engine keeps a copy of the plain text.
#include <stdint.h>

#define REGISTER(offset) (*(volatile uint32_t *)(0x20000000 + (offset)))
#define MEMORY ((volatile uint32_t *)0x20000000)
#define CIPHER_BLOCK REGISTER(0x40)
#define CIPHER_KEY REGISTER(0x44)
#define CIPHER_CONTROL REGISTER(0x48)
#define DMA REGISTER(0x80)

void encrypt_with_backup(uint32_t key, unsigned words, unsigned backup) {
  DMA = backup << 8 | words;
  CIPHER_KEY = key;
  for (unsigned i = 0; i < words; i++) {
    CIPHER_BLOCK = MEMORY[i];
    CIPHER_CONTROL = 1;
    while (CIPHER_CONTROL) {}
    while (DMA) {}
    MEMORY[i] = CIPHER_BLOCK;
  }
}
