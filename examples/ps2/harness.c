// A keyboard sends any scan code, with right or wrong parity, after a pause of any length up to two cycles. The
// receiver reports it once, within 48 cycles.
#include <assert.h>
#include <stdbool.h>
#include <stdint.h>

extern struct {
  bool rst, ps2_clk, ps2_data;
  uint8_t code;
  bool ready, error;
} ps2_receiver;

void set_inputs(void);
void next_timeframe(void);
uint8_t nondet_byte(void);
bool nondet_bool(void);

static unsigned codes, errors;
static uint8_t received;

static void cycle(bool clock, bool data) {
  ps2_receiver.ps2_clk = clock;
  ps2_receiver.ps2_data = data;
  set_inputs();
  next_timeframe();
  codes += ps2_receiver.ready;
  errors += ps2_receiver.error;
  if (ps2_receiver.ready) received = ps2_receiver.code;
}

static void send_bit(bool bit) {
  for (int phase = 0; phase < 4; phase++) cycle(phase < 2, bit);
}

int main(void) {
  uint8_t key = nondet_byte();
  bool damaged = nondet_bool();

  ps2_receiver.rst = true;
  cycle(true, true);
  ps2_receiver.rst = false;
  for (int pause = 0; pause < 2; pause++)
    if (nondet_bool()) cycle(true, true);

  bool parity = true;
  send_bit(false);
  for (int i = 0; i < 8; i++) {
    send_bit((key >> i) & 1);
    parity ^= (key >> i) & 1;
  }
  send_bit(parity != damaged);
  send_bit(true);
  cycle(true, true);

  assert(codes == !damaged);
  assert(errors == damaged);
  if (!damaged) assert(received == key);
}
