// How time and memory grow when a problem grows tenfold. Compilation is cached, so that it does not hide the growth.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bitproof, measureExpecting, median, printTable, scratchFolder } from './measure.js';

const files = {
  'counter.v': `module counter(input clk, input enable, output reg [15:0] count);
  initial count = 0;
  always @(posedge clk) if (enable) count <= count + 1;
endmodule`,
  'counter.c': `extern struct { _Bool enable; unsigned short count; } counter;
extern const unsigned bound;
void next_timeframe(void);
int main(void) {
  unsigned short count = 0;
  for (unsigned cycle = 0; cycle < bound; cycle++) {
    if (counter.enable) count++;
    next_timeframe();
    assert(counter.count == count);
  }
}`,
  'copy.c': `#include <string.h>
int main(void) {
  int from[N], to[N];
  unsigned i;
  __CPROVER_assume(i < N);
  memcpy(to, from, sizeof to);
  assert(to[i] == from[i]);
}`,
  'copy-loop.c': `int main(void) {
  int from[N], to[N];
  for (int k = 0; k < N; k++) to[k] = from[k];
  unsigned i;
  __CPROVER_assume(i < N);
  assert(to[i] == from[i]);
}`,
  'loop.c': `int main(void) {
  unsigned start, sum = start;
  for (int k = 0; k < N; k++) sum += 3;
  assert(sum - start == 3u * N);
}`,
};

const problems = [
  ['counter against C, free enable (cycles)', 100, (n) => ['counter.c', 'counter.v', '--bound', n]],
  [
    'counter alone, BMC (cycles)',
    100,
    (n) => ['counter.v', '--assume', 'enable', '--assert', 'count < 5000', '--engine', 'bmc', '--bound', n],
  ],
  ['memcpy (words)', 10_000, (n) => ['copy.c', `-DN=${n}`]],
  ['copy in a loop (words)', 1000, (n) => ['copy-loop.c', `-DN=${n}`]],
  ['loop (rounds)', 10_000, (n) => ['loop.c', `-DN=${n}`]],
];

const cwd = scratchFolder();
for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), `${text}\n`);

async function cost(args) {
  const run = () => measureExpecting(0, bitproof('check', ...args.map(String)), { cwd, cache: cwd, limit: 120 });
  await run();
  return median(3, run);
}

const rows = [];
for (const [name, size, args] of problems) {
  const [small, large] = [await cost(args(size)), await cost(args(10 * size))];
  rows.push([
    name,
    size,
    small.seconds,
    Math.round(small.megabytes),
    10 * size,
    large.seconds,
    Math.round(large.megabytes),
  ]);
}
printTable(['Problem', 'Size', 'Time (s)', 'Memory (MB)', 'Size', 'Time (s)', 'Memory (MB)'], rows);
