// The UART loopback of 64 free bits, its twins, ten times its cycles, and the baseline of firmware-baseline.js.
import { join } from 'node:path';
import { bitproof, measure, measureExpecting, printTable, root, scratchFolder } from './measure.js';

const BASELINE_SECONDS = 60;

const options = { cwd: join(root, 'examples', 'uart'), cache: scratchFolder() };
const MMIO = '0x40000000+8=apb_read,apb_write';

/** Once with nothing compiled, and once again. */
async function check(name, code, driver, serial, ...flags) {
  const command = bitproof('check', 'harness.c', driver, 'uart.sv', serial, '--mmio', MMIO, '--json', ...flags);
  const cold = await measureExpecting(code, command, { ...options, cache: scratchFolder() });
  await measureExpecting(code, command, options);
  const { seconds, megabytes, stdout } = await measureExpecting(code, command, options);
  const cycles = Math.max(...JSON.parse(stdout).properties.map(({ bound }) => bound ?? 0));
  return { name, verdict: code === 0 ? 'proved' : 'refuted', cycles, cold: cold.seconds, seconds, megabytes };
}

const loopback = await check('64 free bits', 0, 'driver.c', 'serial.sv');
if (loopback.cycles < 1300) throw new Error(`the loopback takes only ${loopback.cycles} cycles`);
const tenfold = await check('640 free bits', 0, 'driver.c', 'serial.sv', '-DBURSTS=10');
const runs = [
  loopback,
  await check('driver bug', 10, 'driver_bug.c', 'serial.sv'),
  await check('RTL bug', 10, 'driver.c', 'serial_bug.sv'),
  tenfold,
];
printTable(
  ['UART loopback', 'Verdict', 'Cycles', 'Empty cache (s)', 'Compiled (s)', 'Memory (MB)'],
  runs.map((run) => [run.name, run.verdict, run.cycles, run.cold, run.seconds, Math.round(run.megabytes)]),
);

// It imports TypeScript, so it needs the Node 24 that is installed for the compilers.
const script = [join(root, 'node_modules', '.bin', 'node'), join(root, 'bench', 'firmware-baseline.js'), MMIO];
const baseline = await measure(script, { ...options, limit: BASELINE_SECONDS });
// If time or memory runs out, its figures are lower bounds.
const unfinished = baseline.code === null || /memory|OOM|allocation failed/i.test(baseline.stderr);
if (!unfinished && baseline.stdout.trim() !== 'unsat')
  throw new Error(`baseline: ${baseline.stdout}${baseline.stderr}`);
printTable(
  ['Against 64 free bits, compiled', 'Time (s)', 'Times the time', 'Times the memory'],
  [
    ['ten times the cycles', tenfold],
    [`whole netlist in one formula${unfinished ? ', unfinished' : ''}`, baseline],
  ].map(([name, run]) => [name, run.seconds, run.seconds / loopback.seconds, run.megabytes / loopback.megabytes]),
);
