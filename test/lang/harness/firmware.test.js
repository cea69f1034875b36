import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { load } from '../../../src/job/load/index.ts';
import { openSession } from '../../../src/job/session.ts';
import { sampledTerms } from '../../../src/model/program/instructions.ts';
import { decideProgram } from '../../support/program.js';

// A timer on AXI4-Lite. A write to 0 starts it, a write to 4 clears `expired`, and 8 is a register with byte lanes.
const design = `
module timer(input clk, rst, awvalid, wvalid, bready, arvalid, rready, input [3:0] awaddr, araddr, wstrb,
             input [31:0] wdata, output awready, wready, arready, output reg bvalid, rvalid, expired,
             output [1:0] bresp, rresp, output reg [31:0] rdata, output pulse,
             input a, output reg b, d, e, output reg [7:0] count);
  // Two circuits from the papers of Mukherjee et al., which have nothing to do with the timer.
  always @(posedge clk) {b, d, e, count} <= {a, d & ~e, a & b, rst ? 8'd0 : count + a};
  reg [3:0] left;
  reg [31:0] scratch;
  wire running = left != 0;
  wire writes = awvalid && wvalid && !bvalid;
  assign {awready, wready, arready, bresp, rresp, pulse} = {writes, writes, !rvalid, 4'd0, left == 1};
  always @(posedge clk) if (rst) {bvalid, rvalid, expired, left, scratch} <= 0; else begin
    bvalid <= writes || (bvalid && !bready);
    rvalid <= (arvalid && arready) || (rvalid && !rready);
    if (arvalid && arready) rdata <= araddr[3] ? scratch : araddr[2] ? {running, expired} : left;
    if (running) left <= left - 1;
    if (pulse) expired <= 1;
    if (writes && awaddr == 0) left <= wdata;
    if (writes && awaddr == 4) expired <= 0;
    for (int i = 0; i < 4; i++) if (writes && awaddr[3] && wstrb[i]) scratch[8*i +: 8] <= wdata[8*i +: 8];
  end
endmodule`;

const firmware = `
#include <stdint.h>
#include <sys/io.h>
extern struct {
  _Bool rst, awvalid, wvalid, bready, arvalid, rready, awready, wready, arready, bvalid, rvalid, expired, a, b, d, e;
  uint8_t count, awaddr, araddr, wstrb, bresp, rresp, left; uint32_t wdata, rdata, scratch;
} timer;
#define AXI(name) timer.name
#include <bitproof/axi4lite.h>
#define AT(type, offset) (*(volatile type *)(0x40000000 + offset))
#define LOAD AT(uint32_t, 0)
#define STATUS AT(uint32_t, 4)
uint32_t nondet_u32(void);
volatile int ticks;
int armed;
static void on_timer(void) { STATUS = 0; ticks++; }
void on_pulse(void) { ticks++; }
static void reset(void) {
  timer.rst = 1; timer.awaddr = timer.araddr = timer.wstrb = timer.wdata = 0;
  axi_idle(); next_timeframe(); timer.rst = 0; set_inputs();
}
#define CASE(name, ...) void name(void) { reset(); __VA_ARGS__; }
CASE(lanes, uint32_t x = nondet_u32(); volatile uint8_t *bytes = &AT(uint8_t, 8); AT(uint32_t, 8) = x; bytes[2] = 7;
  assert(AT(uint16_t, 10) == (x >> 24 << 8 | 7)); assert(AT(uint32_t, 8) == x))
CASE(ports, outl(0x1234, 0x3f8); uint8_t high; __asm__ volatile("inb %1, %0" : "=a"(high) : "Nd"((uint16_t)0x3f9));
  assert(high == 0x12); assert(inb(0x3f8) == 0))
CASE(unmapped, AT(uint32_t, 16) = 1)
CASE(straddles, AT(uint32_t, 14) = 1)
CASE(unserved, inb(0x60))
CASE(null, volatile uint32_t *p = 0; p[1] = 1)
CASE(waits, LOAD = 9; while (!(STATUS & 1)) {} assert(timer.left == 0))
CASE(spins, LOAD = nondet_u32() & 1; while (!(STATUS & 1)) {})
CASE(spins_on_signal, while (!timer.expired) next_timeframe())
CASE(wanders, while (!timer.expired) { timer.wdata = nondet_u32(); set_inputs(); next_timeframe(); } assert(timer.left))
CASE(gives_up, int tries = 0; while (!(STATUS & 1) && ++tries < 9) {})
CASE(gives_up_in_memory, while (!(STATUS & 1) && ++armed < 9) {})
CASE(hurries, LOAD = 5; assert(STATUS == 2))
CASE(interrupted, LOAD = 4; while (!ticks) {} assert(ticks == 1 && !timer.expired))
CASE(masked, __asm__ volatile("cli"); LOAD = 2; while (!(STATUS & 1)) {} assert(ticks == 0); __enable_irq(); assert(ticks == 1))
CASE(races, LOAD = 2; ticks += 10; for (int i = 0; i < 4; i++) __WFI(); assert(ticks == 11))
CASE(guarded, LOAD = 2; __disable_irq(); ticks += 10; __enable_irq(); for (int i = 0; i < 4; i++) __WFI(); assert(ticks == 11))
CASE(edge, LOAD = 2; STATUS; STATUS; assert(ticks == 1))
CASE(monitored, armed = 1; LOAD = 3; while (STATUS & 2) {} armed = 0; next_timeframe(); armed = 2)
static int after(_Bool a) { timer.a = a; set_inputs(); next_timeframe(); return timer.b << 2 | timer.d << 1 | timer.e; }
void free_start(void) { assert(!timer.d); assert(!timer.e || timer.b); after(nondet_u32()); assert(timer.b >= timer.e); }
void from_010(void) { __CPROVER_assume(!timer.b && timer.d && !timer.e); assert(after(1) == 6 && after(1) == 7 && after(1) == 5 && after(0) == 0); }
CASE(counts, for (int i = 1; i <= 256; i++) { after(1); assert(timer.count == i % 256); })
CASE(sliced, assert(timer.left == 0);
  assert(timer.scratch == 0))
`;

