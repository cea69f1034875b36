// Reads Verilog for tests, all in one Yosys session, and compares a system with Icarus Verilog.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Deadline } from '../../src/base/deadline.ts';
import { startTool } from '../../src/base/tool/run.ts';
import { readVerilog } from '../../src/lang/verilog/read.ts';
import { firstCycle, nextCycle } from '../../src/model/system/simulate.ts';
import { project } from './cli.js';

const deadline = new Deadline();
const yosys = startTool('yosys', deadline);

/** The session starts again if it is used after this. */
export const closeYosys = () => yosys.close();

/** Writes files into a new folder, and gives a function from a name to its path. */
export function folderWith(files) {
  const folder = project(files);
  return (name) => join(folder, name);
}

export async function readFiles(options) {
  const warnings = [];
  const system = await readVerilog(options, { deadline, yosys, warn: (warning) => warnings.push(warning) });
  return { ...system, warnings, files: options.files };
}

export function readSource(text, options = {}, name = 'design.sv') {
  return readFiles({ files: [folderWith({ [name]: text })(name)], ...options });
}

/** The cycles of a run. Each step has values for inputs by name; all else is zero. */
export function simulate(system, steps, start = {}) {
  const assignment = (values) => new Map(Object.entries(values).map(([name, value]) => [name, BigInt(value)]));
  let cycle;
  return steps.map((step) => {
    const inputs = assignment(step);
    cycle = cycle ? nextCycle(system, cycle, inputs) : firstCycle(system, assignment(start), inputs);
    return cycle;
  });
}

/** The values that a signal takes in a run. */
export function waveOf(system, name, steps, start) {
  const { value } = system.signals.find((signal) => signal.name === name);
  return simulate(system, steps, start).map((cycle) => Number(cycle.value(value)));
}

/**
 * Runs the same steps here and in Icarus, and gives the signals that differ in a bit that Icarus knows, with the number
 * of bits compared. `clocks` change before the other inputs of a step. `setup` runs at time 0.
 */
export function compareWithIcarus(system, steps, { clocks = [], setup = '', flags = [], shown = () => true } = {}) {
  const signals = system.signals.filter(({ role }) => role !== 'memory' && role !== 'clock').filter(shown);
  const path = folderWith({ 'bench.sv': testBench(system, steps, signals, clocks, setup) });
  execFileSync('iverilog', ['-g2012', ...flags, '-s', 'bench', '-o', path('run'), path('bench.sv'), ...system.files], {
    stdio: 'pipe',
  });
  const output = execFileSync('vvp', ['-n', path('run')], { encoding: 'utf8', maxBuffer: 2 ** 30, timeout: 10_000 });
  const rows = output.split('\n').filter((line) => line.startsWith('= '));
  const differences = [];
  let compared = 0;
  for (const [step, cycle] of simulate(system, steps).entries()) {
    for (const [i, theirs] of rows[step].split(' ').slice(1).entries()) {
      const ours = cycle.value(signals[i].value).toString(2).padStart(signals[i].value.width, '0');
      compared += theirs.replace(/[xz]/g, '').length;
      if (!new RegExp(`^${theirs.replace(/[xz]/g, '.')}$`).test(ours))
        differences.push({ step, signal: signals[i].name, ours, theirs });
    }
    if (differences.length > 0) break;
  }
  return { differences, compared };
}

function testBench({ name, clock, signals: all }, steps, signals, clocks, setup) {
  const inputs = all.filter(({ role }) => role === 'input');
  const literal = (step, input) => `${input.value.width}'d${step[input.name] ?? 0}`;
  const set = (step, early) =>
    inputs
      .filter((input) => clocks.includes(input.name) === early)
      .map((input) => `${input.name} = ${literal(step, input)};`)
      .join(' ');
  const idle = clock?.edge === 'negedge' ? 1 : 0;
  const edge = clock ? `#1 ${clock.name} = ${1 - idle}; #1 ${clock.name} = ${idle};` : '';
  const ports = [...inputs, ...(clock ? [clock] : [])].map((port) => `.${port.name}(${port.name})`);
  // What Icarus computes at time 0 depends on the order of its processes, so the data changes once before the first step.
  return `\`timescale 1us/1ns
module bench;
  ${inputs.map((input) => `reg [${input.value.width - 1}:0] ${input.name} = ${input.value.width > 4 ? '~' : ''}${literal(steps[0], input)};`).join('\n')}
  ${clock ? `reg ${clock.name} = ${idle};` : ''}
  ${name} dut(${ports.join(', ')});
  task show; $display("=${' %b'.repeat(signals.length)}", ${signals.map((signal) => `dut.${signal.name}`).join(', ')}); endtask
  initial begin
    ${setup}
    ${steps.map((step) => `#1 ${set(step, true)} #1 ${set(step, false)} #1 show; ${edge}`).join('\n')}
    $finish;
  end
endmodule`;
}
