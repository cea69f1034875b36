// Under any sequence of pushes and pops, the RTL behaves as a queue that shifts its items.
#include <assert.h>
#include <stdbool.h>
#include <stdint.h>

enum { DEPTH = 4 };

extern struct {
  bool rst_n, push, pop;
  uint8_t wdata, rdata;
  bool empty, full;
} fifo;

extern const unsigned bound;
void set_inputs(void);
void next_timeframe(void);

struct queue {
  uint8_t items[DEPTH];
  unsigned length;
};

static void step(struct queue *queue, bool push, bool pop, uint8_t item) {
  bool was_empty = queue->length == 0;
  if (push && queue->length < DEPTH) queue->items[queue->length++] = item;
  if (pop && !was_empty) {
    for (int i = 1; i < DEPTH; i++) queue->items[i - 1] = queue->items[i];
    queue->length--;
  }
}

int main(void) {
  struct queue queue = {0};

  fifo.rst_n = false;
  set_inputs();
  next_timeframe();
  fifo.rst_n = true;
  set_inputs();

  // The harness never writes push, pop or wdata, so they are free in every cycle.
  for (unsigned cycle = 1; cycle < bound; cycle++) {
    assert(fifo.empty == (queue.length == 0));
    assert(fifo.full == (queue.length == DEPTH));
    if (queue.length > 0) assert(fifo.rdata == queue.items[0]);
    step(&queue, fifo.push, fifo.pop, fifo.wdata);
    next_timeframe();
  }
}