const folder = mkdtempSync(join(tmpdir(), 'bitproof-'));
afterAll(() => rmSync(folder, { recursive: true }));
const write = (name, text) => {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
};
const files = [write('firmware.c', firmware), write('timer.sv', design)];

function read(entry, options = {}, more = []) {
  const all = { function: entry, mmio: ['0x40000000+16=axi_read,axi_write'], ...options };
  return load([...files, ...more], all, openSession(all, {}));
}

/** The refuted properties. All others must be decided. */
async function refuted(entry, options, more) {
  const { program } = await read(entry, options, more);
  const { failures, open } = await decideProgram(program, { engine: options?.engine });
  expect(open).toBe(0);
  return failures.filter(({ of }) => of.kind !== 'trigger');
}

const names = async (...args) => (await refuted(...args)).map(({ of }) => of.name);

describe('bus transactions', () => {
  test('carry the byte lanes of an access, and a trace lists them', async () => {
    const [{ of, trace }, ...others] = await refuted('lanes');
    expect([of.description, others]).toEqual([expect.stringContaining('== x'), []]);
    const transactions = trace.events.filter(({ kind }) => kind === 'transaction');
    expect(transactions.map(({ name, cycle }) => `${name} @${cycle}`)).toEqual([
      'write 0x40000008 @3',
      'write 0x4000000a @5',
      'read 0x4000000a @7',
      'read 0x40000008 @9',
    ]);
    expect(transactions[1]).toMatchObject({ value: '0x07', function: 'lanes' });
  });

  test('serve ports, by call and by assembly', async () => {
    const [{ of }, ...others] = await refuted('ports', { portIo: ['0x3f8-0x3fb=axi_read,axi_write'] });
    expect([of.description, others]).toEqual([expect.stringContaining('inb(0x3f8)'), []]);
  });

  test.for([
    ['unmapped', '--mmio'],
    ['straddles', '--mmio'],
    ['unserved', '--port-io'],
  ])('refuse what is %s', async ([entry, flag]) => {
    const [{ of }] = await refuted(entry);
    expect(of).toMatchObject({ kind: 'unsupported', hint: expect.stringContaining(flag) });
  });

  test('leave a null pointer to its own check', async () => {
    expect((await refuted('null')).map(({ of }) => of.kind)).toEqual(['pointer']);
  });

  test.for([
    [{ mmio: ['16=axi_read,axi_write'] }, /cannot read --mmio/],
    [{ mmio: ['8-4=axi_read,axi_write'] }, /is empty/],
    [{ mmio: ['0+8=axi_read,axi_write', '7+1=axi_read,axi_write'] }, /overlap/],
    [{ mmio: ['8+4=axi_write,axi_write'] }, /cannot serve a read/],
    [{ mmio: ['8+4=axi_read,axi_idle'] }, /cannot serve a write/],
    [{ portIo: ['0xffff+2=axi_read,axi_write'] }, /does not fit/],
    [{ irqs: ['left == 1'] }, /cannot read --irq/],
  ])('refuse %j', async ([options, message]) => {
    await expect(read('lanes', options)).rejects.toThrow(message);
  });
});

describe('a polling loop', () => {
  test.for(['waits', 'gives_up', 'gives_up_in_memory'])('that %s is proved to end', async (entry) => {
    const { program } = await read(entry);
    expect(program.properties.map(({ name }) => name)).toContain(`${entry}.polling.1`);
    expect(await names(entry)).toEqual([]);
  });

  test.for([
    ['spins', 'merge', '0x40000004'],
    ['spins', 'fork', '0x40000004'],
    ['spins_on_signal', 'merge', 'timer.expired'],
  ])('that %s is refuted by %s', async ([entry, engine, awaited]) => {
    const failures = await refuted(entry, { engine });
    expect(failures.map(({ of }) => of.description)).toEqual([expect.stringContaining(awaited)]);
  });

  test('that can spin in ever new ways does not keep the other verdicts waiting', async () => {
    const { verdicts, open } = await decideProgram((await read('wanders')).program);
    expect(open).toBe(0);
    const statuses = Object.fromEntries(verdicts.map(({ of, kind }) => [of.name, kind]));
    expect(statuses).toMatchObject({ 'wanders.polling.1': 'reached', 'wanders.assertion.1': 'unknown' });
  });

  test('is traced to the signals in the register that it reads', async () => {
    const [{ trace }] = await refuted('spins');
    expect(trace.failure.operands).toContainEqual({ text: 'read 0x40000004, bit 0: expired', value: '0', width: 1 });
  });
});

describe('timing', () => {
  const irqs = ['expired=on_timer'];

  test.for(['merge', 'fork'])('a driver that must hurry fails only with enough idle cycles, by %s', async (engine) => {
    expect(await names('hurries', { idle: 3, engine })).toEqual([]);
    const [{ trace }] = await refuted('hurries', { idle: 4, engine });
    expect(trace.events).toContainEqual(expect.objectContaining({ name: 'idle cycles', value: '4' }));
  });

  test('the notes say what is covered', async () => {
    expect((await read('hurries', { idle: 3 })).notes).toEqual([expect.stringContaining('0 to 3 idle cycles')]);
  });

  test.for(['interrupted', 'masked', 'guarded'])('%s holds', async (entry) => {
    expect(await names(entry, { irqs, idle: 1 })).toEqual([]);
  });

  test('an update that a handler can split is refuted', async () => {
    const [{ of, trace }] = await refuted('races', { irqs, idle: 1 });
    expect(of.name).toBe('races.assertion.1');
    expect(trace.events).toContainEqual(expect.objectContaining({ kind: 'interrupt', name: 'on_timer' }));
  });

  test('a pulse within a transaction counts as an edge, but not as a level', async () => {
    expect(await names('edge', { irqs: ['rose(pulse)=on_pulse'] })).toEqual([]);
    expect(await names('edge', { irqs: ['left == 2=on_pulse'] })).toEqual(['edge.assertion.1']);
  });
});

test('monitors read globals and signals in every cycle, the last one too', async () => {
  const psl = write(
    'both.psl',
    `starts: assert always (!rst && rose(armed == 1) -> next running);
     early: assert always (!rst && rose(armed == 1) -> next[4] running);`,
  );
  const assert = ['!rst && running -> firmware.armed == 1', 'armed != 2'];
  expect((await names('monitored', { assert }, [psl])).sort()).toEqual(['flag.assert.2', 'timer.early']);
});

test.for(['merge', 'fork'])('%s steps the circuits of the papers as they should go', async (engine) => {
  expect((await names('free_start', { engine })).sort()).toEqual(['free_start.assertion.1', 'free_start.assertion.2']);
  expect([await names('from_010', { engine }), await names('counts', { engine })]).toEqual([[], []]);
});

test('a slice samples only what its property reads', async () => {
  const widths = async (options) =>
    sampledTerms((await read('sliced', { mmio: [], ...options })).program).filter(({ width }) => width === 32).length;
  // The input wdata stays, and rdata is never read.
  expect([await widths({}), await widths({ properties: ['sliced.assertion.1'] })]).toEqual([2, 1]);
});
